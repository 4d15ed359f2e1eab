/*
 * window.h
 *	  Distances between any vertex and those places of one side that are near some part of the map.
 *
 * A window's columns are the places within the horizon of the vertices that it was
 * opened on.  A row has one vertex's distance from each of them, or to each.  It is
 * exact up to the horizon, and anything above that means only that it is beyond.
 * Rows are worked out on demand, into a cache that lasts until the window moves.
 */
#ifndef DOAP_WINDOW_H
#define DOAP_WINDOW_H

#include "base/arena.h"
#include "solver/network/demand.h"
#include "solver/network/hierarchy.h"
#include "solver/network/lanes.h"
#include "solver/network/spread.h"

/* That a place's search up the hierarchy came to some vertex at this cost. */
typedef struct Landing
{
	double cost;
	int32_t place;
} Landing;

typedef struct Window
{
	Host *host;
	const Places *places;
	double horizon;

	int32_t count;		/* of columns */
	size_t width;		/* of a row, which is padded with infinity */
	double *weights;	/* by column, padded with 0 */
	double weight;		/* their sum */
	Keyed *columns;		/* each item is a place; they ascend */
	int32_t *column_of; /* by place, or -1 */

	const bool *in_core;
	Adjacency *above;
	size_t *first_landing; /* by vertex, as in an Adjacency */
	Landing *landings;
	Vertex *core;		/* ascending, so that those in a run of LANES are near each other */
	int32_t *core_rank; /* by vertex of the core: its place in that */
	int32_t ncore;

	double **rows; /* by vertex; NULL if not at hand */
	Entries cached;
	Arena cache;
	size_t cache_limit;

	/* By vertex, for those of window_lone_row: the places within the horizon, and then place -1. */
	Landing **lists;
	Entries listed;
	Arena kept;
	double *least; /* by place; infinite between searches */
	Entries found;

	Spread spread;
	Lanes lanes;
	void *by_lane; /* room for the rows of one search, column by column */
	size_t by_lane_capacity;
} Window;

/* The graph must have a hierarchy.  The cache of rows may grow to so many bytes. */
extern Window *window_create(const Graph *graph, const Places *places, Side side, double horizon,
							 size_t cache_limit);

/* Move the window to the places that are within the horizon of some vertices. */
extern void window_open(Window *self, const Vertex *vertices, size_t count);

/* Empty the cache if it is full.  A row is valid until the next such call, or the next move. */
extern void window_trim(Window *self);

extern const double *window_compute(Window *self, Vertex vertex);

static inline const double *
window_row(Window *self, Vertex vertex)
{
	return self->rows[vertex] ? self->rows[vertex] : window_compute(self, vertex);
}

/*
 * The same for a vertex that is far from others whose rows are wanted, but that many windows
 * need.  It gets a search of its own, whose result outlasts the window.
 */
extern const double *window_lone_row(Window *self, Vertex vertex);

#endif
