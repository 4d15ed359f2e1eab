/*
 * atlas.c
 *	  A k-d tree that grows where it is searched.
 */
#include "solver/atlas.h"

#include "solver/util.h"

/* Only the first keys steer the cuts: a few distances place a vertex well enough. */
#define STEERING_KEYS 4

/* One axis or key: a number for each vertex. */
typedef struct Column
{
	const double *values;
	size_t stride;
} Column;

static Column
column_at(const Atlas *atlas, int column)
{
	int dim = atlas->flat.space.dim;

	if (column < dim)
		return (Column){atlas->flat.coords + column, atlas->flat.stride};
	return (Column){atlas->keys[column - dim], 1};
}

static Range
scan_column(Atlas *atlas, const Region *region, Column column)
{
	const Vertex *items = atlas->items + region->first;
	Range even = {INFINITY, -INFINITY};
	Range odd = even;

	/* Two at a time, from both ends, so that one comparison need not wait for the last. */
	for (int32_t i = 0, j = region->count - 1; i <= j; i++, j--)
	{
		double a = column.values[items[i] * column.stride];
		double b = column.values[items[j] * column.stride];

		host_tick(atlas->host, i);
		even = (Range){lesser(even.low, a), greater(even.high, a)};
		odd = (Range){lesser(odd.low, b), greater(odd.high, b)};
	}
	host_tick(atlas->host, atlas->steps++);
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

/* The vertex of a region with the least id, or the greatest. */
static Vertex
extreme_id(const Atlas *atlas, const Region *region, bool greatest)
{
	const Vertex *items = atlas->items + region->first;
	Vertex best = items[0];
	int64_t best_id = metric_id(atlas->metric, best);

	for (int32_t i = 1; i < region->count; i++)
	{
		int64_t id = metric_id(atlas->metric, items[i]);

		host_tick(atlas->host, i);
		if ((id > best_id) == greatest)
		{
			best = items[i];
			best_id = id;
		}
	}
	return best;
}

static void
add_region(Atlas *atlas, int32_t first, int32_t count, int32_t depth)
{
	int dim = atlas->flat.space.dim;
	int32_t at = atlas->nregions++;
	Region *region;

	if ((size_t) at == atlas->capacity)
	{
		RESERVE(atlas->host, atlas->regions, atlas->capacity, at + 1);
		atlas->ranges = host_resize(atlas->host, atlas->ranges, atlas->capacity,
									((size_t) dim + atlas->max_keys) * sizeof(Range));
	}
	region = &atlas->regions[at];
	*region = (Region){.first = first, .count = count, .depth = depth, .radius = -1};
	if (count <= ATLAS_LEAF)
		sort_leaf(atlas->metric, atlas->items + first, count);
	region->centre = extreme_id(atlas, region, false);
	for (int column = 0; column < dim + atlas->nkeys; column++)
		atlas_axes(atlas, at)[column] = scan_column(atlas, region, column_at(atlas, column));
}

Atlas *
atlas_create(Host *host, const Metric *metric, Vertex *items, int32_t count)
{
	Atlas *atlas = host_zeroed(host, Atlas, 1);

	atlas->host = host;
	atlas->metric = metric;
	atlas->flat = metric_flatten(host, metric);
	atlas->flat_error = metric_error(metric);
	atlas->items = items;
	atlas->spare = host_new(host, Vertex, count);
	add_region(atlas, 0, count, 0);
	return atlas;
}

void
atlas_free(Atlas *atlas)
{
	Host *host = atlas->host;

	if (atlas->flat.coords != atlas->metric->coords)
		host_free(host, (double *) atlas->flat.coords);
	host_free(host, atlas->items);
	host_free(host, atlas->spare);
	host_free(host, atlas->keys);
	host_free(host, atlas->regions);
	host_free(host, atlas->ranges);
	host_free(host, atlas);
}

static void
make_room_for_keys(Atlas *atlas)
{
	size_t old_width = (size_t) atlas->flat.space.dim + atlas->max_keys;
	int more = 2 + atlas->max_keys / 2;

	atlas->max_keys += more;
	atlas->keys = host_resize(atlas->host, atlas->keys, atlas->max_keys, sizeof(double *));
	atlas->ranges = host_resize(atlas->host, atlas->ranges, atlas->capacity,
								(old_width + more) * sizeof(Range));
	for (int32_t at = atlas->nregions - 1; at > 0; at--)
	{
		host_tick(atlas->host, at);
		memmove(atlas_axes(atlas, at), atlas->ranges + at * old_width, old_width * sizeof(Range));
	}
}

void
atlas_set_key(Atlas *atlas, int key, const double *values)
{
	if (key == atlas->max_keys)
		make_room_for_keys(atlas);
	if (key == atlas->nkeys)
		atlas->nkeys++;
	atlas->keys[key] = values;

	/* Halves come after the region that they divide. */
	for (int32_t at = atlas->nregions - 1; at >= 0; at--)
	{
		const Region *region = &atlas->regions[at];

		if (region->child)
		{
			Range a = atlas_keys(atlas, region->child)[key];
			Range b = atlas_keys(atlas, region->child + 1)[key];

			atlas_keys(atlas, at)[key] = (Range){lesser(a.low, b.low), greater(a.high, b.high)};
		}
		else
			atlas_keys(atlas, at)[key] = scan_column(atlas, region, (Column){values, 1});
	}
}

/* The width of the widest of a region's columns from .. to - 1, which goes in *widest. */
static double
widest_column(const Atlas *atlas, int32_t region, int from, int to, int *widest)
{
	const Range *ranges = atlas_axes(atlas, region);
	double width = 0;

	for (int column = from; column < to; column++)
		if (ranges[column].high - ranges[column].low > width)
		{
			width = ranges[column].high - ranges[column].low;
			*widest = column;
		}
	return width;
}

/* The column that leaves a search's bounds loosest, or -1 to cut the region by id. */
static int
choose_cut(const Atlas *atlas, int32_t region)
{
	int dim = atlas->flat.space.dim;
	int end = dim + (atlas->nkeys < STEERING_KEYS ? atlas->nkeys : STEERING_KEYS);
	int axis = -1;
	int key = -1;
	int unused;
	double length = widest_column(atlas, region, 0, dim, &axis);
	double cost = widest_column(atlas, region, dim, end, &key);

	if (atlas->regions[region].depth >= MAX_SPATIAL_DEPTH)
		return -1;
	if (key < 0 || (axis >= 0 && length * atlas->cost_per_length >= cost))
		return axis;
	if (length > atlas->reach && length / widest_column(atlas, 0, 0, dim, &unused) >=
									 cost / widest_column(atlas, 0, dim, end, &unused))
		return axis;
	return key;
}

/* Cut a region in two.  Each half keeps the order of its items, and so their locality. */
static void
split(Atlas *atlas, int32_t at)
{
	Region region = atlas->regions[at];
	Vertex *items = atlas->items + region.first;
	int cut = choose_cut(atlas, at);
	Column column = {0};
	double middle = 0;
	uint64_t middle_id = 0;
	int32_t low = 0;

	if (cut >= 0)
	{
		Range range = atlas_axes(atlas, at)[cut];

		column = column_at(atlas, cut);
		middle = range.low + (range.high - range.low) / 2;
		if (middle >= range.high)
			middle = range.low;
	}
	else
	{
		uint64_t least = key_of_integer(metric_id(atlas->metric, region.centre));
		uint64_t most = key_of_integer(metric_id(atlas->metric, extreme_id(atlas, &region, true)));

		middle_id = least + (most - least) / 2;
	}
	for (int32_t i = 0; i < region.count; i++)
	{
		Vertex vertex = items[i];

		host_tick(atlas->host, i);
		items[low] = atlas->spare[i - low] = vertex;
		low += cut >= 0 ? column.values[vertex * column.stride] <= middle
						: key_of_integer(metric_id(atlas->metric, vertex)) <= middle_id;
	}
	memcpy(items + low, atlas->spare, (region.count - low) * sizeof(Vertex));
	atlas->regions[at].child = atlas->nregions;
	add_region(atlas, region.first, low, region.depth + 1);
	add_region(atlas, region.first + low, region.count - low, region.depth + 1);
}

/* Explore a pair that has promise.  Recurses no deeper than twice the atlas. */
static void
explore(Atlas *atlas, Explorer *explorer, int32_t a, int32_t b)
{
	int32_t large = atlas->regions[a].count >= atlas->regions[b].count ? a : b;
	int32_t other = large == a ? b : a;
	int32_t pairs[3][2];
	double promise[3];
	int count = 0;
	int32_t half;

	host_tick(atlas->host, atlas->steps++);
	if (atlas->regions[large].count <= ATLAS_LEAF)
	{
		host_poll(atlas->host);
		explorer->meet(explorer, a, b);
		return;
	}
	if (atlas->regions[large].child == 0)
		split(atlas, large);
	half = atlas->regions[large].child;

	/* Put the halves' pairs in descending order of promise. */
	for (int i = 0; i < (a == b ? 3 : 2); i++)
	{
		int32_t x = half + (i == 1);
		int32_t y = a != b ? other : half + (i > 0);
		double value = explorer->promise(explorer, x, y);
		int at = count;

		if (!(value >= 0))
			continue;
		for (count++; at > 0 && promise[at - 1] < value; at--)
		{
			promise[at] = promise[at - 1];
			memcpy(pairs[at], pairs[at - 1], sizeof(pairs[at]));
		}
		promise[at] = value;
		pairs[at][0] = x;
		pairs[at][1] = y;
	}

	/* What is found in one may take away the promise of the next. */
	for (int i = 0; i < count && !explorer->stop; i++)
		if (i == 0 || explorer->promise(explorer, pairs[i][0], pairs[i][1]) >= 0)
			explore(atlas, explorer, pairs[i][0], pairs[i][1]);
}

void
atlas_explore(Atlas *atlas, Explorer *explorer)
{
	explorer->stop = false;
	if (explorer->promise(explorer, 0, 0) >= 0)
		explore(atlas, explorer, 0, 0);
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
gap_from_squares(const Atlas *atlas, double squares)
{
	if (atlas->flat.space.dim > 16)
		host_poll(atlas->host);
	return greater(0, sqrt(squares) - atlas->flat_error);
}

double
atlas_gap(const Atlas *atlas, int32_t a, int32_t b)
{
	double squares = 0;

	for (int axis = 0; axis < atlas->flat.space.dim; axis++)
		squares += gap_squared(atlas_axes(atlas, a)[axis], atlas_axes(atlas, b)[axis]);
	return gap_from_squares(atlas, squares);
}

double
atlas_vertex_gap(const Atlas *atlas, Vertex u, int32_t b)
{
	double squares = 0;

	for (int axis = 0; axis < atlas->flat.space.dim; axis++)
	{
		double x = metric_point(&atlas->flat, u)[axis];

		squares += gap_squared((Range){x, x}, atlas_axes(atlas, b)[axis]);
	}
	return gap_from_squares(atlas, squares);
}

double
atlas_pair_gap(const Atlas *atlas, Vertex u, Vertex v)
{
	if (atlas->metric->oracle)
		return 0;
	return greater(0, metric_distance_polled(atlas->host, &atlas->flat, u, v) - atlas->flat_error);
}

double
atlas_radius(Atlas *atlas, int32_t at)
{
	Region *region = &atlas->regions[at];
	const struct geod_geodesic *spheroid = atlas->metric->space.spheroid;
	double squares = 0;

	if (region->radius >= 0)
		return region->radius;
	if (atlas->metric->oracle)
	{
		for (int32_t i = 0; i < region->count; i++)
			region->radius =
				greater(region->radius, metric_distance(atlas->metric, region->centre,
														atlas->items[region->first + i]));
		return region->radius;
	}
	for (int axis = 0; axis < atlas->flat.space.dim; axis++)
	{
		Range range = atlas_axes(atlas, at)[axis];

		squares += (range.high - range.low) * (range.high - range.low);
	}
	region->radius = sqrt(squares);

	/* Under a chord of a quarter of the least radius of curvature, an arc is 0.3% longer. */
	if (spheroid && region->radius > 0)
		region->radius = region->radius < spheroid->b * (1 - spheroid->f) / 4
							 ? 1.01 * region->radius + atlas->flat_error
							 : INFINITY;
	return region->radius;
}
