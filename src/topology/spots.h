/*
 * spots.h
 *	  The distinct points of lines that have no ids, and how the lines use them.
 */
#ifndef DOAP_SPOTS_H
#define DOAP_SPOTS_H

#include "topology/rows.h"

/* A stretch longer than this many tolerances, whose ends are joined, is a loop that was meant. */
#define SWALLOWED_SPAN 4

typedef struct Spot
{
	int32_t ends;	/* of lines */
	int32_t passes; /* by their other points */
} Spot;

typedef struct Spots
{
	Metric metric;
	Spot *spots;
	int32_t *spot_of; /* by point of the rows */
	int32_t *leader;  /* by spot: the one that gives its vertex a position */
} Spots;

/*
 * Each spot is its own leader at first.  Unless they are to be snapped, copies of a
 * line may each count among the ends.
 */
extern Spots spots_find(const Rows *rows, bool to_snap);
extern void spots_free(Host *host, Spots *spots);

/*
 * Give vertices that are within the tolerance one leader, and join ends to the
 * lines that pass as close.  That may add points to the rows.  Returns true if
 * any end has moved.
 */
extern bool spots_snap(Spots *spots, Rows *rows, double tolerance);

static inline bool
spot_is_vertex(const Spot *spot)
{
	return spot->ends > 0 || spot->passes > 1;
}

#endif
