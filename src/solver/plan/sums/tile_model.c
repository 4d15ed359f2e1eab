/*
 * tile_model.c
 *	  Sums over trips within a horizon, however many places there are.
 *
 * Only places within the horizon of a link can gain by it.  So the map is taken a
 * tile at a time, with a window on the places of each side that are near the tile.
 * The side with fewer places is looked at first, as most links bring none of them
 * nearer.  Each stage takes about ten times as long as the one before.
 */
#include "solver/plan/sums/tile_model.h"

#include "base/vector.h"
#include "solver/plan/sums/gainers.h"
#include "solver/plan/sums/rings.h"
#include "solver/plan/sums/window.h"

#define SAMPLED_GROUPS 8
#define RECENT_ENDS 128

typedef enum Stage
{
	BY_ENDS,  /* the gainers of the smaller side, and the rings of all of the other */
	BY_TALLY, /* the gainers of both */
	BY_RINGS, /* those, in rings */
	BY_PAIRS, /* exact */
	STAGES
} Stage;

/* What is near an end, of the larger side. */
typedef struct Surroundings
{
	int32_t nearest;	  /* a place */
	float weights[RINGS]; /* by ring, as shares of the heaviest place, and rounded up */
} Surroundings;

/* The same, ready for use. */
typedef struct Around
{
	Vertex end;
	int32_t nearest; /* -1 if there is no place within the horizon */
	Rings rings;
} Around;

typedef struct Tiles
{
	SumModel model;
	Host *host;
	const Planning *plan;
	KdTree *ends;
	Counting counting;
	bool symmetric; /* each trip has its reverse, at the same cost and weight */
	Side few;		/* the smaller side */
	Window *windows[2];

	/* By vertex. */
	int32_t *tile_of;			 /* for an end, the cell that it is in */
	int32_t *opened;			 /* the last opening of the windows that was on it */
	Surroundings **surroundings; /* NULL until they are needed */
	Arena kept;
	double heaviest;
	int64_t links_seen; /* by the first stage */
	int64_t ends_seen;
	double *totals;				   /* by origin; negative until known */
	int32_t *origin_at;			   /* by vertex, or -1 */
	double all_weight;			   /* of the destinations */
	Around recent[2][RECENT_ENDS]; /* for each end of a link, by the vertex's last bits */

	int32_t opening;
	Vertex *cover; /* what the windows are open on */
	size_t ncover;

	Gainers gainers[2]; /* by Side */
} Tiles;

static void
cover(Tiles *self, Vertex vertex)
{
	host_tick(self->host, (int64_t) self->ncover);
	if (self->opened[vertex] != self->opening)
		self->cover[self->ncover++] = vertex;
	self->opened[vertex] = self->opening;
}

/* Cover a tile, and the later ends that its links can reach.  Recurses no deeper than the tree. */
static void
cover_tile(Tiles *self, int32_t tile, int32_t cell)
{
	KdTree *kd = self->ends;
	Cell own = kd->cells[cell];

	if (own.first + own.count <= kd->cells[tile].first ||
		!is_in_range(self->plan, kd_gap(kd, tile, cell)))
		return;
	for (int32_t i = 0; own.count > KD_LEAF && i < 2; i++)
		cover_tile(self, tile, kd_halves(kd, cell) + i);
	for (int32_t i = 0; own.count <= KD_LEAF && i < own.count; i++)
		cover(self, kd->items[own.first + i]);
}

/* Vertices are numbered by position, so a block of numbers will do for a tile. */
static void
cover_block(Tiles *self, Vertex vertex)
{
	Vertex first = vertex / TILE_ENDS * TILE_ENDS;

	for (Vertex v = first; v < LEAST(first + TILE_ENDS, self->plan->graph->metric.count); v++)
		cover(self, v);
}

static int32_t
earlier_tile(const Tiles *self, Vertex u, Vertex v)
{
	int32_t a = self->tile_of[u];
	int32_t b = self->tile_of[v];

	return self->ends->cells[a].first < self->ends->cells[b].first ? a : b;
}

static uint64_t
site_of(SumModel *model, Vertex u, Vertex v)
{
	Tiles *self = (Tiles *) model;

	if (self->tile_of)
		return (uint64_t) earlier_tile(self, u, v) << 32 | (uint32_t) LEAST(u, v);
	return (uint64_t) (LEAST(u, v) / TILE_ENDS) << 32 | (uint32_t) GREATEST(u, v);
}

static inline Columns
columns_of(const Tiles *self, Side side)
{
	return (Columns){self->windows[side]->width, self->windows[side]->weights};
}

/* The windows must be open on the origin. */
static double
total_of_origin(Tiles *self, int32_t origin)
{
	const Demand *demand = &self->plan->demand;
	Vertex vertex = demand->places[ORIGINS].vertices[origin];
	Window *window = self->windows[DESTINATIONS];
	const double *row;
	double total = 0;

	window_trim(window);
	row = window_row(window, vertex);
	if (demand->kind == DEMAND_PAIRS)
	{
		double beyond = self->all_weight - window->weight;

		total = total_of_row(self->counting, columns_of(self, DESTINATIONS), row);
		return window->count == window->places->count
				   ? total
				   : total + greater(beyond, 0) * trip_value(self->counting, INFINITY);
	}
	for (int32_t i = demand->first_trip[origin]; i < demand->first_trip[origin + 1]; i++)
	{
		int32_t column = window->column_of[demand->trips[i].places[DESTINATIONS]];

		host_tick(self->host, i);
		total += demand->trips[i].weight *
				 trip_value(self->counting, column >= 0 ? row[column] : INFINITY);
	}
	return total / demand->places[ORIGINS].weights[origin];
}

/* The rows of a tile's own ends are needed anyway, so origins among them are measured now. */
static void
measure_tile(Tiles *self, int32_t tile)
{
	Cell cell = self->ends->cells[tile];

	for (int32_t i = 0; i < cell.count; i++)
	{
		int32_t origin = self->origin_at[self->ends->items[cell.first + i]];

		if (origin >= 0 && self->totals[origin] < 0)
			self->totals[origin] = total_of_origin(self, origin);
	}
}

/* Move the windows if need be, so that they hold all places near two vertices. */
static void
look_at(Tiles *self, Vertex u, Vertex v, bool are_ends)
{
	if (self->opened[u] == self->opening && self->opened[v] == self->opening)
		return;
	self->opening++;
	self->ncover = 0;
	if (are_ends)
		cover_tile(self, earlier_tile(self, u, v), 0);
	for (int end = 0; end < 2; end++)
		if (self->opened[end ? v : u] != self->opening)
			cover_block(self, end ? v : u);
	for (int side = 0; side < (self->symmetric ? 1 : 2); side++)
		window_open(self->windows[side], self->cover, self->ncover);
	if (are_ends)
		measure_tile(self, earlier_tile(self, u, v));
}

static const Around *
look_around(Tiles *self, const Shortcut *link, bool at_v)
{
	Vertex end = at_v ? link->v : link->u;
	Around *around = &self->recent[at_v][end % RECENT_ENDS];
	Rings *rings = &around->rings;
	Window *window = self->windows[!self->few];
	Surroundings *own = self->surroundings[end];

	if (own && around->end == end)
		return around;
	rings_clear(rings, self->counting);
	if (own == NULL)
	{
		const double *row = window_row(window, end);
		int32_t nearest = 0;

		self->ends_seen++;
		own = self->surroundings[end] = arena_alloc(&self->kept, sizeof(Surroundings));
		for (int32_t i = 0; i < window->count; i++)
		{
			if (row[i] > self->counting.horizon)
				continue;
			rings_add(rings, row[i], window->weights[i]);
			nearest = row[i] < row[nearest] ? i : nearest;
		}
		own->nearest = row[nearest] <= self->counting.horizon ? window->columns[nearest].item : -1;
		for (int ring = 0; ring < RINGS; ring++)
			own->weights[ring] =
				(float) (rings->within[ring + 1] / self->heaviest * (1 + FLT_EPSILON)) + FLT_MIN;
	}
	for (int ring = 0; ring < RINGS; ring++)
		rings->within[ring + 1] = own->weights[ring] * self->heaviest;
	rings_sum_up(rings);
	around->end = end;
	around->nearest = own->nearest;
	return around;
}

/* With one set of places, the way by a place near one end bounds what any trip can save. */
static double
bound_by_both_ends(Tiles *self, const Shortcut *link)
{
	Window *window = self->windows[ORIGINS];
	const Around *ends[2] = {look_around(self, link, false), look_around(self, link, true)};
	const Rings *own = &ends[0]->rings;
	double width = own->width;
	double today = INFINITY;
	double bound = 0;

	if (ends[0]->nearest < 0 || ends[1]->nearest < 0)
		return 0;
	for (int end = 0; end < 2; end++)
	{
		int32_t column = window->column_of[ends[end]->nearest];

		if (column >= 0)
			today = lesser(today, window_row(window, link->u)[column] +
									  window_row(window, link->v)[column]);
	}
	for (int ring = 0; ring < RINGS && today > link->price; ring++)
	{
		double weight = own->within[ring + 1] - own->within[ring] + ROUNDING * own->within[RINGS];

		/*
		 * Trips save most from a ring's inner edge, but more are out of reach from its
		 * outer one.
		 */
		bound += weight * rings_gain(&ends[1]->rings, ring * width + link->price,
									 (ring + self->counting.reach) * width + today);
	}
	return 2 * bound;
}

static double
bound_by_ends(Tiles *self, const Shortcut *link)
{
	Window *window = self->windows[self->few];
	bool listed = self->plan->demand.kind == DEMAND_LISTED;
	double bound = 0;

	/* The rings of an end pay only if it has several links. */
	if (!rings_suit(self->counting) || listed ||
		self->ends_seen > TILE_ENDS + ++self->links_seen / LINKS_FOR_RINGS)
		return INFINITY;
	if (self->symmetric)
		return bound_by_both_ends(self, link);
	for (int end = 0; end < 2; end++)
	{
		const double *near = window_row(window, end ? link->v : link->u);
		const double *far = window_row(window, end ? link->u : link->v);
		const Around *around = NULL;

		for (int32_t i = 0; i < window->count; i++)
		{
			if (!place_gains(self->counting, near[i] + link->price, far[i]))
				continue;
			if (around == NULL)
				around = look_around(self, link, !end);
			if (around->nearest >= 0)
				bound +=
					window->weights[i] * rings_gain(&around->rings, near[i] + link->price, far[i]);
		}
	}
	return bound;
}

static double
bound_by_tally(Tiles *self, const Shortcut *link)
{
	Tally tallies[2][2];

	if (!filter_allows(self->plan->screen, link))
		return 0;
	for (int turn = 0; turn < 2; turn++)
	{
		Side side = turn ? !self->few : self->few;
		const double *u = window_row(self->windows[side], link->u);
		const double *v = window_row(self->windows[side], link->v);

		tally_gainers(self->counting, columns_of(self, side), (Envelope){u, u}, (Envelope){v, v},
					  link->price, tallies[side]);
		if (self->symmetric)
			return 2 *
				   tally_bound(self->counting, DEMAND_PAIRS, tallies[side][0], tallies[side][1]);
		if (tallies[side][0].weight + tallies[side][1].weight == 0)
			return 0;
	}
	return tally_bound(self->counting, self->plan->demand.kind, tallies[ORIGINS][0],
					   tallies[DESTINATIONS][1]) +
		   tally_bound(self->counting, self->plan->demand.kind, tallies[ORIGINS][1],
					   tallies[DESTINATIONS][0]);
}

/* far has each side's row of the end that is farther from its gainers. */
static double
bound_by_rings(Tiles *self, const double **far, double price)
{
	double bound = INFINITY;

	for (Side side = ORIGINS; side <= DESTINATIONS; side++)
	{
		const Gainers *own = &self->gainers[side];
		const Gainers *others = &self->gainers[!side];
		const double *weights = self->windows[!side]->weights;
		double sum = 0;
		Rings rings;

		rings_clear(&rings, self->counting);
		for (int32_t at = 0; at < others->nvectors; at++)
			for (int32_t i = others->vectors[at]; i < others->vectors[at] + WIDTH; i++)
				rings_add(&rings, others->by_link[i] - price, weights[i]);
		rings_sum_up(&rings);
		for (int32_t at = 0; at < own->nvectors; at++)
			for (int32_t i = own->vectors[at]; i < own->vectors[at] + WIDTH; i++)
				if (isfinite(own->by_link[i]))
					sum += self->windows[side]->weights[i] *
						   rings_gain(&rings, own->by_link[i], far[side][i]);
		bound = lesser(bound, sum);
	}
	return bound;
}

/* What the listed trips of an origin gain, if it comes to the link for a cost. */
static double
gain_of_listed(const Tiles *self, int32_t origin, const double *today, double near)
{
	const Demand *demand = &self->plan->demand;
	const Window *window = self->windows[DESTINATIONS];
	double gain = 0;

	for (int32_t i = demand->first_trip[origin]; i < demand->first_trip[origin + 1]; i++)
	{
		int32_t column = window->column_of[demand->trips[i].places[DESTINATIONS]];

		host_tick(self->host, i);
		if (column >= 0)
			gain += demand->trips[i].weight *
					trip_gain(self->counting.reach, trip_limit(self->counting, today[column]),
							  self->gainers[DESTINATIONS].by_link[column] + near);
	}
	return gain;
}

/*
 * The exact gain of the gainers that have been found, if those of the smaller side come to the
 * link at some end.  This may trim the cache of rows.
 */
static double
gain_of_pairs(Tiles *self, Vertex end)
{
	const Gainers *few = &self->gainers[self->few];
	Window *own = self->windows[self->few];
	Window *other = self->windows[!self->few];
	double gain = 0;

	for (int32_t at = 0; at < few->nvectors; at++)
	{
		host_poll(self->host);
		for (int32_t i = few->vectors[at]; i < few->vectors[at] + WIDTH; i++)
		{
			const double *today;
			double near;

			if (isinf(few->by_link[i]))
				continue;
			window_trim(other);
			near = window_row(own, end)[i];
			today = window_row(other, own->places->vertices[own->columns[i].item]);
			gain += self->plan->demand.kind == DEMAND_LISTED
						? gain_of_listed(self, own->columns[i].item, today, near)
						: own->weights[i] * gainers_gain(&self->gainers[!self->few], self->counting,
														 columns_of(self, !self->few), today, near);
		}
	}
	return gain;
}

/* For the direction of a link in which the smaller side is at its end a, and the larger at b. */
static double
bound_by_gainers(Tiles *self, Vertex a, Vertex b, double price, bool exactly)
{
	const double *far[2];

	for (int turn = 0; turn < 2; turn++)
	{
		Side side = turn ? !self->few : self->few;
		const double *near = window_row(self->windows[side], turn ? b : a);

		far[side] = window_row(self->windows[side], turn ? a : b);
		gainers_find(&self->gainers[side], self->counting, columns_of(self, side), near, far[side],
					 price);
		if (self->gainers[side].nvectors == 0)
			return 0;
	}
	if (exactly)
		return gain_of_pairs(self, a);
	if (self->gainers[self->few].nvectors <= FEW_GAINERS ||
		self->plan->demand.kind == DEMAND_LISTED || !rings_suit(self->counting))
		return gain_of_pairs(self, a) * (1 + ROUNDING);
	return bound_by_rings(self, far, price);
}

static double
bound_link(SumModel *model, const Shortcut *link, int stage)
{
	Tiles *self = (Tiles *) model;
	double bound;

	if (link->price > self->counting.horizon)
		return 0;
	look_at(self, link->u, link->v, self->tile_of != NULL);
	window_trim(self->windows[ORIGINS]);
	window_trim(self->windows[DESTINATIONS]);
	if (stage <= BY_TALLY)
		return stage == BY_ENDS ? bound_by_ends(self, link) : bound_by_tally(self, link);
	bound = bound_by_gainers(self, link->u, link->v, link->price, stage == BY_PAIRS);
	return self->symmetric
			   ? 2 * bound
			   : bound + bound_by_gainers(self, link->v, link->u, link->price, stage == BY_PAIRS);
}

double *
tile_origin_totals(SumModel *model)
{
	Tiles *self = (Tiles *) model;
	const Places *places = self->plan->demand.places;

	for (int32_t i = 0; i < places[ORIGINS].count; i++)
	{
		Vertex vertex = places[ORIGINS].vertices[i];

		host_tick(self->host, i);
		if (self->totals[i] >= 0)
			continue;
		host_progress_share(self->host, "measuring trips", (double) i / places[ORIGINS].count);
		look_at(self, vertex, vertex, false);
		self->totals[i] = total_of_origin(self, i);
	}
	return self->totals;
}

static double
total(SumModel *model)
{
	Tiles *self = (Tiles *) model;
	const Places *origins = &self->plan->demand.places[ORIGINS];
	double *totals = tile_origin_totals(model);
	double sum = 0;

	for (int32_t i = 0; i < origins->count; i++)
	{
		host_tick(self->host, i);
		sum += origins->weights[i] * totals[i];
	}
	return sum;
}

bool
horizon_holds_fewer(const Planning *plan, Graph *graph, double vertices)
{
	Vertex count = graph->metric.count;
	double left = SAMPLED_GROUPS * lesser(vertices, MAX_TILE_WORK / count);
	Lanes lanes;

	if (isinf(plan->horizon) && plan->objective != OBJECTIVE_REACH)
		return false;
	lanes = lanes_create(graph->host, count);
	for (int64_t i = 0; i < SAMPLED_GROUPS && left > 0; i++)
	{
		Vertex source = (Vertex) ((2 * i + 1) * count / SAMPLED_GROUPS / 2);

		lanes_search(&lanes, graph->ways[FORWARD], &source, 1, counting_of(plan).horizon,
					 (int32_t) lesser(left, INT32_MAX));
		left -= lanes.count;
	}
	lanes_free(&lanes);
	return left > 0;
}

/* Recurses no deeper than the k-d tree. */
static void
number_tiles(Tiles *self, int32_t cell)
{
	KdTree *kd = self->ends;
	Cell own = kd->cells[cell];

	host_poll(self->host);
	for (int32_t i = 0; own.count > TILE_ENDS && i < 2; i++)
		number_tiles(self, kd_halves(kd, cell) + i);
	for (int32_t i = 0; own.count <= TILE_ENDS && i < own.count; i++)
		self->tile_of[kd->items[own.first + i]] = cell;
}

SumModel *
tile_model(const Planning *plan, Graph *graph, KdTree *ends)
{
	Host *host = graph->host;
	const Demand *demand = &plan->demand;
	Vertex count = graph->metric.count;
	Side few = smaller_side(demand);
	Tiles *self = host_new(host, Tiles, 1);

	*self = (Tiles){{.bound_link = bound_link,
					 .link_stages = STAGES,
					 .unchecked_stages = BY_RINGS,
					 .has_cache = true,
					 .site_of = site_of,
					 .total = total},
					host,
					plan,
					ends,
					counting_of(plan),
					demand->same && !graph->directed,
					few,
					.opened = array_filled(host, count, sizeof(int32_t), -1),
					.surroundings = host_zeroed(host, Surroundings *, count),
					.kept = {host},
					.totals = host_new(host, double, demand->places[ORIGINS].count),
					.origin_at = array_filled(host, count, sizeof(int32_t), -1),
					.all_weight = places_weight(host, &demand->places[DESTINATIONS]),
					.cover = host_new(host, Vertex, count)};
	for (int32_t i = 0; i < demand->places[ORIGINS].count; i++)
	{
		host_tick(host, i);
		self->totals[i] = -1;
		self->origin_at[demand->places[ORIGINS].vertices[i]] = i;
	}
	for (int i = 0; i < RECENT_ENDS; i++)
		self->recent[0][i].end = self->recent[1][i].end = NO_VERTEX;
	for (int32_t i = 0; i < demand->places[!few].count; i++)
	{
		host_tick(host, i);
		self->heaviest = greater(self->heaviest, demand->places[!few].weights[i]);
	}
	graph->hierarchy = hierarchy_create(graph, DEGREE_FOR_WINDOWS);
	for (Side side = ORIGINS; side <= DESTINATIONS; side++)
	{
		self->gainers[side] = gainers_create(host, padded(demand->places[side].count));
		self->windows[side] =
			self->symmetric && side == DESTINATIONS
				? self->windows[ORIGINS]
				: window_create(graph, &demand->places[side], side, self->counting.horizon);
	}
	if (ends)
	{
		self->tile_of = host_new(host, int32_t, count);
		number_tiles(self, 0);
	}
	return &self->model;
}
