/*
 * scorer.h
 *	  What the engine asks of those that find and score links and schemes, and their answers.
 */
#ifndef DOAP_SCORER_H
#define DOAP_SCORER_H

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

#endif
