/*
 * choose.c
 *	  Chooses the model that suits a question.
 */
#include "solver/plan/sums/choose.h"

#include "solver/plan/sums/hub_model.h"
#include "solver/plan/sums/matrix_model.h"
#include "solver/plan/sums/nearest_model.h"
#include "solver/plan/sums/tile_model.h"

/* The costs of the models are compared in places of the matrix. */
static ModelKind
choose_kind(const Planning *plan, Graph *graph)
{
	const Places *places = plan->demand.places;
	double trips = (double) places[ORIGINS].count * places[DESTINATIONS].count;
	double by_hubs = hub_model_cost(plan, graph);
	double by_matrix = INFINITY;
	bool welcome =
		plan->demand.kind == DEMAND_LISTED || trips <= MATRIX_WITH_HORIZON(graph->metric.count);

	if (goes_to_nearest(&plan->demand))
		return hubs_count(&plan->demand) == 1 ? MODEL_NEAREST : MODEL_HUBS;
	if (matrix_is_feasible(plan, graph))
		by_matrix = places[ORIGINS].count + (plan->demand.same ? 0.0 : places[DESTINATIONS].count);
	if (horizon_holds_fewer(plan, graph,
							TILE_ADVANTAGE * lesser(by_hubs, welcome ? by_matrix : INFINITY)))
		return MODEL_TILES;
	if (isinf(by_hubs) && isinf(by_matrix))
		plan->refuse.too_large(plan);
	return by_hubs < by_matrix ? MODEL_HUBS : MODEL_MATRIX;
}

SumModel *
sum_model_choose(Host *host, const Planning *plan, Graph *graph, KdTree *ends, ModelKind *kind)
{
	if (*kind == MODEL_UNCHOSEN)
		*kind = choose_kind(plan, graph);
	if (*kind == MODEL_NEAREST)
		return nearest_model(host, plan, graph, ends, hub_of(plan, 0));
	if (*kind == MODEL_HUBS)
		return hub_model(host, plan, graph, ends);
	return (*kind == MODEL_TILES ? tile_model : matrix_model)(plan, graph, ends);
}
