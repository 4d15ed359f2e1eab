/*
 * cost_map.c
 *	  Distances from the nearest of some sources, kept up to date as edges come and go.
 *
 * An update forgets the costs of all vertices whose routes may have passed an edge
 * that has changed.  It takes them anew from their neighbours, and searches on from there.
 */
#include "solver/network/cost_map.h"

#define IS_SOURCE 1
#define IS_NOTED 2 /* in the list of changes */

CostMap
cost_map_create(Host *host, Graph *graph, Direction direction, const Vertex *sources, int32_t count)
{
	CostMap self = {host, direction, host_new(host, double, graph->metric.count),
					host_zeroed(host, uint8_t, graph->metric.count)};

	graph_distances(graph, direction, sources, count, self.costs);
	for (int32_t i = 0; i < count; i++)
	{
		host_tick(host, i);
		self.flags[sources[i]] = IS_SOURCE;
	}
	return self;
}

static void
set_cost(CostMap *self, Vertex vertex, double cost)
{
	if (self->flags[vertex] & IS_SOURCE)
		return;
	if (!(self->flags[vertex] & IS_NOTED))
		entries_append(self->host, &self->changed, (Entry){self->costs[vertex], vertex});
	self->flags[vertex] |= IS_NOTED;
	self->costs[vertex] = cost;
	if (isfinite(cost))
		heap_push(self->host, &self->heap, (Entry){cost, vertex});
}

static void
forget_routes(CostMap *self, const Adjacency *ways, const Entries *ends)
{
	for (size_t i = 0; i < ends->count; i++)
		set_cost(self, ends->entries[i].vertex, INFINITY);
	for (size_t i = 0; i < self->changed.count; i++)
	{
		Entry old = self->changed.entries[i];

		host_tick(self->host, (int64_t) i);
		for (const Arc *arc = ways->arcs + ways->first[old.vertex];
			 arc < ways->arcs + ways->first[old.vertex + 1] && isfinite(old.distance); arc++)
			if (self->costs[arc->to] == old.distance + arc->cost)
				set_cost(self, arc->to, INFINITY);
	}
}

void
cost_map_update(CostMap *self, const Graph *graph, const Entries *ends)
{
	const Adjacency *ways = graph->ways[self->direction];
	const Adjacency *back = graph->ways[!self->direction];
	size_t count;

	self->changed.count = 0;
	forget_routes(self, ways, ends);
	for (size_t i = 0; i < self->changed.count; i++)
	{
		Vertex v = self->changed.entries[i].vertex;

		host_tick(self->host, (int64_t) i);
		for (const Arc *arc = back->arcs + back->first[v]; arc < back->arcs + back->first[v + 1];
			 arc++)
			if (self->costs[arc->to] + arc->cost < self->costs[v])
				set_cost(self, v, self->costs[arc->to] + arc->cost);
	}
	for (int64_t steps = 0; self->heap.count > 0; steps++)
	{
		Entry next = heap_pop(&self->heap);

		host_tick(self->host, steps);
		for (const Arc *arc = ways->arcs + ways->first[next.vertex];
			 arc < ways->arcs + ways->first[next.vertex + 1] &&
			 next.distance == self->costs[next.vertex];
			 arc++)
			if (next.distance + arc->cost < self->costs[arc->to])
				set_cost(self, arc->to, next.distance + arc->cost);
	}

	count = self->changed.count;
	self->changed.count = 0;
	for (size_t i = 0; i < count; i++)
	{
		Entry old = self->changed.entries[i];

		host_tick(self->host, (int64_t) i);
		self->flags[old.vertex] = 0;
		if (old.distance != self->costs[old.vertex])
			self->changed.entries[self->changed.count++] = old;
	}
}
