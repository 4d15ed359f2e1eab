/*
 * plan.h
 *	  The planning questions: what they are asked of, and what they give back.
 *
 * docs/planning.md says what each promises.  All goes by the graph's numbers.
 */
#ifndef DOAP_PLAN_H
#define DOAP_PLAN_H

#include "solver/filter.h"
#include "solver/network/demand.h"
#include "solver/network/graph.h"

typedef enum Objective
{
	OBJECTIVE_LONGEST,
	OBJECTIVE_MEAN,
	OBJECTIVE_REACH
} Objective;

typedef struct Planning Planning;

/* How a plan ends if it cannot be answered.  Neither of these returns. */
typedef struct Refusals
{
	/* A trip has no route and no horizon.  One to the nearest ends at NO_VERTEX. */
	void (*no_route)(const Planning *plan, Trip trip);

	/* Too many trips count. */
	void (*too_large)(const Planning *plan);
} Refusals;

struct Planning
{
	Refusals refuse;
	Graph *graph;
	Demand demand;
	Objective objective;
	double horizon; /* infinite if there is none */

	/*
	 * Prices, max_length, barriers as its filter, and candidates.  Those must be
	 * allowed, each with its ends in id order, and come by rising number.
	 */
	Request request;

	/* By how much a link along an edge may seem shorter than it, as its ends are rounded. */
	double length_error;

	/* With no candidates, where links may end. */
	const Vertex *ends;
	int32_t nends;
};

/* A trip must have a route, unless there is a horizon for it to lie beyond. */
static inline void
require_route(const Planning *plan, Trip trip)
{
	if (isinf(trip.cost) && isinf(plan->horizon) && plan->objective != OBJECTIVE_REACH)
		plan->refuse.no_route(plan, trip);
}

typedef struct PlanRow
{
	Shortcut link; /* in id order */
	double before;
	double after;
	double gain;

	/*
	 * For the longest trip: the edges of the one that is left.  Row i's link is edge
	 * graph->nedges + i.
	 */
	Vertex start;
	int32_t nroute;
	int32_t *route;
} PlanRow;

typedef struct PlanRows
{
	PlanRow *rows;
	size_t count;
	size_t capacity;
} PlanRows;

/* Up to so many links, of up to such a total length, in an order in which to build them. */
extern PlanRows plan_set(Host *host, const Planning *plan, int32_t links, double budget);

/*
 * Up to so many links, each alone.  None has both ends within apart of an earlier
 * one's, unless that is negative.
 */
extern PlanRows plan_rank(Host *host, const Planning *plan, int32_t links, double apart);

/* The best link up to each length. */
extern PlanRows plan_tradeoff(Host *host, const Planning *plan, double epsilon);

/* The objective over each origin's own trips, with some links built. */
extern double *plan_effect(Host *host, const Planning *plan, const Shortcut *built, int32_t count);

#endif
