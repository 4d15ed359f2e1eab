/*
 * topology.h
 *	  Loops, parallel edges, islands and cycles.
 */
#ifndef DOAP_TOPOLOGY_H
#define DOAP_TOPOLOGY_H

#include "input/rows.h"

/* A network whose edges can be traced to their rows. */
typedef struct Topology
{
	Host *host;
	const Rows *rows;
	Network *network;
	int32 *row_of; /* by edge; NULL while they are the same */
} Topology;

static inline int32
topology_row(const Topology *topology, int32 edge)
{
	return topology->row_of ? topology->row_of[edge] : edge;
}

static inline const char *
topology_edge_name(const Topology *topology, int32 edge)
{
	return rows_name(topology->rows, &topology->rows->rows[topology_row(topology, edge)]);
}

/*
 * Drop self-loops and all but the cheapest of parallel edges, make sure of one
 * component, and build the network's tree if it is one.  Vertices that are left
 * out keep their ids, after the others.
 */
extern void topology_simplify(Topology *topology, bool largest_component);

extern void topology_refuse_cycle(const Topology *topology);

#endif
