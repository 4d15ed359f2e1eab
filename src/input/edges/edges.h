/*
 * edges.h
 *	  An edge table as one connected network.
 *
 * Rows are read and checked here; the files of topology/ then join them at shared
 * points if they have no ids, number and place their vertices, and deal with
 * loops, parallel edges and islands.
 */
#ifndef DOAP_EDGES_H
#define DOAP_EDGES_H

#include "input/edges/edge_rows.h"
#include "input/edges/work_rows.h"

typedef enum EdgeUse
{
	FOR_TREE,
	FOR_NETWORK,
	FOR_DIAMETER,
	FOR_REPORT,
	FOR_GROUP,
	FOR_PLAN,	 /* keeps loops and parallel edges, and allows several components */
	FOR_VERTICES /* keeps every edge and component */
} EdgeUse;

/* The options of a call that bear on how its edges are read. */
typedef struct EdgeOptions
{
	EdgeUse use;
	Positions positions;
	double tolerance;
	bool directed;
	bool largest_component;
	bool with_works;		  /* for a plan, read the columns that say what could be improved */
	bool check_units;		  /* look for costs in other units than the coordinates */
	Oid distance;			  /* InvalidOid if there is none */
	const Request *published; /* if set, the edges must suit the paper at this price */
} EdgeOptions;

typedef struct Edges
{
	Drawing drawing;
	VertexNames names;
	const double *lengths;	  /* FOR_PLAN: by edge, NaN if it has no line */
	const bool *through_only; /* FOR_PLAN: by edge */
	bool with_works;		  /* they were read with their works, whether or not they have any */
	EdgeWorks works;
	const int32 *components; /* FOR_VERTICES: the rank of each vertex's */
	Vertex nids;			 /* the metric's ids go on with those left out by largest_component */
	bool two_way;			 /* there is a reverse_cost */
	double odd_rate;		 /* the median cost per length if it is far from 1, else NaN */
} Edges;

/* Each returns false if there are no edges. */
extern bool edges_read(Host *host, Postgis *postgis, const char *source, const EdgeOptions *options,
					   Edges *edges);
extern bool edges_assemble(Host *host, const EdgeRows *table, const EdgeOptions *options,
						   Edges *edges);

/* Call this if shortcuts are priced at the default cost_per_length. */
extern void edges_warn_of_units(const Edges *edges, EdgeUse use);

/* The vertex with this id, which must exist. */
extern Vertex edges_vertex(Host *host, const Edges *edges, int64 id);

/* A vertex's name, or else its id, in the current memory context. */
extern const char *vertex_id_text(const Edges *edges, Vertex vertex);

#endif
