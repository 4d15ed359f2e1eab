/*
 * metric.c
 *	  Distances, and their sums along a line.
 */
#include "solver/metric.h"

#include "solver/util.h"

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

Metric
metric_flatten(Host *host, const Metric *metric)
{
	const struct geod_geodesic *spheroid = metric->space.spheroid;
	Metric flat = *metric;
	double *coords;
	double eccentricity2;

	if (spheroid == NULL)
		return flat;

	/* A chord is no longer than its geodesic.  Height is one more axis, as in the metric. */
	flat.space = (Space){.dim = metric->space.dim + 1};
	flat.stride = flat.space.dim;
	flat.coords = coords = host_alloc(host, metric->count, flat.stride * sizeof(double));
	eccentricity2 = spheroid->f * (2 - spheroid->f);
	for (Vertex v = 0; v < metric->count; v++, coords += flat.stride)
	{
		const double *point = metric_point(metric, v);
		double longitude = point[0] * DEGREE;
		double latitude = point[1] * DEGREE;
		double sine = sin(latitude);
		double normal = spheroid->a / sqrt(1 - eccentricity2 * sine * sine);

		host_tick(host, v);
		coords[0] = normal * cos(latitude) * cos(longitude);
		coords[1] = normal * cos(latitude) * sin(longitude);
		coords[2] = normal * (1 - eccentricity2) * sine;
		if (flat.stride == 4)
			coords[3] = point[2];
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
