/*
 * spine.h
 *	  A tree seen as one path with branches hanging from it.
 *
 * docs/algorithms.md derives the formulas.
 */
#ifndef DOAP_SPINE_H
#define DOAP_SPINE_H

#include "solver/problem.h"

typedef struct Spine
{
	int32_t count;
	const double *along; /* D: the cost from the first vertex, the start */
	double length;		 /* L: the cost to the last, the end */

	/* A bare path has none of these arrays. */
	const Vertex *vertex;
	const double *height; /* h: the depth of the deepest branch at each vertex */
	const Vertex *tip;	  /* the end of that branch */
	double tallest;

	/*
	 * Each branch covers the span from D - h to D + h.  The stairs are those
	 * whose span lies within no other's, so both bounds ascend.
	 */
	int32_t nstairs;
	const double *near;
	const double *far;
	const Vertex *stair_tip;
} Spine;

/*
 * The four sums that decide a shortcut of price c between spine vertices k < l,
 * or the limits that they must keep to.  The paper calls them S, E, U and O.
 */
typedef struct Terms
{
	double start;	/* c + D[k] + D[l]: trips from the start */
	double end;		/* c - D[k] - D[l]: trips to the end */
	double through; /* c + D[k] - D[l]: the trip from start to end */
	double cycle;	/* c - D[k] + D[l]: trips around the new cycle */
} Terms;

static inline Terms
terms_of(double price, double left, double right)
{
	return (Terms){price + left + right, price - left - right, price + left - right,
				   price - left + right};
}

static inline Vertex
spine_vertex(const Spine *spine, int32_t at)
{
	return spine->vertex ? spine->vertex[at] : at;
}

extern Spine spine_of_path(const Path *path);

/* Find the stairs of a spine with branches.  All below but spine_cycle_trip need them. */
extern void spine_build_stairs(Host *host, Spine *spine);

/* Set the limits for a target diameter, but for the cycle's, in O(log n). */
extern void spine_limits(const Spine *spine, double target, Terms *limits);

/* The limit on the cycle, in O(n). */
extern double spine_cycle_limit(Host *host, const Spine *spine, double target);

/* The longest trip left by a shortcut that gains, but for those around its cycle.  O(log n). */
extern Trip spine_outer_trip(const Spine *spine, Terms terms);

/* The longest trip between branches from k to l, once closed into a cycle of that cost.  O(n). */
extern Trip spine_cycle_trip(Host *host, const Spine *spine, int32_t k, int32_t l, double cycle);

/* The longest trip left by a shortcut from k to l > k.  The spine must be a longest path. */
extern Trip spine_longest_trip(Host *host, const Spine *spine, int32_t k, int32_t l, double price);

#endif
