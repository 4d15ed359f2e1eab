/*
 * nearest_model.h
 *	  Sums over trips to the nearest destination.
 */
#ifndef DOAP_NEAREST_MODEL_H
#define DOAP_NEAREST_MODEL_H

#include "solver/plan/sums/sum_model.h"

/*
 * A model in which each place of one side makes a single trip, to or from the
 * nearest of some hubs.  side is the side that the hubs are on.
 */
extern SumModel *nearest_model(Host *host, const Planning *plan, Graph *graph, KdTree *ends,
							   Side side, const Vertex *hubs, int32_t nhubs);

#endif
