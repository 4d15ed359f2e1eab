/*
 * ties.h
 *	  The schemes that are the best so far for a query, or may tie with those.
 */
#ifndef DOAP_TIES_H
#define DOAP_TIES_H

#include "solver/plan/scorer.h"
#include "solver/plan/works/work_scorer.h"

typedef struct Contender
{
	Estimate estimate;
	double outlay;

	/* Its works are in the pool: so many that are not done, ascending, and then the others. */
	size_t first;
	int32_t nleft;
	int32_t count;
} Contender;

/* Start from a zeroed one with its host, plan and scorer set. */
typedef struct Ties
{
	Host *host;
	const Planning *plan;
	WorkScorer *scorer;

	const LinkQuery *query;
	double figure;
	double best; /* the greatest merit so far that is exact: a value, a gain, or 1 over an outlay */
	Contender *contenders;
	size_t count;
	size_t capacity;
	int32_t *pool;
	size_t pool_size;
	size_t pool_capacity;
} Ties;

extern void ties_begin(Ties *self, const LinkQuery *query);

/* The gain with which a scheme of some outlay would be as good as the best. */
static inline double
ties_match(const Ties *self, double outlay)
{
	if (self->query->prefer == LEAST_OUTLAY)
		return self->best * outlay * (1 - TIE_TOLERANCE) <= 1 ? 0 : INFINITY;
	return self->query->prefer == BEST_VALUE ? self->best * outlay : self->best;
}

/* Could a scheme that gains no more than this be the best, or tie with it? */
static inline bool
ties_admit(const Ties *self, double gain, double outlay)
{
	double match = ties_match(self, outlay);

	return gain > self->query->least_gain &&
		   gain >= match - gain_tolerance(self->plan, self->figure, gain);
}

/* A scheme that gains no more than this can at best tie, so its exact gain may never be needed. */
extern double ties_enough(const Ties *self, double outlay);

/* Add a scheme that is admitted, and is exact unless it can at best tie. */
extern void ties_add(Ties *self, Contender contender, const int32_t *works);

/* The winner, whose scheme is made in the host. */
extern Scored ties_choose(Ties *self);

#endif
