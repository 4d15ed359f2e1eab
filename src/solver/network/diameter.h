/*
 * diameter.h
 *	  The longest trip in a graph, with or without a shortcut.
 */
#ifndef DOAP_DIAMETER_H
#define DOAP_DIAMETER_H

#include "solver/network/demand.h"
#include "solver/network/graph.h"

/* What has been learnt about a graph's distances.  It serves every shortcut. */
typedef struct DiameterSearch DiameterSearch;

struct DiameterSearch
{
	/*
	 * Vertices go by the graph's numbers.  shortcut may be NO_SHORTCUT.  known is
	 * a trip and its cost with the shortcut, or NO_TRIP.  If a trip has no route,
	 * the result is such a one, at infinite cost.
	 */
	Trip (*run)(DiameterSearch *search, Shortcut shortcut, Trip known);

	/*
	 * A quick try for any trip that costs more than so much with the shortcut.
	 * Otherwise NO_TRIP, which proves nothing.  NULL if run is as quick.
	 */
	Trip (*refute)(DiameterSearch *search, Shortcut shortcut, double cost);

	/* If trips go to the nearest destination, the map to that.  They then end at NO_VERTEX. */
	const double *to_nearest;
};

/* A search for each kind of demand.  For pairs, NULL means every vertex. */
extern DiameterSearch *diameter_of_pairs(Graph *graph, const Demand *demand);
extern DiameterSearch *diameter_of_nearest(Graph *graph, const Demand *demand);
extern DiameterSearch *diameter_of_listed(Graph *graph, const Demand *demand);

static inline DiameterSearch *
diameter_search_create(Graph *graph, const Demand *demand)
{
	if (demand == NULL || demand->kind == DEMAND_PAIRS)
		return diameter_of_pairs(graph, demand);
	return (demand->kind == DEMAND_NEAREST ? diameter_of_nearest : diameter_of_listed)(graph,
																					   demand);
}

/* The most that a trip can cost and be no longer than this, but for the rounding of its sum. */
static inline double
rounded_up(const Graph *graph, double cost)
{
	return cost * (1 + fmin(1e-10, 1e-13 + 1e-16 * graph->metric.count));
}

/*
 * The vertex halfway along a shortest route from the source of a map to a target that
 * it reaches.
 */
extern Vertex middle_of_route(Graph *graph, Direction direction, const double *map, Vertex source,
							  Vertex target);

#endif
