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

#include "solver/problem.h"

/* One direction of an edge. */
typedef struct Arc
{
	Vertex to;
	int32_t edge;
	double cost;
} Arc;

typedef struct Graph
{
	Host *host;
	Metric metric;
	Vertex *original;	/* the network's number for each vertex */
	Vertex *renumbered; /* and the reverse */
	uint32_t *first;	/* the arcs from v are first[v] .. first[v + 1] - 1 */
	Arc *arcs;
	struct Frontier *frontier; /* dijkstra.c's */
	struct Map *maps;
	size_t nmaps;
	size_t maps_capacity;
	int64_t clock;
} Graph;

extern Graph *graph_create(Host *host, const Network *network);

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

/* Fill in the distance of every vertex from source; infinity if it is cut off. */
extern void graph_dijkstra(Graph *graph, Vertex source, double *distance);

/* The same distances, valid until released.  The last few released are kept for reuse. */
extern const double *graph_map(Graph *graph, Vertex source);
extern void graph_release(Graph *graph, const double *map);

/* The *count arcs of a shortest route from source to target, given the distances from source. */
extern Arc *graph_route(Graph *graph, const double *map, Vertex source, Vertex target,
						int32_t *count);

#endif
