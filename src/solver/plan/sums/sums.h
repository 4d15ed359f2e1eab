/*
 * sums.h
 *	  Scores links by a sum over trips.
 */
#ifndef DOAP_SUMS_H
#define DOAP_SUMS_H

#include "solver/plan/scorer.h"

/* It outlives its graphs.  It is given each in turn, with the arcs that differ. */
extern Scorer *sums_scorer(Host *host, const Planning *plan, KdTree *ends);
extern void sums_build(Scorer *scorer, Graph *graph, const NewArcs *arcs);

#endif
