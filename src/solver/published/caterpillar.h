/*
 * caterpillar.h
 *	  Corollary 1: the diameter of a path or a caterpillar with one shortcut.
 */
#ifndef DOAP_CATERPILLAR_H
#define DOAP_CATERPILLAR_H

#include "solver/problem.h"

/* A path with one leg at each vertex.  The legs at its ends complete a longest path. */
typedef struct Caterpillar
{
	Host *host;
	int32_t count;
	const double *along; /* the paper's D */
	const double *leg;	 /* NULL for a path */
	int32_t *window;	 /* scratch */
} Caterpillar;

/* The paper's four distances, grouped by what they do as l moves away from k. */
typedef struct Parts
{
	double rising;	/* max(S, O) */
	double falling; /* max(E, U) */
} Parts;

extern Caterpillar caterpillar_create(Host *host, int32_t count, const double *along,
									  const double *leg);

/* For the shortcut from k to l > k, in O(n). */
extern Parts caterpillar_parts(const Caterpillar *body, int32_t k, int32_t l, double price);

/* The paper's M(k, l). */
static inline double
caterpillar_diameter(const Caterpillar *body, int32_t k, int32_t l, double price)
{
	Parts parts = caterpillar_parts(body, k, l, price);

	return fmax(parts.rising, parts.falling);
}

/* The answer that a shortcut makes, which is none unless it gains. */
static inline Answer
answer_with(Shortcut shortcut, double diameter, double before)
{
	if (shortcut.u == NO_VERTEX || diameter >= before || diameter > gain_threshold(before))
		return (Answer){true, NO_SHORTCUT, before, before};
	return (Answer){true, shortcut, diameter, before};
}

#endif
