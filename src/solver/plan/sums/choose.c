/*
 * choose.c
 *	  Chooses the model that suits a question.
 */
#include "solver/plan/sums/choose.h"

#include "solver/plan/sums/ball_model.h"
#include "solver/plan/sums/hub_model.h"
#include "solver/plan/sums/matrix_model.h"
#include "solver/plan/sums/nearest_model.h"

/*
 * The costs of the models are compared in places of the matrix.  One vertex of a ball
 * takes about as long as one such place.
 */
SumModel *
sum_model_choose(const Planning *plan, Graph *graph, KdTree *ends)
{
	const Places *places = plan->demand.places;
	double trips = (double) places[ORIGINS].count * places[DESTINATIONS].count;
	double by_hubs = hub_model_cost(plan, graph);
	double by_matrix = INFINITY;
	bool welcome =
		plan->demand.kind == DEMAND_LISTED || trips <= MATRIX_WITH_HORIZON(graph->metric.count);

	if (plan->demand.kind == DEMAND_NEAREST)
		return nearest_model(plan, graph, ends, DESTINATIONS, places[DESTINATIONS].vertices,
							 places[DESTINATIONS].count);
	if (matrix_is_feasible(plan, graph))
		by_matrix = places[ORIGINS].count + (plan->demand.same ? 0.0 : places[DESTINATIONS].count);
	if (balls_are_smaller(plan, graph, lesser(by_hubs, welcome ? by_matrix : INFINITY)))
		return ball_model(plan, graph);
	if (isinf(by_hubs) && isinf(by_matrix))
		plan->refuse.too_large(plan);
	return (by_hubs < by_matrix ? hub_model : matrix_model)(plan, graph, ends);
}
