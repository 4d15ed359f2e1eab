/*
 * orientation.h
 *	  Which side of a line a point is on, with no error in the sign.
 */
#ifndef DOAP_ORIENTATION_H
#define DOAP_ORIENTATION_H

#include <math.h>

typedef struct Xy
{
	double x;
	double y;
} Xy;

static inline Xy
xy_minus(Xy a, Xy b)
{
	return (Xy){a.x - b.x, a.y - b.y};
}

static inline double
xy_cross(Xy a, Xy b)
{
	return a.x * b.y - a.y * b.x;
}

static inline double
xy_dot(Xy a, Xy b)
{
	return a.x * b.x + a.y * b.y;
}

extern double orientation_exact(Xy a, Xy b, Xy c);

/*
 * Twice the area of a triangle: above zero if c is left of the line from a to b, and
 * zero only if on it.
 */
static inline double
orientation(Xy a, Xy b, Xy c)
{
	double left = (b.x - a.x) * (c.y - a.y);
	double right = (b.y - a.y) * (c.x - a.x);

	/* Shewchuk's bound on the rounding, a little loosened. */
	if (fabs(left - right) > 4e-16 * (fabs(left) + fabs(right)))
		return left - right;
	return orientation_exact(a, b, c);
}

#endif
