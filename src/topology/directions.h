/*
 * directions.h
 *	  Places the vertices of edges that are drawn either way, but otherwise agree exactly.
 */
#ifndef DOAP_DIRECTIONS_H
#define DOAP_DIRECTIONS_H

#include "topology/rows.h"

/*
 * The network has one edge for each row.  Loops and rows with no line are
 * ignored.  Returns false, with coords undefined, unless each of the others
 * can be seen to run exactly between the positions of its vertices.
 */
extern bool directions_resolve(Host *host, const Rows *rows, const Network *network,
							   double *coords);

#endif
