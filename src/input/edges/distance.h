/*
 * distance.h
 *	  A user's SQL function as the metric.
 */
#ifndef DOAP_DISTANCE_H
#define DOAP_DISTANCE_H

#include "base/metric.h"

/* Raise an error unless the function has the right signature and the user may call it. */
extern void distance_check(Oid function);

/* ids gives each vertex's argument to a checked function. */
extern Oracle *distance_oracle(Host *host, Oid function, const int64 *ids);

#endif
