/*
 * choose.h
 *	  Chooses the model that suits a question.
 */
#ifndef DOAP_CHOOSE_H
#define DOAP_CHOOSE_H

#include "solver/plan/sums/sum_model.h"

/* The model that should be quickest.  If none can answer, the plan is refused. */
extern SumModel *sum_model_choose(const Planning *plan, Graph *graph, KdTree *ends);

#endif
