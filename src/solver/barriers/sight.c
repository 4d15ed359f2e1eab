/*
 * sight.c
 *	  Straight links among barriers, ruled out in bulk by how far their ends can see.
 *
 * Among dense buildings nearly every long link is barred, and there are too many
 * to test.  So each vertex keeps how far it sees in each sector of its view.
 * A cell of the k-d tree sees as far as any of
 * its vertices.  All is worked out on demand, once many links have been barred.
 */
#include "solver/barriers/sight.h"

#include "base/tuning.h"
#include "solver/barriers/view.h"

/* Cells are compared if they lie within so many sectors of each other. */
#define MAX_SPREAD 6

/* About so many metres make a unit of a gnomonic chart. */
#define EARTH_RADIUS 6.4e6

/* Depths are kept in a byte, in steps of an eighth of an octave below the chart's diagonal. */
#define DEPTH_UNKNOWN 0
#define DEPTH_UNBOUNDED 255
#define STEPS_PER_OCTAVE 8

typedef uint8_t Depths[SECTORS];

typedef struct CellView
{
	bool boxed;
	Xy low;
	Xy high;
	Depths depths;
} CellView;

typedef struct Sight
{
	Filter filter;
	Barriers *barriers;
	Vertex count;
	Xy *places;
	double diagonal;
	double squares[DEPTH_UNBOUNDED + 1]; /* of the distance that each depth stands for */
	int64_t patience; /* how many more links must prove barred before depths are worth having */

	Depths *depths; /* by vertex; NULL until they are worth having */
	CellView *views;
	size_t nviews;
	size_t capacity;
} Sight;

static uint8_t
sweep(const Sight *sight, Xy eye, int sector)
{
	double square = view_depth_squared(sight->barriers, eye, sector);
	double octaves = log2(square / (sight->diagonal * sight->diagonal)) / 2;

	return (uint8_t) lesser(DEPTH_UNBOUNDED,
							greater(1, ceil(DEPTH_UNBOUNDED + STEPS_PER_OCTAVE * octaves)));
}

static inline uint8_t
depth_of(Sight *sight, Vertex vertex, int sector)
{
	uint8_t *depth = &sight->depths[vertex][sector];

	if (*depth == DEPTH_UNKNOWN)
		*depth = sweep(sight, sight->places[vertex], sector);
	return *depth;
}

/* One link is not worth a sweep, so this goes by those that cells have asked for. */
static bool
allows(Filter *filter, const Shortcut *shortcut)
{
	Sight *sight = (Sight *) filter;
	Xy ends[2] = {sight->places[shortcut->u], sight->places[shortcut->v]};
	Xy along = xy_minus(ends[1], ends[0]);

	if (sight->depths && xy_dot(along, along) > 0)
	{
		int sector = (int) pseudo_angle(along) % SECTORS;
		for (int end = 0; end < 2; end++)
		{
			uint8_t depth = sight->depths[end ? shortcut->v : shortcut->u]
										 [(sector + end * SECTORS / 2) % SECTORS];

			if (xy_dot(along, along) > sight->squares[depth])
				return false;
		}
	}
	if (!barriers_touch(sight->barriers, ends, 2))
		return true;
	if (--sight->patience == 0)
		sight->depths = host_zeroed(sight->barriers->host, Depths, sight->count);
	return false;
}

static CellView *
view_of(Sight *sight, const KdTree *kd, int32_t cell)
{
	CellView *view = &sight->views[cell];
	const Vertex *items = kd->items + kd->cells[cell].first;

	if (view->boxed)
		return view;
	view->boxed = true;
	view->low = view->high = sight->places[items[0]];
	for (int32_t i = 1; i < kd->cells[cell].count; i++)
	{
		Xy place = sight->places[items[i]];

		view->low = (Xy){lesser(view->low.x, place.x), lesser(view->low.y, place.y)};
		view->high = (Xy){greater(view->high.x, place.x), greater(view->high.y, place.y)};
	}
	return view;
}

/* The square of how far a cell is known to see in some sectors; infinite if any is not known. */
static double
known_sight(const Sight *sight, int32_t cell, int first, int count, bool *complete)
{
	double square = 0;

	*complete = true;
	for (int sector = first; sector < first + count; sector++)
	{
		uint8_t depth = sight->views[cell].depths[sector % SECTORS];

		*complete &= depth != DEPTH_UNKNOWN;
		square = greater(square, sight->squares[depth]);
	}
	return square;
}

static void
sweep_cell(Sight *sight, const KdTree *kd, int32_t cell, int first, int count)
{
	const Vertex *items = kd->items + kd->cells[cell].first;

	for (int sector = first; sector < first + count; sector++)
	{
		uint8_t *depth = &sight->views[cell].depths[sector % SECTORS];

		if (*depth != DEPTH_UNKNOWN)
			continue;
		for (int32_t i = 0; i < kd->cells[cell].count && *depth < DEPTH_UNBOUNDED; i++)
		{
			uint8_t own = depth_of(sight, items[i], sector % SECTORS);

			*depth = GREATEST(*depth, own);
		}
	}
}

/*
 * May each of two cells see the other?  One side's sweeps are enough to rule out
 * all pairs between two districts, and the smaller side is soon all known.  So a
 * cell is not swept while halving the other, which is known, may do instead.
 */
static bool
may_see(Sight *sight, const KdTree *kd, const int32_t *cells, int first, int count, double square)
{
	bool complete[2];
	bool swept[2] = {false, false};

	for (int side = 0; side < 2; side++)
		if (known_sight(sight, cells[side], first + side * SECTORS / 2, count, &complete[side]) <
			square)
			return false;
	for (int side = 0; side < 2; side++)
	{
		swept[side] =
			!complete[side] && (!complete[!side] || kd->cells[cells[!side]].count <= KD_LEAF);
		if (swept[side])
			sweep_cell(sight, kd, cells[side], first + side * SECTORS / 2, count);
	}
	for (int side = 0; side < 2; side++)
		if (swept[side] && known_sight(sight, cells[side], first + side * SECTORS / 2, count,
									   &swept[side]) < square)
			return false;
	return true;
}

static bool
allows_cells(Filter *filter, KdTree *kd, int32_t a, int32_t b)
{
	Sight *sight = (Sight *) filter;
	const CellView *from;
	const CellView *to;
	Bearings bearings;

	if (sight->depths == NULL || GREATEST(kd->cells[a].count, kd->cells[b].count) > SIGHT_CELL)
		return true;
	RESERVE(kd->host, sight->views, sight->capacity, kd->ncells);
	while (sight->nviews < (size_t) kd->ncells)
		sight->views[sight->nviews++] = (CellView){0};
	from = view_of(sight, kd, a);
	to = view_of(sight, kd, b);

	/* The box of all steps from one cell to the other. */
	bearings = view_bearings(xy_minus(to->low, from->high), xy_minus(to->high, from->low));
	return bearings.count > MAX_SPREAD ||
		   may_see(sight, kd, (int32_t[]){a, b}, bearings.first, bearings.count, bearings.square);
}

Filter *
sight_filter(Barriers *barriers, const Metric *metric, double max_length)
{
	Host *host = barriers->host;
	Sight *sight = host_new(host, Sight, 1);
	Xy extent = xy_minus(barriers->chart.high, barriers->chart.low);

	*sight = (Sight){{allows, allows_cells},
					 barriers,
					 metric->count,
					 host_new(host, Xy, metric->count),
					 sqrt(xy_dot(extent, extent))};
	for (Vertex v = 0; v < metric->count; v++)
	{
		host_tick(host, v);
		sight->places[v] = chart_point(&barriers->chart, metric_point(metric, v));
	}
	for (int depth = 1; depth < DEPTH_UNBOUNDED; depth++)
		sight->squares[depth] =
			xy_dot(extent, extent) * exp2(2.0 * (depth - DEPTH_UNBOUNDED) / STEPS_PER_OCTAVE);

	/* A vertex with few others in range has fewer links to test than sectors to sweep. */
	sight->patience = BARRED_BEFORE_SIGHT(metric->count);
	if (metric->count *
			pow(max_length / (sight->diagonal * (barriers->chart.gnomonic ? EARTH_RADIUS : 1)), 2) <
		SHORT_SIGHT)
		sight->patience *= SHORT_SIGHT;
	sight->squares[DEPTH_UNKNOWN] = sight->squares[DEPTH_UNBOUNDED] = INFINITY;
	return &sight->filter;
}
