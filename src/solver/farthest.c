/*
 * farthest.c
 *	  The longest trip in a graph, from a few runs of Dijkstra's algorithm.
 *
 * Going by way of a landmark bounds a trip from above, and exactly if the
 * landmark lies on it.  Long trips share their middle parts, so a few landmarks
 * there bound them all closely, even on a ring, where eccentricities tell
 * nothing.  We find the pair with the highest bound, measure it, and put a
 * landmark in the middle of its route if the bound was loose.
 */
#include "solver/farthest.h"

#include "solver/atlas.h"
#include "solver/util.h"

/* The atlas's keys.  The first landmarks come first, as they steer its cuts. */
enum
{
	FIRST_LANDMARKS = 3,
	KEY_FROM_U = FIRST_LANDMARKS, /* distances from the shortcut's ends */
	KEY_FROM_V,
	KEY_ECCENTRICITY,
	KEY_MORE_LANDMARKS
};

struct Survey
{
	Explorer explorer;
	Graph *graph;
	Atlas *atlas;
	Vertex outpost; /* the first landmark */
	int max_keys;
	Range *keys; /* of one vertex, and then of a leaf's vertices */

	/* Upper bounds on the longest trip from each vertex: with no shortcut, and with this one. */
	double *bare_eccentricity;
	double *eccentricity;

	Shortcut shortcut; /* with none, its price is infinite */
	const double *from_u;
	const double *from_v;
	Trip longest;	/* the longest measured */
	Trip suspect;	/* a pair whose bound, its cost, is higher still */
	double cutoff;	/* bounds up to this are of no interest */
	int64_t budget; /* leaves to meet before any suspect will do */
};

/* The most that a trip can cost and be no longer than this, but for the rounding of its sum. */
static double
rounded_up(const Survey *survey, double cost)
{
	return cost * (1 + lesser(1e-10, 1e-13 + 1e-16 * survey->graph->metric.count));
}

/* Measure all trips from a vertex, given its map.  Returns the end of the longest. */
static Vertex
probe(Survey *survey, Vertex source, const double *map)
{
	Host *host = survey->graph->host;
	Vertex count = survey->graph->metric.count;
	const double *from_u = survey->from_u;
	const double *from_v = survey->from_v;
	double at_v = from_u[source] + survey->shortcut.price;
	double at_u = from_v[source] + survey->shortcut.price;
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
		survey->bare_eccentricity[w] = lesser(survey->bare_eccentricity[w], map[w] + bare);
		survey->eccentricity[w] = lesser(survey->eccentricity[w], cost + trip.cost);
	}
	if (trip.cost > survey->longest.cost)
		survey->longest = trip;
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
trip_bound(const Survey *survey, const Range *a, const Range *b)
{
	double by_shortcut = survey->shortcut.price + lesser(a[KEY_FROM_U].high + b[KEY_FROM_V].high,
														 a[KEY_FROM_V].high + b[KEY_FROM_U].high);
	double bound = lesser(by_shortcut, lesser(a[KEY_ECCENTRICITY].high, b[KEY_ECCENTRICITY].high));

	for (int key = 0; key < FIRST_LANDMARKS; key++)
		bound = lesser(bound, a[key].high + b[key].high);
	for (int key = KEY_MORE_LANDMARKS; key < survey->atlas->nkeys && bound > survey->cutoff; key++)
		bound = lesser(bound, a[key].high + b[key].high);
	return bound;
}

static bool
has_room(const Survey *survey)
{
	return survey->atlas->nkeys < survey->max_keys;
}

/* Measure the suspect, so that it is never one again, and learn from it. */
static void
investigate(Survey *survey)
{
	Graph *graph = survey->graph;
	Atlas *atlas = survey->atlas;
	Trip suspect = survey->suspect;
	const double *map = graph_map(graph, suspect.from);

	probe(survey, suspect.from, map);
	if (has_room(survey) && suspect.cost > rounded_up(survey, survey->longest.cost))
		atlas_set_key(atlas, atlas->nkeys, map_of_middle(graph, map, suspect.from, suspect.to));
	graph_release(graph, map);
	atlas_set_key(atlas, KEY_ECCENTRICITY, survey->eccentricity);
	survey->cutoff = rounded_up(survey, survey->longest.cost);
	survey->suspect.from = NO_VERTEX;
}

static double
promise(Explorer *explorer, int32_t a, int32_t b)
{
	const Survey *survey = (Survey *) explorer;
	double bound = trip_bound(survey, atlas_keys(survey->atlas, a), atlas_keys(survey->atlas, b));

	return bound > survey->cutoff ? bound : -1;
}

/*
 * While there is room for landmarks, look on for the worst suspect, which makes
 * the best one.  After that, deal with each on the spot and in a single pass.
 */
static void
meet(Explorer *explorer, int32_t a, int32_t b)
{
	Survey *survey = (Survey *) explorer;
	const Atlas *atlas = survey->atlas;
	const Region *left = &atlas->regions[a];
	const Region *right = &atlas->regions[b];
	int nkeys = atlas->nkeys;
	Range *from_keys = survey->keys;
	Range *to_keys = from_keys + nkeys;

	for (int32_t j = 0; j < right->count; j++)
		vertex_keys(atlas->keys, nkeys, atlas->items[right->first + j],
					to_keys + (size_t) j * nkeys);
	for (int32_t i = 0; i < left->count; i++)
	{
		Vertex from = atlas->items[left->first + i];

		vertex_keys(atlas->keys, nkeys, from, from_keys);
		if (trip_bound(survey, from_keys, atlas_keys(atlas, b)) <= survey->cutoff)
			continue;
		for (int32_t j = a == b ? i + 1 : 0; j < right->count; j++)
		{
			double bound = trip_bound(survey, from_keys, to_keys + (size_t) j * nkeys);

			if (bound <= survey->cutoff)
				continue;
			survey->suspect = (Trip){from, atlas->items[right->first + j], bound};
			survey->cutoff = rounded_up(survey, bound);
		}
		if (survey->suspect.from != NO_VERTEX && !has_room(survey))
			investigate(survey);
	}
	explorer->stop = --survey->budget < 0 && survey->suspect.from != NO_VERTEX;
}

Survey *
survey_create(Graph *graph)
{
	Host *host = graph->host;
	Vertex count = graph->metric.count;
	Survey *survey = host_zeroed(host, Survey, 1);
	const double *maps[FIRST_LANDMARKS];
	Vertex ends[2];

	survey->explorer = (Explorer){promise, meet, false};
	survey->graph = graph;
	survey->max_keys = KEY_MORE_LANDMARKS + MAX_LANDMARKS - FIRST_LANDMARKS;
	survey->keys = host_new(host, Range, (size_t) (ATLAS_LEAF + 1) * survey->max_keys);
	survey->bare_eccentricity = host_new(host, double, count);
	survey->eccentricity = host_new(host, double, count);
	array_set(host, survey->bare_eccentricity, count, INFINITY);
	array_set(host, survey->eccentricity, count, INFINITY);

	/* Start with the ends and the middle of a long trip. */
	survey->shortcut.price = INFINITY;
	survey->from_u = survey->from_v = maps[0] = graph_map(graph, 0);
	ends[0] = probe(survey, 0, maps[0]);
	maps[1] = graph_map(graph, ends[0]);
	ends[1] = probe(survey, ends[0], maps[1]);
	maps[2] = map_of_middle(graph, maps[1], ends[0], ends[1]);
	graph_release(graph, maps[0]);
	survey->outpost = ends[1];
	maps[0] = graph_map(graph, ends[1]);

	survey->atlas = atlas_create(host, &graph->metric, array_identity(host, count), count);
	for (int key = 0; key < FIRST_LANDMARKS; key++)
		atlas_set_key(survey->atlas, key, maps[key]);
	return survey;
}

Trip
survey_longest_trip(Survey *survey, Shortcut shortcut)
{
	Graph *graph = survey->graph;
	Atlas *atlas = survey->atlas;

	/* No shortcut is one that costs too much, at a vertex whose map is at hand. */
	if (shortcut.u == NO_VERTEX)
		shortcut = (Shortcut){survey->outpost, survey->outpost, 0, INFINITY};
	survey->shortcut = shortcut;
	survey->from_u = graph_map(graph, shortcut.u);
	survey->from_v = graph_map(graph, shortcut.v);
	for (Vertex w = 0; w < graph->metric.count; w++)
	{
		host_tick(graph->host, w);
		survey->eccentricity[w] = survey->bare_eccentricity[w];
	}
	survey->longest.cost = -1;
	probe(survey, shortcut.u, survey->from_u);
	probe(survey, shortcut.v, survey->from_v);
	atlas_set_key(atlas, KEY_FROM_U, survey->from_u);
	atlas_set_key(atlas, KEY_FROM_V, survey->from_v);
	atlas_set_key(atlas, KEY_ECCENTRICITY, survey->eccentricity);
	survey->cutoff = rounded_up(survey, survey->longest.cost);
	survey->suspect.from = NO_VERTEX;

	for (;;)
	{
		double highest;

		survey->budget = SUSPECT_BUDGET(graph->metric.count);
		atlas_explore(atlas, &survey->explorer);
		if (survey->suspect.from == NO_VERTEX)
			break;
		highest = survey->suspect.cost;
		investigate(survey);
		if (!survey->explorer.stop && highest <= survey->cutoff)
			break;
	}
	graph_release(graph, survey->from_u);
	graph_release(graph, survey->from_v);
	return survey->longest;
}
