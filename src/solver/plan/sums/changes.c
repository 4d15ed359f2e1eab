/*
 * changes.c
 *	  Where the gains of links may have changed, as other links are built or taken away.
 */
#include "solver/plan/sums/changes.h"

#include "solver/plan/sums/counting.h"

void
changes_begin(Changes *self, const Graph *graph, const NewArcs *arcs)
{
	list_ends(self->host, arcs, &self->moved);
	if (self->moved.count == 0)
		return;
	if (self->vertices == NULL)
	{
		self->vertices = host_zeroed(self->host, Epoch, graph->metric.count);
		self->spread = spread_create(self->host, graph->metric.count);
	}
	self->now += !self->is_open;
	self->is_open = true;
}

/*
 * If one link changes what another gains, some trip has a route within the horizon by each
 * of them, or one by both.  Those routes form a ring of at most twice the horizon.
 */
void
changes_mark_horizon(Changes *self, const Graph *graph, double horizon)
{
	Spread *spread = &self->spread;
	double limit = horizon * (1 + 1000 * ROUNDING);

	for (size_t i = 0; i < self->moved.count; i++)
		spread_offer(spread, self->moved.entries[i].vertex, 0);
	while (spread->heap.count > 0)
	{
		Entry next = heap_pop(&spread->heap);

		spread_from(spread, next, graph->ways[FORWARD], limit);
		if (graph->directed)
			spread_from(spread, next, graph->ways[BACKWARD], limit);
	}
	for (size_t i = 0; i < spread->reached.count; i++)
	{
		host_tick(self->host, (int64_t) i);
		changes_mark(self, spread->reached.entries[i].vertex);
	}
	spread_clear(spread);
}

/*
 * Update a leaf, and the cells between it and one that holds it.  Recurses no deeper
 * than the tree.
 */
static void
sum_up_cells(Changes *self, const KdTree *kd, int32_t at, int32_t leaf)
{
	const Cell *cell = &kd->cells[at];
	Epochs all = {UINT16_MAX, 0};

	if (cell->child)
		sum_up_cells(self, kd, kd_half_with(kd, at, leaf), leaf);
	for (int32_t i = 0; i < (cell->child ? 2 : cell->count); i++)
	{
		Epoch own = cell->child ? 0 : self->vertices[kd->items[cell->first + i]];
		Epochs part = cell->child ? self->cells[cell->child + i] : (Epochs){own, own};

		all = (Epochs){LEAST(all.first, part.first), GREATEST(all.last, part.last)};
	}
	self->cells[at] = all;
}

bool
changes_finish(Changes *self, const Graph *graph, KdTree *ends, bool everywhere)
{
	size_t count = self->marked.count;

	self->is_open = false;
	self->marked.count = 0;
	if (everywhere || (double) count > MOSTLY_CHANGED * graph->metric.count ||
		self->now == LAST_EPOCH)
	{
		host_free(self->host, self->vertices);
		host_free(self->host, self->cells);
		self->vertices = host_zeroed(self->host, Epoch, graph->metric.count);
		self->cells = NULL;
		self->now = 0;
		return false;
	}
	if (ends == NULL)
		return true;
	kd_split_all(ends);
	if (self->cells == NULL)
		self->cells = host_zeroed(self->host, Epochs, ends->ncells);
	for (size_t i = 0; i < count; i++)
	{
		int32_t leaf = ends->leaf_of[self->marked.entries[i].vertex];

		host_tick(self->host, (int64_t) i);
		if (leaf >= 0 && self->cells[leaf].last != self->now)
			sum_up_cells(self, ends, 0, leaf);
	}
	return true;
}
