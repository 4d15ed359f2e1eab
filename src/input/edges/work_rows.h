/*
 * work_rows.h
 *	  The columns of an edge table that say what could be done to its edges.
 */
#ifndef DOAP_WORK_ROWS_H
#define DOAP_WORK_ROWS_H

#include "input/edges/edge_table.h"
#include "topology/topology.h"
#include "topology/upgrades.h"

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

/*
 * Read the work of the table's row at hand, if it has one, and tell the row which it is.  Returns
 * what the row adds at most to the total of all costs, apart from its length.
 */
extern double work_rows_read(EdgeRows *table, Row *row, const Datum *values, const bool *nulls);

/* Call this once the row has become so many parts, which have been measured. */
extern void work_rows_measure(EdgeRows *table, const Row *parts, int32 count, bool is_point);

/* Warn of namesakes, once all rows are read and before their ends are numbered. */
extern void work_rows_warn(const EdgeRows *table);

/* The works of the edges that a network has kept.  Its shapes must have been kept too. */
extern EdgeWorks edge_works_create(const EdgeRows *table, const Topology *topology);

static inline const char *
work_name(const EdgeWorks *works, int32 work)
{
	return names_text(&works->names, works->name_of[work]);
}

#endif
