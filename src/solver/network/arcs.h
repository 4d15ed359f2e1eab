/*
 * arcs.h
 *	  Adjacency lists, and shortest paths on them.
 */
#ifndef DOAP_ARCS_H
#define DOAP_ARCS_H

#include "base/metric.h"

/* One direction of an edge. */
typedef struct Arc
{
	Vertex to;
	int32_t edge;
	double cost;
} Arc;

/* An arc that is in no list yet. */
typedef struct NewArc
{
	Vertex from;
	Vertex to;
	int32_t edge;
	double cost;
} NewArc;

typedef struct Adjacency
{
	Host *host;
	Vertex count;
	uint32_t *first; /* the arcs from v are first[v] .. first[v + 1] - 1 */
	Arc *arcs;
	struct Frontier *frontier; /* NULL until the first search */
} Adjacency;

/* Distances are from a source, or backward along the arcs and so to it. */
typedef enum Direction
{
	FORWARD,
	BACKWARD
} Direction;

/* Fill in the distance of every vertex from the nearest source; infinity if it is cut off. */
extern void dijkstra(Adjacency *graph, const Vertex *sources, int32_t count, double *distance);

#endif
