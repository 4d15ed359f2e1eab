/*
 * diameter_lists.c
 *	  The longest trip where trips are few enough to go through one by one: to
 *	  the nearest destination, or from a list.
 */
#include "base/tuning.h"
#include "base/util.h"
#include "solver/network/diameter.h"

typedef struct ListSearch
{
	DiameterSearch search;
	Graph *graph;
	const Demand *demand;

	/*
	 * By listed trip, an upper bound on its cost with no shortcut; and by origin,
	 * whether those are exact.
	 */
	double *bounds;
	bool *measured;
} ListSearch;

static Trip
run_nearest(DiameterSearch *search, Shortcut shortcut, Trip known)
{
	ListSearch *self = (ListSearch *) search;
	const Places *origins = &self->demand->places[ORIGINS];
	const double *nearest = search->to_nearest;
	const double *to_link = nearest;
	double onward = INFINITY;
	Trip longest = NO_TRIP;

	/* A link is only ever taken towards the end that is nearer to a destination. */
	if (shortcut.u != NO_VERTEX)
	{
		to_link = graph_map(self->graph, BACKWARD,
							nearest[shortcut.u] > nearest[shortcut.v] ? shortcut.u : shortcut.v);
		onward = shortcut.price + lesser(nearest[shortcut.u], nearest[shortcut.v]);
	}
	for (int32_t i = 0; i < origins->count; i++)
	{
		Vertex origin = origins->vertices[i];
		double cost = lesser(nearest[origin], to_link[origin] + onward);

		host_tick(self->graph->host, i);
		if (cost > longest.cost)
			longest = (Trip){origin, NO_VERTEX, cost};
	}
	graph_release(self->graph, to_link);
	return longest;
}

DiameterSearch *
diameter_of_nearest(Graph *graph, const Demand *demand)
{
	ListSearch *self = host_new(graph->host, ListSearch, 1);
	double *nearest = host_new(graph->host, double, graph->metric.count);

	graph_distances(graph, BACKWARD, demand->places[DESTINATIONS].vertices,
					demand->places[DESTINATIONS].count, nearest);
	*self = (ListSearch){{run_nearest, .to_nearest = nearest}, graph, demand};
	return &self->search;
}

static Trip
listed_trip(const Demand *demand, int32_t at, double cost)
{
	const int32_t *places = demand->trips[at].places;

	return (Trip){demand->places[ORIGINS].vertices[places[ORIGINS]],
				  demand->places[DESTINATIONS].vertices[places[DESTINATIONS]], cost};
}

/*
 * Make the bounds of a trip's origin exact, and tighten all others by a landmark
 * halfway along it.
 */
static void
measure_listed(ListSearch *self, int32_t at)
{
	Graph *graph = self->graph;
	const Demand *demand = self->demand;
	int32_t origin = demand->trips[at].places[ORIGINS];
	Trip trip = listed_trip(demand, at, 0);
	const double *map = graph_map(graph, FORWARD, trip.from);
	Vertex middle = isfinite(map[trip.to])
						? middle_of_route(graph, FORWARD, map, trip.from, trip.to)
						: trip.from;
	const double *to_middle = graph_map(graph, BACKWARD, middle);
	const double *from_middle = graph_map(graph, FORWARD, middle);

	for (int32_t i = 0; i < demand->ntrips; i++)
	{
		host_tick(graph->host, i);
		trip = listed_trip(demand, i, 0);
		if (demand->trips[i].places[ORIGINS] == origin)
			self->bounds[i] = map[trip.to];
		else if (!self->measured[demand->trips[i].places[ORIGINS]])
			self->bounds[i] = lesser(self->bounds[i], to_middle[trip.from] + from_middle[trip.to]);
	}
	self->measured[origin] = true;
	graph_release(graph, map);
	graph_release(graph, to_middle);
	graph_release(graph, from_middle);
}

static Trip
run_listed(DiameterSearch *search, Shortcut shortcut, Trip known)
{
	ListSearch *self = (ListSearch *) search;
	Graph *graph = self->graph;
	const Demand *demand = self->demand;
	const double *maps[2][2] = {{NULL}}; /* by end of the shortcut, and Direction */
	bool bare = shortcut.u == NO_VERTEX;
	Trip longest;

	for (int i = 0; i < 4 && !bare; i++)
		maps[i / 2][i % 2] = graph_map(graph, i % 2, i / 2 ? shortcut.v : shortcut.u);
	for (;;)
	{
		double highest = -1;
		int32_t open = 0;

		longest = NO_TRIP;
		for (int32_t i = 0; i < demand->ntrips; i++)
		{
			Trip trip = listed_trip(demand, i, self->bounds[i]);

			host_tick(graph->host, i);
			for (int end = 0; end < 2 && !bare; end++)
				trip.cost = lesser(trip.cost, maps[end][BACKWARD][trip.from] + shortcut.price +
												  maps[!end][FORWARD][trip.to]);
			if (self->measured[demand->trips[i].places[ORIGINS]])
				longest = trip.cost > longest.cost ? trip : longest;
			else if (trip.cost > highest)
			{
				highest = trip.cost;
				open = i;
			}
		}
		if (highest < 0 || highest <= rounded_up(graph, longest.cost))
			break;
		measure_listed(self, open);
	}
	for (int i = 0; i < 4 && !bare; i++)
		graph_release(graph, maps[i / 2][i % 2]);
	return longest;
}

DiameterSearch *
diameter_of_listed(Graph *graph, const Demand *demand)
{
	Host *host = graph->host;
	ListSearch *self = host_new(host, ListSearch, 1);

	*self = (ListSearch){{run_listed},
						 graph,
						 demand,
						 host_new(host, double, demand->ntrips),
						 host_zeroed(host, bool, demand->places[ORIGINS].count)};
	array_set_all(host, self->bounds, demand->ntrips, INFINITY);
	return &self->search;
}
