/*
 * slopes.h
 *	  How steep a link is.
 */
#ifndef DOAP_SLOPES_H
#define DOAP_SLOPES_H

#include "input/plans/locator.h"

typedef struct Slopes Slopes;

/*
 * Read a terrain, for lines among the points of some metrics.  The first is that of
 * the links' ends.
 */
extern Slopes *slopes_read(Locator *locator, const char *source, const Metric *metrics, int count);

/*
 * The rise over the run of the steepest of eight equal parts of a line, which has
 * count > 1 points like those of the metrics.  NaN if some point has no height.
 */
extern double slopes_measure(Slopes *self, const double *points, int32 count);

/* The same for a bridge: the slope of the straight line between the line's ends. */
extern double slopes_measure_deck(Slopes *self, const double *points, int32 count);

/* An unknown slope is not too steep, nor is one that passes the limit only by rounding. */
static inline bool
is_too_steep(double slope, double max_slope)
{
	return slope > max_slope * (1 + TIE_TOLERANCE);
}

#endif
