/*
 * savings.h
 *	  By how much a link lowers today's cost between its own two ends.
 */
#ifndef DOAP_SAVINGS_H
#define DOAP_SAVINGS_H

#include "solver/plan/plan.h"

typedef struct Savings Savings;

extern Savings *savings_create(const Graph *graph, double least, double detour);

/*
 * A filter for the links that save at least that much, and whose ends are at least detour times
 * their price apart today.  NULL if it would allow all.
 */
extern Filter *savings_filter(Savings *savings);

/*
 * The greater saving of the two directions.  It is infinite if one has no route, and
 * never negative.
 */
extern double savings_of(Savings *savings, const Shortcut *link);

#endif
