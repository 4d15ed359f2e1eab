/*
 * spread.h
 *	  A shortest-path search that stops early, and takes time only for what it reaches.
 */
#ifndef DOAP_SPREAD_H
#define DOAP_SPREAD_H

#include "solver/network/arcs.h"
#include "solver/network/heap.h"

typedef struct Spread
{
	Host *host;
	double *costs; /* by vertex; infinite unless it has been reached */
	Entries reached;
	Entries heap;
	int64_t steps;
} Spread;

extern Spread spread_create(Host *host, Vertex count);

/* Come to a vertex at a cost, which may be negative, unless it has been reached for less. */
static inline void
spread_offer(Spread *self, Vertex vertex, double cost)
{
	host_tick(self->host, self->steps++);
	if (cost >= self->costs[vertex])
		return;
	if (isinf(self->costs[vertex]))
		entries_append(self->host, &self->reached, (Entry){cost, vertex});
	self->costs[vertex] = cost;
	heap_push(self->host, &self->heap, (Entry){cost, vertex});
}

/* Offer any cost up to a limit to the neighbours of an entry that was taken from the heap. */
extern void spread_from(Spread *self, Entry next, const Adjacency *ways, double limit);

/* Settle all within a limit.  The search does not go on from a vertex that stops marks. */
extern void spread_to(Spread *self, const Adjacency *ways, double limit, const bool *stops);

/* Make ready for another search. */
extern void spread_clear(Spread *self);

#endif
