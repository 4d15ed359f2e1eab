/*
 * scheme_search.h
 *	  Finds and scores single schemes, whatever the objective.
 */
#ifndef DOAP_SCHEME_SEARCH_H
#define DOAP_SCHEME_SEARCH_H

#include "solver/plan/scorer.h"

typedef struct SchemeSearch SchemeSearch;

/* The plan must have works.  This refuses one that has too many schemes. */
extern SchemeSearch *scheme_search_create(Host *host, const Planning *plan);

/*
 * From now on, answer for a graph that has this layout.  Call it before all that follows.
 * changes has the arcs by which it differs from the last.
 */
extern void scheme_search_build(SchemeSearch *self, Graph *graph, const Layout *layout,
								const NewArcs *changes);

/*
 * The outlay of a scheme is the price of its works that are not done.  One that is found gains what
 * the plan's rules ask, and has none of the rivals, which go by work and may be NULL.
 */
extern Scored scheme_search_find(SchemeSearch *self, const LinkQuery *query, const bool *rivals);
extern Scored scheme_search_score(SchemeSearch *self, Scheme scheme);

/* Those works, in a new array. */
extern Scheme scheme_search_left(SchemeSearch *self, Scheme scheme);

extern double scheme_search_figure(SchemeSearch *self);

/* See families_cover. */
extern Scheme scheme_search_cover(SchemeSearch *self, const bool *allowed, const bool *wanted);

#endif
