/*
 * plan_input.h
 *	  All the tables of a planning call, as one problem.
 */
#ifndef DOAP_PLAN_INPUT_H
#define DOAP_PLAN_INPUT_H

#include "input/plans/link_rules.h"
#include "input/plans/place_table.h"
#include "solver/plan/plan.h"

/* Tables are queries, or NULL.  Numbers that were left out are infinite. */
typedef struct PlanOptions
{
	Objective objective;
	double horizon;
	double spacing;
	bool has_horizon; /* it was not left out */
	double span;	  /* NaN if it was left out */
	bool no_links;	  /* only works may be built */
	bool nearest;
	const char *origins;
	const char *destinations;
	const char *trips;
	bool by_purpose; /* that is a table of purposes */
	const char *candidates;
	const char *built;
	LinkOptions links;
} PlanOptions;

typedef struct PlanInput
{
	Planning plan;
	Edges edges;
	Locator locator;
	PlaceRows places[2]; /* by Side; no rows if left out */
	PlaceRows trips;
	Purposes purposes;
	LinkRows links; /* a shortcut's candidate counts these from 1 */
	LinkRules rules;
	Shortcut *built; /* the rows of links, if they are those of built */
} PlanInput;

/* False if there are no edges.  request gives the prices and max_length. */
extern bool plan_input_read(Host *host, Postgis *postgis, const char *source,
							const EdgeOptions *reading, const PlanOptions *options,
							const Request *request, PlanInput *input);

/*
 * The graph's vertex for what has joined at a joint.  For a place with a join_cost,
 * that is its door.
 */
static inline Vertex
plan_input_vertex(const PlanInput *input, int32 joint)
{
	return input->plan.graph->renumbered[input->locator.joints[joint].door];
}

/* The user's id for one of the graph's vertices.  False if it lies inside an edge. */
extern bool plan_input_id(const PlanInput *input, Vertex vertex, int64 *id);

#endif
