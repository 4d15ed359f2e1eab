/*
 * changes.h
 *	  Where the gains of links may have changed, as other links are built or taken away.
 *
 * Each change of the links begins an epoch.  A vertex has the last epoch in which any
 * link from it may have changed, and a link has the later one of its two ends.  So a
 * bound that was found in a link's own epoch, or since, still holds.
 */
#ifndef DOAP_CHANGES_H
#define DOAP_CHANGES_H

#include "solver/network/spread.h"
#include "solver/plan/plan.h"

typedef uint16_t Epoch;

typedef struct Epochs
{
	Epoch first;
	Epoch last;
} Epochs;

typedef struct Changes
{
	Host *host;
	Epoch now;
	bool is_open;	 /* its vertices are still being marked */
	Epoch *vertices; /* NULL while all are of epoch 0 */
	Entries marked;	 /* those of the open epoch */
	Epochs *cells;

	Entries moved; /* the ends of the arcs that were last added or taken away */

	Spread spread; /* to find what has changed with */
} Changes;

/* Go over to a graph that differs by some arcs.  Any begin an epoch, unless one is still open. */
extern void changes_begin(Changes *self, const Graph *graph, const NewArcs *arcs);

/* Mark all that is within the horizon of a moved end, whichever way the streets go. */
extern void changes_mark_horizon(Changes *self, const Graph *graph, double horizon);

/*
 * Close an epoch.  If it returns false, so much has changed that all
 * is of epoch 0 again, and the caller must start afresh.
 */
extern bool changes_finish(Changes *self, const Graph *graph, KdTree *ends, bool everywhere);

static inline void
changes_mark(Changes *self, Vertex vertex)
{
	if (self->vertices[vertex] != self->now)
		entries_append(self->host, &self->marked, (Entry){0, vertex});
	self->vertices[vertex] = self->now;
}

static inline Epoch
epoch_of_link(const Changes *self, Vertex u, Vertex v)
{
	return self->now == 0 ? 0 : GREATEST(self->vertices[u], self->vertices[v]);
}

/* The epochs that links between two cells may have. */
static inline Epochs
epochs_of_cells(const Changes *self, int32_t a, int32_t b)
{
	if (self->now == 0)
		return (Epochs){0, 0};
	return (Epochs){GREATEST(self->cells[a].first, self->cells[b].first),
					GREATEST(self->cells[a].last, self->cells[b].last)};
}

#endif
