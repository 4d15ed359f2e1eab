/*
 * chart.c
 *	  A plane on which links are straight.
 */
#include "solver/barriers/chart.h"

#include "base/util.h"

/* The margin around the links, as a share of their box. */
#define MARGIN 1e-3

/* A vector in the chart's axes.  It projects to (x / z, y / z). */
typedef struct Ray
{
	double x;
	double y;
	double z;
} Ray;

static void
unit_vector(const double *point, double *vector)
{
	vector[0] = cos(point[1] * DEGREE) * cos(point[0] * DEGREE);
	vector[1] = cos(point[1] * DEGREE) * sin(point[0] * DEGREE);
	vector[2] = sin(point[1] * DEGREE);
}

static Ray
ray_along(const Chart *chart, const double *vector)
{
	double along[3];

	for (int i = 0; i < 3; i++)
		along[i] = chart->axes[i][0] * vector[0] + chart->axes[i][1] * vector[1] +
				   chart->axes[i][2] * vector[2];
	return (Ray){along[0], along[1], along[2]};
}

static Ray
ray_to(const Chart *chart, const double *point)
{
	double vector[3];

	unit_vector(point, vector);
	return ray_along(chart, vector);
}

Xy
chart_point(const Chart *chart, const double *point)
{
	Ray ray;

	if (!chart->gnomonic)
		return (Xy){point[0], point[1]};
	ray = ray_to(chart, point);
	return (Xy){ray.x / ray.z, ray.y / ray.z};
}

/* On a gnomonic chart, this is the angle between the two points' rays. */
double
chart_distance(const Chart *chart, Xy a, Xy b)
{
	Xy step = xy_minus(b, a);
	double turn = xy_cross(a, step);

	if (!chart->gnomonic)
		return sqrt(xy_dot(step, step));
	return atan2(sqrt(xy_dot(step, step) + turn * turn), 1 + xy_dot(a, b));
}

/*
 * The normal at a point of a spheroid is a linear function of that point.  So all of a
 * geocentric box projects to within the hull of its corners.
 */
bool
chart_box(const Chart *chart, const Space *space, const Range *box, Xy *low, Xy *high)
{
	Range x = chart->gnomonic ? EMPTY_RANGE : box[0];
	Range y = chart->gnomonic ? EMPTY_RANGE : box[1];

	for (int corner = 0; corner < 8 && chart->gnomonic; corner++)
	{
		double normal[3];
		Ray ray;

		for (int axis = 0; axis < 3; axis++)
			normal[axis] = corner >> axis & 1 ? box[axis].high + 1e-6 : box[axis].low - 1e-6;
		normal[2] /= (1 - space->spheroid->f) * (1 - space->spheroid->f);
		ray = ray_along(chart, normal);
		if (ray.z <= 0)
			return false;
		range_add(&x, ray.x / ray.z);
		range_add(&y, ray.y / ray.z);
	}
	*low = (Xy){x.low, y.low};
	*high = (Xy){x.high, y.high};
	return true;
}

/* Centre the chart on the middle of the points' box in space. */
static void
choose_axes(Host *host, const Metric *metrics, int count, Chart *chart)
{
	Range box[3] = {EMPTY_RANGE, EMPTY_RANGE, EMPTY_RANGE};
	double middle[3];
	double longitude;
	double latitude;

	for (const Metric *metric = metrics; metric < metrics + count; metric++)
		for (Vertex v = 0; v < metric->count; v++)
		{
			host_tick(host, v);
			unit_vector(metric_point(metric, v), middle);
			for (int i = 0; i < 3; i++)
				range_add(&box[i], middle[i]);
		}
	for (int i = 0; i < 3; i++)
		middle[i] = box[i].low + box[i].high;
	longitude = atan2(middle[1], middle[0]) / DEGREE;
	latitude = atan2(middle[2], hypot(middle[0], middle[1])) / DEGREE;
	unit_vector((double[]){longitude + 90, 0}, chart->axes[0]);
	unit_vector((double[]){longitude, latitude + 90}, chart->axes[1]);
	unit_vector((double[]){longitude, latitude}, chart->axes[2]);
}

bool
chart_create(Host *host, const Metric *metrics, int count, Chart *chart)
{
	Range x = EMPTY_RANGE;
	Range y = EMPTY_RANGE;
	double margin;

	*chart = (Chart){metrics->space.spheroid != NULL};
	if (chart->gnomonic)
		choose_axes(host, metrics, count, chart);
	for (const Metric *metric = metrics; metric < metrics + count; metric++)
		for (Vertex v = 0; v < metric->count; v++)
		{
			const double *point = metric_point(metric, v);
			Ray ray = chart->gnomonic ? ray_to(chart, point) : (Ray){point[0], point[1], 1};

			host_tick(host, v);
			if (ray.z < cos(CHART_RADIUS * DEGREE))
				return false;
			range_add(&x, ray.x / ray.z);
			range_add(&y, ray.y / ray.z);
		}
	margin =
		MARGIN * greater(range_width(x), range_width(y)) + 1e-9 * (1 + fabs(x.low) + fabs(y.low));
	chart->low = (Xy){x.low - margin, y.low - margin};
	chart->high = (Xy){x.high + margin, y.high + margin};
	return true;
}

/* How far a ray is on the inner side of the great circle along one side of the box. */
static double
inside_by(const Chart *chart, int side, Ray ray)
{
	const double by[] = {ray.x - chart->low.x * ray.z, chart->high.x * ray.z - ray.x,
						 ray.y - chart->low.y * ray.z, chart->high.y * ray.z - ray.y};

	return by[side];
}

/* One step of Sutherland and Hodgman's clipping.  Frees the rays, and returns new ones. */
static Ray *
clip(Host *host, const Chart *chart, int side, Ray *rays, size_t *count, bool ring)
{
	Ray *kept = host_new(host, Ray, 2 * *count + 1);
	size_t nkept = 0;

	for (size_t i = 0; i < *count; i++)
	{
		Ray from = rays[i > 0 ? i - 1 : 0];
		Ray to = rays[i];
		double before = inside_by(chart, side, from);
		double after = inside_by(chart, side, to);

		host_tick(host, (int64_t) i);
		if ((before < 0) != (after < 0))
		{
			double share = before / (before - after);

			kept[nkept++] =
				(Ray){from.x + share * (to.x - from.x), from.y + share * (to.y - from.y),
					  from.z + share * (to.z - from.z)};
		}
		if (after >= 0)
			kept[nkept++] = to;
	}
	if (ring && nkept > 0)
		kept[nkept++] = kept[0];
	host_free(host, rays);
	*count = nkept;
	return kept;
}

/* The far side of the earth has no place on the chart, so what goes there is clipped. */
static void
trace_clipped(const Chart *chart, const double *coords, int stride, size_t count, bool ring,
			  Trace *trace)
{
	Ray *rays = host_new(trace->host, Ray, count + 1);

	for (size_t i = 0; i < count + ring; i++)
	{
		host_tick(trace->host, (int64_t) i);
		rays[i] = ray_to(chart, coords + i % count * stride);
	}
	count += ring;
	for (int side = 0; side < 4; side++)
		rays = clip(trace->host, chart, side, rays, &count, ring);
	RESERVE(trace->host, trace->points, trace->capacity, trace->count + count);
	for (size_t i = 0; i < count; i++)
	{
		host_tick(trace->host, (int64_t) i);
		if (rays[i].z > 0)
			trace->points[trace->count++] = (Xy){rays[i].x / rays[i].z, rays[i].y / rays[i].z};
	}
	host_free(trace->host, rays);
}

void
chart_trace(const Chart *chart, const double *coords, int stride, int32_t count, bool ring,
			Trace *trace)
{
	RESERVE(trace->host, trace->points, trace->capacity, trace->count + count);
	for (int32_t i = 0; i < count; i++)
	{
		const double *point = coords + (size_t) i * stride;
		Ray ray = chart->gnomonic ? ray_to(chart, point) : (Ray){point[0], point[1], 1};

		host_tick(trace->host, i);
		if (ray.z < 0.1)
		{
			trace_clipped(chart, coords, stride, count, ring, trace);
			return;
		}
		trace->points[trace->count + i] = (Xy){ray.x / ray.z, ray.y / ray.z};
	}
	trace->count += count;
}
