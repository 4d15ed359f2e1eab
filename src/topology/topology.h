/*
 * topology.h
 *	  Numbered vertices, loops, parallel edges, islands and cycles.
 */
#ifndef DOAP_TOPOLOGY_H
#define DOAP_TOPOLOGY_H

#include "topology/components.h"

/* A network whose edges can be traced to their rows. */
typedef struct Topology
{
	Host *host;
	const Rows *rows;
	Network *network;
	int32_t *row_of; /* by edge; NULL while they are the same */
} Topology;

static inline int32_t
topology_row(const Topology *topology, int32_t edge)
{
	return topology->row_of ? topology->row_of[edge] : edge;
}

/*
 * A network with one edge for each row, and no positions yet.  If ids is set,
 * it gives the id that each source or target stands for.
 */
extern Network topology_number(Host *host, const Rows *rows, const int64_t *ids);

/* Drop self-loops, and all but the cheapest of parallel edges. */
extern void topology_drop_parallels(Topology *topology);

/* Keep only the first component.  Vertices that are left out keep their ids, after the others. */
extern void topology_keep_largest(Topology *topology, const Components *components);

/* The first edge that closes a cycle, of which there must be one. */
extern int32_t topology_find_cycle(const Topology *topology);

/* The shapes of the network's edges. */
extern Piece *topology_pieces(const Topology *topology);

#endif
