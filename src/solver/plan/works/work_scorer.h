/*
 * work_scorer.h
 *	  What the search for the best scheme needs to know of an objective.
 */
#ifndef DOAP_WORK_SCORER_H
#define DOAP_WORK_SCORER_H

#include "base/util.h"
#include "solver/plan/plan.h"

/* Which works are done, and when each was last touched by a change. */
typedef struct Ledger
{
	int32_t now; /* counts the layouts */
	bool *done;
	int32_t *marked_at;

	/* The works that have been marked since the search last looked. */
	bool *is_stale;
	int32_t *stale;
	int32_t nstale;
} Ledger;

static inline void
ledger_mark(Ledger *ledger, int32_t work)
{
	ledger->marked_at[work] = ledger->now;
	if (!ledger->is_stale[work])
		ledger->stale[ledger->nstale++] = work;
	ledger->is_stale[work] = true;
}

/* What is known of a scheme's gain. */
typedef struct Estimate
{
	double gain;	  /* 0 if it is only rounding */
	bool is_exact;	  /* if not, it is an upper bound */
	double new_costs; /* for 'reach', what the trips that it brings within the horizon cost */
} Estimate;

/* A new layout.  The first has no changes, and every work is marked. */
typedef struct Alteration
{
	Graph *graph;	/* which lasts until the next */
	Graph *hopeful; /* with every work, and every link that was ever built */
	bool hopeful_has_grown;
	const NewArcs *changes; /* the arcs that have come or gone */
} Alteration;

typedef struct WorkScorer WorkScorer;

struct WorkScorer
{
	/* Go over to a layout, and mark the works that it touches. */
	void (*rebuild)(WorkScorer *scorer, const Alteration *alteration);

	/* No scheme gains more than the stakes of its works add up to. */
	double (*stake)(WorkScorer *scorer, int32_t work);

	/* For works that are not done.  It may give a bound, if that is no more than is needed. */
	Estimate (*estimate)(WorkScorer *scorer, Scheme scheme, double needed);

	/* The objective as it is. */
	double (*figure)(WorkScorer *scorer);
};

/* For sums with one hub or with purposes, for other sums, and for the longest trip. */
extern WorkScorer *few_hubs_scorer(Host *host, const Planning *plan, Ledger *ledger);
extern WorkScorer *many_hubs_scorer(Host *host, const Planning *plan, Ledger *ledger);
extern WorkScorer *longest_trip_scorer(Host *host, const Planning *plan, Ledger *ledger);

#endif
