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
#include "solver/plan/layout.h"
#include "solver/plan/rules.h"
#include "solver/pricing.h"

typedef enum Objective
{
	OBJECTIVE_LONGEST,
	OBJECTIVE_MEAN,
	OBJECTIVE_REACH
} Objective;

typedef struct Planning Planning;

/* How a plan ends if it cannot be answered.  None of these returns. */
typedef struct Refusals
{
	/*
	 * A trip has no route and no horizon.  One to the nearest ends at NO_VERTEX.  Its purpose is
	 * ALL_PURPOSES if the demand has none.
	 */
	void (*no_route)(const Planning *plan, Trip trip, int32_t purpose);

	/* Too many trips count. */
	void (*too_large)(const Planning *plan);

	/* The span makes about so many schemes, and listing them would take too long. */
	void (*too_many_schemes)(const Planning *plan, double count);

	/* There is room for the maps of only so many of the purposes. */
	void (*too_many_purposes)(const Planning *plan, double room);
} Refusals;

struct Planning
{
	Refusals refuse;
	Graph *graph;
	Demand demand;
	Objective objective;
	double horizon; /* infinite if there is none; of several purposes, the greatest */

	/*
	 * Prices, max_length, the pricing, a filter for the links that are allowed, and
	 * candidates.  Those must all be allowed, have their outlays and their ends in id
	 * order, and come by rising number.
	 */
	Request request;

	/* The part of that filter that is quick to ask, or NULL. */
	Filter *screen;

	/* Links are ranked by their value, which is their gain over their outlay, and not by gain. */
	bool by_value;

	/* By how much a link along an edge may seem shorter than it, as its ends are rounded. */
	double length_error;

	/* With no candidates, where links may end. */
	const Vertex *ends;
	int32_t nends;

	/* NULL if there are none.  Otherwise the plan must go by value. */
	const Works *works;
	double span; /* the most that the route of a scheme may cost */

	/* NULL if there are none.  Otherwise the plan must go by value. */
	RowRules *rules;
};

/* A trip must have a route, unless there is a horizon for it to lie beyond. */
static inline void
require_route_for(const Planning *plan, Trip trip, int32_t purpose, double horizon)
{
	if (isinf(trip.cost) && isinf(horizon) && plan->objective != OBJECTIVE_REACH)
		plan->refuse.no_route(plan, trip, purpose);
}

/* The same for a trip that has no purpose of its own. */
static inline void
require_route(const Planning *plan, Trip trip)
{
	require_route_for(plan, trip, ALL_PURPOSES, plan->horizon);
}

typedef struct PlanRow
{
	Shortcut link; /* in id order; for a scheme, it has only an outlay */
	Scheme scheme; /* its works that no earlier row has; none for a link */
	double before;
	double after;
	double gain;

	/*
	 * For the longest trip: the edges of the one that is left.  Link i among the rows
	 * is edge graph->nedges + i.
	 */
	Vertex start;
	int32_t nroute;
	int32_t *route;
} PlanRow;

/* Give a row the figures of the longest trip that it leaves.  Returns that trip as it is drawn. */
static inline Trip
row_take_worst(const Planning *plan, PlanRow *row, Trip worst)
{
	if (plan->demand.same && !plan->graph->directed)
		worst = trip_in_id_order(&plan->graph->metric, worst);
	row->after = row->gain > 0 ? worst.cost : row->before;
	row->gain = row->before - row->after;
	row->start = worst.from;
	return worst;
}

typedef struct PlanRows
{
	PlanRow *rows;
	size_t count;
	size_t capacity;
} PlanRows;

/* In these first three, a plan with works has schemes among its links. */

/* Up to so many links, each of which has the best value given those before it. */
extern PlanRows plan_programme(Host *host, const Planning *plan, int32_t links);

/* Up to so many links, of up to such a total outlay, in an order in which to build them. */
extern PlanRows plan_set(Host *host, const Planning *plan, int32_t links, double budget);

/*
 * Up to so many links, each alone.  None has both ends within apart of an earlier
 * one's, unless that is negative.  No two schemes share a work.
 */
extern PlanRows plan_rank(Host *host, const Planning *plan, int32_t links, double apart);

/* The link of most gain up to each outlay. */
extern PlanRows plan_tradeoff(Host *host, const Planning *plan, double epsilon);

/* The objective over each origin's own trips, with something built. */
extern double *plan_effect(Host *host, const Planning *plan, const Layout *built);

/* The edges of a route from an origin.  Built link i is edge graph->nedges + i. */
typedef struct Route
{
	double cost; /* infinite if there is no route */
	int32_t count;
	int32_t *edges;
} Route;

/* The trip of an origin that a layout makes cheaper by most, times the weight of its purpose. */
typedef struct Rerouting
{
	Vertex destination; /* that of the new route; NO_VERTEX if no trip is cheaper */
	Route before;
	Route after;
	int32_t purpose; /* ALL_PURPOSES if the demand has none */
} Rerouting;

/* One for each origin. */
extern Rerouting *plan_routes(Host *host, const Planning *plan, const Layout *built);

#endif
