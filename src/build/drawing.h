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

#endif
