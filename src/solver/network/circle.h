/*
 * circle.h
 *	  Wraps a network with one long cycle onto a circle, so that no distance grows.
 */
#ifndef DOAP_CIRCLE_H
#define DOAP_CIRCLE_H

#include "solver/network/demand.h"
#include "solver/network/graph.h"

typedef struct Circle
{
	double perimeter;
	double *places; /* by vertex */
	bool *is_stop;	/* by vertex: trips start there; NULL if they do everywhere */
	double *stops;	/* if the cycle has one lane, the places of its own such vertices, ascending */
	int32_t nstops;
} Circle;

/*
 * The longest of the shortest ways round from some points on a trip, or NULL if too
 * short to help.  The graph must be undirected, and trips must run between any
 * two of the places, which are all vertices if that is NULL.
 */
extern Circle *circle_find(Graph *graph, const Places *places, Trip trip);

#endif
