/*
 * headroom.h
 *	  For 'reach', the most that a route from a hub to each vertex may cost, and still
 *	  bring within the horizon a place that is beyond it.
 *
 * A search for a gain need not go where a route costs more.  The figures only ever grow,
 * so they hold for every layout that they have been widened for.
 */
#ifndef DOAP_HEADROOM_H
#define DOAP_HEADROOM_H

#include "solver/network/spread.h"
#include "solver/plan/sums/counting.h"

typedef struct Headroom
{
	Spread spread; /* its costs are the negatives of the figures, or NULL if there is no limit */
	double horizon;
} Headroom;

/* At first there is no room anywhere.  For any objective but 'reach' there is never a limit. */
extern Headroom headroom_create(Host *host, Counting counting, Vertex count);

/* Take note of what the trip of a place at a vertex now costs. */
extern void headroom_note(Headroom *self, Vertex place, double cost);

/* Make room for every vertex that has a weight, by its cost in a map. */
extern void headroom_fill(Headroom *self, const double *weights, const double *map,
						  const Adjacency *toward_hub);

/* Make room for the places that were noted, and for any new arcs between some ends, or NULL. */
extern void headroom_widen(Headroom *self, const Adjacency *toward_hub, const Entries *ends);

static inline bool
headroom_allows(const Headroom *self, Vertex vertex, double cost)
{
	return self->spread.costs == NULL || cost + self->spread.costs[vertex] <= 0;
}

#endif
