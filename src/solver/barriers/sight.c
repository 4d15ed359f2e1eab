/*
 * sight.c
 *	  Straight links among barriers, ruled out in bulk by how far their ends can see.
 *
 * Among dense buildings nearly every long link is barred, and there are too many
 * to test.  The view from each vertex is divided into sectors.  A sweep across a
 * sector goes from the shadow of one segment to that of the next, and so bounds
 * how far the vertex sees there.  A cell of the k-d tree sees as far as any of
 * its vertices.  All is worked out on demand, once many links have been barred.
 */
#include "solver/barriers/sight.h"

#include "base/tuning.h"

#define SECTORS 64

/* A sweep that needs more shadows than this gives up. */
#define MAX_SHADOWS 5000

/* Cells are compared if they lie within so many sectors of each other. */
#define MAX_SPREAD 6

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
	int64_t barred;

	Depths *depths; /* by vertex; NULL until they are worth having */
	CellView *views;
	size_t nviews;
	size_t capacity;
} Sight;

/* From 0 to SECTORS, rising with the true angle and much cheaper. */
static inline double
pseudo_angle(Xy direction)
{
	double rise = direction.y / (fabs(direction.x) + fabs(direction.y));

	return (direction.x < 0 ? 2 - rise : direction.y < 0 ? 4 + rise : rise) * (SECTORS / 4.0);
}

static Xy
direction_at(double angle)
{
	double quarters = fmod(angle + SECTORS, SECTORS) * 4 / SECTORS;
	double y = quarters < 1 ? quarters : quarters < 3 ? 2 - quarters : quarters - 4;

	return (Xy){quarters < 1 || quarters >= 3 ? 1 - fabs(y) : fabs(y) - 1, y};
}

/*
 * The square of the distance along a direction to the line through a and b, all as
 * seen from the eye.
 */
static inline double
square_to_line(Xy direction, Xy a, Xy b)
{
	double scale = xy_cross(a, b) / xy_cross(direction, xy_minus(b, a));

	return scale * scale * xy_dot(direction, direction);
}

/*
 * Does a segment run from right to left, as seen from the eye, and beyond the reach of
 * a loose end?
 */
static inline bool
faces_eye(const Sight *sight, Xy right, Xy left)
{
	return xy_cross(right, left) >
		   2 * LOOSE_END * sight->diagonal * (fabs(right.x - left.x) + fabs(right.y - left.y));
}

/*
 * Find such a segment that a ray meets.  Sets its left end, and the step from
 * there to the next point of its outline.
 */
static bool
cast(const Sight *sight, Xy eye, Xy ray, int32_t *point, int *step)
{
	Barriers *barriers = sight->barriers;
	const Grid *grid = &barriers->grid;
	const Xy *points = barriers->trace.points;
	double reach = sight->diagonal / greater(fabs(ray.x), fabs(ray.y));

	GridWalk walk = grid_walk(grid, eye, (Xy){eye.x + reach * ray.x, eye.y + reach * ray.y});

	for (int64_t square; (square = grid_next_occupied(grid, &walk)) >= 0;
		 host_tick(barriers->host, barriers->steps++))
		for (uint32_t at = grid->first[square]; at < grid->first[square + 1]; at++)
		{
			Xy a = xy_minus(points[grid->segments[at]], eye);
			Xy b = xy_minus(points[grid->segments[at] + 1], eye);
			bool a_left = xy_cross(ray, a) > 0;

			host_tick(barriers->host, barriers->steps++);
			if (a_left == (xy_cross(ray, b) > 0))
				continue;
			if (a_left ? faces_eye(sight, b, a) : faces_eye(sight, a, b))
			{
				*point = grid->segments[at] + !a_left;
				*step = a_left ? -1 : 1;
				return true;
			}
		}
	return false;
}

/* The sector is widened a little, so that rounding puts no link in the wrong one. */
static uint8_t
sweep(const Sight *sight, Xy eye, int sector)
{
	const Barriers *barriers = sight->barriers;
	const Xy *points = barriers->trace.points;
	Xy ray = direction_at(sector - 1e-6);
	Xy last = direction_at(sector + 1 + 1e-6);
	double square = 0;
	int32_t point = -1;
	int step = 0;

	for (int shadows = 0; shadows < MAX_SHADOWS; shadows++)
	{
		Xy right;
		Xy left;
		bool closed;

		/*
		 * The next shadow is that of the outline's next segment, or else of whatever
		 * lies behind its corner.
		 */
		if (point > 0 && barriers->joined[step > 0 ? point : point - 1] &&
			faces_eye(sight, ray, xy_minus(points[point + step], eye)))
			point += step;
		else if (!cast(sight, eye, ray, &point, &step))
			break;
		right = xy_minus(points[point - step], eye);
		left = xy_minus(points[point], eye);
		closed = xy_cross(last, left) >= 0;
		square = greater(square,
						 greater(square_to_line(ray, right, left),
								 closed ? square_to_line(last, right, left) : xy_dot(left, left)));
		if (closed)
		{
			double octaves = log2(1.01 * square / (sight->diagonal * sight->diagonal)) / 2;

			return (uint8_t) lesser(DEPTH_UNBOUNDED,
									greater(1, ceil(DEPTH_UNBOUNDED + STEPS_PER_OCTAVE * octaves)));
		}
		ray = left;
	}
	return DEPTH_UNBOUNDED;
}

static inline uint8_t
depth_of(Sight *sight, Vertex vertex, int sector)
{
	uint8_t *depth = &sight->depths[vertex][sector];

	if (*depth == DEPTH_UNKNOWN)
		*depth = sweep(sight, sight->places[vertex], sector);
	return *depth;
}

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
			uint8_t depth = depth_of(sight, end ? shortcut->v : shortcut->u,
									 (sector + end * SECTORS / 2) % SECTORS);

			if (xy_dot(along, along) > sight->squares[depth])
				return false;
		}
	}
	if (!barriers_touch(sight->barriers, ends, 2))
		return true;
	if (++sight->barred == BARRED_BEFORE_SIGHT(sight->count))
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
	Xy low;
	Xy high;
	Xy gap;
	Range angles = EMPTY_RANGE;
	double anchor;
	int first;
	int last;

	if (sight->depths == NULL || GREATEST(kd->cells[a].count, kd->cells[b].count) > SIGHT_CELL)
		return true;
	RESERVE(kd->host, sight->views, sight->capacity, kd->ncells);
	while (sight->nviews < (size_t) kd->ncells)
		sight->views[sight->nviews++] = (CellView){0};
	from = view_of(sight, kd, a);
	to = view_of(sight, kd, b);

	/* The box of all steps from one cell to the other. */
	low = xy_minus(to->low, from->high);
	high = xy_minus(to->high, from->low);
	gap = (Xy){greater(0, greater(low.x, -high.x)), greater(0, greater(low.y, -high.y))};
	if (xy_dot(gap, gap) == 0)
		return true;
	anchor = pseudo_angle(low);
	for (int corner = 0; corner < 4; corner++)
	{
		double angle = pseudo_angle((Xy){corner & 1 ? high.x : low.x, corner & 2 ? high.y : low.y});

		range_add(&angles, angle + (angle < anchor - SECTORS / 2.0	 ? 2
									: angle > anchor + SECTORS / 2.0 ? 0
																	 : 1) *
									   SECTORS);
	}
	first = (int) angles.low;
	last = (int) angles.high;
	return last - first >= MAX_SPREAD ||
		   may_see(sight, kd, (int32_t[]){a, b}, first, last - first + 1, xy_dot(gap, gap));
}

Filter *
sight_filter(Barriers *barriers, const Metric *metric)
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
	sight->squares[DEPTH_UNKNOWN] = sight->squares[DEPTH_UNBOUNDED] = INFINITY;
	return &sight->filter;
}
