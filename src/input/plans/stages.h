/*
 * stages.h
 *	  Divides the origins by which of the rows of built they are measured with.
 */
#ifndef DOAP_STAGES_H
#define DOAP_STAGES_H

#include "input/plans/plan_input.h"

/* Some origins, and what is built for them. */
typedef struct Stage
{
	const PlanInput *input;
	Layout built;
	const Keyed *origins; /* each item is a row of the places, or else of the demand's origins */
	int32 count;
} Stage;

/* A pass through the stages.  With no min_seq and max_seq there is one, which has everything. */
typedef struct Stages
{
	const PlanInput *input;
	Keyed *order;
	int32 count;
	int32 next;
} Stages;

extern Stages stages_begin(Host *host, const PlanInput *input);

static inline bool
stages_remain(const Stages *self)
{
	return self->next < self->count;
}

/* The stage's layout is allocated from the host. */
extern Stage stages_next(Stages *self, Host *host);

#endif
