/*
 * engine.c
 *	  Finds and scores single links, whatever the objective.
 */
#include "solver/plan/engine.h"

#include "base/util.h"

/*
 * A difference under this share of what it was taken from has lost too many digits, as
 * when a vast horizon goes.
 */
#define CANCELLED 1e-3

Engine
engine_create(Host *host, const Planning *plan)
{
	Engine engine = {host, plan};

	if (plan->request.candidates == NULL)
	{
		Vertex *items = host_new(host, Vertex, plan->nends);

		for (int32_t i = 0; i < plan->nends; i++)
		{
			host_tick(host, i);
			items[i] = plan->ends[i];
		}
		engine.ends = kd_create(host, &plan->graph->metric, items, plan->nends);
	}
	if (plan->objective != OBJECTIVE_LONGEST)
		engine.scorer = sums_scorer(host, plan, engine.ends);
	return engine;
}

void
engine_finish(Engine *engine)
{
	if (engine->step)
		host_end_step(engine->step);
	engine->step = NULL;
}

static bool
has_built(const Engine *engine, const Shortcut *links, int32_t count)
{
	if (engine->step == NULL || count != engine->nbuilt)
		return false;
	for (int32_t i = 0; i < count; i++)
		if (!shortcuts_are_alike(&links[i], &engine->built[i]))
			return false;
	return true;
}

void
engine_build(Engine *engine, const Shortcut *links, int32_t count)
{
	const Planning *plan = engine->plan;
	Graph *graph;

	if (has_built(engine, links, count))
		return;
	engine_finish(engine);
	engine->built = host_resize(engine->host, engine->built, (size_t) count + 1, sizeof(Shortcut));
	for (engine->nbuilt = 0; engine->nbuilt < count; engine->nbuilt++)
		engine->built[engine->nbuilt] = links[engine->nbuilt];
	engine->step = host_begin_step(engine->host);
	graph = graph_with_links(engine->step, plan->graph, links, count);
	if (plan->objective == OBJECTIVE_LONGEST)
		engine->scorer = longest_scorer(plan, graph, engine->ends);
	else
		sums_build(engine->scorer, graph, engine->built, count);
}

Scored
engine_find(Engine *engine, const LinkQuery *query)
{
	return engine->scorer->find(engine->scorer, query);
}

Scored
engine_score(Engine *engine, Shortcut link)
{
	return (Scored){link, engine->scorer->gain(engine->scorer, link)};
}

double
engine_tolerance(Engine *engine, double gain)
{
	if (engine->plan->objective != OBJECTIVE_LONGEST)
		return TIE_TOLERANCE * gain;
	return TIE_TOLERANCE * (engine_figure(engine) - gain) + resolution(0, engine_figure(engine));
}

/* The mean with one more link built.  The list of links has room for it. */
static double
measure_mean(Engine *engine, Shortcut link)
{
	Host *step = host_begin_step(engine->step);
	Scorer *scorer = sums_scorer(step, engine->plan, NULL);
	int32_t count = engine->nbuilt + 1;
	double mean;

	engine->built[engine->nbuilt] = link;
	sums_build(scorer, graph_with_links(step, engine->plan->graph, engine->built, count),
			   engine->built, count);
	mean = scorer->figure(scorer);
	host_end_step(step);
	return mean;
}

void
engine_add_row(Engine *engine, Scored scored, double before, PlanRows *rows)
{
	Scorer *scorer = engine->scorer;
	PlanRow row = {scored.link, before, greater(0, before - scored.gain * scorer->per_gain),
				   scored.gain, NO_VERTEX};

	if (engine->plan->objective == OBJECTIVE_REACH)
		row.after = lesser(row.after, 1);
	if (engine->plan->objective == OBJECTIVE_MEAN && row.after < CANCELLED * before)
		row.after = measure_mean(engine, scored.link);
	if (scorer->describe)
		scorer->describe(scorer, engine->host, engine->plan->graph->nedges + (int32_t) rows->count,
						 &row);
	RESERVE(engine->host, rows->rows, rows->capacity, rows->count + 1);
	rows->rows[rows->count++] = row;
}
