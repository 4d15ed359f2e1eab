/*
 * rows.h
 *	  The rows of an edge table, checked one by one and kept as plain arrays.
 */
#ifndef DOAP_ROWS_H
#define DOAP_ROWS_H

#include "build/drawing.h"
#include "input/columns.h"

/* Vertices and edges are counted in 32 bits, and each edge may bring two vertices. */
#define MAX_ROWS 1000000000

/* What names a row in messages: its id, the offset of that in Rows.names, or its number. */
typedef int64 Label;

/* An edge that is present.  With no source and target, one part of its geometry. */
typedef struct Row
{
	int64 source;
	int64 target;
	double cost;   /* infinite if it is to be the oracle's distance, or less if reverse_cost is */
	double length; /* NaN if it has no geometry */
	Label label;
} Row;

typedef struct Rows
{
	Host *host;
	const EdgeColumns *columns; /* the reader's */
	bool has_ids;
	bool has_costs;	   /* any cost is other than a length */
	bool has_own_cost; /* there is a cost column */
	bool keeps_shapes;
	bool text_labels;
	double tolerance;
	bool snapped; /* tolerance has moved some ends */

	/* From the first geometry; dim is 0 until then. */
	Space space;
	struct geod_geodesic spheroid;
	int32 srid;
	Row first_placed;

	int64 seen;	   /* all rows */
	int64 skipped; /* those with neither ids nor geometry */
	double total_cost;

	int32 count;
	size_t capacity;
	Row *rows;
	double *ends;  /* each row's first and last point */
	Piece *pieces; /* each row's shape, if keeps_shapes */

	size_t npoints;
	size_t points_capacity;
	double *points;
	double *steps; /* with no ids, the length from the point before */

	size_t names_size;
	size_t names_capacity;
	char *names;
} Rows;

/* What reading needs from row to row.  One reader can fill many Rows. */
typedef struct RowReader
{
	Postgis *postgis;
	EdgeColumns columns;
	Shape shape;
} RowReader;

extern void row_reader_init(RowReader *reader, Host *host, Postgis *postgis,
							const EdgeColumns *columns);
extern void rows_init(Rows *rows, Host *host, const EdgeColumns *columns, bool keep_shapes);

/* Make room for this many rows in all. */
extern void rows_reserve(Rows *rows, size_t capacity);

/* Empty the rows, keeping only their points and names.  Detaching leaves the rest to a copy. */
extern void rows_free(Rows *rows);
extern void rows_detach(Rows *rows);

/* Raise an error if there are more than MAX_ROWS edges or points. */
extern void rows_check_size(size_t count);

/* Check a row and add its edges.  May leave garbage in the current memory context. */
extern void row_read(RowReader *reader, Rows *rows, const Datum *values, const bool *nulls);

/* Add an edge from first to last, which are NULL if it has no geometry. */
extern void rows_append(Rows *rows, Row row, const double *first, const double *last, Piece piece);

/* "edge 7", or "row 3 (from 5 to 6)": a parallel plan or a group numbers rows as they come. */
extern const char *rows_name(const Rows *rows, const Row *row);

/* The condition that keeps only rows with a geometry, for hints. */
extern const char *rows_if_drawn(const Rows *rows);

static inline bool
row_is_placed(const Row *row)
{
	return !isnan(row->length);
}

/* A row's first point (end 0) or last (end 1). */
static inline const double *
rows_end(const Rows *rows, int32 row, int end)
{
	return rows->ends + (2 * (size_t) row + end) * rows->space.dim;
}

#endif
