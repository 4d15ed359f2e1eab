/*
 * metric.c
 *	  Distances, and their sums along a line.
 */
#include "base/metric.h"

#include "base/util.h"

/*
 * Sums restart every so many terms and are added to the total so far.  Their
 * error then stays far below the tolerance for ties on the longest lines, and
 * a block of lengths is still in the cache when it is summed.
 */
#define SUM_BLOCK 1024

double
space_distance_general(const Space *space, const double *a, const double *b)
{
	double squares = 0;

	if (space->spheroid)
	{
		double length;

		geod_inverse(space->spheroid, a[1], a[0], b[1], b[0], &length, NULL, NULL);
		return space->dim == 2 ? length : sqrt(length * length + (a[2] - b[2]) * (a[2] - b[2]));
	}
	for (int axis = 0; axis < space->dim; axis++)
		squares += (a[axis] - b[axis]) * (a[axis] - b[axis]);
	return sqrt(squares);
}

/* The count steps between points of a packed plane line.  The compiler vectorises this. */
static void
plane_steps(const double *restrict xy, double *restrict lengths, size_t count)
{
	for (size_t i = 0; i < count; i++)
	{
		double dx = xy[2 * i] - xy[2 * i + 2];
		double dy = xy[2 * i + 1] - xy[2 * i + 3];

		lengths[i] = sqrt(dx * dx + dy * dy);
	}
}

static void
sum_block(double *lengths, int32_t count, double before)
{
	double sum = 0;

	for (int32_t i = 0; i < count; i++)
	{
		sum += lengths[i];
		lengths[i] = before + sum;
	}
}

void
accumulate(Host *host, double *lengths, int32_t count)
{
	for (int32_t done = 0, block; done < count; done += block)
	{
		block = count - done < SUM_BLOCK ? count - done : SUM_BLOCK;
		sum_block(lengths + done, block, done > 0 ? lengths[done - 1] : 0);
		host_poll(host);
	}
}

double *
metric_along(Host *host, const Metric *metric)
{
	double *along = host_new(host, double, metric->count);
	int32_t steps = metric->count - 1;
	bool plane = metric->space.dim == 2 && metric->stride == 2 && !metric_is_dear(metric);

	along[0] = 0;
	for (int32_t done = 0, block; done < steps; done += block)
	{
		double *lengths = along + done + 1;

		block = steps - done < SUM_BLOCK ? steps - done : SUM_BLOCK;
		if (plane)
			plane_steps(metric_point(metric, done), lengths, block);
		else
			for (int32_t i = 0; i < block; i++)
				lengths[i] = metric_distance_polled(host, metric, done + i, done + i + 1);
		sum_block(lengths, block, along[done]);
		host_poll(host);
	}
	return along;
}

void
space_interpolate(const Space *space, const double *a, const double *b, double share, double *point)
{
	for (int axis = 0; axis < space->dim; axis++)
		point[axis] = share == 1 ? b[axis] : a[axis] + share * (b[axis] - a[axis]);
	if (space->spheroid && share > 0 && share < 1)
	{
		struct geod_geodesicline line;

		geod_inverseline(&line, space->spheroid, a[1], a[0], b[1], b[0], 0);
		geod_position(&line, share * line.s13, &point[1], &point[0], NULL);
	}
}

/* A chord is no longer than its geodesic.  Height is one more axis, as in the metric. */
void
space_flatten(const Space *space, const double *point, double *flat)
{
	const struct geod_geodesic *spheroid = space->spheroid;
	double eccentricity2;
	double sine;
	double normal;

	if (spheroid == NULL)
	{
		memcpy(flat, point, space->dim * sizeof(double));
		return;
	}
	eccentricity2 = spheroid->f * (2 - spheroid->f);
	sine = sin(point[1] * DEGREE);
	normal = spheroid->a / sqrt(1 - eccentricity2 * sine * sine);
	flat[0] = normal * cos(point[1] * DEGREE) * cos(point[0] * DEGREE);
	flat[1] = normal * cos(point[1] * DEGREE) * sin(point[0] * DEGREE);
	flat[2] = normal * (1 - eccentricity2) * sine;
	if (space->dim == 3)
		flat[3] = point[2];
}

/* On a sphere, an arc strays from its chord by at most chord^2 / 4 R.  A half circle does so. */
double
space_bulge(const Space *space, const double *a, const double *b)
{
	const struct geod_geodesic *spheroid = space->spheroid;
	double chord;

	if (spheroid == NULL)
		return 0;
	chord = space_distance(&(Space){.dim = 3}, a, b);
	return chord * chord / (4 * spheroid->b * (1 - spheroid->f)) + 1e-13 * spheroid->a;
}

Metric
metric_flatten(Host *host, const Metric *metric)
{
	Metric flat = *metric;
	double *coords;

	if (metric->space.spheroid == NULL)
		return flat;
	flat.space = (Space){.dim = space_flat_dim(&metric->space)};
	flat.stride = flat.space.dim;
	flat.coords = coords = host_alloc(host, metric->count, flat.stride * sizeof(double));
	for (Vertex v = 0; v < metric->count; v++, coords += flat.stride)
	{
		host_tick(host, v);
		space_flatten(&metric->space, metric_point(metric, v), coords);
	}
	return flat;
}

void
metric_blame(const Metric *metric, const Vertex *walk, int32_t count)
{
	double worst = -INFINITY;
	double previous = metric_distance(metric, walk[0], walk[1]);
	int32_t at = count - 1;

	for (int32_t i = 2; i < count; i++)
	{
		double straight = metric_distance(metric, walk[0], walk[i]);
		double excess = straight - previous - metric_distance(metric, walk[i - 1], walk[i]);

		if (excess > worst)
		{
			worst = excess;
			at = i;
		}
		previous = straight;
	}
	metric->oracle->breach(metric->oracle, walk[0], walk[at - 1], walk[at]);
}
