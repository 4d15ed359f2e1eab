/*
 * locator.h
 *	  Brings the geometries of other tables onto a plan's network.
 */
#ifndef DOAP_LOCATOR_H
#define DOAP_LOCATOR_H

#include "common/hashfn.h"
#include "input/edges/lookup.h"
#include "input/query.h"
#include "topology/subdivision.h"

/* Products of two sums of weights, times a cost, must stay finite. */
#define MAX_WEIGHT 1e50

/* What all of a plan's tables share. */
typedef struct Locator
{
	Host *host;
	Postgis *postgis;
	const Edges *edges;
	Lookup lookup;
	Subdivision subdivision;
	double extent; /* across the network */
	double grain;  /* about the distance between neighbouring coordinates that can be written */
	double far;	   /* a point this far from every edge draws a warning */

	/* All that has joined the network so far. */
	Joint *joints;
	size_t njoints;
	size_t capacity;
} Locator;

/* The reading of one table.  A reader starts with this, and sets the sink's two functions. */
typedef struct Table
{
	Sink sink;
	Locator *locator;
	const char *argument;
	Column id;
	Column geom;
	Column join_cost;
	Shape shape;

	/* The row at hand. */
	int64 row;
	const Datum *values;
	const bool *nulls;

	int64 outside;	/* rows that largest_component has left out */
	int64 unlisted; /* rows of a purpose that does not count */
	int64 nfar;
	double farthest;
	const char *farthest_row;
	int64 nunclear; /* ends of lines that lie on several edges */
	const char *unclear_row;
} Table;

extern void locator_init(Locator *locator, Host *host, Postgis *postgis, const Edges *edges);

/* Run the query, and then tell of rows that were left out or lay far away. */
extern void table_read(Table *table, Locator *locator, const char *argument, const char *source);

/* Call this first for each row. */
extern void table_next(Table *table, const Datum *values, const bool *nulls);

/* "row 3 of origins", with its id if it has one. */
extern const char *table_culprit(const Table *table);

/* A copy of some text that lasts as long as the host. */
extern const char *table_keep(const Table *table, const char *text);

/* The row's id as such text, or NULL. */
extern const char *table_id(const Table *table);

/* A hash of such an id, by which rows that are alike in all else are put in order. */
static inline uint64
hash_id(const char *id)
{
	return id ? hash_bytes_extended((const unsigned char *) id, (int) strlen(id), 0) : 0;
}

static inline bool
table_has(const Table *table, const Column *column)
{
	return column->name && !table->nulls[column->index];
}

/* A number that must be there. */
extern double table_number(const Table *table, const Column *column);

/* The same, and it must lie between 0 and most. */
extern double table_amount(const Table *table, const Column *column, double most);

/* A flag, which is false if it is NULL or there is no such column. */
extern bool table_flag(const Table *table, const Column *column);

/*
 * Read the row's geometry, or its centroid, into the shape, in the network's system.
 * False if it has none.
 */
extern bool table_shape(Table *table, bool centroid);

extern _Noreturn void table_refuse_undrawn(const Table *table);

/* For a table of weighted rows that has been read, and of which none counts. */
extern _Noreturn void table_refuse_empty(const Table *table);

/* Raise an error, which names the row, if every edge is through_only. */
extern void table_require_open_edge(const Table *table);

/* Add a joint, and return its number.  For a vertex outside the largest component that is -1. */
extern int32 table_join_vertex(Table *table, Vertex vertex);
extern int32 table_join_point(Table *table, const double *point);

/* The same for an end of the row's line, whose other end has the given joint, or -1. */
extern int32 table_join_end(Table *table, int end, int32 other);

/* The same for the vertex in a column. */
extern int32 table_join_column(Table *table, const Column *column);

#endif
