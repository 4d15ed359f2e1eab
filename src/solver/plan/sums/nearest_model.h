/*
 * nearest_model.h
 *	  Sums over trips to the nearest destination.
 */
#ifndef DOAP_NEAREST_MODEL_H
#define DOAP_NEAREST_MODEL_H

#include "solver/plan/sums/hubs.h"
#include "solver/plan/sums/sum_model.h"

/* A model of the trips of one hub. */
extern SumModel *nearest_model(Host *host, const Planning *plan, Graph *graph, KdTree *ends,
							   Hub hub);

#endif
