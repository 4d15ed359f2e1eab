/*
 * positions.h
 *	  Where the vertices are, going by the ends of their edges.
 */
#ifndef DOAP_POSITIONS_H
#define DOAP_POSITIONS_H

#include "topology/rows.h"
#include "topology/symptoms.h"

/* Ends that lie over 1% of their edge's length from their vertex, and the worst of them. */
typedef struct Strays
{
	int64_t count;
	int32_t row;
	Vertex vertex;
	double gap;
	bool vertical; /* the gap is mostly one of height */
	Jump jump;	   /* if so, and one of the two heights seems to stand for no data */
} Strays;

/*
 * Set the coordinates of a network that has one edge for each row; they are NaN
 * for a vertex that no edge places.  Returns true if every edge has a geometry
 * that runs exactly between its source and its target.
 */
extern bool positions_find(Host *host, const Rows *rows, Network *network, Strays *strays);

#endif
