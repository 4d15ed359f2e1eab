/*
 * catchment.h
 *	  Searches from new arcs, away from a hub, for as far as they improve on its map.
 */
#ifndef DOAP_CATCHMENT_H
#define DOAP_CATCHMENT_H

#include "solver/network/spread.h"
#include "solver/plan/sums/headroom.h"
#include "solver/plan/works/work_scorer.h"

typedef struct Catchment
{
	Host *host;
	const Works *works;
	Counting counting;
	Side side; /* of the hub, and so the direction of the searches */

	/* The owner keeps these up to date.  The maps may be infinite beyond the ceiling. */
	const Adjacency *ways;
	const Adjacency *hopeful_ways;
	const double *costs;
	const double *hopeful_costs;
	double ceiling;	   /* at least the horizon */
	double *weights;   /* by vertex, of the trips between it and the hub */
	Headroom headroom; /* in the hopeful graph; by default there is no limit */

	const Adjacency *work_arcs; /* away from the hub; an arc's edge is its work */
	Spread spread;
	Entries stack;	 /* of vertices with the least lag */
	Entries waiting; /* for the heap */
	Entries touched; /* each entry's vertex is a work */

	/* The arcs of the scheme at hand, as a list from each vertex. */
	int32_t *first_trial;
	int32_t *next_trial;
} Catchment;

extern Catchment catchment_create(Host *host, const Planning *plan, Side side);

/* An arc as it leads away from the hub. */
static inline NewArc
catchment_orient(const Catchment *self, NewArc arc)
{
	return self->side == ORIGINS ? arc : (NewArc){arc.to, arc.from, arc.edge, arc.cost};
}

/* What the hub's trips gain by some works. */
extern Estimate catchment_gain(Catchment *self, Scheme scheme);

/* Their stake in some arcs of one work.  README.md explains it. */
extern double catchment_stake(Catchment *self, const NewArc *arcs, int32_t count);

/*
 * List the works that a change touches, with repeats.  The change must be in the hopeful graph,
 * and the costs must be the greater of those before it and after.
 */
extern const Entries *catchment_touch(Catchment *self, const Alteration *alteration);

#endif
