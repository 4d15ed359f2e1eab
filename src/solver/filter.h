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

	/* False only if it allows no shortcut between two cells.  NULL if it cannot tell. */
	bool (*allows_cells)(Filter *filter, KdTree *kd, int32_t a, int32_t b);
};

/* The filter may be NULL, which allows all. */
static inline bool
filter_allows(Filter *filter, const Shortcut *shortcut)
{
	return filter == NULL || filter->allows(filter, shortcut);
}

static inline bool
filter_allows_cells(Filter *filter, KdTree *kd, int32_t a, int32_t b)
{
	return filter == NULL || filter->allows_cells == NULL || filter->allows_cells(filter, kd, a, b);
}

typedef struct BothFilters
{
	Filter filter;
	Filter *first;
	Filter *second;
} BothFilters;

/* A filter that asks two others in turn, made in *both if neither is NULL. */
extern Filter *filters_combine(BothFilters *both, Filter *first, Filter *second);

#endif
