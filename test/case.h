/*
 * case.h
 *	  Small random problems, and their check against brute force.
 */
#ifndef DOAP_TEST_CASE_H
#define DOAP_TEST_CASE_H

#include "check.h"
#include "solver/problem.h"

#define MAX_VERTICES 160
#define MAX_EDGES (3 * MAX_VERTICES)
#define MAX_DIM 5
#define MAX_CANDIDATES 24

typedef enum Family
{
	FAMILY_PATH,
	FAMILY_TREE,
	FAMILY_NETWORK,
	FAMILY_RING
} Family;

typedef struct Case
{
	Oracle oracle; /* the Manhattan metric, for a tree with no coordinates */
	Family family;
	Network network; /* a path's too, with its edges in order */
	Request request;
	int dim;
	struct geod_geodesic spheroid;
	int64_t ids[MAX_VERTICES];
	double coords[MAX_VERTICES * MAX_DIM];
	Edge edges[MAX_EDGES];
	Shortcut candidates[MAX_CANDIDATES];
} Case;

/* Make a case of up to so many vertices. */
extern void case_generate(Case *problem, Dice *dice, Family family, int max_vertices);

/* The same case with its vertices and edges in another order and direction. */
extern void case_shuffle(Case *copy, const Case *problem, Dice *dice);

extern void case_print(const Case *problem);

/* Check every mode and method that fits.  Returns what went wrong, or NULL. */
extern const char *case_check(const Case *problem, Dice *dice);

#endif
