/*
 * decision.h
 *	  Algorithm 1: is there a shortcut that brings a path's diameter to lambda?
 *
 * The algorithm is written as n processors that learn of lambda only by asking
 * "is this critical value <= lambda?".  Run one after another with a known
 * lambda they are Lemma 1a; run in step they are Lemma 1b, which is what the
 * parametric search simulates.
 */
#ifndef DOAP_DECISION_H
#define DOAP_DECISION_H

#include "solver/problem.h"

typedef enum Task
{
	TASK_FIND_BEYOND, /* x': the first vertex more than lambda after x */
	TASK_FIND_FIRST,  /* the least l that meets E and U */
	TASK_FIND_LAST,	  /* the greatest l that meets S */
	TASK_CHECK_CYCLE, /* CheckOForShortcut */
	TASK_FAILED,
	TASK_DONE
} Task;

typedef struct Processor
{
	Task task;
	int32_t vertex; /* x, or k */
	int32_t low;	/* the binary search at hand looks in [low, high) */
	int32_t high;
	int32_t first; /* min N_k */
} Processor;

typedef struct Decision
{
	Host *host;
	const Path *path;
	const Request *request;
	int32_t *beyond;  /* x' for each x; n if there is none */
	int32_t near_end; /* e' */
	double *defects;  /* the range tree, over the defects plus lambda */
} Decision;

extern Decision decision_create(Host *host, const Path *path, const Request *request);

/* The first stage has a processor for each x, and leaves beyond[] filled in. */
extern Processor decision_first_stage(const Decision *decision, int32_t x);

/* ComputeRangeTree, between the stages.  Comparing two defects does not involve lambda. */
extern void decision_build_tree(Decision *decision);

/* The second has one for each k < n - 1, which is done if (k, first) is feasible. */
extern Processor decision_second_stage(const Decision *decision, int32_t k);

static inline bool
processor_running(const Processor *processor)
{
	return processor->task < TASK_FAILED;
}

/* The value that a running processor compares with lambda next, and the outcome. */
extern double processor_critical(const Decision *decision, const Processor *processor);
extern void processor_advance(Decision *decision, Processor *processor, bool within);

/* DecisionAlgorithm, in O(n log n): a feasible shortcut, or NO_SHORTCUT. */
extern Shortcut decision_run(Decision *decision, double lambda);

#endif
