/*
 * matrix_model.h
 *	  Sums over trips among some hundreds of places.
 */
#ifndef DOAP_MATRIX_MODEL_H
#define DOAP_MATRIX_MODEL_H

#include "solver/plan/sums/sum_model.h"

extern SumModel *matrix_model(const Planning *plan, Graph *graph, KdTree *ends);

/* Would the model fit in memory, and finish in reasonable time? */
extern bool matrix_is_feasible(const Planning *plan, const Graph *graph);

#endif
