/*
 * filter.h
 *	  Rules on where a shortcut may go, beyond its length.
 */
#ifndef DOAP_FILTER_H
#define DOAP_FILTER_H

#include "base/kdtree.h"
#include "solver/problem.h"

struct Filter
{
	bool (*allows)(Filter *filter, const Shortcut *shortcut);

	/* False only if it allows no shortcut between two cells. */
	bool (*allows_cells)(Filter *filter, KdTree *kd, int32_t a, int32_t b);
};

#endif
