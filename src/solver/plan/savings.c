/*
 * savings.c
 *	  By how much a link lowers today's cost between its own two ends.
 *
 * A search from one end stops when it comes to the other, or once it has gone far
 * enough to show that the link saves what it must.
 */
#include "solver/plan/savings.h"

#include "solver/network/heap.h"
#include "solver/plan/sums/counting.h"

struct Savings
{
	Filter filter;
	const Graph *graph;
	double least;
	double *costs; /* by vertex; infinite between searches */
	Entries reached;
	Entries heap;
	int64_t steps;
};

static void
reach(Savings *self, Vertex vertex, double cost)
{
	if (isinf(self->costs[vertex]))
		entries_append(self->graph->host, &self->reached, (Entry){cost, vertex});
	self->costs[vertex] = cost;
	heap_push(self->graph->host, &self->heap, (Entry){cost, vertex});
}

/*
 * The cost from one vertex to another, or infinity if it is not under a limit.  With a
 * finite limit, the cost of any route under it will do.
 */
static double
cost_between(Savings *self, Vertex from, Vertex to, double limit)
{
	const Adjacency *ways = self->graph->ways[FORWARD];
	double cost;

	reach(self, from, 0);
	while (self->heap.count > 0 && self->heap.entries[0].distance < self->costs[to] &&
		   (isinf(limit) || isinf(self->costs[to])))
	{
		Entry next = heap_pop(&self->heap);

		if (next.distance > self->costs[next.vertex])
			continue;
		for (const Arc *arc = ways->arcs + ways->first[next.vertex];
			 arc < ways->arcs + ways->first[next.vertex + 1]; arc++)
		{
			host_tick(self->graph->host, self->steps++);
			if (next.distance + arc->cost < lesser(limit, self->costs[arc->to]))
				reach(self, arc->to, next.distance + arc->cost);
		}
	}
	cost = self->costs[to];
	for (size_t i = 0; i < self->reached.count; i++)
	{
		host_tick(self->graph->host, (int64_t) i);
		self->costs[self->reached.entries[i].vertex] = INFINITY;
	}
	self->reached.count = self->heap.count = 0;
	return cost;
}

static double
cost_either_way(Savings *self, const Shortcut *link, double limit)
{
	double cost = cost_between(self, link->u, link->v, limit);

	if (isinf(cost) || !self->graph->directed)
		return cost;
	return greater(cost, cost_between(self, link->v, link->u, limit));
}

static bool
allows(Filter *filter, const Shortcut *link)
{
	Savings *self = (Savings *) filter;

	return isinf(cost_either_way(self, link, (link->price + self->least) * (1 - ROUNDING)));
}

Savings *
savings_create(const Graph *graph, double least)
{
	Savings *self = host_new(graph->host, Savings, 1);

	*self = (Savings){{allows}, graph, least, host_new(graph->host, double, graph->metric.count)};
	array_set_all(graph->host, self->costs, graph->metric.count, INFINITY);
	return self;
}

Filter *
savings_filter(Savings *savings)
{
	return savings->least > 0 ? &savings->filter : NULL;
}

double
savings_of(Savings *savings, const Shortcut *link)
{
	return greater(0, cost_either_way(savings, link, INFINITY) - link->price);
}
