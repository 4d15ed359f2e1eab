/*
 * sight.h
 *	  Straight links among barriers, ruled out in bulk by how far their ends can see.
 */
#ifndef DOAP_SIGHT_H
#define DOAP_SIGHT_H

#include "solver/barriers/barriers.h"
#include "solver/filter.h"

/* A filter for straight links between the vertices of a metric.  It serves one k-d tree only. */
extern Filter *sight_filter(Barriers *barriers, const Metric *metric, double max_length);

#endif
