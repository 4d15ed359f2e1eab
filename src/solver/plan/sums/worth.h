/*
 * worth.h
 *	  Which routes toward some vertices could still be of account, once their costs have changed.
 */
#ifndef DOAP_WORTH_H
#define DOAP_WORTH_H

#include "solver/network/spread.h"
#include "solver/plan/sums/counting.h"

/* A hub's map, as it tells what a route is worth. */
typedef struct Worth
{
	const double *costs; /* the greater of those before a change and after it */
	double ceiling;		 /* no route that costs more counts */
	const double *least; /* what a route to each vertex must cost; NULL if that is not known */
} Worth;

/* The most that a route to a vertex may cost, and be of any account. */
static inline double
worth_at(const Worth *self, Vertex vertex)
{
	return lesser(lesser(self->costs[vertex], self->ceiling) * (1 + 1000 * ROUNDING), DBL_MAX);
}

/*
 * From all that a spread has reached, go toward the hub along every route that could improve one
 * of those.  That leaves at each vertex the negative of the most that a route to it may cost.
 */
extern void worth_spread_back(const Worth *self, Spread *spread, const Adjacency *toward_hub);

#endif
