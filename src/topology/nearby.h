/*
 * nearby.h
 *	  Gathers points that are within a tolerance of each other, in near-linear
 *	  time however they crowd.
 */
#ifndef DOAP_NEARBY_H
#define DOAP_NEARBY_H

#include "base/metric.h"

/* Join the sets of any two of count > 0 vertices that are so close.  Takes over their array. */
extern void nearby_gather(Host *host, const Metric *metric, Vertex *vertices, int32_t count,
						  double tolerance, int32_t *sets);

#endif
