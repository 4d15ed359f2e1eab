/*
 * engine.h
 *	  Finds and scores single links and schemes, whatever the objective.
 *
 * Sets, rankings and curves are drivers that ask an engine for one link or
 * scheme after another.  It keeps what it learns from each question for the next.
 */
#ifndef DOAP_ENGINE_H
#define DOAP_ENGINE_H

#include "base/util.h"
#include "solver/plan/plan.h"

/* Which of the links that will do is wanted. */
typedef enum Preference
{
	MOST_GAIN,
	BEST_VALUE, /* free links first, and the greater gain among values that tie */
	LEAST_OUTLAY
} Preference;

typedef struct LinkQuery
{
	Preference prefer;
	double max_outlay;
	double least_gain; /* a link must gain more than this */
	Filter *filter;	   /* besides the plan's; or NULL */
	const bool *taken; /* by work, those that a scheme must not have; or NULL */

	/*
	 * Set if the query allows no link that the last one did not.  If both ask for the
	 * least outlay, it may still raise max_outlay.
	 */
	bool narrower;

	int32_t more; /* about how many narrower queries will follow; it only affects speed */
} LinkQuery;

/* A link or a scheme, or neither if none will do. */
typedef struct Scored
{
	Shortcut link; /* for a scheme it has no ends, and the outlay of the works that are left */
	double gain;   /* 0 if it is only rounding */
	Scheme scheme; /* all its works, done or not */
} Scored;

#define NO_LINK ((Scored){NO_SHORTCUT, 0})

static inline Scored
scored_scheme(Scheme scheme, double gain, double outlay)
{
	return (Scored){{.u = NO_VERTEX, .v = NO_VERTEX, .outlay = outlay}, gain, scheme};
}

static inline bool
is_scheme(const Scored *scored)
{
	return scored->scheme.count > 0;
}

static inline bool
is_found(const Scored *scored)
{
	return scored->link.u != NO_VERTEX || is_scheme(scored);
}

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

/* Gains that differ from this one by no more than the result are tied with it. */
static inline double
gain_tolerance(const Planning *plan, double figure, double gain)
{
	if (plan->objective != OBJECTIVE_LONGEST)
		return TIE_TOLERANCE * gain;
	return TIE_TOLERANCE * (figure - gain) + resolution(0, figure);
}

/* Answers for links, on the network with something built. */
typedef struct Scorer Scorer;

struct Scorer
{
	Scored (*find)(Scorer *scorer, const LinkQuery *query);
	double (*gain)(Scorer *scorer, Shortcut link);

	/* The objective as it is. */
	double (*figure)(Scorer *scorer);

	/*
	 * If set, puts the exact figure and the route in the row of a link that has been
	 * scored, which is to be edge number edge.
	 */
	void (*describe)(Scorer *scorer, Host *host, int32_t edge, PlanRow *row);
};

/* The same for schemes. */
typedef struct SchemeSearch SchemeSearch;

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

extern Scored engine_find(Engine *engine, const LinkQuery *query);
extern Scored engine_score(Engine *engine, Scored member);

/* Add the row for a link or a scheme that has been scored. */
extern void engine_add_row(Engine *engine, Scored scored, double before, PlanRows *rows);

extern double engine_figure(Engine *engine);

/* gain_tolerance, for the objective as it is. */
extern double engine_tolerance(Engine *engine, double gain);

/* The scorer of the longest trip is for one graph, and lives in that one's host. */
extern Scorer *longest_scorer(const Planning *plan, Graph *graph, KdTree *ends);

/* That of a sum outlives its graphs.  It is given each in turn, with the arcs that differ. */
extern Scorer *sums_scorer(Host *host, const Planning *plan, KdTree *ends);
extern void sums_build(Scorer *scorer, Graph *graph, const NewArcs *arcs);

#endif
