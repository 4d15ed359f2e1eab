/*
 * kdtree.c
 *	  A k-d tree that grows where it is searched.
 */
#include "base/kdtree.h"

#include <float.h>

#include "base/util.h"

/* Only the first keys steer the cuts: a few distances place a vertex well enough. */
#define STEERING_KEYS 4

/* One axis or key: a number for each vertex. */
typedef struct Column
{
	const double *values;
	size_t stride;
} Column;

static Column
column_at(const KdTree *kd, int column)
{
	int dim = kd->flat.space.dim;

	if (column < dim)
		return (Column){kd->flat.coords + column, kd->flat.stride};
	return (Column){kd->keys[column - dim], 1};
}

static Range
scan_column(KdTree *kd, const Cell *cell, Column column)
{
	const Vertex *items = kd->items + cell->first;
	Range even = {INFINITY, -INFINITY};
	Range odd = even;

	/* Two at a time, from both ends, so that one comparison need not wait for the last. */
	for (int32_t i = 0, j = cell->count - 1; i <= j; i++, j--)
	{
		double a = column.values[items[i] * column.stride];
		double b = column.values[items[j] * column.stride];

		host_tick(kd->host, i);
		even = (Range){lesser(even.low, a), greater(even.high, a)};
		odd = (Range){lesser(odd.low, b), greater(odd.high, b)};
	}
	host_tick(kd->host, kd->steps++);
	return (Range){lesser(even.low, odd.low), greater(even.high, odd.high)};
}

static void
sort_leaf(const Metric *metric, Vertex *items, int32_t count)
{
	for (int32_t i = 1; i < count; i++)
	{
		Vertex moving = items[i];
		int32_t at = i;

		for (; at > 0 && metric_id(metric, items[at - 1]) > metric_id(metric, moving); at--)
			items[at] = items[at - 1];
		items[at] = moving;
	}
}

/* The vertex of a cell with the least id, or the greatest. */
static Vertex
extreme_id(const KdTree *kd, const Cell *cell, bool greatest)
{
	const Vertex *items = kd->items + cell->first;
	Vertex best = items[0];
	int64_t best_id = metric_id(kd->metric, best);

	for (int32_t i = 1; i < cell->count; i++)
	{
		int64_t id = metric_id(kd->metric, items[i]);

		host_tick(kd->host, i);
		if ((id > best_id) == greatest)
		{
			best = items[i];
			best_id = id;
		}
	}
	return best;
}

static void
add_cell(KdTree *kd, int32_t first, int32_t count, int32_t depth)
{
	int dim = kd->flat.space.dim;
	int32_t at = kd->ncells++;
	Cell *cell;

	if ((size_t) at == kd->capacity)
	{
		RESERVE(kd->host, kd->cells, kd->capacity, at + 1);
		kd->ranges = host_resize(kd->host, kd->ranges, kd->capacity,
								 ((size_t) dim + kd->max_keys) * sizeof(Range));
	}
	cell = &kd->cells[at];
	*cell = (Cell){.first = first, .count = count, .depth = depth, .radius = -1};
	if (count <= KD_LEAF)
		sort_leaf(kd->metric, kd->items + first, count);
	cell->centre = extreme_id(kd, cell, false);
	for (int column = 0; column < dim + kd->nkeys; column++)
		kd_axes(kd, at)[column] = scan_column(kd, cell, column_at(kd, column));
}

KdTree *
kd_create(Host *host, const Metric *metric, Vertex *items, int32_t count)
{
	KdTree *kd = host_zeroed(host, KdTree, 1);

	kd->host = host;
	kd->metric = metric;
	kd->flat = metric_flatten(host, metric);
	kd->flat_error = metric_error(metric);
	kd->items = items;
	kd->spare = host_new(host, Vertex, count);
	add_cell(kd, 0, count, 0);
	return kd;
}

void
kd_free(KdTree *kd)
{
	Host *host = kd->host;

	if (kd->flat.coords != kd->metric->coords)
		host_free(host, (double *) kd->flat.coords);
	host_free(host, kd->items);
	host_free(host, kd->spare);
	host_free(host, kd->leaf_of);
	host_free(host, kd->keys);
	host_free(host, kd->cells);
	host_free(host, kd->ranges);
	host_free(host, kd);
}

static void
make_room_for_keys(KdTree *kd)
{
	size_t old_width = (size_t) kd->flat.space.dim + kd->max_keys;
	int more = 2 + kd->max_keys / 2;

	kd->max_keys += more;
	kd->keys = host_resize(kd->host, kd->keys, kd->max_keys, sizeof(double *));
	kd->ranges =
		host_resize(kd->host, kd->ranges, kd->capacity, (old_width + more) * sizeof(Range));
	for (int32_t at = kd->ncells - 1; at > 0; at--)
	{
		host_tick(kd->host, at);
		memmove(kd_axes(kd, at), kd->ranges + at * old_width, old_width * sizeof(Range));
	}
}

/* Set a cell's key from its vertices, or from its halves if it has any. */
static inline void
sum_up_key(KdTree *kd, int32_t at, int key)
{
	const Cell *cell = &kd->cells[at];

	if (cell->child)
	{
		Range a = kd_keys(kd, cell->child)[key];
		Range b = kd_keys(kd, cell->child + 1)[key];

		kd_keys(kd, at)[key] = (Range){lesser(a.low, b.low), greater(a.high, b.high)};
	}
	else
		kd_keys(kd, at)[key] = scan_column(kd, cell, (Column){kd->keys[key], 1});
}

void
kd_set_key(KdTree *kd, int key, const double *values)
{
	if (key == kd->max_keys)
		make_room_for_keys(kd);
	if (key == kd->nkeys)
		kd->nkeys++;
	kd->keys[key] = values;

	/* Halves come after the cell that they divide. */
	for (int32_t at = kd->ncells - 1; at >= 0; at--)
		sum_up_key(kd, at, key);
}

/* Recurses no deeper than the tree. */
static void
update_key(KdTree *kd, int key, int32_t cell, int32_t leaf)
{
	if (cell != leaf)
		update_key(kd, key, kd_half_with(kd, cell, leaf), leaf);
	sum_up_key(kd, cell, key);
}

void
kd_update_key(KdTree *kd, int key, int32_t leaf)
{
	update_key(kd, key, 0, leaf);
}

/* The width of the widest of a cell's columns from .. to - 1, which goes in *widest. */
static double
widest_column(const KdTree *kd, int32_t cell, int from, int to, int *widest)
{
	const Range *ranges = kd_axes(kd, cell);
	double width = 0;

	for (int column = from; column < to; column++)
		if (ranges[column].high - ranges[column].low > width)
		{
			width = ranges[column].high - ranges[column].low;
			*widest = column;
		}
	return width;
}

/* The column that leaves a search's bounds loosest, or -1 to cut the cell by id. */
static int
choose_cut(const KdTree *kd, int32_t cell)
{
	int dim = kd->flat.space.dim;
	int end = dim + (kd->nkeys < STEERING_KEYS ? kd->nkeys : STEERING_KEYS);
	int axis = -1;
	int key = -1;
	int unused;
	double length = widest_column(kd, cell, 0, dim, &axis);
	double cost = widest_column(kd, cell, dim, end, &key);

	if (kd->cells[cell].depth >= MAX_SPATIAL_DEPTH)
		return -1;
	if (key < 0 || (axis >= 0 && length * kd->cost_per_length >= cost))
		return axis;
	if (length > kd->reach && length / widest_column(kd, 0, 0, dim, &unused) >=
								  cost / widest_column(kd, 0, dim, end, &unused))
		return axis;
	return key;
}

/* Cut a cell in two.  Each half keeps the order of its items, and so their locality. */
static void
split(KdTree *kd, int32_t at)
{
	Cell cell = kd->cells[at];
	Vertex *items = kd->items + cell.first;
	int cut = choose_cut(kd, at);
	Column column = {0};
	double middle = 0;
	uint64_t middle_id = 0;
	int32_t low = 0;

	if (cut >= 0)
	{
		Range range = kd_axes(kd, at)[cut];

		column = column_at(kd, cut);
		middle = range.low + (range.high - range.low) / 2;
		if (isinf(range.high))
			middle = DBL_MAX; /* set apart what cannot be reached */
		else if (middle >= range.high)
			middle = range.low;
	}
	else
	{
		uint64_t least = key_of_integer(metric_id(kd->metric, cell.centre));
		uint64_t most = key_of_integer(metric_id(kd->metric, extreme_id(kd, &cell, true)));

		middle_id = least + (most - least) / 2;
	}
	for (int32_t i = 0; i < cell.count; i++)
	{
		Vertex vertex = items[i];

		host_tick(kd->host, i);
		items[low] = kd->spare[i - low] = vertex;
		low += cut >= 0 ? column.values[vertex * column.stride] <= middle
						: key_of_integer(metric_id(kd->metric, vertex)) <= middle_id;
	}
	memcpy(items + low, kd->spare, (cell.count - low) * sizeof(Vertex));
	kd->cells[at].child = kd->ncells;
	add_cell(kd, cell.first, low, cell.depth + 1);
	add_cell(kd, cell.first + low, cell.count - low, cell.depth + 1);
}

int32_t
kd_halves(KdTree *kd, int32_t cell)
{
	if (kd->cells[cell].child == 0)
		split(kd, cell);
	return kd->cells[cell].child;
}

/* Traverse a pair whose priority is not negative.  Recurses no deeper than twice the tree. */
static void
traverse(KdTree *kd, PairVisitor *visitor, int32_t a, int32_t b)
{
	int32_t large = kd->cells[a].count >= kd->cells[b].count ? a : b;
	int32_t other = large == a ? b : a;
	int32_t pairs[3][2];
	double priority[3];
	int count = 0;
	int64_t finds = visitor->finds ? *visitor->finds : 0;
	int32_t half;

	host_tick(kd->host, kd->steps++);
	if (kd->cells[large].count <= KD_LEAF)
	{
		host_poll(kd->host);
		visitor->visit_leaves(visitor, a, b);
		return;
	}
	half = kd_halves(kd, large);

	/* Put the halves' pairs in descending order of priority. */
	for (int i = 0; i < (a == b ? 3 : 2); i++)
	{
		int32_t x = half + (i == 1);
		int32_t y = a != b ? other : half + (i > 0);
		double value = visitor->priority(visitor, x, y);
		int at = count;

		if (!(value >= 0))
			continue;
		for (count++; at > 0 && priority[at - 1] < value; at--)
		{
			priority[at] = priority[at - 1];
			memcpy(pairs[at], pairs[at - 1], sizeof(pairs[at]));
		}
		priority[at] = value;
		pairs[at][0] = x;
		pairs[at][1] = y;
	}

	/* What is found in one may rule out the next. */
	for (int i = 0; i < count && !visitor->stop; i++)
		if (i == 0 || (visitor->finds && *visitor->finds == finds) ||
			visitor->priority(visitor, pairs[i][0], pairs[i][1]) >= 0)
			traverse(kd, visitor, pairs[i][0], pairs[i][1]);
}

void
kd_traverse(KdTree *kd, PairVisitor *visitor)
{
	visitor->stop = false;
	if (visitor->priority(visitor, 0, 0) >= 0)
		traverse(kd, visitor, 0, 0);
}

/*
 * Gaps take the same steps as space_distance on numbers that are no larger, so
 * in a Euclidean space not even rounding puts one above a true distance.
 */
static inline double
gap_squared(Range a, Range b)
{
	double gap = greater(0, greater(a.low - b.high, b.low - a.high));

	return gap * gap;
}

static inline double
gap_from_squares(const KdTree *kd, double squares)
{
	if (kd->flat.space.dim > 16)
		host_poll(kd->host);
	return greater(0, sqrt(squares) - kd->flat_error);
}

double
kd_gap(const KdTree *kd, int32_t a, int32_t b)
{
	const Range *one = kd_axes(kd, a);
	const Range *other = kd_axes(kd, b);
	double squares = 0;

	if (kd->flat.space.dim == 2)
		return gap_from_squares(kd, gap_squared(one[0], other[0]) + gap_squared(one[1], other[1]));
	for (int axis = 0; axis < kd->flat.space.dim; axis++)
		squares += gap_squared(one[axis], other[axis]);
	return gap_from_squares(kd, squares);
}

double
kd_vertex_gap(const KdTree *kd, Vertex u, int32_t b)
{
	const double *point;
	const Range *axes;
	double squares = 0;

	/* An oracle's vertices have no points. */
	if (kd->flat.space.dim == 0)
		return 0;
	point = metric_point(&kd->flat, u);
	axes = kd_axes(kd, b);
	if (kd->flat.space.dim == 2)
		return gap_from_squares(kd, gap_squared((Range){point[0], point[0]}, axes[0]) +
										gap_squared((Range){point[1], point[1]}, axes[1]));
	for (int axis = 0; axis < kd->flat.space.dim; axis++)
		squares += gap_squared((Range){point[axis], point[axis]}, axes[axis]);
	return gap_from_squares(kd, squares);
}

double
kd_pair_gap(const KdTree *kd, Vertex u, Vertex v)
{
	if (kd->metric->oracle)
		return 0;
	return greater(0, metric_distance_polled(kd->host, &kd->flat, u, v) - kd->flat_error);
}

double
kd_radius(KdTree *kd, int32_t at)
{
	Cell *cell = &kd->cells[at];
	const struct geod_geodesic *spheroid = kd->metric->space.spheroid;
	double squares = 0;

	if (cell->radius >= 0)
		return cell->radius;
	if (kd->metric->oracle)
	{
		for (int32_t i = 0; i < cell->count; i++)
			cell->radius = greater(cell->radius, metric_distance(kd->metric, cell->centre,
																 kd->items[cell->first + i]));
		return cell->radius;
	}
	for (int axis = 0; axis < kd->flat.space.dim; axis++)
	{
		Range range = kd_axes(kd, at)[axis];

		squares += (range.high - range.low) * (range.high - range.low);
	}
	cell->radius = sqrt(squares);

	/* Under a chord of a quarter of the least radius of curvature, an arc is 0.3% longer. */
	if (spheroid && cell->radius > 0)
		cell->radius = cell->radius < spheroid->b * (1 - spheroid->f) / 4
						   ? 1.01 * cell->radius + kd->flat_error
						   : INFINITY;
	return cell->radius;
}

void
kd_split_all(KdTree *kd)
{
	if (kd->leaf_of)
		return;
	kd->leaf_of = array_filled(kd->host, kd->metric->count, sizeof(int32_t), -1);
	for (int32_t cell = 0; cell < kd->ncells; cell++)
	{
		Cell own = kd->cells[cell];

		host_tick(kd->host, cell);
		if (own.count > KD_LEAF)
			kd_halves(kd, cell);
		for (int32_t i = 0; own.count <= KD_LEAF && i < own.count; i++)
			kd->leaf_of[kd->items[own.first + i]] = cell;
	}
}
