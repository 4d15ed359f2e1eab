/*
 * engine.h
 *	  Finds and scores single links, whatever the objective.
 *
 * Sets, rankings and curves are drivers that ask an engine for one link after
 * another.  It keeps what it learns from each question for the next.
 */
#ifndef DOAP_ENGINE_H
#define DOAP_ENGINE_H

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

	/*
	 * Set if the query allows no link that the last one did not.  If both ask for the
	 * least outlay, it may still raise max_outlay.
	 */
	bool narrower;

	int32_t more; /* about how many narrower queries will follow; it only affects speed */
} LinkQuery;

typedef struct Scored
{
	Shortcut link; /* NO_SHORTCUT if none will do */
	double gain;   /* 0 if it is only rounding */
} Scored;

#define NO_LINK ((Scored){NO_SHORTCUT, 0})

/* Answers for the network with some links built.  */
typedef struct Scorer Scorer;

struct Scorer
{
	Scored (*find)(Scorer *scorer, const LinkQuery *query);
	double (*gain)(Scorer *scorer, Shortcut link);

	/* The objective as it is, and what a gain of one takes from it. */
	double (*figure)(Scorer *scorer);
	double per_gain;

	/*
	 * If set, puts the exact figure and the route in the row of a link that has been
	 * scored, which is to be edge number edge.
	 */
	void (*describe)(Scorer *scorer, Host *host, int32_t edge, PlanRow *row);
};

typedef struct Engine
{
	Host *host;
	const Planning *plan;
	KdTree *ends; /* NULL if there are candidates */

	Shortcut *built;
	int32_t nbuilt;
	Host *step; /* for the graph with those */
	Scorer *scorer;
} Engine;

extern Engine engine_create(Host *host, const Planning *plan);
extern void engine_finish(Engine *engine);

/* From now on, answer for the network with these links.  Call it before all that follows. */
extern void engine_build(Engine *engine, const Shortcut *links, int32_t count);

extern Scored engine_find(Engine *engine, const LinkQuery *query);
extern Scored engine_score(Engine *engine, Shortcut link);

/* Add the row for a link that has been scored. */
extern void engine_add_row(Engine *engine, Scored scored, double before, PlanRows *rows);

static inline double
engine_figure(Engine *engine)
{
	return engine->scorer->figure(engine->scorer);
}

/* Gains that differ from this one by no more than the result are tied with it. */
extern double engine_tolerance(Engine *engine, double gain);

/* The scorer of the longest trip is for one graph, and lives in that one's host. */
extern Scorer *longest_scorer(const Planning *plan, Graph *graph, KdTree *ends);

/* That of a sum outlives its graphs.  It is given each in turn, with the links that it has. */
extern Scorer *sums_scorer(Host *host, const Planning *plan, KdTree *ends);
extern void sums_build(Scorer *scorer, Graph *graph, const Shortcut *links, int32_t count);

#endif
