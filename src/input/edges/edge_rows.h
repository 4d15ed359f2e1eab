/*
 * edge_rows.h
 *	  Reads and checks the rows of an edge table, one by one.
 */
#ifndef DOAP_EDGE_ROWS_H
#define DOAP_EDGE_ROWS_H

#include "input/edges/ids.h"
#include "input/edges/work_rows.h"
#include "topology/rows.h"

/* An edge table's rows, and what messages need to know about them. */
typedef struct EdgeRows
{
	Rows rows;
	Rows absent; /* with no geometry, and a negative cost if that is why */
	WorkRows works;
	Postgis *postgis;
	const EdgeColumns *columns; /* the reader's */
	bool directed;
	bool has_costs;	   /* any cost is other than a length */
	bool has_own_cost; /* there is a cost column */

	/* From the first geometry. */
	struct geod_geodesic spheroid;
	int32 srid;
	Row first_placed;

	/* Once an id is not a plain number, each source and target is the number of a name here. */
	Names names;
	bool named; /* some id is no whole number */

	bool doubts_units;
	Footprint footprint; /* if so */
	Heights heights;

	int64 seen;	   /* all rows */
	int64 skipped; /* those with neither ids nor geometry */
	double total_cost;

	/* A row's label is its id, the offset of that in labels, or its number. */
	bool text_labels;
	size_t labels_size;
	size_t labels_capacity;
	char *labels;
} EdgeRows;

/* What reading needs from row to row.  One reader can fill many tables. */
typedef struct RowReader
{
	Postgis *postgis;
	EdgeColumns columns;
	Shape shape;
	Shape twin;
} RowReader;

extern void row_reader_init(RowReader *reader, Host *host, Postgis *postgis,
							const EdgeColumns *columns);
extern void edge_rows_init(EdgeRows *table, Host *host, const EdgeColumns *columns,
						   bool keep_shapes);

/* Check a row and add its edges.  May leave garbage in the current memory context. */
extern void edge_rows_read(RowReader *reader, EdgeRows *table, const Datum *values,
						   const bool *nulls);

/* "edge 7", or "row 3 (from 5 to 6)": a parallel plan or a group numbers rows as they come. */
extern const char *edge_rows_name(const EdgeRows *table, const Row *row);

/* The same with no ends, and one end. */
extern const char *edge_rows_label(const EdgeRows *table, int64 label);
extern const char *edge_rows_end(const EdgeRows *table, int64 end);

/* The condition that keeps only rows with a geometry, for hints. */
extern const char *edge_rows_if_drawn(const EdgeRows *table);

#endif
