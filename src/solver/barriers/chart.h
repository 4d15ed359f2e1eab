/*
 * chart.h
 *	  A plane on which links are straight.
 *
 * For a spheroid that is a gnomonic projection of longitude and latitude, on
 * which a straight line is the great circle that PostGIS takes an edge for.
 */
#ifndef DOAP_CHART_H
#define DOAP_CHART_H

#include "base/metric.h"
#include "solver/barriers/orientation.h"

/* A chart holds points up to this many degrees from its centre. */
#define CHART_RADIUS 75

typedef struct Chart
{
	bool gnomonic;
	double axes[3][3]; /* east, north and up at its centre */
	Xy low;			   /* a box that holds every link, with a margin */
	Xy high;
} Chart;

/* Points on a chart.  Start from a zeroed one with its host set. */
typedef struct Trace
{
	Host *host;
	Xy *points;
	size_t count;
	size_t capacity;
} Trace;

/* A chart for links among the points of some metrics.  False if they are too far apart. */
extern bool chart_create(Host *host, const Metric *metrics, int count, Chart *chart);

/* Where one of those points is. */
extern Xy chart_point(const Chart *chart, const double *point);

/* A distance between two points of the chart that is in proportion to the one on the ground. */
extern double chart_distance(const Chart *chart, Xy a, Xy b);

/* The box on the chart around a box of flattened points.  False if it has none. */
extern bool chart_box(const Chart *chart, const Space *space, const Range *box, Xy *low, Xy *high);

/* Add any line or ring.  What lies outside the chart's box may be replaced by the box's sides. */
extern void chart_trace(const Chart *chart, const double *coords, int stride, int32_t count,
						bool ring, Trace *trace);

#endif
