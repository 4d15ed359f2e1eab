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
} Drawing;

/* Two or more packed points of two or more dimensions. */
typedef struct Polyline
{
	int dim;
	size_t count;
	size_t capacity;
	double *coords;
} Polyline;

/* The line from a vertex along some edges, following their shapes. */
extern Polyline drawing_trace(Host *host, const Drawing *drawing, Vertex from, const int32_t *edges,
							  int32_t count);

#endif
