/*
 * metric.h
 *	  Straight-line distances: Euclidean, geodesic, or from the user's function.
 */
#ifndef DOAP_METRIC_H
#define DOAP_METRIC_H

#include <geodesic.h>
#include <math.h>

#include "base/host.h"

/* Vertices are numbered from 0.  The user's names for them are their ids. */
typedef int32_t Vertex;

#define NO_VERTEX (-1)

/* No coordinate, and no line's length, may pass this: the square must stay finite. */
#define MAX_MAGNITUDE 1e150

#define DEGREE (3.14159265358979323846 / 180) /* in radians */

typedef struct Range
{
	double low;
	double high;
} Range;

#define EMPTY_RANGE ((Range){INFINITY, -INFINITY})

static inline Range
range_hull(Range a, Range b)
{
	return (Range){a.low < b.low ? a.low : b.low, a.high > b.high ? a.high : b.high};
}

static inline void
range_add(Range *range, double value)
{
	*range = range_hull(*range, (Range){value, value});
}

static inline double
range_width(Range range)
{
	return range.high - range.low;
}

/* Where points lie. */
typedef struct Space
{
	int dim;							  /* coordinates that count; 0 if there are none */
	const struct geod_geodesic *spheroid; /* if set, they are longitude, latitude, height */
} Space;

/* A metric that is known only by asking. */
typedef struct Oracle Oracle;

struct Oracle
{
	/* Finite and not negative. */
	double (*distance)(Oracle *oracle, Vertex u, Vertex v);

	/* Going from u to v by way of via is shorter than going straight.  Does not return. */
	void (*breach)(Oracle *oracle, Vertex u, Vertex via, Vertex v);
};

/* The vertices of a problem, and how far apart they are. */
typedef struct Metric
{
	Vertex count;
	const int64_t *ids; /* NULL: they count from 1 */
	Space space;
	int stride; /* doubles from one point to the next */
	const double *coords;
	Oracle *oracle; /* if set, takes the place of the coordinates */
} Metric;

extern double space_distance_general(const Space *space, const double *a, const double *b);

static inline double
space_distance(const Space *space, const double *a, const double *b)
{
	if (space->dim == 2 && space->spheroid == NULL)
		return sqrt((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]));
	return space_distance_general(space, a, b);
}

/* The point so far along the straight line or geodesic from a to b.  Exact at 0 and 1. */
extern void space_interpolate(const Space *space, const double *a, const double *b, double share,
							  double *point);

/* A point as metric_flatten gives it, and how many coordinates that has. */
extern void space_flatten(const Space *space, const double *point, double *flat);

static inline int
space_flat_dim(const Space *space)
{
	return space->dim + (space->spheroid != NULL);
}

/* The most that the geodesic between two flattened points strays from their chord. */
extern double space_bulge(const Space *space, const double *a, const double *b);

/* Order points by their first coordinate, then their second, and so on. */
static inline int
point_compare(const double *a, const double *b, int dim)
{
	for (int axis = 0; axis < dim; axis++)
		if (a[axis] != b[axis])
			return a[axis] < b[axis] ? -1 : 1;
	return 0;
}

static inline int64_t
metric_id(const Metric *metric, Vertex vertex)
{
	return metric->ids ? metric->ids[vertex] : (int64_t) vertex + 1;
}

static inline const double *
metric_point(const Metric *metric, Vertex vertex)
{
	return metric->coords + (size_t) vertex * metric->stride;
}

static inline double
metric_distance(const Metric *metric, Vertex u, Vertex v)
{
	if (metric->oracle)
		return u == v ? 0 : metric->oracle->distance(metric->oracle, u, v);
	return space_distance(&metric->space, metric_point(metric, u), metric_point(metric, v));
}

/* By how much distances may be off, beyond their last bits.  Geodesics are good to nanometres. */
static inline double
metric_error(const Metric *metric)
{
	return metric->space.spheroid ? 1e-14 * metric->space.spheroid->a : 0;
}

/* Does one distance cost far more than a few multiplications? */
static inline bool
metric_is_dear(const Metric *metric)
{
	return metric->oracle || metric->space.spheroid || metric->space.dim > 16;
}

/* As metric_distance, for loops whose own polls are too far apart for a dear metric. */
static inline double
metric_distance_polled(Host *host, const Metric *metric, Vertex u, Vertex v)
{
	if (metric_is_dear(metric))
		host_poll(host);
	return metric_distance(metric, u, v);
}

/* Does a straight distance pass the length of a detour by more than rounding? */
static inline bool
breaks_triangle(double straight, double detour)
{
	return straight > detour * (1 + 1e-6);
}

/*
 * The distance of each vertex from the first, visiting all in order.  The last
 * is not below MAX_MAGNITUDE if a coordinate is NaN or infinite.
 */
extern double *metric_along(Host *host, const Metric *metric);

/* Replace each of count lengths by the sum up to it, with the rounding of metric_along. */
extern void accumulate(Host *host, double *lengths, int32_t count);

/*
 * The points in a Euclidean space where none is farther from another than in
 * the metric, save for metric_error.  For a spheroid these are geocentric.
 */
extern Metric metric_flatten(Host *host, const Metric *metric);

/*
 * The oracle's distance between the ends of this walk exceeds the walk.  Report
 * the triangle most to blame.
 */
extern void metric_blame(const Metric *metric, const Vertex *walk, int32_t count);

#endif
