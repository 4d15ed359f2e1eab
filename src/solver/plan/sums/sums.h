/*
 * sums.h
 *	  The state of the search for the best link by a sum, which sums.c and refine.c share.
 */
#ifndef DOAP_SUMS_H
#define DOAP_SUMS_H

#include "solver/plan/sums/choose.h"
#include "solver/plan/sums/link_queue.h"

typedef struct Sums
{
	Scorer scorer;
	Host *host;
	const Planning *plan;
	const Metric *metric;
	KdTree *ends;
	Graph *graph; /* with the links that are built */
	SumModel *model;
	ModelKind kind;
	double weight; /* of all trips */
	LinkQueue queue;
	Changes changes;
	size_t swept; /* how many items were left when stale ones were last swept out */

	const LinkQuery *query;
	bool started;
	LinkQueue costly; /* ruled out by their outlays, the least first */
	bool lasting;	  /* the model outlives the graph */
	bool all_changed; /* so the queue is of no more use */
	Items parked;	  /* ruled out by a query, and so by all that are narrower */
	Items aside;	  /* passed over in choosing among ties */
	Items batch;	  /* taken from the heap, to be advanced together */
	size_t advanced;  /* how many have been */
	int32_t answered; /* queries */
	double greatest;  /* the merit of the best link whose gain is exact */
	double chosen;	  /* that of the last answer */
	Entries leaders;  /* a heap of the greatest such merits, at most one from each site */
	Entry site;		  /* the greatest so far, and a vertex, where the scan is now */
	bool by_tiles;	  /* the scan goes in an order of its own, and tells its own progress */
	double tile_best; /* the merit of the best link that the scan of a tile has met */
	double covered;	  /* the share of the ends that the scan has come to */

	Keyed *order; /* of the batch */
	size_t order_capacity;
} Sums;

static inline bool
is_exact(const Sums *self, const Item *item)
{
	return !item->is_cells && item->stage == self->model->link_stages;
}

/* Does an item still stand for any link?  Those of a later epoch are in the queue anew. */
static inline bool
is_current(const Sums *self, const Item *item)
{
	Epochs epochs;

	if (!item->is_cells)
		return epoch_of_link(&self->changes, item->a, item->b) == item->epoch;
	epochs = epochs_of_cells(&self->changes, item->a, item->b);
	return epochs.first <= item->epoch && item->epoch <= epochs.last;
}

/* Queue all links of the present epoch. */
extern void refine_start(Sums *self);

/* Bound the items of the batch more closely, and queue them again. */
extern void refine_batch(Sums *self);

#endif
