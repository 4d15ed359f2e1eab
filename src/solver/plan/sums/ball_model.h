/*
 * ball_model.h
 *	  Sums over trips within a short horizon, however many places there are.
 */
#ifndef DOAP_BALL_MODEL_H
#define DOAP_BALL_MODEL_H

#include "solver/plan/sums/sum_model.h"

extern SumModel *ball_model(const Planning *plan, Graph *graph);

/*
 * Does a typical search as far as the horizon reach fewer than so many vertices?
 * Also false if searches from all vertices would take too long.
 */
extern bool balls_are_smaller(const Planning *plan, Graph *graph, double vertices);

/* For each origin, the weighted sum of the values of its trips, divided by its own weight. */
extern const double *ball_origin_totals(SumModel *model);

#endif
