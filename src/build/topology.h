/*
 * topology.h
 *	  Numbered vertices, loops, parallel edges, components and cycles.
 */
#ifndef DOAP_TOPOLOGY_H
#define DOAP_TOPOLOGY_H

#include "build/rows.h"

/* A network whose edges can be traced to their rows. */
typedef struct Topology
{
	Host *host;
	const Rows *rows;
	Network *network;
	int32_t *row_of; /* by edge; NULL while they are the same */
} Topology;

typedef struct Component
{
	int32_t size;
	Vertex least; /* the vertex with the least id */
} Component;

/* Connected components, ranked by size and then by least id. */
typedef struct Components
{
	int32_t count;
	Component *ranked;
	int32_t *rank; /* by vertex */
} Components;

static inline int32_t
topology_row(const Topology *topology, int32_t edge)
{
	return topology->row_of ? topology->row_of[edge] : edge;
}

/* A network with one edge for each row, and no positions yet. */
extern Network topology_number(Host *host, const Rows *rows);

/* Drop self-loops, and all but the cheapest of parallel edges. */
extern void topology_drop_parallels(Topology *topology);

extern Components components_find(Host *host, const Network *network);
extern void components_free(Host *host, Components *components);

/* Keep only the first component.  Vertices that are left out keep their ids, after the others. */
extern void topology_keep_largest(Topology *topology, const Components *components);

/* The first edge that closes a cycle, of which there must be one. */
extern int32_t topology_find_cycle(const Topology *topology);

/* The shapes of the network's edges. */
extern Piece *topology_pieces(const Topology *topology);

#endif
