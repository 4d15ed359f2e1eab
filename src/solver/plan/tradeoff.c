/*
 * tradeoff.c
 *	  The best link up to each length.
 *
 * The shortest link that gains more than some amount is the best up to its own
 * length.  Each row asks for a step more than the row before it.
 */
#include "base/util.h"
#include "solver/plan/engine.h"

PlanRows
plan_tradeoff(Host *host, const Planning *plan, double epsilon)
{
	Engine engine = engine_create(host, plan);
	LinkQuery query = {.max_length = plan->request.max_length};
	PlanRows rows = {0};
	Scored best;
	double before;
	double reached = 0;

	engine_build(&engine, NULL, 0);
	best = engine_find(&engine, &query);
	before = best.gain > 0 ? engine_figure(&engine) : 0;
	query.shortest = true;
	while (best.gain > 0)
	{
		Scored row = NO_LINK;

		/* Of several links that are equally short, each is bettered by the next. */
		query.max_length = nextafter(best.link.length, -1);
		query.least_gain = reached + greater(epsilon * best.gain,
											 reached > 0 ? engine_tolerance(&engine, reached) : 0);
		for (Scored next; (next = engine_find(&engine, &query)).gain > 0; query.narrower = true)
		{
			row = next;
			query.max_length = row.link.length;
			query.least_gain = row.gain + engine_tolerance(&engine, row.gain);
		}

		/*
		 * Among candidates with costs of their own, the best need not be the shortest
		 * of its ties.
		 */
		if (row.gain == 0 || row.gain + engine_tolerance(&engine, best.gain) >= best.gain)
		{
			engine_add_row(&engine, row.gain > 0 ? row : best, before, &rows);
			break;
		}
		engine_add_row(&engine, row, before, &rows);
		reached = row.gain;
	}
	engine_finish(&engine);
	return rows;
}
