/*
 * spread.c
 *	  A shortest-path search that stops early, and takes time only for what it reaches.
 */
#include "solver/network/spread.h"

Spread
spread_create(Host *host, Vertex count)
{
	Spread self = {host, host_new(host, double, count)};

	array_set_all(host, self.costs, count, INFINITY);
	return self;
}

void
spread_from(Spread *self, Entry next, const Adjacency *ways, double limit)
{
	if (next.distance > self->costs[next.vertex])
		return;
	for (const Arc *arc = ways->arcs + ways->first[next.vertex];
		 arc < ways->arcs + ways->first[next.vertex + 1]; arc++)
		if (next.distance + arc->cost <= limit)
			spread_offer(self, arc->to, next.distance + arc->cost);
}

void
spread_to(Spread *self, const Adjacency *ways, double limit, const bool *stops)
{
	while (self->heap.count > 0)
	{
		Entry next = heap_pop(&self->heap);

		host_tick(self->host, self->steps++);
		if (stops == NULL || !stops[next.vertex])
			spread_from(self, next, ways, limit);
	}
}

void
spread_clear(Spread *self)
{
	for (size_t i = 0; i < self->reached.count; i++)
	{
		host_tick(self->host, (int64_t) i);
		self->costs[self->reached.entries[i].vertex] = INFINITY;
	}
	self->reached.count = self->heap.count = 0;
}
