/*
 * rtree.c
 *	  A packed Hilbert R-tree.
 */
#include "base/rtree.h"

#include "base/util.h"

#define HILBERT_BITS 16

/* How far along the Hilbert curve a point of the grid lies. */
static uint64_t
hilbert_index(uint32_t x, uint32_t y)
{
	uint64_t index = 0;

	for (int bit = HILBERT_BITS - 1; bit >= 0; bit--)
	{
		uint32_t right = (x >> bit) & 1;
		uint32_t up = (y >> bit) & 1;
		uint32_t mirror = -(right & ~up);
		uint32_t transpose = (x ^ y) & (up - 1);

		index = index << 2 | ((3 * right) ^ up);
		x ^= mirror ^ transpose;
		y ^= mirror ^ transpose;
	}
	return index;
}

static inline double
centre_of(Range range)
{
	return range.low / 2 + range.high / 2;
}

/* Order the boxes along the curve, over the two axes on which their centres spread most. */
static Keyed *
hilbert_order(Host *host, int dim, const Range *boxes, int32_t count)
{
	Keyed *order = host_new(host, Keyed, count);
	Range spread[RTREE_MAX_DIM];
	int axes[2] = {0, 1};
	double scale;

	for (int axis = 0; axis < RTREE_MAX_DIM; axis++)
		spread[axis] = EMPTY_RANGE;
	for (int32_t i = 0; i < count; i++)
	{
		host_tick(host, i);
		for (int axis = 0; axis < dim; axis++)
			range_add(&spread[axis], centre_of(boxes[(size_t) i * dim + axis]));
	}
	for (int axis = 2; axis < dim; axis++)
	{
		int *narrower = &axes[range_width(spread[axes[1]]) < range_width(spread[axes[0]])];

		if (range_width(spread[axis]) > range_width(spread[*narrower]))
			*narrower = axis;
	}
	scale = greater(1e-300, greater(range_width(spread[axes[0]]), range_width(spread[axes[1]])));
	for (int32_t i = 0; i < count; i++)
	{
		uint32_t grid[2];

		host_tick(host, i);
		for (int at = 0; at < 2; at++)
			grid[at] =
				(uint32_t) ((centre_of(boxes[(size_t) i * dim + axes[at]]) - spread[axes[at]].low) /
							scale * ((1 << HILBERT_BITS) - 1));
		order[i] = (Keyed){hilbert_index(grid[0], grid[1]), i};
	}
	sort_keyed(host, order, count);
	return order;
}

static void
add_level(RTree *tree)
{
	int level = tree->nlevels++;
	int dim = tree->dim;

	tree->counts[level] = (tree->counts[level - 1] + RTREE_FANOUT - 1) / RTREE_FANOUT;
	tree->boxes[level] = host_alloc(tree->host, tree->counts[level], dim * sizeof(Range));
	for (int32_t node = 0; node < tree->counts[level]; node++)
	{
		host_tick(tree->host, node);
		for (int axis = 0; axis < dim; axis++)
		{
			Range range = EMPTY_RANGE;

			for (int32_t child = node * RTREE_FANOUT; child < rtree_children_end(tree, level, node);
				 child++)
				range = range_hull(range, rtree_box(tree, level - 1, child)[axis]);
			tree->boxes[level][(size_t) node * dim + axis] = range;
		}
	}
}

RTree *
rtree_create(Host *host, int dim, Range *boxes, int32_t count)
{
	RTree *tree = host_new(host, RTree, 1);
	Keyed *order = hilbert_order(host, dim, boxes, count);

	*tree = (RTree){host,
					dim,
					1,
					{count},
					{host_alloc(host, count, dim * sizeof(Range))},
					host_new(host, int32_t, count)};
	for (int32_t i = 0; i < count; i++)
	{
		host_tick(host, i);
		tree->items[i] = order[i].item;
		for (int axis = 0; axis < dim; axis++)
			tree->boxes[0][(size_t) i * dim + axis] = boxes[(size_t) order[i].item * dim + axis];
	}
	host_free(host, order);
	host_free(host, boxes);
	while (tree->counts[tree->nlevels - 1] > 1)
		add_level(tree);
	return tree;
}

void
rtree_free(RTree *tree)
{
	for (int level = 0; level < tree->nlevels; level++)
		host_free(tree->host, tree->boxes[level]);
	host_free(tree->host, tree->items);
	host_free(tree->host, tree);
}

static inline double
gap_to_box(const double *point, const Range *box, int dim)
{
	double squares = 0;

	for (int axis = 0; axis < dim; axis++)
	{
		double gap = greater(0, greater(box[axis].low - point[axis], point[axis] - box[axis].high));

		squares += gap * gap;
	}
	return sqrt(squares);
}

/* Visit the nodes from first to end - 1 of a level.  Recurses once for each level. */
static void
visit_near(RTree *tree, int level, int32_t first, int32_t end, const double *point,
		   NearVisitor *visitor)
{
	double gaps[RTREE_FANOUT];
	int32_t nodes[RTREE_FANOUT];
	int count = 0;

	if (++tree->steps % 64 == 0)
		host_poll(tree->host);
	for (int32_t node = first; node < end; node++)
	{
		double gap = gap_to_box(point, rtree_box(tree, level, node), tree->dim);
		int at = count;

		if (gap > visitor->radius)
			continue;
		for (count++; at > 0 && gaps[at - 1] > gap; at--)
		{
			gaps[at] = gaps[at - 1];
			nodes[at] = nodes[at - 1];
		}
		gaps[at] = gap;
		nodes[at] = node;
	}
	for (int i = 0; i < count && gaps[i] <= visitor->radius; i++)
		if (visitor->skips && visitor->skips(visitor, rtree_box(tree, level, nodes[i])))
			continue;
		else if (level == 0)
			visitor->visit(visitor, tree->items[nodes[i]]);
		else
			visit_near(tree, level - 1, nodes[i] * RTREE_FANOUT,
					   rtree_children_end(tree, level, nodes[i]), point, visitor);
}

void
rtree_visit_near(RTree *tree, const double *point, NearVisitor *visitor)
{
	visit_near(tree, tree->nlevels - 1, 0, tree->counts[tree->nlevels - 1], point, visitor);
}
