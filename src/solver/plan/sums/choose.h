/*
 * choose.h
 *	  Chooses the model that suits a question.
 */
#ifndef DOAP_CHOOSE_H
#define DOAP_CHOOSE_H

#include "solver/plan/sums/sum_model.h"

typedef enum ModelKind
{
	MODEL_UNCHOSEN,
	MODEL_NEAREST,
	MODEL_HUBS,
	MODEL_MATRIX,
	MODEL_TILES
} ModelKind;

/*
 * A model of a kind, which is chosen if it has not been.  A search keeps to one kind, as its queue
 * counts the model's stages.  A model that outlives its graph is made in the host.  This refuses a
 * question that is too large for any.
 */
extern SumModel *sum_model_choose(Host *host, const Planning *plan, Graph *graph, KdTree *ends,
								  ModelKind *kind);

#endif
