/*
 * edge_rows.h
 *	  Reads and checks the rows of an edge table, one by one.
 */
#ifndef DOAP_EDGE_ROWS_H
#define DOAP_EDGE_ROWS_H

#include "input/edges/edge_table.h"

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

/* Check a row and add its edges.  May leave garbage in the current memory context. */
extern void edge_rows_read(RowReader *reader, EdgeRows *table, const Datum *values,
						   const bool *nulls);

#endif
