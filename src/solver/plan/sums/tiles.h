/*
 * tiles.h
 *	  The state of the tile model, which tile_model.c and tile_bounds.c share.
 */
#ifndef DOAP_TILES_H
#define DOAP_TILES_H

#include "solver/plan/sums/gainers.h"
#include "solver/plan/sums/rings.h"
#include "solver/plan/sums/sum_model.h"
#include "solver/plan/sums/window.h"

#define RECENT_ENDS 128

typedef enum Stage
{
	BY_ENDS,  /* the gainers of the smaller side, and the rings of all of the other */
	BY_TALLY, /* the gainers of both */
	BY_RINGS, /* those, in rings */
	BY_PAIRS, /* exact */
	STAGES
} Stage;

/* What is near an end, of the larger side. */
typedef struct Surroundings
{
	int32_t nearest;	  /* a place */
	float weights[RINGS]; /* by ring, as shares of the heaviest place, and rounded up */
} Surroundings;

/* The same, ready for use. */
typedef struct Around
{
	Vertex end;
	int32_t nearest; /* -1 if there is no place within the horizon */
	Rings rings;
} Around;

typedef struct Tiles
{
	SumModel model;
	Host *host;
	const Planning *plan;
	KdTree *ends;
	Counting counting;
	bool symmetric; /* each trip has its reverse, at the same cost and weight */
	Side few;		/* the smaller side */
	Window *windows[2];

	/* By vertex. */
	int32_t *tile_of;			 /* for an end, the cell that it is in */
	int32_t *opened;			 /* the last opening of the windows that was on it */
	Surroundings **surroundings; /* NULL until they are needed */
	Arena kept;
	double heaviest;
	int64_t links_seen; /* by the first stage */
	int64_t ends_seen;
	int32_t *place_at;			   /* by vertex: one of the smaller side, or -1 */
	Around recent[2][RECENT_ENDS]; /* for each end of a link, by the vertex's last bits */

	int32_t opening;
	Vertex *cover; /* what the windows are open on */
	size_t ncover;

	/* By Side. */
	Gainers gainers[2];
	double *totals[2]; /* by place; negative until known */
	double all_weight[2];
} Tiles;

static inline Columns
columns_of(const Tiles *self, Side side)
{
	return (Columns){self->windows[side]->width, self->windows[side]->weights};
}

/* The costs of a place's trips to those in the window of the other side, or from them. */
static inline const double *
row_of_place(const Tiles *self, Side side, int32_t place)
{
	const Places *places = &self->plan->demand.places[side];
	Window *other = self->windows[!side];

	return places->count < LONE_PLACES(other->ncore)
			   ? window_lone_row(other, places->vertices[place])
			   : window_row(other, places->vertices[place]);
}

/* The windows must be open on both ends of the link. */
extern double tiles_bound(Tiles *self, const Shortcut *link, Stage stage);

#endif
