/*
 * antipodes.h
 *	  A long trip from each vertex on one half of a ring, at its true cost, from few maps.
 */
#ifndef DOAP_ANTIPODES_H
#define DOAP_ANTIPODES_H

#include "solver/network/circle.h"

/*
 * The halves lie around the two ends of the longest trip.  If the ring is too wide for
 * so many maps, there are no trips.
 */
extern Trip *antipodal_trips(Graph *graph, const Circle *circle, Trip longest, int64_t maps,
							 int32_t *count);

#endif
