/*
 * slopes.h
 *	  How steep a link is.
 */
#ifndef DOAP_SLOPES_H
#define DOAP_SLOPES_H

#include "input/plans/locator.h"
#include "solver/filter.h"

typedef struct Slopes Slopes;

/*
 * Read a terrain, for lines among the points of some metrics.  The first is that of
 * the links' ends.
 */
extern Slopes *slopes_read(Locator *locator, const char *source, const Metric *metrics, int count,
						   double max_slope);

/* A filter for straight links that are no steeper than max_slope.  NULL if that is infinite. */
extern Filter *slopes_filter(Slopes *self);

/*
 * The rise over the run of the steepest of eight equal parts of a line, which has
 * count > 1 points like those of the metrics.  NaN if some point has no height.
 */
extern double slopes_measure(Slopes *self, const double *points, int32 count);

/* An unknown slope is not too steep, nor is one that passes the limit only by rounding. */
static inline bool
is_too_steep(double slope, double max_slope)
{
	return slope > max_slope * (1 + TIE_TOLERANCE);
}

#endif
