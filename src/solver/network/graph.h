/*
 * graph.h
 *	  A network laid out for shortest paths.
 *
 * The graph numbers the vertices anew, by position and then id.  That keeps
 * neighbours close in memory, and makes all that is computed on it independent
 * of the order and direction of the network's edges.
 */
#ifndef DOAP_GRAPH_H
#define DOAP_GRAPH_H

#include "solver/network/arcs.h"
#include "solver/problem.h"

typedef struct Graph
{
	Host *host;
	Metric metric;
	Vertex *original;	/* the network's number for each vertex */
	Vertex *renumbered; /* and the reverse */
	int32_t nedges;		/* the network's */
	bool directed;
	Adjacency *ways[2]; /* by Direction; the same unless directed */

	/* If set, distances come from this: sooner, and with other rounding. */
	struct Hierarchy *hierarchy;

	struct Map *maps;
	size_t nmaps;
	size_t maps_capacity;
	int64_t clock;
} Graph;

/* Unlike the rest of the solver this takes any edges: loops, and connected or not. */
extern Graph *graph_create(Host *host, const Network *network);

/* The lists of some arcs, each vertex's in the order given.  BACKWARD turns them round. */
extern Adjacency *adjacency_of_arcs(Host *host, Vertex nvertices, const NewArc *arcs, int32_t count,
									Direction direction);

/* A graph with the same vertices and more arcs.  Unless it is directed, each needs its reverse. */
extern Graph *graph_with_arcs(Host *host, const Graph *graph, const NewArc *arcs, int32_t count);

/* Give back the arcs of such a graph, before its host ends. */
extern void graph_free_arcs(Graph *graph, const Graph *base);

/* A shortcut of the network, or NO_SHORTCUT, in the graph's numbers. */
static inline Shortcut
graph_shortcut(const Graph *graph, Shortcut shortcut)
{
	if (shortcut.u != NO_VERTEX)
	{
		shortcut.u = graph->renumbered[shortcut.u];
		shortcut.v = graph->renumbered[shortcut.v];
	}
	return shortcut;
}

/* Some distinct vertices of the network in the graph's numbers, ascending. */
extern Vertex *graph_vertices(const Graph *graph, const Vertex *vertices, int32_t count);

/* Fill in the distance of every vertex from the nearest source, or to it. */
extern void graph_distances(Graph *graph, Direction direction, const Vertex *sources, int32_t count,
							double *distance);

/* The same for one source, valid until released.  The last few released are kept for reuse. */
extern const double *graph_map(Graph *graph, Direction direction, Vertex source);
extern void graph_release(Graph *graph, const double *map);

/*
 * The *count arcs of a shortest route from the source of a map to target, which
 * it must reach.  A backward map gives the route reversed.  If the map has many
 * sources, pass NO_VERTEX.
 */
extern Arc *graph_route(Graph *graph, Direction direction, const double *map, Vertex source,
						Vertex target, int32_t *count);

#endif
