/*
 * antipodes.c
 *	  A long trip from each vertex on one half of a ring, at its true cost, from few maps.
 *
 * Every route between the halves passes a vertex on their border, so the maps of
 * those give the cost of any such trip.
 */
#include "solver/network/antipodes.h"

#include "base/tuning.h"
#include "base/util.h"

#define MAX_BORDER 256

/* The vertices to try as the other end of each trip, around the opposite place. */
#define TRIED TUNED(16, 2)

/*
 * Those that are at a level of a map or beyond, and have a neighbour that is not.  0
 * if there are too many.
 */
static int
find_border(const Graph *graph, const double *map, double level, Vertex *border)
{
	const Adjacency *ways = graph->ways[FORWARD];
	int count = 0;

	for (Vertex v = 0; v < ways->count; v++)
	{
		bool borders = false;

		for (uint32_t a = ways->first[v]; a < ways->first[v + 1]; a++)
		{
			host_tick(graph->host, a);
			borders |= map[v] >= level && map[ways->arcs[a].to] < level;
		}
		if (borders && count == MAX_BORDER)
			return 0;
		if (borders)
			border[count++] = v;
	}
	return count;
}

/* The stops of one half, by their places; those of the near half by the opposite ones. */
static Keyed *
sort_half(const Graph *graph, const Circle *circle, const double *map, double level, bool beyond,
		  int32_t *count)
{
	Keyed *half = host_new(graph->host, Keyed, graph->metric.count);
	double turn = beyond ? 0 : circle->perimeter / 2;

	*count = 0;
	for (Vertex v = 0; v < graph->metric.count; v++)
	{
		host_tick(graph->host, v);
		if ((map[v] >= level) == beyond && (circle->is_stop == NULL || circle->is_stop[v]))
			half[(*count)++] =
				(Keyed){key_of_double(fmod(circle->places[v] + turn, circle->perimeter)), v};
	}
	sort_keyed(graph->host, half, *count);
	return half;
}

/* TRIED trips from each stop of the near half, at no known cost. */
static Trip *
pair_up(const Graph *graph, const Circle *circle, const double *map, double level, int32_t *count)
{
	int32_t nfar;
	Keyed *near = sort_half(graph, circle, map, level, false, count);
	Keyed *far = sort_half(graph, circle, map, level, true, &nfar);
	Trip *trips;
	int64_t opposite = 0;

	*count = nfar > 0 ? *count : 0;
	trips = host_alloc(graph->host, *count, TRIED * sizeof(Trip));
	for (int64_t i = 0; i < *count; i++)
	{
		while (opposite < nfar && far[opposite].key < near[i].key)
			host_tick(graph->host, opposite++);
		host_tick(graph->host, i);
		for (int j = 0; j < TRIED; j++)
			trips[i * TRIED + j] =
				(Trip){near[i].item,
					   far[(opposite + j + (int64_t) TRIED * nfar - TRIED / 2) % nfar].item,
					   INFINITY};
	}
	host_free(graph->host, near);
	host_free(graph->host, far);
	return trips;
}

Trip *
antipodal_trips(Graph *graph, const Circle *circle, Trip longest, int64_t maps, int32_t *count)
{
	const double *map = graph_map(graph, FORWARD, longest.from);
	Vertex border[MAX_BORDER];
	int nborder = find_border(graph, map, longest.cost / 2, border);
	bool affordable =
		host_spare(graph->host) / 2 > (size_t) graph->metric.count * TRIED * sizeof(Trip);
	Trip *trips = NULL;

	*count = 0;
	if (nborder > 0 && nborder <= maps && affordable)
		trips = pair_up(graph, circle, map, longest.cost / 2, count);
	graph_release(graph, map);
	if (trips == NULL)
		return NULL;
	for (int b = 0; b < nborder; b++)
	{
		map = graph_map(graph, FORWARD, border[b]);
		for (int64_t i = 0; i < (int64_t) *count * TRIED; i++)
		{
			host_tick(graph->host, i);
			trips[i].cost = lesser(trips[i].cost, map[trips[i].from] + map[trips[i].to]);
		}
		graph_release(graph, map);
	}
	for (int64_t i = 0; i < (int64_t) *count * TRIED; i++)
	{
		host_tick(graph->host, i);
		if (i % TRIED == 0 || trips[i].cost > trips[i / TRIED].cost)
			trips[i / TRIED] = trips[i];
	}
	return host_resize(graph->host, trips, *count, sizeof(Trip));
}
