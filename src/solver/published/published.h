/*
 * published.h
 *	  The algorithms of Grosse, Gudmundsson, Knauer, Smid and Stehn, "Fast
 *	  Algorithms for Diameter-Optimally Augmenting Paths and Trees".
 *
 * They share only the metric and the problem's types with the default solver,
 * so that each checks the other.  docs/paper.md lists where they depart from
 * the paper.  They take no max_length and no candidates, and no edge may cost
 * less than cost_per_length times its straight line.
 */
#ifndef DOAP_PUBLISHED_H
#define DOAP_PUBLISHED_H

#include "solver/problem.h"

extern Answer published_path_solve(Host *host, const Path *path, const Request *request);

/* The network must be a tree, and the question QUESTION_BEST. */
extern Answer published_tree_solve(Host *host, const Network *network, const Request *request);

/* Does an edge of this cost and straight length break the assumption, beyond rounding? */
static inline bool
published_too_cheap(const Request *request, double cost, double distance)
{
	return cost < request->cost_per_length * distance * (1 - 1e-10);
}

#endif
