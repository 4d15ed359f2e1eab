/*
 * families.h
 *	  The schemes of a plan, as a tree for each vertex that their routes start at.
 */
#ifndef DOAP_FAMILIES_H
#define DOAP_FAMILIES_H

#include "solver/network/spread.h"
#include "solver/plan/plan.h"

/* A scheme: the work of a node, with those of all the nodes above it. */
typedef struct Node
{
	int32_t work;
	int32_t end;   /* the nodes below it follow it, up to this one */
	int32_t depth; /* 1 if none is above it */
} Node;

typedef enum FamilyState
{
	UNLISTED,	/* none of its works has had a stake, so its nodes have not been needed */
	UNSURVEYED, /* its bounds may be out of date */
	SURVEYED
} FamilyState;

typedef struct Family
{
	FamilyState state;
	Vertex start;
	int32_t count;
	Node *nodes; /* NULL until families_list */

	/* None of its schemes has more. */
	double most_gain;
	double best_value;
} Family;

typedef struct Families
{
	Host *host;
	const Planning *plan;
	int32_t count;
	Family *all;		/* the first has each work alone */
	int32_t *family_at; /* by vertex, or 0 if none starts there */
	int32_t depth;		/* the most works of any scheme that has been listed */

	Adjacency *back; /* the streets, the other way round */
	Spread spread;
	int32_t *node_at; /* by vertex */
	int32_t *work_to;
	struct Branch *branches;
	size_t capacity;
} Families;

/* This refuses a plan that has too many schemes. */
extern Families families_create(Host *host, const Planning *plan);

/* Make sure that a family has its nodes. */
extern void families_list(Families *self, Family *family);

/* Make UNSURVEYED every family that might have any of some works. */
extern void families_wake(Families *self, const int32_t *works, int32_t count);

/*
 * Of the schemes that have been listed and have only allowed works, one with the most that
 * are wanted.  The arrays go by work, and some work must be both.
 */
extern Scheme families_cover(Families *self, const bool *allowed, const bool *wanted);

#endif
