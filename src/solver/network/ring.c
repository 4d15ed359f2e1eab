/*
 * ring.c
 *	  All the witnesses around one long cycle, at once.
 *
 * Take out an edge (a, b), and let X be the distance from a, capped at that of
 * b.  On a circle whose perimeter P is X(b) plus the edge, no two vertices are
 * farther apart than in the graph.  Writing |x| for distance around the circle,
 * a trip from s to t therefore costs at least |X(s) - X(t)| without a shortcut,
 * and at least c + |X(s) + X(t) - X(u) - X(v)| by way of (u, v), either way.
 *
 * So the pairs that are too far apart matter only by their sums X(s) + X(t).
 * A shortcut must have its own sum opposite a wide enough gap between those.
 *
 * A ring of several lanes, or a town along one, is opened by a cut across all of
 * it.  Its longest trips are then longer than the circle shows, so they
 * are measured, and join the pairs.
 */
#include "solver/network/ring.h"

#include "solver/network/antipodes.h"
#include "solver/network/diameter.h"

#include "solver/util.h"

/* Edges of the trip to try. */
#define ATTEMPTS 12

/*
 * In diameters.  A longer cycle has an edge that no trip takes, and sums around
 * it would round away the differences that we are after.
 */
#define MAX_PERIMETER 3

/* The most edges across a ring. */
#define MAX_CUT 256

/* Partners to try for each vertex, on either side of its antipode. */
#define PARTNERS 2

/* The shortcuts' sums that lie opposite one gap. */
typedef Range Window;

struct Ring
{
	Host *host;
	double perimeter;
	double *places;
	bool *is_stop; /* by vertex: trips start there; NULL if they do everywhere */
	double *stops; /* the places of the cycle's own such vertices, ascending */
	int32_t nstops;
	Trip *trips; /* measured */
	int32_t ntrips;

	/* For the present target. */
	bool binds;
	double least_price;
	double base;  /* the allowance at the edge of a window */
	double *adds; /* the most that each window adds to it, as the leaves of a tree of maxima */
	size_t adds_capacity;
	Window *windows;
	size_t nwindows;
	size_t capacity;
};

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
try_cycle(Ring *ring, Graph *graph, Vertex a, Arc arc, double longest, double **scratch)
{
	double *places = *scratch;

	set_edge_cost(graph, a, arc, INFINITY);
	dijkstra(graph->ways[FORWARD], &a, 1, places);
	if (places[arc.to] + arc.cost <= longest && places[arc.to] + arc.cost > ring->perimeter)
	{
		int32_t count;
		Arc *route = graph_route(graph, FORWARD, places, a, arc.to, &count);
		double cap = places[arc.to];

		ring->perimeter = cap + arc.cost;
		ring->nstops = 0;
		ring->stops = host_resize(ring->host, ring->stops, (size_t) count + 1, sizeof(double));
		for (int32_t i = 0; i <= count; i++)
		{
			Vertex v = i > 0 ? route[i - 1].to : a;

			host_tick(ring->host, i);
			if (ring->is_stop == NULL || ring->is_stop[v])
				ring->stops[ring->nstops++] = places[v];
		}
		for (Vertex v = 0; v < graph->metric.count; v++)
		{
			host_tick(ring->host, v);
			places[v] = lesser(places[v], cap);
		}
		host_free(ring->host, route);
		*scratch = ring->places;
		ring->places = places;
	}
	set_edge_cost(graph, a, arc, arc.cost);
}

/* The stretch of the ring that a vertex is on, among those from a quarter to three quarters as far
 * as a trip's end. */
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
try_cut(Ring *ring, Graph *graph, const Cut *cut, double longest, double **scratch)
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
	if (perimeter > longest || perimeter <= ring->perimeter)
		return perimeter;
	for (Vertex v = 0; v < graph->metric.count; v++)
	{
		host_tick(ring->host, v);
		places[v] = lesser(places[v], perimeter);
	}
	*scratch = ring->places;
	ring->places = places;
	ring->nstops = 0;
	return ring->perimeter = perimeter;
}

/* If one cut finds no way round, the others will not. */
static void
try_cuts(Ring *ring, Graph *graph, const double *map, Trip trip, double **scratch)
{
	int32_t count;
	Vertex *arm = find_arm(graph, map, trip.cost,
						   middle_of_route(graph, FORWARD, map, trip.from, trip.to), &count);
	Cut cut;

	for (int i = 0; i < ATTEMPTS; i++)
		if (find_cut(graph, map, trip.cost * (0.3 + 0.4 * i / ATTEMPTS), arm, count, &cut) &&
			isinf(try_cut(ring, graph, &cut, MAX_PERIMETER * trip.cost, scratch)))
			break;
	host_free(ring->host, arm);
}

Ring *
ring_find(Graph *graph, const Places *places, Trip trip)
{
	Host *host = graph->host;
	Ring *ring = host_zeroed(host, Ring, 1);
	double *scratch = host_new(host, double, graph->metric.count);
	const double *map = graph_map(graph, FORWARD, trip.from);
	int32_t count;
	Arc *route = graph_route(graph, FORWARD, map, trip.from, trip.to, &count);

	ring->host = host;
	ring->is_stop = places ? host_zeroed(host, bool, graph->metric.count) : NULL;
	for (int32_t i = 0; places && i < places->count; i++)
	{
		host_tick(host, i);
		ring->is_stop[places->vertices[i]] = true;
	}
	ring->places = host_new(host, double, graph->metric.count);
	for (int64_t i = 0; i < ATTEMPTS && i < count && ring->perimeter < 2 * trip.cost; i++)
	{
		int64_t at = count > ATTEMPTS ? (2 * i + 1) * count / ATTEMPTS / 2 : i;

		try_cycle(ring, graph, at > 0 ? route[at - 1].to : trip.from, route[at],
				  MAX_PERIMETER * trip.cost, &scratch);
	}
	if (ring->perimeter <= trip.cost)
		try_cuts(ring, graph, map, trip, &scratch);
	graph_release(graph, map);
	host_free(host, route);
	host_free(host, scratch);
	if (ring->perimeter > trip.cost)
		return ring;
	host_free(host, ring->places);
	return NULL;
}

const double *
ring_places(const Ring *ring)
{
	return ring->places;
}

/* The point opposite the sum of each pair that is too far apart, ascending; item is unused. */
static Keyed *
opposite_sums(const Ring *ring, double target, size_t *count)
{
	const double *stops = ring->stops;
	double perimeter = ring->perimeter;
	Keyed *sums = host_new(ring->host, Keyed, (size_t) ring->nstops * 2 * PARTNERS + ring->ntrips);
	int32_t antipode = 0;

	*count = 0;
	for (int32_t s = 0; s < ring->nstops; s++)
	{
		host_tick(ring->host, s);
		while (antipode < ring->nstops && stops[antipode] - stops[s] <= perimeter / 2)
			antipode++;
		for (int32_t t = antipode - PARTNERS; t < antipode + PARTNERS && t < ring->nstops; t++)
			if (t > s && lesser(stops[t] - stops[s], perimeter - (stops[t] - stops[s])) > target)
				sums[(*count)++].key =
					key_of_double(fmod(stops[s] + stops[t] + perimeter / 2, perimeter));
	}
	for (int32_t i = 0; i < ring->ntrips; i++)
	{
		const Trip *trip = &ring->trips[i];

		host_tick(ring->host, i);
		if (trip->cost > target)
			sums[(*count)++].key = key_of_double(
				fmod(ring->places[trip->from] + ring->places[trip->to] + perimeter / 2, perimeter));
	}
	sort_keyed(ring->host, sums, *count);
	return sums;
}

void
ring_aim(Ring *ring, double target, double least_price)
{
	size_t count;
	Keyed *sums = opposite_sums(ring, target, &count);
	double previous = -INFINITY;

	ring->binds = count > 0;
	ring->least_price = least_price;
	ring->nwindows = 0;

	/* A shortcut's sum can reach 2 P, so go round from before 0 to beyond that. */
	for (int lap = -1; lap <= 2; lap++)
		for (size_t i = 0; i < count; i++)
		{
			double sum = double_of_key(sums[i].key) + lap * ring->perimeter;

			host_tick(ring->host, (int64_t) i);
			if (sum >= 0 && previous <= 2 * ring->perimeter)
			{
				RESERVE(ring->host, ring->windows, ring->capacity, ring->nwindows + 1);
				ring->windows[ring->nwindows++] = (Window){previous, sum};
			}
			previous = sum;
		}
	host_free(ring->host, sums);
	ring_tighten(ring, target);
}

bool
ring_measure_trips(Ring *ring, Graph *graph, Trip longest)
{
	ring->trips = antipodal_trips(graph, &(Circle){ring->perimeter, ring->places, ring->is_stop},
								  longest, &ring->ntrips);
	return ring->ntrips > 0;
}

Trip
ring_refute(const Ring *ring, Graph *graph, Shortcut shortcut, double cost)
{
	const double *u = graph_map(graph, FORWARD, shortcut.u);
	const double *v = graph_map(graph, FORWARD, shortcut.v);
	Trip worst = NO_TRIP;
	double longest = cost;

	for (int32_t i = 0; i < ring->ntrips; i++)
	{
		Trip trip = ring->trips[i];
		double detour =
			shortcut.price + lesser(u[trip.from] + v[trip.to], v[trip.from] + u[trip.to]);

		host_tick(ring->host, i);
		if (trip.cost > cost && detour > longest)
		{
			longest = detour;
			worst = (Trip){trip.from, trip.to, lesser(trip.cost, detour)};
		}
	}
	graph_release(graph, u);
	graph_release(graph, v);
	return worst;
}

static inline double
half_width(Window window)
{
	return (window.high - window.low) / 2;
}

void
ring_tighten(Ring *ring, double target)
{
	size_t open = 0;

	ring->base = target - ring->perimeter / 2;

	for (size_t i = 0; i < ring->nwindows; i++)
	{
		host_tick(ring->host, (int64_t) i);
		if (ring->base + half_width(ring->windows[i]) >= ring->least_price)
			ring->windows[open++] = ring->windows[i];
	}
	ring->nwindows = open;
	RESERVE(ring->host, ring->adds, ring->adds_capacity, 2 * open);
	for (size_t node = 2 * open; node-- > 1;)
	{
		host_tick(ring->host, (int64_t) node);
		ring->adds[node] = node >= open ? half_width(ring->windows[node - open])
										: greater(ring->adds[2 * node], ring->adds[2 * node + 1]);
	}
}

/* The first window that does not lie below a sum, or else the last. */
static inline size_t
find_window(const Ring *ring, double sum)
{
	size_t at = 0;

	for (size_t count = ring->nwindows; count > 1; count -= count / 2)
		at += ring->windows[at + count / 2 - 1].high < sum ? count / 2 : 0;
	return at;
}

/* The most that a window adds for any of some sums. */
static inline double
window_adds(Window window, Range sum)
{
	if (window.high < sum.low || window.low > sum.high)
		return -INFINITY;
	return lesser(half_width(window), lesser(sum.high - window.low, window.high - sum.low));
}

double
ring_allowance(const Ring *ring, Range u, Range v)
{
	Range sum = {u.low + v.low, u.high + v.high};
	size_t count = ring->nwindows;
	size_t first;
	size_t last;
	double adds;

	if (!ring->binds)
		return INFINITY;
	if (count == 0)
		return -INFINITY;
	first = find_window(ring, sum.low);
	adds = window_adds(ring->windows[first], sum);
	if (sum.high <= ring->windows[first].high)
		return ring->base + adds;
	last = find_window(ring, sum.high);
	adds = greater(adds, window_adds(ring->windows[last], sum));
	for (first += count + 1, last += count; first < last; first /= 2, last /= 2)
	{
		adds = first % 2 ? greater(adds, ring->adds[first++]) : adds;
		adds = last % 2 ? greater(adds, ring->adds[--last]) : adds;
	}
	return ring->base + adds;
}
