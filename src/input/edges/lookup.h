/*
 * lookup.h
 *	  Finds the vertices that another table refers to.
 */
#ifndef DOAP_LOOKUP_H
#define DOAP_LOOKUP_H

#include "input/edges/edges.h"
#include "topology/idmap.h"

typedef struct Lookup
{
	const Edges *edges;
	const char *argument; /* the table's name in messages */
	IdMap ids;
	bool warned;
} Lookup;

extern Lookup lookup_create(Host *host, const Edges *edges, const char *argument);
extern void lookup_free(Lookup *lookup);

/*
 * The vertex in a column of a row, which must exist.  It is beyond the metric's
 * count if largest_component has left it out.
 */
extern Vertex lookup_vertex(Lookup *lookup, const Column *column, const Datum *values,
							const bool *nulls, int64 row);

/* "row 3 of candidates" */
extern const char *row_of_table(int64 row, const char *argument);

#endif
