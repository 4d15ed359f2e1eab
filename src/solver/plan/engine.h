/*
 * engine.h
 *	  Finds and scores single links and schemes, whatever the objective.
 *
 * Sets, rankings and curves are drivers that ask an engine for one link or
 * scheme after another.  It keeps what it learns from each question for the next.
 */
#ifndef DOAP_ENGINE_H
#define DOAP_ENGINE_H

#include "solver/plan/scorer.h"
#include "solver/plan/works/scheme_search.h"

/* Some links and schemes.  Start from a zeroed one. */
typedef struct Members
{
	Scored *all;
	int32_t count;
	size_t capacity;
} Members;

static inline void
members_add(Host *host, Members *members, Scored member)
{
	RESERVE(host, members->all, members->capacity, (size_t) members->count + 1);
	members->all[members->count++] = member;
}

/* The layout that some make together, for layout_free. */
extern Layout layout_of(Host *host, const Scored *members, int32_t count);

typedef struct Engine
{
	Host *host;
	const Planning *plan;
	KdTree *ends; /* NULL if there are candidates */

	Layout built;
	Host *step; /* for the graph with that */
	Graph *graph;
	NewArcs changes;

	SchemeSearch *schemes; /* NULL if there are no works */
	Rivals *rivals;		   /* of what is built; NULL if there are no rules */
	Scorer *scorer;
	bool scorer_is_current;
	Layout scored; /* what the scorer of a sum last answered for */
} Engine;

extern Engine engine_create(Host *host, const Planning *plan);
extern void engine_finish(Engine *engine);

/* What some links and schemes use up of a budget.  A work that several have counts once. */
extern double engine_outlay(const Engine *engine, const Scored *members, int32_t count);

/* From now on, answer for the network with these built.  Call it before all that follows. */
extern void engine_build(Engine *engine, const Scored *members, int32_t count);

/* It finds only what the plan's rules allow. */
extern Scored engine_find(Engine *engine, const LinkQuery *query);
extern Scored engine_score(Engine *engine, Scored member);

/* Do the rules allow one that has been scored? */
extern bool engine_allows(Engine *engine, Scored scored);

/* Add the row for a link or a scheme that has been scored. */
extern void engine_add_row(Engine *engine, Scored scored, double before, PlanRows *rows);

extern double engine_figure(Engine *engine);

/* gain_tolerance, for the objective as it is. */
extern double engine_tolerance(Engine *engine, double gain);

#endif
