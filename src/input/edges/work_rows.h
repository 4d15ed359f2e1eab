/*
 * work_rows.h
 *	  The columns of an edge table that say what could be done to its edges.
 */
#ifndef DOAP_WORK_ROWS_H
#define DOAP_WORK_ROWS_H

#include "input/columns.h"
#include "topology/names.h"
#include "topology/topology.h"
#include "topology/upgrades.h"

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

/* The works of a network's edges.  They are numbered in the order of their names. */
typedef struct EdgeWorks
{
	int32 count;
	double *prices; /* 0 if largest_component has left it no edge */
	int32 nupgrades;
	Upgrade *upgrades;	  /* by work, and then by shape */
	int32 *kinds;		  /* by upgrade */
	int32 *first_upgrade; /* by work, with one more at the end */

	Names names;
	Names kind_names;
	int32 *name_of; /* by work */
	int32 *work_of; /* by name */
} EdgeWorks;

struct EdgeRows;

/*
 * Read the work of the table's row at hand, if it has one, and tell the row which it is.  Returns
 * what the row adds at most to the total of all costs, apart from its length.
 */
extern double work_rows_read(struct EdgeRows *table, Row *row, const Datum *values,
							 const bool *nulls);

/* Call this once the row has become so many parts, which have been measured. */
extern void work_rows_measure(struct EdgeRows *table, const Row *parts, int32 count, bool is_point);

/* Warn of namesakes, once all rows are read and before their ends are numbered. */
extern void work_rows_warn(const struct EdgeRows *table);

/* The works of the edges that a network has kept.  Its shapes must have been kept too. */
extern EdgeWorks edge_works_create(const struct EdgeRows *table, const Topology *topology);

static inline const char *
work_name(const EdgeWorks *works, int32 work)
{
	return names_text(&works->names, works->name_of[work]);
}

#endif
