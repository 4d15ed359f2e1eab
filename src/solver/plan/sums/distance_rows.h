/*
 * distance_rows.h
 *	  For any vertex, the row of its distances from all origins, or to all destinations.
 *
 * Only the rows of a hierarchy's core are kept for good.  Any other is the least
 * of a few rows above it, and is worked out on demand into a cache.
 */
#ifndef DOAP_DISTANCE_ROWS_H
#define DOAP_DISTANCE_ROWS_H

#include "base/arena.h"
#include "base/kdtree.h"
#include "solver/network/demand.h"
#include "solver/network/hierarchy.h"
#include "solver/plan/sums/gainers.h"

typedef struct DistanceRows
{
	Host *host;
	size_t width;	 /* of a row, which is padded with infinity */
	double *weights; /* the same, padded with 0 */

	const Adjacency *above;
	const double **rows; /* by vertex; NULL if not at hand */

	/* By vertex, a list of what searches found on their way up. */
	int32_t *first_label;
	struct Label *labels;
	size_t nlabels;
	size_t labels_capacity;

	Envelope *envelopes; /* by cell */
	size_t nenvelopes;
	size_t envelopes_capacity;

	Arena kept;
	Arena cache;
	size_t cache_limit;
	int32_t *cached; /* vertices, and the complements of cells */
	size_t ncached;
	size_t cached_capacity;
} DistanceRows;

extern DistanceRows *distance_rows_create(const Graph *graph, const Places *places, Side side);

/* Empty the cache if it is full.  Rows and envelopes are valid until the next such call. */
extern void distance_rows_trim(DistanceRows *self);

extern const double *distance_row_compute(DistanceRows *self, Vertex vertex);

static inline const double *
distance_row(DistanceRows *self, Vertex vertex)
{
	return self->rows[vertex] ? self->rows[vertex] : distance_row_compute(self, vertex);
}

/* Work out the envelope of a large cell for good.  This trims the cache as it goes. */
extern void distance_rows_prepare(DistanceRows *self, KdTree *kd, int32_t cell);

/* The envelope of a cell's vertices, once it has been prepared. */
extern Envelope distance_envelope(DistanceRows *self, KdTree *kd, int32_t cell);

#endif
