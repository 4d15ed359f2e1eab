/*
 * diameter.c
 *	  The longest trip in a graph, from a few runs of Dijkstra's algorithm.
 *
 * Going by way of a landmark bounds a trip from above, and exactly if the
 * landmark lies on it.  Long trips share their middle parts, so a few landmarks
 * there bound them all closely, even on a ring, where eccentricities tell
 * nothing.  We find the pair with the highest bound, measure it, and put a
 * landmark in the middle of its route if the bound was loose.
 */
#include "solver/network/diameter.h"

#include "solver/kdtree.h"
#include "solver/util.h"

/* The k-d tree's keys.  The first landmarks come first, as they steer its cuts. */
enum
{
	FIRST_LANDMARKS = 3,
	KEY_FROM_U = FIRST_LANDMARKS, /* distances from the shortcut's ends */
	KEY_FROM_V,
	KEY_ECCENTRICITY,
	KEY_MORE_LANDMARKS
};

struct DiameterSearch
{
	PairVisitor visitor;
	Graph *graph;
	KdTree *kd;
	Vertex first_landmark; /* the first landmark */
	int max_keys;
	Range *keys; /* of one vertex, and then of a leaf's vertices */

	/* Upper bounds on the longest trip from each vertex: with no shortcut, and with this one. */
	double *bare_eccentricity;
	double *eccentricity;

	Shortcut shortcut; /* with none, its price is infinite */
	const double *from_u;
	const double *from_v;
	Trip longest;	/* the longest measured */
	Trip open_pair; /* a pair whose bound, its cost, is higher still */
	double cutoff;	/* bounds up to this are of no interest */
	int64_t budget; /* leaves to visit before any open pair will do */
};

/* The most that a trip can cost and be no longer than this, but for the rounding of its sum. */
static double
rounded_up(const DiameterSearch *search, double cost)
{
	return cost * (1 + lesser(1e-10, 1e-13 + 1e-16 * search->graph->metric.count));
}

/* Measure all trips from a vertex, given its map.  Returns the end of the longest. */
static Vertex
measure_from(DiameterSearch *search, Vertex source, const double *map)
{
	Host *host = search->graph->host;
	Vertex count = search->graph->metric.count;
	const double *from_u = search->from_u;
	const double *from_v = search->from_v;
	double at_v = from_u[source] + search->shortcut.price;
	double at_u = from_v[source] + search->shortcut.price;
	Trip trip = {source, NO_VERTEX, -1};
	double bare = 0;

	for (Vertex w = 0; w < count; w++)
	{
		double cost = lesser(map[w], lesser(at_v + from_v[w], at_u + from_u[w]));

		host_tick(host, w);
		bare = greater(bare, map[w]);
		if (cost > trip.cost && w != source)
			trip = (Trip){source, w, cost};
	}
	for (Vertex w = 0; w < count; w++)
	{
		double cost = lesser(map[w], lesser(at_v + from_v[w], at_u + from_u[w]));

		host_tick(host, w);
		search->bare_eccentricity[w] = lesser(search->bare_eccentricity[w], map[w] + bare);
		search->eccentricity[w] = lesser(search->eccentricity[w], cost + trip.cost);
	}
	if (trip.cost > search->longest.cost)
		search->longest = trip;
	return trip.to;
}

/* The map of the vertex halfway along a shortest route. */
static const double *
map_of_middle(Graph *graph, const double *map, Vertex source, Vertex target)
{
	int32_t count;
	Arc *route = graph_route(graph, map, source, target, &count);
	int32_t at = 0;
	Vertex middle;

	while (map[route[at].to] < map[target] / 2)
		host_tick(graph->host, at++);
	middle = route[at].to;
	if (middle == target && at > 0)
		middle = route[at - 1].to;
	host_free(graph->host, route);
	return graph_map(graph, middle);
}

/* No trip between vertices with such keys costs more.  May stop short once under the cutoff. */
static inline double
trip_bound(const DiameterSearch *search, const Range *a, const Range *b)
{
	double by_shortcut = search->shortcut.price + lesser(a[KEY_FROM_U].high + b[KEY_FROM_V].high,
														 a[KEY_FROM_V].high + b[KEY_FROM_U].high);
	double bound = lesser(by_shortcut, lesser(a[KEY_ECCENTRICITY].high, b[KEY_ECCENTRICITY].high));

	for (int key = 0; key < FIRST_LANDMARKS; key++)
		bound = lesser(bound, a[key].high + b[key].high);
	for (int key = KEY_MORE_LANDMARKS; key < search->kd->nkeys && bound > search->cutoff; key++)
		bound = lesser(bound, a[key].high + b[key].high);
	return bound;
}

static bool
has_room(const DiameterSearch *search)
{
	return search->kd->nkeys < search->max_keys;
}

/* Measure the open pair, so that it is never one again, and learn from it. */
static void
measure_open_pair(DiameterSearch *search)
{
	Graph *graph = search->graph;
	KdTree *kd = search->kd;
	Trip open_pair = search->open_pair;
	const double *map = graph_map(graph, open_pair.from);

	measure_from(search, open_pair.from, map);
	if (has_room(search) && open_pair.cost > rounded_up(search, search->longest.cost))
		kd_set_key(kd, kd->nkeys, map_of_middle(graph, map, open_pair.from, open_pair.to));
	graph_release(graph, map);
	kd_set_key(kd, KEY_ECCENTRICITY, search->eccentricity);
	search->cutoff = rounded_up(search, search->longest.cost);
	search->open_pair.from = NO_VERTEX;
}

static double
priority(PairVisitor *visitor, int32_t a, int32_t b)
{
	const DiameterSearch *search = (DiameterSearch *) visitor;
	double bound = trip_bound(search, kd_keys(search->kd, a), kd_keys(search->kd, b));

	return bound > search->cutoff ? bound : -1;
}

/*
 * While there is room for landmarks, look on for the worst open pair, which makes
 * the best one.  After that, deal with each on the spot and in a single pass.
 */
static void
visit_leaves(PairVisitor *visitor, int32_t a, int32_t b)
{
	DiameterSearch *search = (DiameterSearch *) visitor;
	const KdTree *kd = search->kd;
	const Cell *left = &kd->cells[a];
	const Cell *right = &kd->cells[b];
	int nkeys = kd->nkeys;
	Range *from_keys = search->keys;
	Range *to_keys = from_keys + nkeys;

	for (int32_t j = 0; j < right->count; j++)
		vertex_keys(kd->keys, nkeys, kd->items[right->first + j], to_keys + (size_t) j * nkeys);
	for (int32_t i = 0; i < left->count; i++)
	{
		Vertex from = kd->items[left->first + i];

		vertex_keys(kd->keys, nkeys, from, from_keys);
		if (trip_bound(search, from_keys, kd_keys(kd, b)) <= search->cutoff)
			continue;
		for (int32_t j = a == b ? i + 1 : 0; j < right->count; j++)
		{
			double bound = trip_bound(search, from_keys, to_keys + (size_t) j * nkeys);

			if (bound <= search->cutoff)
				continue;
			search->open_pair = (Trip){from, kd->items[right->first + j], bound};
			search->cutoff = rounded_up(search, bound);
		}
		if (search->open_pair.from != NO_VERTEX && !has_room(search))
			measure_open_pair(search);
	}
	visitor->stop = --search->budget < 0 && search->open_pair.from != NO_VERTEX;
}

DiameterSearch *
diameter_search_create(Graph *graph)
{
	Host *host = graph->host;
	Vertex count = graph->metric.count;
	DiameterSearch *search = host_zeroed(host, DiameterSearch, 1);
	const double *maps[FIRST_LANDMARKS];
	Vertex ends[2];

	search->visitor = (PairVisitor){priority, visit_leaves, false};
	search->graph = graph;
	search->max_keys = KEY_MORE_LANDMARKS + MAX_LANDMARKS - FIRST_LANDMARKS;
	search->keys = host_new(host, Range, (size_t) (KD_LEAF + 1) * search->max_keys);
	search->bare_eccentricity = host_new(host, double, count);
	search->eccentricity = host_new(host, double, count);
	array_set(host, search->bare_eccentricity, count, INFINITY);
	array_set(host, search->eccentricity, count, INFINITY);

	/* Start with the ends and the middle of a long trip. */
	search->shortcut.price = INFINITY;
	search->from_u = search->from_v = maps[0] = graph_map(graph, 0);
	ends[0] = measure_from(search, 0, maps[0]);
	maps[1] = graph_map(graph, ends[0]);
	ends[1] = measure_from(search, ends[0], maps[1]);
	maps[2] = map_of_middle(graph, maps[1], ends[0], ends[1]);
	graph_release(graph, maps[0]);
	search->first_landmark = ends[1];
	maps[0] = graph_map(graph, ends[1]);

	search->kd = kd_create(host, &graph->metric, array_identity(host, count), count);
	for (int key = 0; key < FIRST_LANDMARKS; key++)
		kd_set_key(search->kd, key, maps[key]);
	return search;
}

Trip
diameter_search_run(DiameterSearch *search, Shortcut shortcut)
{
	Graph *graph = search->graph;
	KdTree *kd = search->kd;

	/* No shortcut is one that costs too much, at a vertex whose map is at hand. */
	if (shortcut.u == NO_VERTEX)
		shortcut = (Shortcut){search->first_landmark, search->first_landmark, 0, INFINITY};
	search->shortcut = shortcut;
	search->from_u = graph_map(graph, shortcut.u);
	search->from_v = graph_map(graph, shortcut.v);
	for (Vertex w = 0; w < graph->metric.count; w++)
	{
		host_tick(graph->host, w);
		search->eccentricity[w] = search->bare_eccentricity[w];
	}
	search->longest.cost = -1;
	measure_from(search, shortcut.u, search->from_u);
	measure_from(search, shortcut.v, search->from_v);
	kd_set_key(kd, KEY_FROM_U, search->from_u);
	kd_set_key(kd, KEY_FROM_V, search->from_v);
	kd_set_key(kd, KEY_ECCENTRICITY, search->eccentricity);
	search->cutoff = rounded_up(search, search->longest.cost);
	search->open_pair.from = NO_VERTEX;

	for (;;)
	{
		double highest;

		search->budget = OPEN_PAIR_BUDGET(graph->metric.count);
		kd_traverse(kd, &search->visitor);
		if (search->open_pair.from == NO_VERTEX)
			break;
		highest = search->open_pair.cost;
		measure_open_pair(search);
		if (!search->visitor.stop && highest <= search->cutoff)
			break;
	}
	graph_release(graph, search->from_u);
	graph_release(graph, search->from_v);
	return search->longest;
}
