/*
 * tradeoff.c
 *	  The link of most gain up to each outlay.
 *
 * The link of least outlay that gains more than some amount is the best up to its
 * own outlay.  Each row asks for a step more than the row before it.
 */
#include "base/util.h"
#include "solver/plan/engine.h"

/* The link of least outlay that will do for a query.  Of several, the one that gains most. */
static Scored
find_row(Engine *engine, LinkQuery query)
{
	Scored first = engine_find(engine, &query);

	if (first.gain == 0)
		return first;
	query.max_outlay = first.link.outlay;
	query.least_gain = first.gain + engine_tolerance(engine, first.gain);
	if (engine_find(engine, &query).gain == 0)
		return first;
	query.prefer = MOST_GAIN;
	return engine_find(engine, &query);
}

PlanRows
plan_tradeoff(Host *host, const Planning *plan, double epsilon)
{
	Engine engine = engine_create(host, plan);
	PlanRows rows = {0};
	Scored best;
	double before;
	double reached = 0;

	engine_build(&engine, NULL, 0);
	best = engine_find(&engine, &(LinkQuery){.prefer = MOST_GAIN, .max_outlay = INFINITY});
	before = best.gain > 0 ? engine_figure(&engine) : 0;
	while (best.gain > 0)
	{
		double step =
			greater(epsilon * best.gain, reached > 0 ? engine_tolerance(&engine, reached) : 0);
		Scored row = find_row(&engine, (LinkQuery){.prefer = LEAST_OUTLAY,
												   .max_outlay = nextafter(best.link.outlay, -1),
												   .least_gain = reached + step,
												   .narrower = true});

		/* The best link need not have the least outlay of those that tie with it. */
		if (row.gain == 0 && pays_extra(plan->request.pricing, &best.link))
			row =
				find_row(&engine, (LinkQuery){.prefer = LEAST_OUTLAY,
											  .max_outlay = nextafter(best.link.outlay, -1),
											  .least_gain = best.gain -
															engine_tolerance(&engine, best.gain)});
		engine_add_row(&engine, row.gain > 0 ? row : best, before, &rows);
		if (row.gain == 0 || row.gain + engine_tolerance(&engine, best.gain) >= best.gain)
			break;
		reached = row.gain;
	}
	engine_finish(&engine);
	return rows;
}
