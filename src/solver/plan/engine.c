/*
 * engine.c
 *	  Finds and scores single links and schemes, whatever the objective.
 */
#include "solver/plan/engine.h"

#include "base/tuning.h"
#include "base/util.h"
#include "solver/plan/longest.h"
#include "solver/plan/sums/counting.h"
#include "solver/plan/sums/sums.h"
#include "solver/plan/works/longest_trip.h"

/*
 * A difference under this share of what it was taken from has lost too many digits, as
 * when a vast horizon goes.
 */
#define CANCELLED 1e-3

static bool
offers_links(const Planning *plan)
{
	return plan->request.candidates == NULL || plan->request.ncandidates > 0;
}

/* Each purpose has maps of its own, so say at once if they cannot all fit. */
static void
check_purposes(Host *host, const Planning *plan)
{
	double vertices = plan->graph->metric.count;
	double bytes = 0;
	double room;

	if (offers_links(plan) || plan->works == NULL)
		bytes += HUB_BYTES * vertices;
	if (plan->works)
		bytes += WORKS_HUB_BYTES * vertices + (double) sizeof(double) * plan->works->count;
	room = floor(PURPOSES_SHARE * (double) host_spare(host) / bytes);
	if (plan->demand.npurposes > greater(room, 1))
		plan->refuse.too_many_purposes(plan, room);
}

Engine
engine_create(Host *host, const Planning *plan)
{
	Engine engine = {host, plan};

	check_purposes(host, plan);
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
	if (plan->works)
		engine.schemes = scheme_search_create(host, plan);
	if (plan->rules)
		engine.rivals = rivals_create(host, plan->rules, &plan->graph->metric, plan->works);
	return engine;
}

void
engine_finish(Engine *engine)
{
	if (engine->step)
		host_end_step(engine->step);
	engine->step = NULL;
}

Layout
layout_of(Host *host, const Scored *members, int32_t count)
{
	Layout layout = {.links = host_new(host, Shortcut, count)};
	size_t nworks = 0;

	for (int32_t i = 0; i < count; i++)
		nworks += members[i].scheme.count;
	host_check_count(host, nworks);
	layout.done.works = host_new(host, int32_t, nworks);
	for (const Scored *member = members; member != NULL && member < members + count; member++)
	{
		host_tick(host, member - members);
		if (!is_scheme(member))
			layout.links[layout.nlinks++] = member->link;
		for (int32_t i = 0; i < member->scheme.count; i++)
			layout.done.works[layout.done.count++] = member->scheme.works[i];
	}
	layout.done.count = works_sort(host, layout.done.works, layout.done.count);
	return layout;
}

double
engine_outlay(const Engine *engine, const Scored *members, int32_t count)
{
	Layout layout = layout_of(engine->host, members, count);
	double outlay = 0;

	for (int32_t i = 0; i < layout.nlinks; i++)
		outlay += layout.links[i].outlay;
	outlay += works_price(engine->plan->works, layout.done);
	layout_free(engine->host, &layout);
	return outlay;
}

/* The scorer of links, for the present layout.  Where there are works it may seldom be needed. */
static Scorer *
link_scorer(Engine *engine)
{
	const Planning *plan = engine->plan;
	Graph *graph;

	if (engine->scorer_is_current)
		return engine->scorer;
	engine->scorer_is_current = true;

	/* It gets a graph of its own with the same arcs, as it may add a hierarchy. */
	graph = graph_with_arcs(engine->step, engine->graph, NULL, 0);
	if (plan->objective == OBJECTIVE_LONGEST)
		return engine->scorer = longest_scorer(plan, graph, engine->ends);
	if (engine->scorer == NULL)
		engine->scorer = sums_scorer(engine->host, plan, engine->ends);
	layout_changes(engine->host, plan->works, &engine->scored, &engine->built, &engine->changes);
	layout_copy(engine->host, &engine->scored, &engine->built);
	sums_build(engine->scorer, graph, &engine->changes);
	return engine->scorer;
}

void
engine_build(Engine *engine, const Scored *members, int32_t count)
{
	const Planning *plan = engine->plan;
	Layout layout = layout_of(engine->host, members, count);

	if (engine->step == NULL || !layouts_are_alike(&layout, &engine->built))
	{
		engine_finish(engine);
		if (engine->schemes)
			layout_changes(engine->host, plan->works, &engine->built, &layout, &engine->changes);
		layout_copy(engine->host, &engine->built, &layout);
		engine->step = host_begin_step(engine->host);
		engine->graph = layout_graph(engine->step, plan->graph, plan->works, &layout);
		engine->scorer_is_current = false;
		if (engine->rivals)
			rivals_choose(engine->rivals, &layout);
		if (engine->schemes)
			scheme_search_build(engine->schemes, engine->graph, &layout, &engine->changes);
		else
			link_scorer(engine);
	}
	layout_free(engine->host, &layout);
}

double
engine_figure(Engine *engine)
{
	if (engine->schemes)
		return scheme_search_figure(engine->schemes);
	return engine->scorer->figure(engine->scorer);
}

double
engine_tolerance(Engine *engine, double gain)
{
	bool longest = engine->plan->objective == OBJECTIVE_LONGEST;

	return gain_tolerance(engine->plan, longest ? engine_figure(engine) : 0, gain);
}

/* Is the best link better than the best scheme?  If they tie in all, it is not. */
static bool
link_wins(Engine *engine, Preference prefer, Scored link, Scored scheme)
{
	double tolerance = engine_tolerance(engine, greater(link.gain, scheme.gain));
	double ratio = link.link.outlay / scheme.link.outlay;
	double lead = link.gain - scheme.gain * ratio;

	if (prefer == BEST_VALUE && fabs(lead) > engine_tolerance(engine, link.gain))
		return lead > 0;
	if (prefer == BEST_VALUE && ratio == 0)
		return true;
	if (prefer == LEAST_OUTLAY && ratio != 1)
		return ratio < 1;
	if (fabs(link.gain - scheme.gain) > tolerance)
		return link.gain > scheme.gain;
	return prefer == MOST_GAIN && ratio < 1;
}

static Scored
find_link(Engine *engine, LinkQuery query)
{
	BothFilters both;
	Scorer *scorer;

	if (!offers_links(engine->plan))
		return NO_LINK;
	if (engine->rivals)
	{
		query.least_gain = greater(query.least_gain, just_under(engine->plan->rules->link_gain));
		query.filter = filters_combine(&both, query.filter, &engine->rivals->filter);
	}
	scorer = link_scorer(engine);
	return scorer->find(scorer, &query);
}

static Scored
find_scheme(Engine *engine, const LinkQuery *query)
{
	if (engine->schemes == NULL)
		return NO_LINK;
	return scheme_search_find(engine->schemes, query,
							  engine->rivals ? engine->rivals->works : NULL);
}

Scored
engine_find(Engine *engine, const LinkQuery *query)
{
	Scored scheme = find_scheme(engine, query);
	Scored link = find_link(engine, *query);

	if (!is_found(&link) || !is_found(&scheme))
		return is_found(&link) ? link : scheme;
	return link_wins(engine, query->prefer, link, scheme) ? link : scheme;
}

Scored
engine_score(Engine *engine, Scored member)
{
	Scorer *scorer;

	if (is_scheme(&member))
		return scheme_search_score(engine->schemes, member.scheme);
	scorer = link_scorer(engine);
	return (Scored){member.link, scorer->gain(scorer, member.link)};
}

bool
engine_allows(Engine *engine, Scored scored)
{
	RowRules *rules = engine->plan->rules;
	Scheme left;
	bool allowed;

	if (rules == NULL)
		return true;
	if (!is_scheme(&scored))
		return !link_gains_too_little(rules, &scored.link, scored.gain) &&
			   filter_allows(&engine->rivals->filter, &scored.link);
	left = scheme_search_left(engine->schemes, scored.scheme);
	allowed = scored.gain > just_under(scheme_least_gain(rules, left));
	for (int32_t i = 0; i < left.count; i++)
		allowed = allowed && !engine->rivals->works[left.works[i]];
	host_free(engine->host, left.works);
	return allowed;
}

/* The present graph with one more link or scheme, for a step within the engine's. */
static Graph *
graph_with(Engine *engine, Host *step, const PlanRow *row)
{
	Shortcut link = row->link;

	return layout_graph(step, engine->graph, engine->plan->works,
						&(Layout){.nlinks = row->scheme.count == 0,
								  .links = &link,
								  .done = row->scheme});
}

static double
measure_mean(Engine *engine, const PlanRow *row)
{
	Host *step = host_begin_step(engine->step);
	Scorer *scorer = sums_scorer(step, engine->plan, NULL);
	double mean;

	sums_build(scorer, graph_with(engine, step, row), &(NewArcs){0});
	mean = scorer->figure(scorer);
	host_end_step(step);
	return mean;
}

/* Put the exact figure and the route in the row of a plan for the longest trip. */
static void
describe_row(Engine *engine, const PlanRows *rows, PlanRow *row)
{
	int32_t edge = engine->plan->graph->nedges;
	Host *step;

	if (row->scheme.count == 0)
	{
		Scorer *scorer = link_scorer(engine);

		for (size_t i = 0; i < rows->count; i++)
			edge += rows->rows[i].scheme.count == 0;
		scorer->describe(scorer, engine->host, edge, row);
		return;
	}
	step = host_begin_step(engine->step);
	describe_longest_trip(engine->host, engine->plan, graph_with(engine, step, row), row);
	host_end_step(step);
}

void
engine_add_row(Engine *engine, Scored scored, double before, PlanRows *rows)
{
	const Planning *plan = engine->plan;
	PlanRow row = {.link = scored.link,
				   .before = before,
				   .after = greater(0, before - scored.gain * figure_per_gain(engine->host, plan)),
				   .gain = scored.gain,
				   .start = NO_VERTEX};

	if (is_scheme(&scored))
		row.scheme = scheme_search_left(engine->schemes, scored.scheme);
	if (plan->objective == OBJECTIVE_REACH)
		row.after = lesser(row.after, 1);
	if (plan->objective == OBJECTIVE_MEAN && row.after < CANCELLED * before)
		row.after = measure_mean(engine, &row);
	if (plan->objective == OBJECTIVE_LONGEST)
		describe_row(engine, rows, &row);
	RESERVE(engine->host, rows->rows, rows->capacity, rows->count + 1);
	rows->rows[rows->count++] = row;
}
