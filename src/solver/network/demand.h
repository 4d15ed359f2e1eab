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
	DEMAND_LISTED,
	DEMAND_PURPOSES /* from every origin to the nearest destination of each of its purposes */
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

typedef struct Purpose
{
	double weight;		 /* above zero; a trip weighs this times its origin's */
	double horizon;		 /* infinite if there is none */
	Places destinations; /* those of all purposes follow one another in their arrays */
} Purpose;

#define ALL_PURPOSES (-1)

typedef struct Demand
{
	DemandKind kind;
	Places places[2]; /* by Side; neither is empty */
	bool same;		  /* they are pairs, and the two are one */

	/* Listed trips are distinct and in order.  Those from origin i start at first_trip[i]. */
	int32_t ntrips;
	ListedTrip *trips;
	int32_t *first_trip;

	/*
	 * An origin travels for one purpose, or for ALL_PURPOSES.  Here alone, origins may share a
	 * vertex.  Those that do are in the order of their purposes.
	 */
	int32_t npurposes;
	Purpose *purposes;
	int32_t *purpose_of; /* by origin */
} Demand;

static inline bool
goes_to_nearest(const Demand *demand)
{
	return demand->kind == DEMAND_NEAREST || demand->kind == DEMAND_PURPOSES;
}

/* It is always so if the demand has no purposes. */
static inline bool
origin_has_purpose(const Demand *demand, int32_t origin, int32_t purpose)
{
	return demand->kind != DEMAND_PURPOSES || demand->purpose_of[origin] == ALL_PURPOSES ||
		   demand->purpose_of[origin] == purpose;
}

/* What the weights of the purposes add up to. */
static inline double
purposes_weight(Host *host, const Demand *demand)
{
	double weight = 0;

	for (int32_t i = 0; i < demand->npurposes; i++)
	{
		host_tick(host, i);
		weight += demand->purposes[i].weight;
	}
	return weight;
}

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
