/*
 * purpose_table.h
 *	  The table trips, where it lists purposes.
 */
#ifndef DOAP_PURPOSE_TABLE_H
#define DOAP_PURPOSE_TABLE_H

#include "input/plans/locator.h"
#include "solver/plan/plan.h"

/* What a name stands for, if it is not the number of a purpose that counts. */
#define LEFT_OUT_PURPOSE (-2) /* it has the weight 0 */
#define UNLISTED_PURPOSE (-3)

typedef struct Purposes
{
	Names names;	/* of all that are listed */
	int32 *numbers; /* by name */

	/* Those that count, in the order of their names.  They have no destinations yet. */
	int32 count;
	Purpose *all;
	int32 *name_of;
} Purposes;

/* Is it a table of purposes, and not one of single trips?  This does not run the query. */
extern bool trips_are_purposes(const char *source);

/* horizon is the option, or NaN if it was left out.  At least one purpose counts. */
extern Purposes purposes_read(Locator *locator, const char *source, Objective objective,
							  double horizon);

/* The purpose in a column of the row at hand, which must have one. */
extern int32 purposes_find(const Purposes *purposes, const Table *table, const Column *column);

static inline const char *
purpose_name(const Purposes *purposes, int32 number)
{
	return names_text(&purposes->names, purposes->name_of[number]);
}

#endif
