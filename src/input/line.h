/*
 * line.h
 *	  The argument of the line functions, as a path.
 */
#ifndef DOAP_LINE_H
#define DOAP_LINE_H

#include "input/postgis.h"
#include "topology/drawing.h"

typedef struct Line
{
	Path path;
	int32 srid;
} Line;

/* Read a geometry, geography, text or float8[].  False if it has no points. */
extern bool line_read(Host *host, Postgis *postgis, Datum value, Oid type, Line *line);

/* The vertex that users know by this number, which must exist. */
extern Vertex line_vertex(const Line *line, int64 number);

/* Raise an error if the price of shortcuts breaks the paper's assumption. */
extern void line_check_published(const Request *request);

extern Drawing line_as_drawing(Host *host, const Line *line);

#endif
