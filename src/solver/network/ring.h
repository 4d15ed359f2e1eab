/*
 * ring.h
 *	  All the witnesses around one long cycle, at once.
 *
 * On a closed coastline every vertex and its antipode are about a diameter
 * apart, and each such pair rules out only a sliver of the shortcuts.
 */
#ifndef DOAP_RING_H
#define DOAP_RING_H

#include "base/kdtree.h"
#include "solver/network/demand.h"
#include "solver/network/graph.h"

typedef struct Ring Ring;

/* NULL if circle_find finds none. */
extern Ring *ring_find(Graph *graph, const Places *places, Trip trip);

/* The place of each vertex around the ring: the key that ring_allowance takes. */
extern const double *ring_places(const Ring *ring);

/* Prepare for a target diameter, and shortcuts that cost least_price or more. */
extern void ring_aim(Ring *ring, double target, double least_price);

/*
 * Measure a long trip from many vertices, unless that is done or takes over so many
 * maps.  They count from the next ring_aim.
 */
extern bool ring_measure_trips(Ring *ring, Graph *graph, Trip longest, int64_t maps);

/*
 * Of those trips, the one over a cost that a shortcut is farthest from helping, at its
 * cost with it.  Or NO_TRIP.
 */
extern Trip ring_refute(const Ring *ring, Graph *graph, Shortcut shortcut, double cost);

/* Take a lower target, more cheaply: the pairs that are too far apart are not looked for again. */
extern void ring_tighten(Ring *ring, double target);

/* The most that a shortcut between such places may cost, to meet that target. */
extern double ring_allowance(const Ring *ring, Range u, Range v);

#endif
