/*
 * hubs.h
 *	  Divides a demand into parts, each of which has all its costs in one map.
 */
#ifndef DOAP_HUBS_H
#define DOAP_HUBS_H

#include "solver/plan/sums/counting.h"

/*
 * Some places of one side.  Each place of the other side makes one trip, to or from the nearest
 * of them.  They are one place of a few, or all destinations, or those of a purpose.
 */
typedef struct Hub
{
	Side side;
	const Vertex *vertices;
	int32_t count;
	double weight; /* of a trip, for each unit of its other place's */
	double horizon;
	int32_t purpose; /* or ALL_PURPOSES, if the demand has none */
} Hub;

/* Listed trips have a hub only if all are from one origin. */
extern int32_t hubs_count(const Demand *demand);
extern Hub hub_of(const Planning *plan, int32_t number);

/* The places of the other side. */
static inline const Places *
hub_others(const Planning *plan, const Hub *hub)
{
	return &plan->demand.places[!hub->side];
}

/* The weight of the trip of one of those.  It is 0 for an origin that has another purpose. */
static inline double
hub_trip_weight(const Planning *plan, const Hub *hub, int32_t other)
{
	if (!origin_has_purpose(&plan->demand, other, hub->purpose))
		return 0;
	return hub->weight * hub_others(plan, hub)->weights[other];
}

/* That trip must have a route, unless there is a horizon for it to lie beyond. */
extern void hub_require_route(const Planning *plan, const Hub *hub, int32_t other, double cost);

/* By vertex, the weight of the trips between it and a hub.  Each must have a route in the map. */
extern double *hub_weights(Host *host, const Planning *plan, const Hub *hub, const double *map);

/* The weighted sum of the values of a hub's trips. */
extern double hub_total(Host *host, const Planning *plan, const Hub *hub, const double *map);

#endif
