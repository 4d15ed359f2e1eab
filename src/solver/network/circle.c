/*
 * circle.c
 *	  Wraps a network with one long cycle onto a circle, so that no distance grows.
 *
 * Take out an edge (a, b), and let X be the distance from a, capped at that of
 * b.  On a circle whose perimeter is X(b) plus the edge, no two vertices are
 * farther apart than in the graph.  A ring of several lanes, or a town along
 * one, is opened in the same way by a cut across all of it.
 */
#include "solver/network/circle.h"

#include "base/util.h"
#include "solver/network/diameter.h"

/* Places on the trip to try. */
#define ATTEMPTS 12

/*
 * In diameters.  A longer cycle has an edge that no trip takes, and sums around
 * it would round away the differences that we are after.
 */
#define MAX_PERIMETER 3

/* The most edges across a ring.  On a wider one the circle tells too little to pay for itself. */
#define MAX_CUT 32

static void
set_edge_cost(Graph *graph, Vertex a, Arc arc, double cost)
{
	Adjacency *ways = graph->ways[FORWARD];
	Vertex ends[2] = {a, arc.to};

	for (int end = 0; end < 2; end++)
		for (uint32_t i = ways->first[ends[end]]; i < ways->first[ends[end] + 1]; i++)
			if (ways->arcs[i].edge == arc.edge)
				ways->arcs[i].cost = cost;
}

/* Go round the shortest cycle through an arc from a.  Keep it if it is the longest so far. */
static void
try_cycle(Circle *circle, Graph *graph, Vertex a, Arc arc, double longest, double **scratch)
{
	double *places = *scratch;

	set_edge_cost(graph, a, arc, INFINITY);
	dijkstra(graph->ways[FORWARD], &a, 1, places);
	if (places[arc.to] + arc.cost <= longest && places[arc.to] + arc.cost > circle->perimeter)
	{
		int32_t count;
		Arc *route = graph_route(graph, FORWARD, places, a, arc.to, &count);
		double cap = places[arc.to];

		circle->perimeter = cap + arc.cost;
		circle->nstops = 0;
		circle->stops = host_resize(graph->host, circle->stops, (size_t) count + 1, sizeof(double));
		for (int32_t i = 0; i <= count; i++)
		{
			Vertex v = i > 0 ? route[i - 1].to : a;

			host_tick(graph->host, i);
			if (circle->is_stop == NULL || circle->is_stop[v])
				circle->stops[circle->nstops++] = places[v];
		}
		for (Vertex v = 0; v < graph->metric.count; v++)
		{
			host_tick(graph->host, v);
			places[v] = lesser(places[v], cap);
		}
		host_free(graph->host, route);
		*scratch = circle->places;
		circle->places = places;
	}
	set_edge_cost(graph, a, arc, arc.cost);
}

/*
 * The stretch of the ring that a vertex is on, among those from a quarter to three
 * quarters as far as a trip's end.
 */
static Vertex *
find_arm(const Graph *graph, const double *map, double length, Vertex start, int32_t *count)
{
	const Adjacency *ways = graph->ways[FORWARD];
	bool *found = host_zeroed(graph->host, bool, ways->count);
	Vertex *arm = host_new(graph->host, Vertex, ways->count);

	*count = 1;
	found[arm[0] = start] = true;
	for (int32_t i = 0; i < *count; i++)
		for (uint32_t a = ways->first[arm[i]]; a < ways->first[arm[i] + 1]; a++)
		{
			Vertex to = ways->arcs[a].to;

			host_tick(graph->host, a);
			if (!found[to] && fabs(map[to] - length / 2) <= length / 4)
				found[arm[(*count)++] = to] = true;
		}
	host_free(graph->host, found);
	return arm;
}

/* The arcs by which an arm passes a level of a map, and the vertices that they leave and reach. */
typedef struct Cut
{
	int32_t count;
	Vertex tails[MAX_CUT];
	Vertex heads[MAX_CUT];
	Arc arcs[MAX_CUT];
} Cut;

/* Returns false if there are too many. */
static bool
find_cut(const Graph *graph, const double *map, double level, const Vertex *arm, int32_t count,
		 Cut *cut)
{
	const Adjacency *ways = graph->ways[FORWARD];

	cut->count = 0;
	for (int32_t i = 0; i < count; i++)
		for (uint32_t a = ways->first[arm[i]]; a < ways->first[arm[i] + 1] && map[arm[i]] < level;
			 a++)
		{
			host_tick(graph->host, a);
			if (map[ways->arcs[a].to] < level)
				continue;
			if (cut->count == MAX_CUT)
				return false;
			cut->tails[cut->count] = arm[i];
			cut->heads[cut->count] = ways->arcs[a].to;
			cut->arcs[cut->count++] = ways->arcs[a];
		}
	return cut->count > 0;
}

/* Go round from one side of a cut to the other.  Keep that if it is the longest way so far. */
static double
try_cut(Circle *circle, Graph *graph, const Cut *cut, double longest, double **scratch)
{
	double *places = *scratch;
	double perimeter = INFINITY;

	for (int32_t i = 0; i < cut->count; i++)
		set_edge_cost(graph, cut->tails[i], cut->arcs[i], INFINITY);
	dijkstra(graph->ways[FORWARD], cut->heads, cut->count, places);
	for (int32_t i = 0; i < cut->count; i++)
	{
		set_edge_cost(graph, cut->tails[i], cut->arcs[i], cut->arcs[i].cost);
		perimeter = lesser(perimeter, places[cut->tails[i]] + cut->arcs[i].cost);
	}
	if (perimeter > longest || perimeter <= circle->perimeter)
		return perimeter;
	for (Vertex v = 0; v < graph->metric.count; v++)
	{
		host_tick(graph->host, v);
		places[v] = lesser(places[v], perimeter);
	}
	*scratch = circle->places;
	circle->places = places;
	circle->nstops = 0;
	return circle->perimeter = perimeter;
}

/* If one cut finds no way round, the others will not. */
static void
try_cuts(Circle *circle, Graph *graph, const double *map, Trip trip, double **scratch)
{
	int32_t count;
	Vertex *arm = find_arm(graph, map, trip.cost,
						   middle_of_route(graph, FORWARD, map, trip.from, trip.to), &count);
	Cut cut;

	for (int i = 0; i < ATTEMPTS; i++)
		if (find_cut(graph, map, trip.cost * (0.3 + 0.4 * i / ATTEMPTS), arm, count, &cut) &&
			isinf(try_cut(circle, graph, &cut, MAX_PERIMETER * trip.cost, scratch)))
			break;
	host_free(graph->host, arm);
}

Circle *
circle_find(Graph *graph, const Places *places, Trip trip)
{
	Host *host = graph->host;
	Circle *circle = host_zeroed(host, Circle, 1);
	double *scratch = host_new(host, double, graph->metric.count);
	const double *map = graph_map(graph, FORWARD, trip.from);
	int32_t count;
	Arc *route = graph_route(graph, FORWARD, map, trip.from, trip.to, &count);

	circle->is_stop = places ? host_zeroed(host, bool, graph->metric.count) : NULL;
	for (int32_t i = 0; places && i < places->count; i++)
	{
		host_tick(host, i);
		circle->is_stop[places->vertices[i]] = true;
	}
	circle->places = host_new(host, double, graph->metric.count);
	for (int64_t i = 0; i < ATTEMPTS && i < count && circle->perimeter < 2 * trip.cost; i++)
	{
		int64_t at = count > ATTEMPTS ? (2 * i + 1) * count / ATTEMPTS / 2 : i;

		try_cycle(circle, graph, at > 0 ? route[at - 1].to : trip.from, route[at],
				  MAX_PERIMETER * trip.cost, &scratch);
	}
	if (circle->perimeter <= trip.cost)
		try_cuts(circle, graph, map, trip, &scratch);
	graph_release(graph, map);
	host_free(host, route);
	host_free(host, scratch);
	if (circle->perimeter > trip.cost)
		return circle;
	host_free(host, circle->places);
	return NULL;
}
