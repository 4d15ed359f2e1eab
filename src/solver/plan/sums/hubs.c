/*
 * hubs.c
 *	  Divides a demand into parts, each of which has all its costs in one map.
 */
#include "solver/plan/sums/hubs.h"

int32_t
hubs_count(const Demand *demand)
{
	if (demand->kind == DEMAND_PURPOSES)
		return demand->npurposes;
	if (demand->kind == DEMAND_NEAREST)
		return 1;
	return demand->places[smaller_side(demand)].count;
}

Hub
hub_of(const Planning *plan, int32_t number)
{
	const Demand *demand = &plan->demand;
	Side side = goes_to_nearest(demand) ? DESTINATIONS : smaller_side(demand);
	const Places *places = &demand->places[side];
	Hub hub = {side, places->vertices, places->count, 1, plan->horizon, ALL_PURPOSES};

	if (demand->kind == DEMAND_PURPOSES)
	{
		const Purpose *purpose = &demand->purposes[number];

		hub.vertices = purpose->destinations.vertices;
		hub.count = purpose->destinations.count;
		hub.weight = purpose->weight;
		hub.horizon = purpose->horizon;
		hub.purpose = number;
	}
	else if (demand->kind == DEMAND_PAIRS)
	{
		hub.vertices = &places->vertices[number];
		hub.count = 1;
		hub.weight = places->weights[number];
	}
	return hub;
}

void
hub_require_route(const Planning *plan, const Hub *hub, int32_t other, double cost)
{
	Vertex own = goes_to_nearest(&plan->demand) ? NO_VERTEX : hub->vertices[0];
	Vertex far = hub_others(plan, hub)->vertices[other];
	Trip trip = hub->side == ORIGINS ? (Trip){own, far, cost} : (Trip){far, own, cost};

	require_route_for(plan, trip, hub->purpose, hub->horizon);
}

double *
hub_weights(Host *host, const Planning *plan, const Hub *hub, const double *map)
{
	const Places *others = hub_others(plan, hub);
	double *weights = host_zeroed(host, double, plan->graph->metric.count);

	for (int32_t i = 0; i < others->count; i++)
	{
		host_tick(host, i);
		if (!origin_has_purpose(&plan->demand, i, hub->purpose))
			continue;
		hub_require_route(plan, hub, i, map[others->vertices[i]]);
		weights[others->vertices[i]] += hub_trip_weight(plan, hub, i);
	}
	return weights;
}

double
hub_total(Host *host, const Planning *plan, const Hub *hub, const double *map)
{
	const Places *others = hub_others(plan, hub);
	Counting counting = counting_within(plan, hub->horizon);
	double total = 0;

	for (int32_t i = 0; i < others->count; i++)
	{
		host_tick(host, i);
		total += hub_trip_weight(plan, hub, i) * trip_value(counting, map[others->vertices[i]]);
	}
	return total;
}
