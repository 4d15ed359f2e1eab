/*
 * diameter.c
 *	  The longest trip from any origin to any destination, from a few searches.
 *
 * Going by way of a landmark bounds a trip from above, and exactly if the
 * landmark lies on it.  Long trips share their middle parts, so a few landmarks
 * there bound them all closely, even on a ring, where eccentricities tell
 * nothing.  We find the pair with the highest bound, measure it, and put a
 * landmark in the middle of its route if the bound was loose.
 */
#include "solver/network/diameter.h"

#include "base/kdtree.h"
#include "base/util.h"

/*
 * What the k-d tree's keys hold.  The first landmarks come first, as they steer
 * its cuts.  Each slot has a key for a place as an origin, such as its distance
 * to a landmark, and the next for it as a destination, unless those are alike.
 */
enum
{
	FIRST_LANDMARKS = 3,
	SLOT_U = FIRST_LANDMARKS, /* the shortcut's ends */
	SLOT_V,
	SLOT_ECCENTRICITY,
	SLOT_MORE_LANDMARKS,
	MAX_SLOTS = SLOT_MORE_LANDMARKS + MAX_LANDMARKS - FIRST_LANDMARKS
};

/* By Side: a vertex's maps as they bear on origins, which is backward, and on destinations. */
typedef struct Maps
{
	const double *of[2];
} Maps;

typedef struct PairSearch
{
	DiameterSearch search;
	PairVisitor visitor;
	Graph *graph;
	Places places[2];
	int width; /* keys in a slot */
	KdTree *kd;
	Vertex first_landmark;
	Range *keys; /* of one vertex, and then of a leaf's vertices */

	/*
	 * By Side and vertex, upper bounds on the longest trip from an origin or to
	 * a destination: with no shortcut, and with this one.  Elsewhere -infinity.
	 */
	double *bare_eccentricity[2];
	double *eccentricity[2];

	Shortcut shortcut; /* with none, its price is infinite */
	Maps u;
	Maps v;
	Trip longest;	/* the longest measured */
	Trip open_pair; /* a pair whose bound, its cost, is higher still */
	double cutoff;	/* bounds up to this are of no interest */
	int64_t budget; /* leaves to visit before any open pair will do */
	bool refuting;
	bool bare_keys; /* the keys for eccentricities hold for every shortcut */
} PairSearch;

static PairSearch *
search_of(PairVisitor *visitor)
{
	return (PairSearch *) ((char *) visitor - offsetof(PairSearch, visitor));
}

static Maps
hold_maps(Graph *graph, Vertex vertex)
{
	const double *backward = graph_map(graph, BACKWARD, vertex);

	return (Maps){{backward, graph_map(graph, FORWARD, vertex)}};
}

static void
release_maps(Graph *graph, Maps maps)
{
	graph_release(graph, maps.of[ORIGINS]);
	graph_release(graph, maps.of[DESTINATIONS]);
}

static void
set_slot(PairSearch *self, int slot, const double *origins, const double *destinations)
{
	kd_set_key(self->kd, slot * self->width, origins);
	if (self->width == 2)
		kd_set_key(self->kd, 2 * slot + 1, destinations);
}

static void
add_landmark(PairSearch *self, Vertex landmark)
{
	Maps maps = hold_maps(self->graph, landmark);

	set_slot(self, self->kd->nkeys / self->width, maps.of[ORIGINS], maps.of[DESTINATIONS]);
}

/* The cost with the shortcut between a vertex and a place on some side, given the vertex's map. */
static inline double
cost_between(const PairSearch *self, Vertex vertex, const double *map, Side side, Vertex place)
{
	double at_v = self->u.of[!side][vertex] + self->shortcut.price;
	double at_u = self->v.of[!side][vertex] + self->shortcut.price;

	return lesser(map[place],
				  lesser(at_v + self->v.of[side][place], at_u + self->u.of[side][place]));
}

/*
 * Measure the trips of a vertex as if it were a place on some side, given its
 * map of the other.  Its map of its own side, if given, bounds the trips of all
 * there.  Returns the other end of the longest.
 */
static Vertex
measure_from(PairSearch *self, Vertex source, Side side, const double *across, const double *own)
{
	Host *host = self->graph->host;
	const Places *others = &self->places[!side];
	Vertex farthest = source;
	double longest = -1;
	double bare = 0;

	for (int32_t i = 0; i < others->count; i++)
	{
		Vertex w = others->vertices[i];
		double cost = cost_between(self, source, across, !side, w);

		host_tick(host, i);
		bare = greater(bare, across[w]);
		if (cost > longest && w != source)
		{
			longest = cost;
			farthest = w;
		}
	}
	longest = greater(longest, 0);
	for (int32_t i = 0; own && i < self->places[side].count; i++)
	{
		Vertex w = self->places[side].vertices[i];

		host_tick(host, i);
		self->bare_eccentricity[side][w] = lesser(self->bare_eccentricity[side][w], own[w] + bare);
		self->eccentricity[side][w] =
			lesser(self->eccentricity[side][w], cost_between(self, source, own, side, w) + longest);
	}
	if (self->eccentricity[side][source] >= 0)
	{
		self->bare_eccentricity[side][source] = bare;
		self->eccentricity[side][source] = longest;
		if (longest > self->longest.cost && farthest != source)
			self->longest = side == ORIGINS ? (Trip){source, farthest, longest}
											: (Trip){farthest, source, longest};
	}
	return farthest;
}

Vertex
middle_of_route(Graph *graph, Direction direction, const double *map, Vertex source, Vertex target)
{
	int32_t count;
	Arc *route = graph_route(graph, direction, map, source, target, &count);
	int32_t at = 0;
	Vertex middle = target;

	while (at + 1 < count && map[route[at].to] < map[target] / 2)
		host_tick(graph->host, at++);
	if (count > 0)
		middle = route[at + 1 == count && at > 0 ? at - 1 : at].to;
	host_free(graph->host, route);
	return middle;
}

/*
 * No trip from a place with keys a to one with keys b costs more.  May stop short once
 * under the cutoff.
 */
static inline double
trip_bound(const PairSearch *self, const Range *a, const Range *b)
{
	size_t width = self->width;
	double by_shortcut;
	double bound;

	b += width - 1;
	by_shortcut = self->shortcut.price + lesser(a[SLOT_U * width].high + b[SLOT_V * width].high,
												a[SLOT_V * width].high + b[SLOT_U * width].high);
	bound = lesser(by_shortcut,
				   lesser(a[SLOT_ECCENTRICITY * width].high, b[SLOT_ECCENTRICITY * width].high));
	for (size_t key = 0; key < FIRST_LANDMARKS * width; key += width)
		bound = lesser(bound, a[key].high + b[key].high);
	for (size_t key = SLOT_MORE_LANDMARKS * width;
		 key < (size_t) self->kd->nkeys && bound > self->cutoff; key += width)
		bound = lesser(bound, a[key].high + b[key].high);
	return bound;
}

static bool
has_room(const PairSearch *self)
{
	return self->kd->nkeys < MAX_SLOTS * self->width;
}

/* Measure the open pair, so that it is never one again, and learn from it. */
static void
measure_open_pair(PairSearch *self)
{
	Graph *graph = self->graph;
	Trip open = self->open_pair;

	/* Each search settles one place, so work from the side that has fewer. */
	Side side =
		self->places[DESTINATIONS].count < self->places[ORIGINS].count ? DESTINATIONS : ORIGINS;
	Vertex source = side == ORIGINS ? open.from : open.to;
	Vertex target = side == ORIGINS ? open.to : open.from;
	const double *map = graph_map(graph, (Direction) side, source);

	measure_from(self, source, side, map, graph->directed ? NULL : map);
	if (has_room(self) && open.cost > rounded_up(graph, self->longest.cost) &&
		isfinite(map[target]))
		add_landmark(self, middle_of_route(graph, (Direction) side, map, source, target));
	graph_release(graph, map);
	set_slot(self, SLOT_ECCENTRICITY, self->eccentricity[ORIGINS],
			 self->eccentricity[DESTINATIONS]);
	self->cutoff = rounded_up(graph, self->longest.cost);
	self->open_pair.from = NO_VERTEX;
}

static double
priority(PairVisitor *visitor, int32_t a, int32_t b)
{
	const PairSearch *self = search_of(visitor);
	double bound = trip_bound(self, kd_keys(self->kd, a), kd_keys(self->kd, b));

	if (self->width == 2)
		bound = greater(bound, trip_bound(self, kd_keys(self->kd, b), kd_keys(self->kd, a)));
	return bound > self->cutoff ? bound : -1;
}

/*
 * While there is room for landmarks, look on for the worst open pair, which makes
 * the best one.  After that, deal with each on the spot and in a single pass.
 */
static void
bound_trips(PairSearch *self, int32_t a, int32_t b)
{
	const KdTree *kd = self->kd;
	const Cell *left = &kd->cells[a];
	const Cell *right = &kd->cells[b];
	int nkeys = kd->nkeys;
	Range *from_keys = self->keys;
	Range *to_keys = from_keys + nkeys;
	bool at_once = !has_room(self) && !self->refuting;

	for (int32_t j = 0; j < right->count; j++)
		vertex_keys(kd->keys, nkeys, kd->items[right->first + j], to_keys + (size_t) j * nkeys);
	for (int32_t i = 0; i < left->count; i++)
	{
		Vertex from = kd->items[left->first + i];

		vertex_keys(kd->keys, nkeys, from, from_keys);
		if (trip_bound(self, from_keys, kd_keys(kd, b)) <= self->cutoff)
			continue;
		for (int32_t j = a == b && self->width == 1 ? i + 1 : 0; j < right->count; j++)
		{
			double bound = trip_bound(self, from_keys, to_keys + (size_t) j * nkeys);
			Vertex to = kd->items[right->first + j];

			if (bound <= self->cutoff || to == from)
				continue;
			self->open_pair = (Trip){from, to, bound};
			self->cutoff = rounded_up(self->graph, bound);

			/* Measuring from the destination would leave this origin's other trips open. */
			if (at_once && self->width == 2)
			{
				measure_open_pair(self);
				vertex_keys(kd->keys, nkeys, from, from_keys);
				vertex_keys(kd->keys, nkeys, to, to_keys + (size_t) j * nkeys);
			}
		}
		if (self->open_pair.from != NO_VERTEX && at_once)
			measure_open_pair(self);
	}
}

static void
visit_leaves(PairVisitor *visitor, int32_t a, int32_t b)
{
	PairSearch *self = search_of(visitor);

	bound_trips(self, a, b);
	if (self->width == 2 && a != b)
		bound_trips(self, b, a);
	visitor->stop = --self->budget < 0 && self->open_pair.from != NO_VERTEX;
}

static void
take_shortcut(PairSearch *self, Shortcut shortcut)
{
	self->shortcut = shortcut;
	self->u = hold_maps(self->graph, shortcut.u);
	self->v = hold_maps(self->graph, shortcut.v);
	set_slot(self, SLOT_U, self->u.of[ORIGINS], self->u.of[DESTINATIONS]);
	set_slot(self, SLOT_V, self->v.of[ORIGINS], self->v.of[DESTINATIONS]);
	self->open_pair.from = NO_VERTEX;
}

static void
bound_eccentricities(PairSearch *self)
{
	Graph *graph = self->graph;
	Shortcut shortcut = self->shortcut;
	for (Side side = 0; side < (Side) self->width; side++)
		for (int32_t i = 0; i < self->places[side].count; i++)
		{
			Vertex w = self->places[side].vertices[i];

			host_tick(graph->host, i);
			self->eccentricity[side][w] = self->bare_eccentricity[side][w];
		}
	for (Side side = 0; side < (Side) self->width; side++)
	{
		measure_from(self, shortcut.u, side, self->u.of[!side], self->u.of[side]);
		measure_from(self, shortcut.v, side, self->v.of[!side], self->v.of[side]);
	}
	set_slot(self, SLOT_ECCENTRICITY, self->eccentricity[ORIGINS],
			 self->eccentricity[DESTINATIONS]);
	self->bare_keys = false;
}

/* Measure only the first pair whose bound is too high. */
static Trip
refute(DiameterSearch *search, Shortcut shortcut, double cost)
{
	PairSearch *self = (PairSearch *) search;
	Graph *graph = self->graph;
	Trip trip = NO_TRIP;

	take_shortcut(self, shortcut);
	if (!self->bare_keys)
		set_slot(self, SLOT_ECCENTRICITY, self->bare_eccentricity[ORIGINS],
				 self->bare_eccentricity[DESTINATIONS]);
	self->bare_keys = self->refuting = true;
	self->cutoff = cost;
	self->budget = 0;
	kd_traverse(self->kd, &self->visitor);
	self->refuting = false;
	if (self->open_pair.from != NO_VERTEX)
	{
		const double *map = graph_map(graph, FORWARD, self->open_pair.from);

		trip = self->open_pair;
		trip.cost = cost_between(self, trip.from, map, DESTINATIONS, trip.to);
		graph_release(graph, map);
	}
	release_maps(graph, self->u);
	release_maps(graph, self->v);
	return trip.cost > cost ? trip : NO_TRIP;
}

static Trip
run(DiameterSearch *search, Shortcut shortcut, Trip known)
{
	PairSearch *self = (PairSearch *) search;
	Graph *graph = self->graph;

	/* No shortcut is one that costs too much, at a vertex whose map is at hand. */
	if (shortcut.u == NO_VERTEX)
		shortcut = (Shortcut){self->first_landmark, self->first_landmark, 0, INFINITY};
	take_shortcut(self, shortcut);
	self->longest = known;
	bound_eccentricities(self);
	self->cutoff = rounded_up(graph, self->longest.cost);

	for (;;)
	{
		double highest;

		self->budget = OPEN_PAIR_BUDGET(self->kd->cells[0].count);
		kd_traverse(self->kd, &self->visitor);
		if (self->open_pair.from == NO_VERTEX)
			break;
		highest = self->open_pair.cost;
		measure_open_pair(self);
		if (!self->visitor.stop && highest <= self->cutoff)
			break;
	}
	release_maps(graph, self->u);
	release_maps(graph, self->v);

	/* The one origin is the one destination. */
	if (self->longest.from == NO_VERTEX)
		return (Trip){self->first_landmark, self->first_landmark, 0};
	return self->longest;
}

/* Infinity for the places of one side. */
static double *
unbounded(const PairSearch *self, Side side)
{
	Host *host = self->graph->host;
	double *eccentricity = host_new(host, double, self->graph->metric.count);

	array_set_all(host, eccentricity, self->graph->metric.count, -INFINITY);
	for (int32_t i = 0; i < self->places[side].count; i++)
	{
		host_tick(host, i);
		eccentricity[self->places[side].vertices[i]] = INFINITY;
	}
	return eccentricity;
}

static KdTree *
index_places(const PairSearch *self)
{
	Graph *graph = self->graph;
	Vertex *items = host_new(graph->host, Vertex,
							 LEAST(graph->metric.count, (int64_t) self->places[ORIGINS].count +
															self->places[DESTINATIONS].count));
	int32_t count = 0;

	for (Vertex v = 0; v < graph->metric.count; v++)
	{
		host_tick(graph->host, v);
		if (self->eccentricity[ORIGINS][v] > 0 || self->eccentricity[DESTINATIONS][v] > 0)
			items[count++] = v;
	}
	return kd_create(graph->host, &graph->metric, items, count);
}

/* Start with the ends and the middle of a long trip. */
static void
place_first_landmarks(PairSearch *self)
{
	Graph *graph = self->graph;
	Vertex start = self->places[ORIGINS].vertices[0];
	const double *first = graph_map(graph, FORWARD, start);
	const double *second;
	Vertex end;
	Vertex middle;

	self->shortcut.price = INFINITY;
	self->u = self->v = (Maps){{first, first}};
	self->longest = NO_TRIP;
	end = measure_from(self, start, ORIGINS, first, graph->directed ? NULL : first);
	second = graph_map(graph, BACKWARD, end);
	start = measure_from(self, end, DESTINATIONS, second, graph->directed ? NULL : second);
	middle = isfinite(second[start]) ? middle_of_route(graph, BACKWARD, second, end, start) : end;
	graph_release(graph, first);

	self->first_landmark = start;
	add_landmark(self, start);
	add_landmark(self, end);
	add_landmark(self, middle);
	graph_release(graph, second);
}

DiameterSearch *
diameter_of_pairs(Graph *graph, const Demand *demand)
{
	Host *host = graph->host;
	PairSearch *self = host_zeroed(host, PairSearch, 1);

	self->search = (DiameterSearch){run, refute};
	self->visitor = (PairVisitor){priority, visit_leaves, false};
	self->graph = graph;
	self->width = graph->directed || (demand && !demand->same) ? 2 : 1;
	self->keys = host_new(host, Range, (size_t) (KD_LEAF + 1) * MAX_SLOTS * self->width);
	self->places[ORIGINS] =
		demand ? demand->places[ORIGINS]
			   : (Places){graph->metric.count, array_identity(host, graph->metric.count)};
	self->places[DESTINATIONS] = demand ? demand->places[DESTINATIONS] : self->places[ORIGINS];
	for (Side side = ORIGINS; side <= DESTINATIONS; side++)
	{
		bool alike = side == DESTINATIONS && self->width == 1;

		self->bare_eccentricity[side] =
			alike ? self->bare_eccentricity[ORIGINS] : unbounded(self, side);
		self->eccentricity[side] = alike ? self->eccentricity[ORIGINS] : unbounded(self, side);
	}
	self->kd = index_places(self);
	place_first_landmarks(self);
	return &self->search;
}
