/*
 * edge_table.h
 *	  The rows of an edge table as they have been read, and what messages call them.
 */
#ifndef DOAP_EDGE_TABLE_H
#define DOAP_EDGE_TABLE_H

#include "input/columns.h"
#include "input/edges/ids.h"
#include "topology/names.h"
#include "topology/rows.h"

/* No price of building may pass this, so that its products with lengths and gains stay finite. */
#define MAX_BUILD_COST 1e50

#define NO_KIND (-1)

/* A row of the table that has a build cost. */
typedef struct WorkRow
{
	int32 work; /* the number of its name */
	int32 kind;
	double build_cost;
	double new_costs[2]; /* forward and back; infinite for no change, and NaN for its length */
	double length;		 /* of all its parts */
} WorkRow;

/* A row of the table, and how its work came by its name. */
typedef struct NamedRow
{
	int64 label;
	int32 work_row; /* as a Row has it */
	bool by_id;		/* for want of a work */
} NamedRow;

/* The rows that share a work with an earlier one by their ids, or by a work of NaN. */
typedef struct Namesakes
{
	int64 count;
	int32 name; /* of the first two */
	NamedRow rows[2];
} Namesakes;

/* Start from a zeroed one with the hosts of its names set. */
typedef struct WorkRows
{
	WorkRow *rows;
	size_t count;
	size_t capacity;
	Names works;
	Names kinds;
	NamedRow *firsts; /* the first row of each name */
	size_t firsts_capacity;
	Namesakes namesakes;
} WorkRows;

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

/* Labels up to this much above the least integer are row numbers. */
#define NUMBERED_ROWS (INT64CONST(1) << 48)

static inline bool
label_is_row_number(int64 label)
{
	return label < PG_INT64_MIN + NUMBERED_ROWS;
}

extern void edge_rows_init(EdgeRows *table, Host *host, const EdgeColumns *columns,
						   bool keep_shapes);

/* "edge 7", or "row 3 (from 5 to 6)": a parallel plan or a group numbers rows as they come. */
extern const char *edge_rows_name(const EdgeRows *table, const Row *row);

/* The same with no ends, and one end. */
extern const char *edge_rows_label(const EdgeRows *table, int64 label);
extern const char *edge_rows_end(const EdgeRows *table, int64 end);

/* The condition that keeps only rows with a geometry, for hints. */
extern const char *edge_rows_if_drawn(const EdgeRows *table);

#endif
