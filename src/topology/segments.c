/*
 * segments.c
 *	  The nearest point of many segments, on a plane or a spheroid.
 */
#include "topology/segments.h"

#include "base/util.h"

/* The foot on a geodesic is found by steps, each of which gains a few digits. */
#define MAX_FOOT_STEPS 20

typedef struct FootSearch
{
	NearVisitor visitor;
	const SegmentIndex *index;
	const double *point;
	FootFilter *filter;
	Foot best;
} FootSearch;

SegmentIndex
segments_index(Host *host, Space space, Segment *segments, int32_t count)
{
	int dim = space_flat_dim(&space);
	Range *boxes = host_alloc(host, count, dim * sizeof(Range));

	for (int32_t i = 0; i < count; i++)
	{
		double from[RTREE_MAX_DIM];
		double to[RTREE_MAX_DIM];
		double bulge;

		host_tick(host, i);
		space_flatten(&space, segments[i].from, from);
		space_flatten(&space, segments[i].to, to);
		bulge = space_bulge(&space, from, to);
		for (int axis = 0; axis < dim; axis++)
			boxes[(size_t) i * dim + axis] = (Range){lesser(from[axis], to[axis]) - bulge,
													 greater(from[axis], to[axis]) + bulge};
	}
	return (SegmentIndex){space, segments, rtree_create(host, dim, boxes, count)};
}

SegmentIndex
segments_of_rows(Host *host, const Rows *rows)
{
	size_t room = rows->keeps_shapes ? rows->npoints + rows->count : (size_t) rows->count;
	Segment *segments = host_new(host, Segment, room);
	int32_t count = 0;

	host_check_count(host, room);
	for (int32_t row = 0; row < rows->count; row++)
	{
		host_tick(host, row);
		if (!row_is_placed(&rows->rows[row]))
			continue;
		if (!rows->keeps_shapes)
			segments[count++] = (Segment){rows_end(rows, row, 0), rows_end(rows, row, 1), row, 1};
		for (int32_t step = 1; rows->keeps_shapes && step < rows->pieces[row].count; step++)
		{
			const double *to = rows->points + (rows->pieces[row].first + step) * rows->space.dim;

			host_tick(host, count);
			segments[count++] = (Segment){to - rows->space.dim, to, row, step};
		}
	}
	return segments_index(host, rows->space, segments, count);
}

void
segments_free(SegmentIndex *index)
{
	host_free(index->tree->host, index->segments);
	rtree_free(index->tree);
}

static double
share_on_plane(int dim, const double *a, const double *b, const double *point)
{
	double along = 0;
	double squares = 0;

	for (int axis = 0; axis < dim; axis++)
	{
		along += (point[axis] - a[axis]) * (b[axis] - a[axis]);
		squares += (b[axis] - a[axis]) * (b[axis] - a[axis]);
	}
	return squares > 0 ? lesser(1, greater(0, along / squares)) : 0;
}

/* Each step solves the right triangle as if on a sphere, and then measures again. */
static double
share_on_spheroid(const struct geod_geodesic *spheroid, const double *a, const double *b,
				  const double *point)
{
	struct geod_geodesicline line;
	double along = 0;

	geod_inverseline(&line, spheroid, a[1], a[0], b[1], b[0], 0);
	if (line.s13 == 0)
		return 0;
	for (int i = 0; i < MAX_FOOT_STEPS; i++)
	{
		double before = along;
		double latitude;
		double longitude;
		double heading;
		double distance;
		double bearing;

		geod_position(&line, along, &latitude, &longitude, &heading);
		geod_inverse(spheroid, latitude, longitude, point[1], point[0], &distance, &bearing, NULL);
		distance /= spheroid->a;
		along +=
			spheroid->a * atan2(sin(distance) * cos((bearing - heading) * DEGREE), cos(distance));
		along = lesser(line.s13, greater(0, along));
		if (fabs(along - before) < 1e-8)
			break;
	}
	return along < 1e-8 ? 0 : line.s13 - along < 1e-8 ? 1 : along / line.s13;
}

/* Worked out from the lesser end, so that the direction of the segment cannot show. */
Foot
foot_on(const Space *space, const Segment *segment, const double *point)
{
	bool backward = point_compare(segment->from, segment->to, space->dim) > 0;
	const double *a = backward ? segment->to : segment->from;
	const double *b = backward ? segment->from : segment->to;
	double share = space->spheroid ? share_on_spheroid(space->spheroid, a, b, point)
								   : share_on_plane(space->dim, a, b, point);
	Foot foot = {segment, backward ? 1 - share : share};

	space_interpolate(space, a, b, share, foot.point);
	foot.distance = space_distance(space, point, foot.point);
	return foot;
}

/* By their lesser ends, and then by their greater. */
static int
segment_compare(const Segment *a, const Segment *b, int dim)
{
	const double *ends[2][2] = {{a->from, a->to}, {b->from, b->to}};
	int a_lesser = point_compare(a->from, a->to, dim) > 0;
	int b_lesser = point_compare(b->from, b->to, dim) > 0;
	int order = point_compare(ends[0][a_lesser], ends[1][b_lesser], dim);

	return order != 0 ? order : point_compare(ends[0][!a_lesser], ends[1][!b_lesser], dim);
}

bool
foot_precedes(const Space *space, const Foot *a, const Foot *b)
{
	int order;

	if (a->distance != b->distance || b->segment == NULL)
		return a->distance <= b->distance;
	order = point_compare(a->point, b->point, space->dim);
	if (order == 0)
		order = segment_compare(a->segment, b->segment, space->dim);
	return order != 0 ? order < 0 : a->segment <= b->segment;
}

static void
try_segment(NearVisitor *visitor, int32_t item)
{
	FootSearch *search = (FootSearch *) visitor;
	const Space *space = &search->index->space;
	Foot foot = foot_on(space, &search->index->segments[item], search->point);

	if (!foot_precedes(space, &foot, &search->best))
		return;
	if (search->filter && !search->filter->allows(search->filter, &foot))
		return;
	search->best = foot;
	visitor->radius = foot.distance * (1 + 1e-12);
}

Foot
segments_nearest(const SegmentIndex *index, const double *point, double radius, FootFilter *filter)
{
	FootSearch search = {{try_segment, radius * (1 + 1e-12)},
						 index,
						 point,
						 filter,
						 {.distance = radius}};
	double flat[RTREE_MAX_DIM];

	space_flatten(&index->space, point, flat);
	rtree_visit_near(index->tree, flat, &search.visitor);
	return search.best;
}
