/*
 * slopes.c
 *	  How steep a link is.
 *
 * The terrain stays in its own reference system, and the few points of a link that
 * could win are transformed to it.
 */
#include "postgres.h"

#include "input/plans/slopes.h"

#include "backend/backend.h"
#include "input/plans/terrain_table.h"
#include "utils/memutils.h"

#define PARTS 8

/* A box is transformed by so many points on each side, and then widened by a share of itself. */
#define SIDE_POINTS 16
#define BOX_MARGIN 0.02

struct Slopes
{
	Locator *locator;
	const Metric *metric;
	int32 srid; /* of the network */
	Space map;	/* the network's space without heights */
	Range box[2];

	/* The metres in a unit of the network.  If that is NaN, runs are measured on the earth. */
	double unit;
	struct geod_geodesic earth;

	Terrain terrain;
	int32 terrain_srid;
	MemoryContext scratch;
	Shape shape;
};

/* Put count points of the network into another reference system. */
static void
transform(Slopes *self, const Xy *points, int32 count, int32 srid, Xy *result)
{
	Postgis *postgis = self->locator->postgis;
	ErrorData *failure = NULL;
	MemoryContext caller;
	Datum line;

	if (srid == self->srid)
	{
		memcpy(result, points, count * sizeof(Xy));
		return;
	}
	caller = MemoryContextSwitchTo(self->scratch);
	line = postgis_make_line(self->locator->host, postgis, self->srid, 2, (const double *) points,
							 count);
	line = postgis_transform(postgis, line, postgis->geometry, srid, &failure);
	if (failure)
		ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION),
				errmsg("edges cannot be transformed from SRID %d to SRID %d to read the terrain",
					   self->srid, srid),
				errdetail_internal("%s", failure->message),
				errhint("Check the SRIDs of the edges and the terrain."));
	postgis_read(postgis, line, postgis->geometry, &self->shape);
	for (int32 i = 0; i < count; i++)
		result[i] = (Xy){shape_point(&self->shape, i)[0], shape_point(&self->shape, i)[1]};
	MemoryContextSwitchTo(caller);
	MemoryContextReset(self->scratch);
}

/*
 * Longitudes are counted from the first point's, so a network across 180 degrees has a
 * narrow box.
 */
static void
measure_box(Slopes *self, const Metric *metrics, int count)
{
	double first = metric_point(metrics, 0)[0];

	self->box[0] = self->box[1] = EMPTY_RANGE;
	for (const Metric *metric = metrics; metric < metrics + count; metric++)
		for (Vertex v = 0; v < metric->count; v++)
		{
			const double *point = metric_point(metric, v);

			host_tick(self->locator->host, v);
			range_add(&self->box[0],
					  self->map.spheroid ? first + remainder(point[0] - first, 360) : point[0]);
			range_add(&self->box[1], point[1]);
		}
}

static void
find_box(void *finder, int32 srid, Xy *low, Xy *high)
{
	Slopes *self = finder;
	Xy outline[4 * SIDE_POINTS];
	Xy moved[4 * SIDE_POINTS];
	Range x = EMPTY_RANGE;
	Range y = EMPTY_RANGE;
	double margin;

	for (int i = 0; i < 4 * SIDE_POINTS; i++)
	{
		int side = i / SIDE_POINTS;
		double along = (double) (i % SIDE_POINTS) / (SIDE_POINTS - 1);

		outline[i] =
			(Xy){self->box[0].low + range_width(self->box[0]) * (side < 2 ? along : side - 2),
				 self->box[1].low + range_width(self->box[1]) * (side < 2 ? side : along)};
		if (self->map.spheroid)
			outline[i].x = remainder(outline[i].x, 360);
	}
	transform(self, outline, 4 * SIDE_POINTS, srid, moved);
	for (int i = 0; i < 4 * SIDE_POINTS; i++)
	{
		range_add(&x, moved[i].x);
		range_add(&y, moved[i].y);
	}
	margin = BOX_MARGIN * greater(range_width(x), range_width(y));
	*low = (Xy){x.low - margin, y.low - margin};
	*high = (Xy){x.high + margin, y.high + margin};
}

/* The ends of the equal parts of a line.  Returns the length of a part. */
static double
divide_line(const Slopes *self, const double *points, int32 count, int parts, Xy *ends)
{
	size_t stride = self->metric->stride;
	double length = 0;
	double before = 0; /* the length up to the step at hand */
	int32 to = 1;

	for (int32 i = 1; i < count; i++)
	{
		host_tick(self->locator->host, i);
		length += space_distance(&self->map, points + (i - 1) * stride, points + i * stride);
	}
	for (int end = 0; end <= parts;)
	{
		const double *from = points + (to - 1) * stride;
		double step = space_distance(&self->map, from, from + stride);
		double along = length * end / parts - before;
		double point[2];

		host_tick(self->locator->host, to);
		if (along > step && to + 1 < count)
		{
			before += step;
			to++;
			continue;
		}
		space_interpolate(&self->map, from, from + stride, step > 0 ? lesser(1, along / step) : 0,
						  point);
		ends[end++] = (Xy){point[0], point[1]};
	}
	return length / parts;
}

/* The metres in a unit of the network, between two of its points, given also in degrees. */
static double
unit_between(const Slopes *self, const Xy *points, const Xy *degrees)
{
	double units = space_distance(&self->map, &points[0].x, &points[1].x);

	return units > 0
			   ? space_distance(&(Space){2, &self->earth}, &degrees[0].x, &degrees[1].x) / units
			   : 1;
}

/* The slope of the steepest of up to PARTS equal parts of a line. */
static double
steepest_part(Slopes *self, const double *points, int32 count, int parts)
{
	Xy ends[PARTS + 1];
	Xy on_terrain[PARTS + 1];
	Xy degrees[PARTS + 1];
	double part = divide_line(self, points, count, parts, ends);
	double slope = 0;
	double last = 0;

	if (self->terrain.count == 0)
		return NAN;
	transform(self, ends, parts + 1, self->terrain_srid, on_terrain);
	if (isnan(self->unit))
		transform(self, ends, parts + 1, DEFAULT_GEOGRAPHY_SRID, degrees);
	for (int end = 0; end <= parts; end++)
	{
		double height = terrain_height(&self->terrain, on_terrain[end]);

		if (isnan(height))
			return NAN;
		if (end > 0 && part > 0)
			slope = greater(slope, fabs(height - last) / part /
									   (isnan(self->unit)
											? unit_between(self, ends + end - 1, degrees + end - 1)
											: self->unit));
		last = height;
	}
	return slope;
}

double
slopes_measure(Slopes *self, const double *points, int32 count)
{
	return steepest_part(self, points, count, PARTS);
}

double
slopes_measure_deck(Slopes *self, const double *points, int32 count)
{
	size_t stride = self->metric->stride;
	double ends[2 * RTREE_MAX_DIM];

	memcpy(ends, points, stride * sizeof(double));
	memcpy(ends + stride, points + (count - 1) * stride, stride * sizeof(double));
	return steepest_part(self, ends, 2, 1);
}

Slopes *
slopes_read(Locator *locator, const char *source, const Metric *metrics, int count)
{
	Host *host = locator->host;
	Slopes *self = host_new(host, Slopes, 1);

	*self = (Slopes){locator,
					 metrics,
					 locator->edges->drawing.srid,
					 {2, metrics->space.spheroid},
					 .scratch = AllocSetContextCreate(host->context, "doap slopes",
													  ALLOCSET_DEFAULT_SIZES),
					 .shape = {host}};
	if (self->srid == 0 && self->map.spheroid)
		self->srid = DEFAULT_GEOGRAPHY_SRID;
	if (self->srid == 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("terrain needs edges that have an SRID"),
				errhint("Give the edges the SRID that they are in."));
	self->unit = self->map.spheroid ? 1 : postgis_metres_per_unit(locator->postgis, self->srid);
	geod_init(&self->earth, 6378137, 1 / 298.257223563);
	measure_box(self, metrics, count);
	self->terrain = terrain_read(locator, source, find_box, self, &self->terrain_srid);
	return self;
}
