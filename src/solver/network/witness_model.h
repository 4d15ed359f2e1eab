/*
 * witness_model.h
 *	  The best shortcut for a network with cycles.
 */
#ifndef DOAP_WITNESS_MODEL_H
#define DOAP_WITNESS_MODEL_H

#include "solver/network/demand.h"
#include "solver/network/graph.h"
#include "solver/search.h"

/*
 * A model of the longest trip of a demand, or between any two vertices if that is
 * NULL.  All goes by the graph's numbers.  Shortcuts join the vertices of ends,
 * whose keys are replaced, or are the request's candidates if that is NULL.
 */
extern Model *witness_model_create(Graph *graph, const Demand *demand, KdTree *ends,
								   const Request *request);

/*
 * The *count edges of a trip that the model has measured, with the shortcut as this
 * edge.  The caller frees them.
 */
extern int32_t *witness_route(Model *model, Trip trip, Shortcut shortcut, int32_t edge,
							  int32_t *count);

extern Answer witness_solve(Host *host, const Network *network, const Request *request);

#endif
