/*
 * frontier.h
 *	  The vertices that a search has yet to scan, roughly in order of distance.
 *
 * A heap's comparisons cannot be predicted, so only distant vertices wait in
 * one.  Near ones go into a window of buckets, each about half an edge wide,
 * and a bucket is emptied in any order.  A vertex that then comes closer is
 * simply scanned again.  If that happens too often the buckets are narrowed,
 * which in the limit is Dijkstra's own order.  No order changes the result.
 */
#ifndef DOAP_FRONTIER_H
#define DOAP_FRONTIER_H

#include <float.h>

#include "base/tuning.h"
#include "solver/network/arcs.h"
#include "solver/network/heap.h"

/* A vertex is entered anew whenever it comes closer. */
typedef struct Frontier
{
	Host *host;
	double origin; /* the distance at which the window starts */
	double scale;  /* buckets per unit of cost */
	Entries window[BUCKETS];
	Entries heap;
} Frontier;

/* The one that serves all searches of some lists, emptied.  Put the sources in its heap. */
extern Frontier *frontier_of(Adjacency *graph);

/* Move the empty window on to the nearest vertex.  False if there is none. */
extern bool frontier_advance(Frontier *frontier);

static inline bool
frontier_can_narrow(const Frontier *frontier)
{
	return frontier->scale < DBL_MAX;
}

static inline void
frontier_narrow(Frontier *frontier)
{
	frontier->scale = lesser(16 * frontier->scale, DBL_MAX);
}

static inline double
frontier_place(const Frontier *frontier, double distance)
{
	return (distance - frontier->origin) * frontier->scale;
}

/* The distance must be no less than those of the bucket that is being emptied. */
static inline void
frontier_enter(Frontier *frontier, Entry entry)
{
	double place = frontier_place(frontier, entry.distance);

	if (place < BUCKETS)
		entries_append(frontier->host, &frontier->window[(int) place], entry);
	else
		heap_push(frontier->host, &frontier->heap, entry);
}

#endif
