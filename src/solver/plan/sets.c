/*
 * sets.c
 *	  Several links that go well together.
 */
#include "solver/plan/engine.h"
#include "solver/util.h"

PlanRows
plan_set(Host *host, const Planning *plan, int32_t links, double budget)
{
	Engine engine = engine_create(host, plan);
	PlanRows rows = {0};
	Scored best;

	engine_build(&engine, NULL, 0);
	best = engine_find(&engine, &(Query){.max_length = lesser(budget, plan->request.max_length)});
	if (best.link.u != NO_VERTEX)
		engine_add_row(&engine, best, engine_figure(&engine), &rows);
	engine_finish(&engine);
	return rows;
}
