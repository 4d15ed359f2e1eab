/*
 * drawing.h
 *	  A network with what it takes to put it on a map.
 */
#ifndef DOAP_DRAWING_H
#define DOAP_DRAWING_H

#include "solver/problem.h"

/* A run of points in a shared array. */
typedef struct Piece
{
	size_t first;
	int32_t count;
	bool backward; /* they are in the opposite order to the user's */
} Piece;

typedef struct Drawing
{
	Network network;
	int32_t srid;

	/* The shapes of the first npieces edges, drawn either way.  Other edges are straight. */
	int32_t npieces;
	const Piece *pieces;
	const double *points;
	bool oriented; /* each runs from source to target */
} Drawing;

/* Two or more packed points of two or more dimensions. */
typedef struct Polyline
{
	int dim;
	size_t count;
	size_t capacity;
	double *coords;
} Polyline;

/*
 * Draw on along some packed points, leaving out repeats.  A missing or NaN height
 * stays as it was.
 */
extern void polyline_extend(Host *host, Polyline *line, const double *points, int dim, size_t count,
							bool backward);

/* Give a line of one point a second. */
extern void polyline_finish(Polyline *line);

/* Does the shape of an edge run from its target to its source? */
extern bool drawing_runs_backward(const Drawing *drawing, int32_t edge);

/* Draw on along an edge from one of its vertices.  Returns the other. */
extern Vertex drawing_follow(Host *host, const Drawing *drawing, Polyline *line, int32_t edge,
							 Vertex from);

/* The line from a vertex along some edges, following their shapes. */
extern Polyline drawing_trace(Host *host, const Drawing *drawing, Vertex from, const int32_t *edges,
							  int32_t count);

#endif
