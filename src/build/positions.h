/*
 * positions.h
 *	  Where the vertices are, going by the ends of their edges.
 */
#ifndef DOAP_POSITIONS_H
#define DOAP_POSITIONS_H

#include "build/topology.h"

/*
 * Set the coordinates of a network that has one edge for each row; they are NaN
 * for a vertex that no edge places.  Returns true if every edge has a geometry
 * that runs exactly from its source to its target.
 */
extern bool positions_find(Host *host, const Rows *rows, Network *network);

/* Raise an error if a vertex has no position. */
extern void positions_require(const Topology *topology);

#endif
