/*
 * legs.h
 *	  The shortest straight way from a place to the network that no barrier stops.
 */
#ifndef DOAP_LEGS_H
#define DOAP_LEGS_H

#include "topology/subdivision.h"

typedef struct Legs Legs;

/*
 * The barriers may be NULL.  Otherwise their chart must hold all places, and the
 * shapes of the streets.
 */
extern Legs *legs_create(Subdivision *subdivision, Barriers *barriers);

/*
 * Of each street's nearest point to a place, the nearest that is within a distance and whose
 * leg is clear.  Polygons that hold the place do not count.  If there is none, it has no segment.
 */
extern Foot legs_find(Legs *self, const double *place, double max_distance);

#endif
