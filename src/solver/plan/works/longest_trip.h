/*
 * longest_trip.h
 *	  Scores works by the longest trip.
 */
#ifndef DOAP_LONGEST_TRIP_H
#define DOAP_LONGEST_TRIP_H

#include "solver/plan/plan.h"

/* Put the cost and the route of a graph's longest trip in a row, whose route is in the host. */
extern void describe_longest_trip(Host *host, const Planning *plan, Graph *graph, PlanRow *row);

#endif
