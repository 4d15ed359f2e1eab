/*
 * boxes.h
 *	  Searches among shortcuts between spine vertices, a box of them at a time.
 *
 * If no edge is cheaper than a shortcut beside it, each of the four terms is
 * monotone in k and in l.  One corner per term then rules out a whole box
 * [k1, k2] x [l1, l2].
 */
#ifndef DOAP_BOXES_H
#define DOAP_BOXES_H

#include "solver/search.h"
#include "solver/spine/spine.h"

/* Places on the spine, both included. */
typedef struct Stretch
{
	int32_t first;
	int32_t last;
} Stretch;

typedef struct BoxSearch
{
	Pass *pass;
	const Spine *spine;
	const Terms *limits; /* these tighten as the pass goes */
	const double *wire;	 /* for an oracle, its distances summed along the spine */
} BoxSearch;

/*
 * Offer the pass the shortcuts between spine vertices.  Gives up, returning
 * false, after about budget distances.  If must_find, these count only from
 * the first incumbent, before which there are O(n).
 */
extern bool boxes_search(const BoxSearch *search, int64_t budget, bool must_find);

/*
 * Find the stretches from which the ends of any shortcut that meets the limits
 * must hang, if terms stray from monotone by slack at most.  False if none does.
 */
extern bool boxes_hull(const BoxSearch *search, double slack, Stretch *left, Stretch *right);

#endif
