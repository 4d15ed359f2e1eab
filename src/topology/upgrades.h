/*
 * upgrades.h
 *	  Carries what works do to a table's edges over to the graph of a plan.
 */
#ifndef DOAP_UPGRADES_H
#define DOAP_UPGRADES_H

#include "solver/plan/layout.h"
#include "topology/subdivision.h"

/* What an edge of the whole network costs once a work is done.  Infinity is no change. */
typedef struct Upgrade
{
	int32_t edge;
	int32_t work;
	double cost;
	double reverse_cost;
} Upgrade;

/*
 * The works of a subdivision that has been cut, and whose graph this is.  The upgrades are in
 * the order of their works, and no edge has two.  The result takes over the prices.
 */
extern Works *works_create(const Subdivision *subdivision, const Graph *graph,
						   const Upgrade *upgrades, int32_t count, double *prices, int32_t nworks);

#endif
