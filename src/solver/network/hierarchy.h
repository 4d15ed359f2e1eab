/*
 * hierarchy.h
 *	  A partial contraction hierarchy, for distances to all vertices.
 *
 * Vertices of low degree are contracted until a small core is left.  A search
 * then goes up the hierarchy and through the core only, and one linear sweep
 * down gives the rest, as in PHAST.
 */
#ifndef DOAP_HIERARCHY_H
#define DOAP_HIERARCHY_H

#include "solver/network/graph.h"

/* No chain of arcs leads up through more contracted vertices than this. */
#define HIERARCHY_MAX_DEPTH 160

/* So its distances are sums of few terms, and good to far within this share. */
#define HIERARCHY_ROUNDING 1e-12

typedef struct Hierarchy
{
	int32_t ncontracted;
	Vertex *order; /* in which they were contracted */
	bool *in_core;

	/* By Direction: the arcs up from each contracted vertex, and those within the core. */
	Adjacency *up[2];

	/* The same arcs of the contracted vertices, listed by their place in order. */
	Adjacency *sweep[2];
} Hierarchy;

/* Contract vertices while they have up to so many neighbours. */
extern Hierarchy *hierarchy_create(const Graph *graph, int max_degree);

/* As graph_distances. */
extern void hierarchy_distances(const Hierarchy *hierarchy, Direction direction,
								const Vertex *sources, int32_t count, double *distance);

#endif
