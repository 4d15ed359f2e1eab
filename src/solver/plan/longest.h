/*
 * longest.h
 *	  Scores links by the longest trip.
 */
#ifndef DOAP_LONGEST_H
#define DOAP_LONGEST_H

#include "solver/plan/scorer.h"

/* It is for one graph, and lives in that one's host. */
extern Scorer *longest_scorer(const Planning *plan, Graph *graph, KdTree *ends);

#endif
