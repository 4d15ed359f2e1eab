/*
 * hub_model.h
 *	  Sums over trips between a handful of places and any number of others.
 */
#ifndef DOAP_HUB_MODEL_H
#define DOAP_HUB_MODEL_H

#include "solver/plan/sums/sum_model.h"

extern SumModel *hub_model(Host *host, const Planning *plan, Graph *graph, KdTree *ends);

/*
 * How long the model would take, given as the number of places for which the
 * matrix model takes as long.  Infinity if it cannot answer the question.
 */
extern double hub_model_cost(const Planning *plan, const Graph *graph);

#endif
