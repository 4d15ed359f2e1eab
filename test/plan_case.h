/*
 * plan_case.h
 *	  Small random plans with any mix of options, and what brute force makes of them.
 */
#ifndef DOAP_TEST_PLAN_CASE_H
#define DOAP_TEST_PLAN_CASE_H

#include <setjmp.h>

#include "check.h"
#include "solver/plan/plan.h"
#include "topology/subdivision.h"

#define MAX_NODES 64
#define MAX_LINKS (MAX_NODES * MAX_NODES / 2)

typedef double Matrix[MAX_NODES][MAX_NODES];

typedef struct PlanCase
{
	Planning plan;
	bool may_close_edges; /* set by the caller: some edges cannot be used today */
	jmp_buf refused;
	Trip no_route;
	int no_route_purpose;
	struct geod_geodesic spheroid;
	Drawing whole;
	Subdivision subdivision;

	/* By the graph's numbers. */
	int count;
	Matrix distances;
	int nlinks;
	Shortcut links[MAX_LINKS]; /* all that are allowed */
	double gains[MAX_LINKS];
	double before;
	double weight; /* by which the objective is multiplied to give a gain */
	double noise;  /* in a gain */
} PlanCase;

/*
 * A network of up to so many vertices, with shapes, loops, islands and one-way edges.
 * Returns its lengths.
 */
extern double *plan_case_network(Host *host, Dice *dice, int max_vertices, PlanCase *problem);

/* For each edge of that network, whether it is through_only. */
extern bool *plan_case_tunnels(Host *host, Dice *dice, const PlanCase *problem);

/* A point among that network's, on a grid if whole is set. */
extern void plan_case_point(const PlanCase *problem, Dice *dice, bool whole, double *point);

/* If it returns false, some trip has no route. */
extern bool plan_case_generate(Host *host, Dice *dice, int max_vertices, PlanCase *problem);

/* Turn the costs of arcs into distances, by Floyd and Warshall's algorithm. */
extern void plan_case_close(int count, Matrix distances);

/* All distances with some links, from the edges. */
extern void plan_case_rebuild(const PlanCase *problem, const Shortcut *links, int count,
							  Matrix distances);

/* The least of a row of distances, among some places. */
extern double plan_case_nearest(const Places *destinations, const double *from);

/* Does an origin of a demand with purposes travel for one of them? */
extern bool plan_case_travels(const Demand *demand, int origin, int purpose);

/* The objective over the trips of one origin, or of all if that is negative. */
extern double plan_case_figure(const PlanCase *problem, Matrix distances, int origin);

/* By how much a link lowers the cost between its ends. */
extern double plan_case_saving(const PlanCase *problem, const Shortcut *link);

/* What some links gain together. */
extern double plan_case_gain(const PlanCase *problem, const Shortcut *links, int count);

#endif
