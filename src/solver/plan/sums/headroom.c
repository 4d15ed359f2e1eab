/*
 * headroom.c
 *	  For 'reach', the most that a route from a hub to each vertex may cost, and still
 *	  bring within the horizon a place that is beyond it.
 */
#include "solver/plan/sums/headroom.h"

Headroom
headroom_create(Host *host, Counting counting, Vertex count)
{
	return (Headroom){counting.reach ? spread_create(host, count) : (Spread){0}, counting.horizon};
}

void
headroom_note(Headroom *self, Vertex place, double cost)
{
	/* Costs are added up the other way round here, so allow for far more than their rounding. */
	if (self->spread.costs && cost > self->horizon)
		spread_offer(&self->spread, place, -lesser(self->horizon * (1 + 1000 * ROUNDING), DBL_MAX));
}

void
headroom_widen(Headroom *self, const Adjacency *toward_hub, const Entries *ends)
{
	Spread *spread = &self->spread;

	if (spread->costs == NULL)
		return;
	for (size_t i = 0; ends && i < ends->count; i++)
	{
		Vertex end = ends->entries[i].vertex;

		host_tick(spread->host, (int64_t) i);
		if (spread->costs[end] <= 0)
			heap_push(spread->host, &spread->heap, (Entry){spread->costs[end], end});
	}
	spread_to(spread, toward_hub, 0, NULL);
}

void
headroom_fill(Headroom *self, const double *weights, const double *map, const Adjacency *toward_hub)
{
	if (self->spread.costs == NULL)
		return;
	for (Vertex v = 0; v < toward_hub->count; v++)
	{
		host_tick(self->spread.host, v);
		if (weights[v] > 0)
			headroom_note(self, v, map[v]);
	}
	headroom_widen(self, toward_hub, NULL);
}
