/*
 * worth.c
 *	  Which routes toward some vertices could still be of account, once their costs have changed.
 *
 * A route that improves a vertex improves all on its way.  So the old cost of an island does not
 * count beyond the link that has joined it.
 */
#include "solver/plan/sums/worth.h"

void
worth_spread_back(const Worth *self, Spread *spread, const Adjacency *toward_hub)
{
	spread->heap.count = 0;
	for (size_t i = 0; i < spread->reached.count; i++)
	{
		Vertex v = spread->reached.entries[i].vertex;

		host_tick(spread->host, (int64_t) i);
		spread->costs[v] = -worth_at(self, v);
		heap_push(spread->host, &spread->heap, (Entry){spread->costs[v], v});
	}
	while (spread->heap.count > 0)
	{
		Entry next = heap_pop(&spread->heap);

		host_tick(spread->host, spread->steps++);
		if (next.distance > spread->costs[next.vertex])
			continue;
		for (const Arc *arc = toward_hub->arcs + toward_hub->first[next.vertex];
			 arc < toward_hub->arcs + toward_hub->first[next.vertex + 1]; arc++)
		{
			double cost = next.distance + arc->cost;

			if (cost + (self->least ? self->least[arc->to] : 0) <= 0)
				spread_offer(spread, arc->to, greater(cost, -worth_at(self, arc->to)));
		}
	}
}
