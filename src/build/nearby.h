/*
 * nearby.h
 *	  Finds points within a tolerance of each other, in near-linear time however
 *	  they crowd.
 */
#ifndef DOAP_NEARBY_H
#define DOAP_NEARBY_H

#include "solver/metric.h"

/* What a point takes part as.  They are doubles, to serve as a k-d tree's key. */
#define ROLE_TARGET (-1.0)
#define ROLE_NONE 0.0
#define ROLE_SEEKER 1.0

typedef struct NearbyFilter NearbyFilter;

struct NearbyFilter
{
	bool (*allows)(NearbyFilter *filter, Vertex seeker, Vertex target);
};

/* Join the sets of any two seekers within the tolerance.  There must be a seeker. */
extern void nearby_gather(Host *host, const Metric *metric, const double *roles, double tolerance,
						  int32_t *sets);

/*
 * For each point, the nearest allowed target within the tolerance if it is a
 * seeker and has one, else NO_VERTEX.  Seekers must be farther apart than that.
 */
extern Vertex *nearby_targets(Host *host, const Metric *metric, const double *roles,
							  double tolerance, NearbyFilter *filter);

#endif
