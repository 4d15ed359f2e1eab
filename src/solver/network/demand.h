/*
 * demand.h
 *	  Which trips count.
 */
#ifndef DOAP_DEMAND_H
#define DOAP_DEMAND_H

#include "base/metric.h"

typedef enum DemandKind
{
	DEMAND_PAIRS,	/* from every origin to every destination, weighing their product */
	DEMAND_NEAREST, /* from every origin to its nearest destination */
	DEMAND_LISTED
} DemandKind;

/* The two sides of a trip.  Each is also the Direction of the search from its places. */
typedef enum Side
{
	ORIGINS,
	DESTINATIONS
} Side;

/* Distinct vertices in ascending order, with weights above zero. */
typedef struct Places
{
	int32_t count;
	Vertex *vertices;
	double *weights; /* for listed trips, the sum of those that start or end there */
} Places;

typedef struct ListedTrip
{
	int32_t places[2]; /* by Side */
	double weight;
} ListedTrip;

typedef struct Demand
{
	DemandKind kind;
	Places places[2]; /* by Side; neither is empty */
	bool same;		  /* they are pairs, and the two are one */

	/* Listed trips are distinct and in order.  Those from origin i start at first_trip[i]. */
	int32_t ntrips;
	ListedTrip *trips;
	int32_t *first_trip;
} Demand;

/* What the weights of some places add up to. */
static inline double
places_weight(Host *host, const Places *places)
{
	double weight = 0;

	for (int32_t i = 0; i < places->count; i++)
	{
		host_tick(host, i);
		weight += places->weights[i];
	}
	return weight;
}

/* The side from whose places it is least work to search.  Listed trips go by their origins. */
static inline Side
smaller_side(const Demand *demand)
{
	return demand->kind == DEMAND_PAIRS &&
				   demand->places[DESTINATIONS].count < demand->places[ORIGINS].count
			   ? DESTINATIONS
			   : ORIGINS;
}

#endif
