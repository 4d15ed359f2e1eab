/*
 * edges.h
 *	  An edge table as one connected network.
 *
 * Rows are read and checked (rows.c); if they have no ids they are joined at
 * shared points (noding.c); their vertices are numbered (idmap.c) and placed
 * (positions.c); and loops, parallel edges and islands are dealt with
 * (topology.c).
 */
#ifndef DOAP_EDGES_H
#define DOAP_EDGES_H

#include "functions/options.h"
#include "input/rows.h"

typedef enum Purpose
{
	FOR_TREE,
	FOR_NETWORK,
	FOR_DIAMETER,
	FOR_REPORT,
	FOR_GROUP
} Purpose;

typedef struct Edges
{
	Drawing drawing;
	Vertex nids;	 /* the metric's ids go on with those left out by largest_component */
	bool two_way;	 /* there is a reverse_cost */
	double odd_rate; /* the median cost per length if it is far from 1, else NaN */
} Edges;

/* Each returns false if there are no edges. */
extern bool edges_read(Host *host, Postgis *postgis, const char *source, const Options *options,
					   Purpose purpose, Edges *edges);
extern bool edges_assemble(Host *host, const Rows *rows, const Options *options, Purpose purpose,
						   Edges *edges);

/* Call this if shortcuts are priced at the default cost_per_length. */
extern void edges_warn_of_units(const Edges *edges, Purpose purpose);

/* The vertex with this id, which must exist. */
extern Vertex edges_vertex(Host *host, const Edges *edges, int64 id);

#endif
