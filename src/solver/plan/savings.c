/*
 * savings.c
 *	  By how much a link lowers today's cost between its own two ends.
 *
 * A search from one end stops when it comes to the other, or once it has gone far
 * enough to show that the link saves what it must.
 */
#include "solver/plan/savings.h"

#include "solver/network/spread.h"
#include "solver/plan/sums/counting.h"

struct Savings
{
	Filter filter;
	const Graph *graph;
	double least;
	double detour;
	Spread spread;
};

/*
 * The cost from one vertex to another, or infinity if it is not under a limit.  With a
 * finite limit, the cost of any route under it will do.
 */
static double
cost_between(Savings *self, Vertex from, Vertex to, double limit)
{
	Spread *spread = &self->spread;
	double under = nextafter(limit, -INFINITY);
	double cost;

	spread_offer(spread, from, 0);
	while (spread->heap.count > 0 && spread->heap.entries[0].distance < spread->costs[to] &&
		   (isinf(limit) || isinf(spread->costs[to])))
		spread_from(spread, heap_pop(&spread->heap), self->graph->ways[FORWARD], under);
	cost = spread->costs[to];
	spread_clear(spread);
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
	double least_today = greater(link->price + self->least, link->price * self->detour);

	return isinf(cost_either_way(self, link, least_today * (1 - ROUNDING)));
}

Savings *
savings_create(const Graph *graph, double least, double detour)
{
	Savings *self = host_new(graph->host, Savings, 1);

	*self =
		(Savings){{allows}, graph, least, detour, spread_create(graph->host, graph->metric.count)};
	return self;
}

Filter *
savings_filter(Savings *savings)
{
	return savings->least > 0 || savings->detour > 1 ? &savings->filter : NULL;
}

double
savings_of(Savings *savings, const Shortcut *link)
{
	return greater(0, cost_either_way(savings, link, INFINITY) - link->price);
}
