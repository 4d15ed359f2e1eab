/*
 * kdtree.h
 *	  A k-d tree over vertices, for searches among all their pairs.
 *
 * A cell of the k-d tree knows the range of each coordinate over its vertices,
 * and of each "key": any other number that the caller has for every vertex.
 * Cells are split only when a search looks inside them.
 */
#ifndef DOAP_KDTREE_H
#define DOAP_KDTREE_H

#include "base/metric.h"
#include "base/tuning.h"

typedef struct Cell
{
	int32_t first; /* its vertices are items[first .. first + count) */
	int32_t count;
	int32_t child; /* this cell and the next are its halves; 0 until it is split */
	int32_t depth;
	Vertex centre; /* the vertex with the least id */
	double radius; /* no vertex is farther from the centre; negative until needed */
} Cell;

typedef struct KdTree
{
	Host *host;
	const Metric *metric;
	Metric flat; /* from metric_flatten; has no axes for an oracle */
	double flat_error;
	Vertex *items;
	Vertex *spare;

	int nkeys;
	int max_keys;
	const double **keys;

	/*
	 * In choosing where to cut a cell, a unit along an axis counts as this much of a
	 * key.  A cell that is wider than reach is cut along its axes at least as finely
	 * as along its keys.
	 */
	double cost_per_length;
	double reach;

	Cell *cells;
	Range *ranges; /* for each cell, those of its axes and then of max_keys keys */
	int32_t ncells;
	size_t capacity;
	int64_t steps;
	int32_t *leaf_of; /* after kd_split_all, by vertex; -1 for one that is not in the tree */
} KdTree;

/* What a dual-tree traversal does with pairs of cells.  A cell is also paired with itself. */
typedef struct PairVisitor PairVisitor;

struct PairVisitor
{
	/* Negative if the pair holds nothing of interest.  Greater priority goes first. */
	double (*priority)(PairVisitor *visitor, int32_t a, int32_t b);

	/* Look at the vertices of two leaves. */
	void (*visit_leaves)(PairVisitor *visitor, int32_t a, int32_t b);

	bool stop; /* set to end the search */

	/* If this is not NULL, priorities stay as they are until the count that it points to goes up.
	 */
	const int64_t *finds;
};

/* A k-d tree of count > 0 vertices.  It takes over the array of them. */
extern KdTree *kd_create(Host *host, const Metric *metric, Vertex *items, int32_t count);
extern void kd_free(KdTree *kd);

/* Replace a key, or add one if key == nkeys.  Call it again if the values change. */
extern void kd_set_key(KdTree *kd, int key, const double *values);

/* The same if only the values of one leaf have changed. */
extern void kd_update_key(KdTree *kd, int key, int32_t leaf);

/* Forget the keys.  The cuts that they steered stay. */
static inline void
kd_clear_keys(KdTree *kd)
{
	kd->nkeys = 0;
}

/* The first half of a cell that is no leaf, which is split if need be. */
extern int32_t kd_halves(KdTree *kd, int32_t cell);

extern void kd_split_all(KdTree *kd);

/* The half of a cell that holds one of its leaves. */
static inline int32_t
kd_half_with(const KdTree *kd, int32_t cell, int32_t leaf)
{
	int32_t half = kd->cells[cell].child;

	return half + (kd->cells[leaf].first >= kd->cells[half + 1].first);
}

/* Visit each pair of leaves that is not ruled out.  The order depends on ids, not on numbering. */
extern void kd_traverse(KdTree *kd, PairVisitor *visitor);

/* A cheap lower bound on the distance between a vertex of a and one of b. */
extern double kd_gap(const KdTree *kd, int32_t a, int32_t b);

/* The same from one vertex to a cell, and to one vertex. */
extern double kd_vertex_gap(const KdTree *kd, Vertex u, int32_t b);
extern double kd_pair_gap(const KdTree *kd, Vertex u, Vertex v);

/* An upper bound on the distance from a cell's centre to its other vertices. */
extern double kd_radius(KdTree *kd, int32_t at);

static inline Range *
kd_axes(const KdTree *kd, int32_t cell)
{
	return kd->ranges + (size_t) cell * (kd->flat.space.dim + kd->max_keys);
}

static inline Range *
kd_keys(const KdTree *kd, int32_t cell)
{
	return kd_axes(kd, cell) + kd->flat.space.dim;
}

/* The keys of one vertex, in the form of a cell's. */
static inline void
vertex_keys(const double *const *keys, int nkeys, Vertex vertex, Range *ranges)
{
	for (int key = 0; key < nkeys; key++)
		ranges[key] = (Range){keys[key][vertex], keys[key][vertex]};
}

#endif
