/*
 * noding.h
 *	  Gives source and target to lines that have none.
 */
#ifndef DOAP_NODING_H
#define DOAP_NODING_H

#include "input/rows.h"

/*
 * Replace the rows by their stretches between vertices.  These are the ends of
 * the lines and the points that lines share, numbered from 1 in (x, y) order.
 */
extern void rows_node(Rows *rows);

#endif
