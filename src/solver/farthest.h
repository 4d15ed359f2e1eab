/*
 * farthest.h
 *	  The longest trip in a graph, with or without a shortcut.
 */
#ifndef DOAP_FARTHEST_H
#define DOAP_FARTHEST_H

#include "solver/graph.h"

/* What has been learnt about a graph's distances.  It serves every shortcut. */
typedef struct Survey Survey;

/* The graph must have two vertices or more. */
extern Survey *survey_create(Graph *graph);

/* Vertices go by the graph's numbers.  shortcut may be NO_SHORTCUT. */
extern Trip survey_longest_trip(Survey *survey, Shortcut shortcut);

#endif
