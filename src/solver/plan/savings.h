/*
 * savings.h
 *	  By how much a link lowers today's cost between its own two ends.
 */
#ifndef DOAP_SAVINGS_H
#define DOAP_SAVINGS_H

#include "solver/plan/plan.h"

typedef struct Savings Savings;

extern Savings *savings_create(const Graph *graph, double least);

/* A filter for the links that save at least that much.  NULL if that is 0. */
extern Filter *savings_filter(Savings *savings);

/*
 * The greater saving of the two directions.  It is infinite if one has no route, and
 * never negative.
 */
extern double savings_of(Savings *savings, const Shortcut *link);

#endif
