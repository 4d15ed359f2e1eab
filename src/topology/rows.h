/*
 * rows.h
 *	  The edges of a table as plain arrays, before they are joined into a network.
 */
#ifndef DOAP_ROWS_H
#define DOAP_ROWS_H

#include "topology/drawing.h"
#include "topology/shape.h"

/*
 * An edge that is present.  With no source and target, one part of its geometry.
 * The two costs differ only if edges are directed, and infinity then means no
 * way.  Otherwise it means that the cost is to be an oracle's distance.
 */
typedef struct Row
{
	int64_t source;
	int64_t target;
	double cost;
	double reverse_cost;
	double length;	   /* NaN if it has no line */
	int64_t label;	   /* whatever the reader needs to name it in a message */
	bool through_only; /* nothing may join it, and no link may end on it */

	/* For doap_improve. */
	bool may_open[2]; /* a work would open it from its source, and back */
	bool is_turned;	  /* its source and target are the other way round from the table's */
	int32_t work_row; /* whatever the reader needs to find that work, or 0 if it has none */
} Row;

typedef struct Rows
{
	Host *host;
	bool has_ids;
	bool keeps_shapes;
	Space space; /* from rows_set_space; dim is 0 until then */

	int32_t count;
	size_t capacity;
	Row *rows;
	double *ends;  /* each row's first and last point */
	Piece *pieces; /* each row's shape, if keeps_shapes */

	size_t npoints;
	size_t points_capacity;
	double *points;
	double *steps; /* with no ids, the length from the point before */
} Rows;

/* No rows yet.  Without ids, shapes are always kept. */
extern Rows rows_create(Host *host, bool has_ids, bool keep_shapes);

/* Say where the points lie, before the first geometry is added. */
extern void rows_set_space(Rows *rows, Space space);

/* Make room for this many rows in all. */
extern void rows_reserve(Rows *rows, size_t capacity);

/* Empty the rows, keeping only their points.  Detaching leaves the rest to a copy. */
extern void rows_free(Rows *rows);
extern void rows_detach(Rows *rows);

/* Add a point to the shape that is being kept.  step is the length from the point before. */
extern void rows_add_point(Rows *rows, const double *point, double step);

/* Add an edge from first to last.  With no line they are NULL, or the one point that it has. */
extern void rows_append(Rows *rows, Row row, const double *first, const double *last, Piece piece);

/* Add a shape as one edge, and measure it. */
extern void rows_add_line(Rows *rows, Row row, const Shape *shape);

/* Add an edge for each part of a shape.  They share the row's cost by length. */
extern void rows_add_parts(Rows *rows, Row row, const Shape *shape);

static inline bool
row_is_placed(const Row *row)
{
	return !isnan(row->length);
}

/* A row's first point (end 0) or last (end 1).  It starts with NaN if there is none. */
static inline const double *
rows_end(const Rows *rows, int32_t row, int end)
{
	return rows->ends + (2 * (size_t) row + end) * rows->space.dim;
}

#endif
