/*
 * refine.h
 *	  Puts links and pairs of cells in the queue, and gives them closer bounds.
 *
 * The search in sums.c decides which items are worth the work.  This does the work.
 */
#ifndef DOAP_REFINE_H
#define DOAP_REFINE_H

#include "solver/plan/sums/link_queue.h"
#include "solver/plan/sums/sum_model.h"

/*
 * What has been seen of the best merits.  It only steers how eagerly items are refined,
 * and cannot change an answer.
 */
typedef struct Omens
{
	double greatest;  /* the merit of the best link whose gain is exact */
	Entries leaders;  /* a heap of the greatest such merits, at most one from each site */
	Entry site;		  /* the greatest so far, and a vertex, where the scan is now */
	double tile_best; /* the merit of the best link that the scan of a tile has met */
} Omens;

typedef struct Refiner
{
	Host *host;
	const Planning *plan;
	const Metric *metric;
	KdTree *ends;
	SumModel *model;
	const LinkQuery *query;
	Changes changes;

	LinkQueue queue;
	LinkQueue costly; /* ruled out by their outlays, the least first */
	Items batch;	  /* taken from the queue, to be advanced together */
	size_t advanced;  /* how many have been, since the queue was last brought up to date */
	Omens omens;

	bool by_tiles;	/* the scan goes in an order of its own, and tells its own progress */
	double covered; /* the share of the ends that the scan has come to */
	Keyed *order;	/* of the batch */
	size_t order_capacity;
} Refiner;

static inline bool
is_exact(const Refiner *self, const Item *item)
{
	return item_is_link(item) && item->stage == self->model->link_stages;
}

/* Does an item still stand for any link?  Those of a later epoch are in the queue anew. */
static inline bool
is_current(const Refiner *self, const Item *item)
{
	Epochs epochs;

	if (item_is_link(item))
		return epoch_of_link(&self->changes, item->a, item->b) == item->epoch;
	epochs = epochs_of_cells(&self->changes, item->a, item->b);
	return epochs.first <= item->epoch && item->epoch <= epochs.last;
}

/* Forget what has been seen, and expect the best merit to be about so much. */
static inline void
omens_reset(Omens *omens, double greatest)
{
	omens->greatest = greatest;
	omens->site.distance = 0;
	omens->leaders.count = 0;
}

/* Queue all links of the present epoch. */
extern void refine_start(Refiner *self);

/* Bound the items of the batch more closely, and queue them again. */
extern void refine_batch(Refiner *self);

#endif
