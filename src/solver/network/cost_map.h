/*
 * cost_map.h
 *	  Distances from the nearest of some sources, kept up to date as edges come and go.
 */
#ifndef DOAP_COST_MAP_H
#define DOAP_COST_MAP_H

#include "solver/network/graph.h"
#include "solver/network/heap.h"

typedef struct CostMap
{
	Host *host;
	Direction direction;
	double *costs;
	uint8_t *flags;	 /* by vertex */
	Entries changed; /* the vertices that the last update changed, with their old costs */
	Entries heap;
} CostMap;

extern CostMap cost_map_create(Host *host, Graph *graph, Direction direction, const Vertex *sources,
							   int32_t count);

/*
 * Go over to a graph that differs only in edges between some vertices.  The costs are to the
 * last bit those that a new search would give.
 */
extern void cost_map_update(CostMap *self, const Graph *graph, const Entries *ends);

#endif
