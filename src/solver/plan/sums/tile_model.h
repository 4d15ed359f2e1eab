/*
 * tile_model.h
 *	  Sums over trips within a horizon, however many places there are.
 */
#ifndef DOAP_TILE_MODEL_H
#define DOAP_TILE_MODEL_H

#include "solver/plan/sums/sum_model.h"

/* Is there a horizon, with fewer vertices than this within it on average, and not too many? */
extern bool horizon_holds_fewer(const Planning *plan, Graph *graph, double vertices);

extern SumModel *tile_model(const Planning *plan, Graph *graph, KdTree *ends);

/* For each place of a side, the sum of its trips' values for each unit of its own weight. */
extern double *tile_totals(SumModel *model, Side side);

#endif
