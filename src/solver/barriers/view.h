/*
 * view.h
 *	  How far a point can see among barriers, in each of some sectors.
 */
#ifndef DOAP_VIEW_H
#define DOAP_VIEW_H

#include "solver/barriers/barriers.h"

#define SECTORS 64

/* Where a box lies, as seen from the origin. */
typedef struct Bearings
{
	int first; /* the sectors that it lies in are count from this, modulo SECTORS */
	int count;
	double square; /* of its distance */
} Bearings;

/* From 0 to SECTORS, rising with the true angle and much cheaper. */
static inline double
pseudo_angle(Xy direction)
{
	double rise = direction.y / (fabs(direction.x) + fabs(direction.y));

	return (direction.x < 0 ? 2 - rise : direction.y < 0 ? 4 + rise : rise) * (SECTORS / 4.0);
}

extern Bearings view_bearings(Xy low, Xy high);

/*
 * The square of a length that no clear link from the eye into a sector passes.  It may
 * be infinite.
 */
extern double view_depth_squared(Barriers *barriers, Xy eye, int sector);

#endif
