/*
 * places.h
 *	  Weighted places and trips, in any order, as a demand.
 */
#ifndef DOAP_PLACES_H
#define DOAP_PLACES_H

#include "solver/network/demand.h"

/* A place uses only the first vertex.  Weights are above zero. */
typedef struct Weighted
{
	Vertex vertices[2];
	double weight;
} Weighted;

/* Places at one vertex become one, whose weight does not depend on their order. */
extern Places places_merge(Host *host, const Weighted *places, int32_t count);

extern Demand demand_of_trips(Host *host, const Weighted *trips, int32_t count);

/*
 * Here a place's second vertex is the number of its purpose, or for an origin ALL_PURPOSES.  The
 * purposes get their destinations, of which each must have some.
 */
extern Demand demand_of_purposes(Host *host, Purpose *purposes, int32_t npurposes,
								 const Weighted *const places[2], const int32_t counts[2]);

/* Which of a demand's origins is at a vertex, with some purpose if it has any.  One must be. */
extern int32_t demand_find_origin(const Demand *demand, Vertex vertex, int32_t purpose);

/* Which of the places is at a vertex.  One must be. */
extern int32_t places_find(const Places *places, Vertex vertex);

#endif
