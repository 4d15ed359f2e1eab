/*
 * noding.h
 *	  Gives source and target to lines that have none.
 */
#ifndef DOAP_NODING_H
#define DOAP_NODING_H

#include "topology/rows.h"

/* What a tolerance has done. */
typedef struct Snapping
{
	bool moved;		  /* some ends are not where they were drawn */
	double swallowed; /* the share of all length in short lines whose two ends became one vertex */
} Snapping;

/*
 * Replace the rows by their stretches between vertices.  These are the ends of
 * the lines and the points that lines share, numbered from 1 in (x, y) order.
 */
extern Snapping rows_node(Rows *rows, double tolerance);

#endif
