/*
 * barriers.c
 *	  Points, lines and polygons that no link may touch.
 *
 * A link that touches no outline is either clear or wholly inside a polygon,
 * and its middle tells which.
 */
#include "solver/barriers/barriers.h"

#include "base/tuning.h"
#include "solver/barriers/span.h"

typedef struct Inside
{
	NearVisitor visitor;
	Barriers *barriers;
	Xy point;
	bool outline_counts;
	PolygonList *found; /* NULL to stop at the first that is not exempt */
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

/* The grid covers only the part of the chart that has barriers, which may be a small one. */
void
barriers_index(Barriers *barriers)
{
	const Chart *chart = &barriers->chart;
	Xy low = chart->high;
	Xy high = chart->low;

	for (size_t i = 0; i < barriers->trace.count; i++)
	{
		Xy point = barriers->trace.points[i];

		host_tick(barriers->host, (int64_t) i);
		low = (Xy){lesser(low.x, greater(point.x, chart->low.x)),
				   lesser(low.y, greater(point.y, chart->low.y))};
		high = (Xy){greater(high.x, lesser(point.x, chart->high.x)),
					greater(high.y, lesser(point.y, chart->high.y))};
	}
	if (!(low.x < high.x && low.y < high.y))
	{
		low = chart->low;
		high = chart->high;
	}
	barriers->grid = grid_create(barriers->host, low, high, barriers->trace.points,
								 barriers->joined, (int32_t) barriers->trace.count);
	index_polygons(barriers);
}

/* Links come in clusters, so whatever stopped the last one is tried first. */
static bool
touches_outline(Barriers *barriers, const Span *span)
{
	const Grid *grid = &barriers->grid;
	const Xy *points = barriers->trace.points;
	GridWalk walk;
	Range shares;

	if (barriers->last_blocker >= 0 && span_touches(span, points[barriers->last_blocker],
													points[barriers->last_blocker + 1], &shares))
		return true;
	walk = grid_walk(grid, span->from, span->to);
	for (int64_t square; (square = grid_next_occupied(grid, &walk)) >= 0;
		 host_tick(barriers->host, barriers->steps++))
		for (uint32_t at = grid->first[square]; at < grid->first[square + 1]; at++)
		{
			int32_t i = grid->segments[at];

			host_tick(barriers->host, barriers->steps++);
			if (span_touches(span, points[i], points[i + 1], &shares) &&
				!barriers_is_exempt(barriers, i))
			{
				barriers->last_blocker = i;
				return true;
			}
		}
	return false;
}

/* Count the segments that cross the way east from the point. */
static bool
holds_point(Inside *self, Polygon polygon)
{
	Barriers *barriers = self->barriers;
	const Xy *points = barriers->trace.points;
	double y = self->point.y;
	bool inside = false;

	for (int32_t i = polygon.first; i < polygon.end; i++)
	{
		Range heights = barriers->block_heights[i / POLYGON_BLOCK];

		host_tick(barriers->host, barriers->steps++);
		if (y < heights.low || y > heights.high)
			i += POLYGON_BLOCK - 1 - i % POLYGON_BLOCK;
		else if (!barriers->joined[i])
			continue;
		else if (self->outline_counts && is_on_segment(self->point, points[i], points[i + 1]))
			return true;
		else if ((points[i].y > y) != (points[i + 1].y > y))
			inside ^=
				(orientation(points[i], points[i + 1], self->point) > 0) == (points[i + 1].y > y);
	}
	return inside;
}

static void
try_polygon(NearVisitor *visitor, int32_t item)
{
	Inside *self = (Inside *) visitor;
	Polygon polygon = self->barriers->polygons[item];
	PolygonList *found = self->found;

	if (barriers_is_exempt(self->barriers, polygon.first) || !holds_point(self, polygon))
		return;
	if (found == NULL)
	{
		visitor->radius = -1;
		return;
	}
	RESERVE(self->barriers->host, found->polygons, found->capacity, found->count + 1);
	found->polygons[found->count++] = polygon;
}

static bool
look_inside(Barriers *barriers, Xy point, bool outline_counts, PolygonList *found)
{
	Inside inside = {{try_polygon, 0}, barriers, point, outline_counts, found};

	rtree_visit_near(barriers->polygon_tree, (double[]){point.x, point.y}, &inside.visitor);
	return inside.visitor.radius < 0;
}

void
barriers_around(Barriers *barriers, Xy point, PolygonList *found)
{
	found->count = 0;
	look_inside(barriers, point, false, found);
}

void
barriers_exempt(Barriers *barriers, Xy point)
{
	barriers->exempt.count = 0;
	barriers->last_blocker = -1;
	look_inside(barriers, point, true, &barriers->exempt);
}

bool
barriers_touch(Barriers *barriers, const Xy *points, int32_t count)
{
	Course course = course_along(barriers->host, points, count);
	Span span;

	while (course_next(&course, &span))
		if (touches_outline(barriers, &span))
			return true;
	return look_inside(barriers, course.middle, false, NULL);
}
