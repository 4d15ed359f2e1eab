/*
 * rtree.h
 *	  A packed Hilbert R-tree: finds the boxes near a point.
 */
#ifndef DOAP_RTREE_H
#define DOAP_RTREE_H

#include "base/metric.h"

#define RTREE_MAX_DIM 4
#define RTREE_FANOUT 8
#define RTREE_MAX_LEVELS 12

/* Level 0 is the items.  Node i of a higher level covers nodes from RTREE_FANOUT * i below. */
typedef struct RTree
{
	Host *host;
	int dim;
	int nlevels;
	int32_t counts[RTREE_MAX_LEVELS];
	Range *boxes[RTREE_MAX_LEVELS]; /* dim ranges for each node */
	int32_t *items;					/* the caller's number for each node of level 0 */
	int64_t steps;
} RTree;

typedef struct NearVisitor NearVisitor;

struct NearVisitor
{
	void (*visit)(NearVisitor *visitor, int32_t item);
	double radius; /* visit may lower it, to below zero to stop */

	/* If set, a box for which this returns true is passed over, with all that is in it. */
	bool (*skips)(NearVisitor *visitor, const Range *box);
};

/* A tree of count boxes, each dim ranges.  It takes over their array. */
extern RTree *rtree_create(Host *host, int dim, Range *boxes, int32_t count);
extern void rtree_free(RTree *tree);

/* Visit every item whose box is within the radius of a point, roughly the nearest first. */
extern void rtree_visit_near(RTree *tree, const double *point, NearVisitor *visitor);

static inline const Range *
rtree_box(const RTree *tree, int level, int32_t node)
{
	return tree->boxes[level] + (size_t) node * tree->dim;
}

/* The node of the level below that follows a node's last child. */
static inline int32_t
rtree_children_end(const RTree *tree, int level, int32_t node)
{
	int32_t left = tree->counts[level - 1] - node * RTREE_FANOUT;

	return node * RTREE_FANOUT + (left < RTREE_FANOUT ? left : RTREE_FANOUT);
}

#endif
