/*
 * barriers.c
 *	  Points, lines and polygons that no link may touch.
 *
 * A link that touches no outline is either clear or wholly inside a polygon,
 * and its middle tells which.
 */
#include "solver/barriers/barriers.h"

#include "base/tuning.h"

/* The part of a line from a point, between two shares of the way to another. */
typedef struct Span
{
	Xy from;
	Xy to;
	Range shares;
} Span;

typedef struct Inside
{
	NearVisitor visitor;
	Barriers *barriers;
	Xy point;
} Inside;

Barriers *
barriers_create(Host *host, Chart chart)
{
	Barriers *barriers = host_new(host, Barriers, 1);

	*barriers = (Barriers){host, chart, {host}, .last_blocker = -1};
	return barriers;
}

/* Does the box around some points miss the chart's? */
static bool
is_off_chart(const Barriers *barriers, size_t first)
{
	const Chart *chart = &barriers->chart;
	Range x = EMPTY_RANGE;
	Range y = EMPTY_RANGE;

	for (size_t i = first; i < barriers->trace.count; i++)
	{
		host_tick(barriers->host, (int64_t) i);
		range_add(&x, barriers->trace.points[i].x);
		range_add(&y, barriers->trace.points[i].y);
	}
	return x.high < chart->low.x || x.low > chart->high.x || y.high < chart->low.y ||
		   y.low > chart->high.y;
}

void
barriers_add(Barriers *barriers, PartKind kind, const double *coords, int stride, int32_t count)
{
	Host *host = barriers->host;
	Trace *trace = &barriers->trace;
	size_t first = trace->count;

	/* A polygon that was off the chart leaves its place to the next. */
	if (kind == PART_SHELL)
	{
		Polygon *last =
			barriers->npolygons > 0 ? &barriers->polygons[barriers->npolygons - 1] : NULL;

		barriers->npolygons += last == NULL || last->end > last->first;
		RESERVE(host, barriers->polygons, barriers->polygons_capacity, barriers->npolygons);
		barriers->polygons[barriers->npolygons - 1] = (Polygon){(int32_t) first, (int32_t) first};
	}
	chart_trace(&barriers->chart, coords, stride, count, kind != PART_LINE, trace);
	if (is_off_chart(barriers, first))
	{
		trace->count = first;
		return;
	}

	/* A ring must be closed, and a point is a segment of no length. */
	if (trace->count == first + 1 ||
		(kind != PART_LINE && (trace->points[first].x != trace->points[trace->count - 1].x ||
							   trace->points[first].y != trace->points[trace->count - 1].y)))
	{
		RESERVE(host, trace->points, trace->capacity, trace->count + 1);
		trace->points[trace->count++] = trace->points[first];
	}
	host_check_count(host, trace->count);
	RESERVE(host, barriers->joined, barriers->joined_capacity, trace->count);
	memset(barriers->joined + first, true, trace->count - first);
	barriers->joined[trace->count - 1] = false;
	if (kind != PART_LINE)
		barriers->polygons[barriers->npolygons - 1].end = (int32_t) trace->count;
}

static void
index_polygons(Barriers *barriers)
{
	Host *host = barriers->host;
	const Xy *points = barriers->trace.points;
	size_t nblocks = barriers->trace.count / POLYGON_BLOCK + 1;
	Range *boxes;

	if (barriers->npolygons > 0 && barriers->polygons[barriers->npolygons - 1].first ==
									   barriers->polygons[barriers->npolygons - 1].end)
		barriers->npolygons--;
	boxes = host_new(host, Range, 2 * barriers->npolygons);
	for (size_t p = 0; p < barriers->npolygons; p++)
	{
		boxes[2 * p] = boxes[2 * p + 1] = EMPTY_RANGE;
		for (int32_t i = barriers->polygons[p].first; i < barriers->polygons[p].end; i++)
		{
			host_tick(host, i);
			range_add(&boxes[2 * p], points[i].x);
			range_add(&boxes[2 * p + 1], points[i].y);
		}
	}
	barriers->polygon_tree = rtree_create(host, 2, boxes, (int32_t) barriers->npolygons);

	barriers->block_heights = host_new(host, Range, nblocks);
	for (size_t block = 0; block < nblocks; block++)
	{
		host_tick(host, (int64_t) block);
		barriers->block_heights[block] = EMPTY_RANGE;
		for (size_t i = block * POLYGON_BLOCK;
			 i <= (block + 1) * POLYGON_BLOCK && i < barriers->trace.count; i++)
			range_add(&barriers->block_heights[block], points[i].y);
	}
}

void
barriers_index(Barriers *barriers)
{
	barriers->grid =
		grid_create(barriers->host, barriers->chart.low, barriers->chart.high,
					barriers->trace.points, barriers->joined, (int32_t) barriers->trace.count);
	index_polygons(barriers);
}

static inline double
share_along(const Span *span, Xy point)
{
	Xy along = xy_minus(span->to, span->from);

	return xy_dot(xy_minus(point, span->from), along) / xy_dot(along, along);
}

static bool
is_on_segment(Xy point, Xy a, Xy b)
{
	return lesser(a.x, b.x) <= point.x && point.x <= greater(a.x, b.x) &&
		   lesser(a.y, b.y) <= point.y && point.y <= greater(a.y, b.y) &&
		   orientation(a, b, point) == 0;
}

/* The sides are judged against the whole line, as the span's own ends would be rounded off it. */
static inline bool
span_touches(const Span *span, Xy a, Xy b)
{
	double side_a = orientation(span->from, span->to, a);
	double side_b = orientation(span->from, span->to, b);
	double share_a;
	double share_b;

	if ((side_a > 0 && side_b > 0) || (side_a < 0 && side_b < 0))
		return false;
	if (span->from.x == span->to.x && span->from.y == span->to.y)
		return is_on_segment(span->from, a, b);
	share_a = share_along(span, a);
	share_b = share_along(span, b);
	if (side_a != side_b)
		share_a = share_b = fabs(side_a) < fabs(side_b)
								? share_a + (share_b - share_a) * (side_a / (side_a - side_b))
								: share_b + (share_a - share_b) * (side_b / (side_b - side_a));
	return greater(share_a, share_b) >= span->shares.low &&
		   lesser(share_a, share_b) <= span->shares.high;
}

/* Links come in clusters, so whatever stopped the last one is tried first. */
static bool
touches_outline(Barriers *barriers, const Span *span)
{
	const Grid *grid = &barriers->grid;
	const Xy *points = barriers->trace.points;
	GridWalk walk;

	if (barriers->last_blocker >= 0 &&
		span_touches(span, points[barriers->last_blocker], points[barriers->last_blocker + 1]))
		return true;
	walk = grid_walk(grid, span->from, span->to);
	for (int64_t square; (square = grid_next_occupied(grid, &walk)) >= 0;
		 host_tick(barriers->host, barriers->steps++))
		for (uint32_t at = grid->first[square]; at < grid->first[square + 1]; at++)
		{
			int32_t i = grid->segments[at];

			host_tick(barriers->host, barriers->steps++);
			if (span_touches(span, points[i], points[i + 1]))
			{
				barriers->last_blocker = i;
				return true;
			}
		}
	return false;
}

/* Count the segments that cross the way east from the point. */
static void
try_polygon(NearVisitor *visitor, int32_t item)
{
	Inside *self = (Inside *) visitor;
	Barriers *barriers = self->barriers;
	const Xy *points = barriers->trace.points;
	Polygon polygon = barriers->polygons[item];
	double y = self->point.y;
	bool inside = false;

	for (int32_t i = polygon.first; i < polygon.end; i++)
	{
		Range heights = barriers->block_heights[i / POLYGON_BLOCK];

		host_tick(barriers->host, barriers->steps++);
		if (y < heights.low || y > heights.high)
			i += POLYGON_BLOCK - 1 - i % POLYGON_BLOCK;
		else if (barriers->joined[i] && (points[i].y > y) != (points[i + 1].y > y))
			inside ^=
				(orientation(points[i], points[i + 1], self->point) > 0) == (points[i + 1].y > y);
	}
	if (inside)
		visitor->radius = -1;
}

static bool
is_inside(Barriers *barriers, Xy point)
{
	Inside inside = {{try_polygon, 0}, barriers, point};

	rtree_visit_near(barriers->polygon_tree, (double[]){point.x, point.y}, &inside.visitor);
	return inside.visitor.radius < 0;
}

static double
step_length(const Xy *points, int32_t i)
{
	Xy step = xy_minus(points[i + 1], points[i]);

	return sqrt(xy_dot(step, step));
}

bool
barriers_touch(Barriers *barriers, const Xy *points, int32_t count)
{
	Xy middle = points[0];
	double total = 0;
	double done = 0;

	for (int32_t i = 0; i + 1 < count; i++)
	{
		host_tick(barriers->host, i);
		total += step_length(points, i);
	}
	if (total == 0)
		return touches_outline(barriers, &(Span){middle, middle}) || is_inside(barriers, middle);
	for (int32_t i = 0; i + 1 < count; i++)
	{
		double length = step_length(points, i);
		Span span = {points[i], points[i + 1]};
		double share;

		host_tick(barriers->host, i);
		if (length == 0)
			continue;
		span.shares = (Range){greater(0, (LOOSE_END * total - done) / length),
							  lesser(1, ((1 - LOOSE_END) * total - done) / length)};
		if (span.shares.low <= span.shares.high && touches_outline(barriers, &span))
			return true;
		share = (total / 2 - done) / length;
		if (share > 0)
			middle = (Xy){span.from.x + share * (span.to.x - span.from.x),
						  span.from.y + share * (span.to.y - span.from.y)};
		done += length;
	}
	return is_inside(barriers, middle);
}
