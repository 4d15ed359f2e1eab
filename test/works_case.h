/*
 * works_case.h
 *	  Small random plans with works, and what brute force makes of them.
 */
#ifndef DOAP_TEST_WORKS_CASE_H
#define DOAP_TEST_WORKS_CASE_H

#include "plan_case.h"
#include "topology/upgrades.h"

#define MAX_WORKS 7
#define MAX_VERTICES 9
#define MAX_EDGES (2 * MAX_VERTICES)
#define MAX_ROWS 4
#define SETS (1 << MAX_WORKS)

/* Routes whose costs are this close may be taken as equal, or not. */
#define SAME_COST 1e-9

/* Bit w stands for work w. */
typedef unsigned WorkSet;

typedef struct WorksCase
{
	PlanCase base;
	int nupgrades;
	Upgrade upgrades[MAX_EDGES];

	/* Where routes tie, any of them will do. */
	bool may_be_scheme[SETS];
	bool must_be_scheme[SETS];
} WorksCase;

/* What has been built.  One more link than there are rows can be tried. */
typedef struct Built
{
	WorkSet done;
	int nlinks;
	Shortcut links[MAX_ROWS + 1];
} Built;

extern void works_case_generate(Host *host, Dice *dice, WorksCase *problem);

/* Give a plan in the plane random rules for its rows. */
extern void works_case_add_rules(Host *host, Dice *dice, Planning *plan);

/* All distances between the vertices of the user's table, with some works done. */
extern void works_case_whole_distances(const WorksCase *problem, WorkSet done, Matrix distances);

/* All distances in the graph, with what has been built. */
extern void works_case_rebuild(const WorksCase *problem, const Built *built, Matrix distances);

/* The objective, with what has been built. */
extern double works_case_figure(const WorksCase *problem, const Built *built);

/* Do the plan's rules allow some new works, or if there are none a link, after earlier rows? */
extern bool works_case_obeys(const WorksCase *problem, const Built *earlier, WorkSet works,
							 const Shortcut *link, double gain);

#endif
