/*
 * sum_model.h
 *	  What the search for the best link needs from a model of a sum over trips.
 */
#ifndef DOAP_SUM_MODEL_H
#define DOAP_SUM_MODEL_H

#include "base/util.h"
#include "solver/plan/sums/changes.h"
#include "solver/plan/sums/counting.h"

/*
 * A model gives upper bounds on gains.  They come in stages, each of which takes
 * longer than the last and is closer to the truth.
 */
typedef struct SumModel SumModel;

struct SumModel
{
	/* A bound on the gain of one link.  The last stage gives the exact gain. */
	double (*bound_link)(SumModel *model, const Shortcut *link, int stage);
	int link_stages;
	int unchecked_stages; /* so many come before a link is held against the plan's filter */

	/*
	 * A bound on the gain of any link between two cells of the ends that costs this
	 * price or more.  It is infinite if the model cannot tell.
	 */
	double (*bound_cells)(SumModel *model, int32_t a, int32_t b, double price, int stage);
	int cell_stages;

	/* Set if later stages are much cheaper straight after the first, which fills a cache. */
	bool has_cache;

	/* If set, this gives a key by which to sort links, so that the cache serves many in a row. */
	uint64_t (*site_of)(SumModel *model, Vertex u, Vertex v);

	/*
	 * If there are any, the cache serves one of these cells of the ends at a time, in
	 * this order.
	 */
	Keyed *tiles;
	size_t ntiles;

	/*
	 * If set, the model outlives its graph.  This takes it to the next one, and marks the
	 * vertices whose links may have changed.
	 */
	void (*rebuild)(SumModel *model, const Graph *graph, Changes *changes);

	/* The weighted sum of the values of all trips. */
	double (*total)(SumModel *model);
};

#endif
