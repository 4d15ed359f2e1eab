/*
 * diameter.h
 *	  The longest trip in a graph, with or without a shortcut.
 */
#ifndef DOAP_DIAMETER_H
#define DOAP_DIAMETER_H

#include "solver/network/graph.h"

/* What has been learnt about a graph's distances.  It serves every shortcut. */
typedef struct DiameterSearch DiameterSearch;

/* The graph must have two vertices or more. */
extern DiameterSearch *diameter_search_create(Graph *graph);

/* Vertices go by the graph's numbers.  shortcut may be NO_SHORTCUT. */
extern Trip diameter_search_run(DiameterSearch *search, Shortcut shortcut);

#endif
