/*
 * filter.c
 *	  Two filters as one.
 */
#include "solver/filter.h"

static bool
both_allow(Filter *filter, const Shortcut *shortcut)
{
	BothFilters *both = (BothFilters *) filter;

	return filter_allows(both->first, shortcut) && filter_allows(both->second, shortcut);
}

static bool
both_allow_cells(Filter *filter, KdTree *kd, int32_t a, int32_t b)
{
	BothFilters *both = (BothFilters *) filter;

	return filter_allows_cells(both->first, kd, a, b) &&
		   filter_allows_cells(both->second, kd, a, b);
}

Filter *
filters_combine(BothFilters *both, Filter *first, Filter *second)
{
	*both = (BothFilters){{both_allow, both_allow_cells}, first, second};
	return first == NULL ? second : second == NULL ? first : &both->filter;
}
