/*
 * tree.c
 *	  Rooting a tree, and hanging it from a path.
 *
 * Edges come in any order, so following them misses the cache at each step.
 * That is done once, by peeling leaves; all later passes run down the ranks.
 * Ties go to ids, never to ranks, which depend on the order of the edges.
 */
#include "solver/spine/tree.h"

#include "base/util.h"

/* The edges left at a vertex, xor-ed together: at a leaf, that is its one edge. */
typedef struct Incidence
{
	int32_t degree; /* once peeled, minus its rank */
	Vertex neighbours;
	uint64_t costs;
} Incidence;

static Tree *
tree_new(Host *host, int32_t count)
{
	Tree *tree = host_new(host, Tree, 1);

	tree->count = count;
	tree->vertex = host_new(host, Vertex, count);
	tree->parent = host_new(host, int32_t, count);
	tree->cost = host_new(host, double, count);
	return tree;
}

void
tree_free(Host *host, Tree *tree)
{
	host_free(host, tree->vertex);
	host_free(host, tree->parent);
	host_free(host, tree->cost);
	host_free(host, tree);
}

static inline void
incidence_toggle(Incidence *incidence, Vertex neighbour, uint64_t cost, int change)
{
	incidence->degree += change;
	incidence->neighbours ^= neighbour;
	incidence->costs ^= cost;
}

/* Rank the vertices from the last to the first by taking off leaves.  False if that sticks. */
static bool
peel(Host *host, Incidence *incidences, Vertex root, Tree *tree)
{
	int32_t queued = tree->count;

	for (Vertex v = 0; v < tree->count; v++)
	{
		host_tick(host, v);
		if (incidences[v].degree == 1 && v != root)
			tree->vertex[--queued] = v;
	}
	for (int32_t rank = tree->count - 1; rank > 0; rank--)
	{
		Vertex leaf;
		Incidence *incidence;

		host_tick(host, rank);
		if (rank < queued)
			return false;
		leaf = tree->vertex[rank];
		incidence = &incidences[leaf];
		if (incidence->degree != 1)
			return false;
		incidence->degree = -rank;
		tree->parent[rank] = incidence->neighbours;
		memcpy(&tree->cost[rank], &incidence->costs, sizeof(double));
		incidence_toggle(&incidences[incidence->neighbours], leaf, incidence->costs, -1);
		if (incidences[incidence->neighbours].degree == 1 && incidence->neighbours != root)
			tree->vertex[--queued] = incidence->neighbours;
	}
	tree->vertex[0] = root;
	tree->parent[0] = root;
	tree->cost[0] = 0;
	for (int32_t rank = 0; rank < tree->count; rank++)
	{
		host_tick(host, rank);
		tree->parent[rank] = -incidences[tree->parent[rank]].degree;
	}
	return true;
}

Tree *
tree_build(Host *host, const Network *network)
{
	const Metric *metric = &network->metric;
	Vertex root = 0;
	Incidence *incidences;
	Tree *tree;

	if (network->nedges != metric->count - 1)
		return NULL;
	incidences = host_zeroed(host, Incidence, metric->count);
	for (int32_t e = 0; e < network->nedges; e++)
	{
		const Edge *edge = &network->edges[e];
		uint64_t cost;

		host_tick(host, e);
		if (e + LOOKAHEAD < network->nedges)
		{
			__builtin_prefetch(&incidences[edge[LOOKAHEAD].source]);
			__builtin_prefetch(&incidences[edge[LOOKAHEAD].target]);
		}
		memcpy(&cost, &edge->cost, sizeof(cost));
		incidence_toggle(&incidences[edge->source], edge->target, cost, 1);
		incidence_toggle(&incidences[edge->target], edge->source, cost, 1);
		if (metric_id(metric, e + 1) > metric_id(metric, root))
			root = e + 1;
	}
	tree = tree_new(host, metric->count);
	if (!peel(host, incidences, root, tree))
	{
		tree_free(host, tree);
		tree = NULL;
	}
	host_free(host, incidences);
	return tree;
}

/* A copy rooted at another rank.  The way up to the old root comes first, then the rest. */
static Tree *
reroot(Host *host, const Tree *old, int32_t root)
{
	Tree *tree = tree_new(host, old->count);
	int32_t *moved = array_filled(host, old->count, sizeof(int32_t), -1);
	int32_t count = 0;

	for (int32_t at = root, below = root; moved[at] < 0; below = at, at = old->parent[at])
	{
		host_tick(host, count);
		tree->vertex[count] = old->vertex[at];
		tree->parent[count] = count > 0 ? count - 1 : 0;
		tree->cost[count] = count > 0 ? old->cost[below] : 0;
		moved[at] = count++;
	}
	for (int32_t at = 1; at < old->count; at++)
	{
		host_tick(host, at);
		if (moved[at] >= 0)
			continue;
		tree->vertex[count] = old->vertex[at];
		tree->parent[count] = moved[old->parent[at]];
		tree->cost[count] = old->cost[at];
		moved[at] = count++;
	}
	host_free(host, moved);
	return tree;
}

/* The rank farthest from the root, other than the root.  depth is scratch. */
static int32_t
deepest(Host *host, const Metric *metric, const Tree *tree, double *depth)
{
	int32_t best = 1;
	double greatest = -1;

	depth[0] = 0;
	for (int32_t at = 1; at < tree->count; at++)
	{
		host_tick(host, at);
		depth[at] = depth[tree->parent[at]] + tree->cost[at];
		if (depth[at] > greatest ||
			(depth[at] == greatest &&
			 metric_id(metric, tree->vertex[at]) < metric_id(metric, tree->vertex[best])))
		{
			best = at;
			greatest = depth[at];
		}
	}
	return best;
}

/* Put the trip in *longest if it is longer, or as long and has lesser ids. */
static void
trip_keep_longer(const Metric *metric, Trip *longest, Trip trip)
{
	if (trip.cost < longest->cost)
		return;
	trip = trip_in_id_order(metric, trip);
	if (trip.cost == longest->cost)
	{
		Trip held = trip_in_id_order(metric, *longest);

		if (held.from != trip.from ? metric_id(metric, held.from) < metric_id(metric, trip.from)
								   : metric_id(metric, held.to) < metric_id(metric, trip.to))
			return;
	}
	*longest = trip;
}

/* Find the deepest branch below each rank, leaving out the spine, and the floor. */
static Trip
measure_branches(Host *host, const Metric *metric, const Hanging *hanging, double *height,
				 Vertex *tip)
{
	const Tree *tree = hanging->tree;
	Trip floor = {NO_VERTEX, NO_VERTEX, -INFINITY};

	for (int32_t at = 0; at < tree->count; at++)
	{
		host_tick(host, at);
		height[at] = 0;
		tip[at] = tree->vertex[at];
	}
	for (int32_t at = tree->count - 1; at > 0; at--)
	{
		int32_t up = tree->parent[at];
		double reach = height[at] + tree->cost[at];

		host_tick(host, at);
		if (hanging->place[at] >= 0)
			continue;
		if (height[up] + reach >= floor.cost)
			trip_keep_longer(metric, &floor, (Trip){tip[up], tip[at], height[up] + reach});
		if (reach > height[up] ||
			(reach == height[up] && metric_id(metric, tip[at]) < metric_id(metric, tip[up])))
		{
			height[up] = reach;
			tip[up] = tip[at];
		}
	}
	return floor;
}

/* Hang a tree from the path between its root and the rank end.  Takes over height. */
static Hanging
hang(Host *host, const Metric *metric, Tree *tree, int32_t end, double *height)
{
	Hanging hanging = {.tree = tree, .place = array_filled(host, tree->count, sizeof(int32_t), -1)};
	Spine *spine = &hanging.spine;
	Vertex *tip = host_new(host, Vertex, tree->count);
	Vertex *vertex;
	double *along;
	int32_t count = 1;

	for (int32_t at = end; at > 0; at = tree->parent[at])
	{
		host_tick(host, count++);
		hanging.place[at] = 0;
	}
	hanging.place[0] = 0;
	hanging.floor = measure_branches(host, metric, &hanging, height, tip);

	vertex = host_new(host, Vertex, count);
	along = host_new(host, double, count);
	for (int32_t at = 0; at <= end; at++)
	{
		int32_t place = spine->count;

		host_tick(host, at);
		if (hanging.place[at] < 0)
			continue;
		hanging.place[at] = spine->count++;
		vertex[place] = tree->vertex[at];
		along[place] = tree->cost[at];
		height[place] = height[at];
		tip[place] = tip[at];
		spine->tallest = greater(spine->tallest, height[at]);
	}
	accumulate(host, along + 1, count - 1);
	spine->vertex = vertex;
	spine->along = along;
	spine->length = along[count - 1];
	spine->height = height;
	spine->tip = tip;
	return hanging;
}

Hanging
tree_hang_longest(Host *host, const Network *network)
{
	const Metric *metric = &network->metric;
	double *scratch = host_new(host, double, metric->count);
	Tree *tree = reroot(host, network->tree, deepest(host, metric, network->tree, scratch));

	return hang(host, metric, tree, deepest(host, metric, tree, scratch), scratch);
}

int32_t
tree_rank(Host *host, const Tree *tree, Vertex vertex)
{
	int32_t rank = 0;

	while (tree->vertex[rank] != vertex)
		host_tick(host, rank++);
	return rank;
}

Hanging
tree_hang_between(Host *host, const Network *network, Vertex u, Vertex v)
{
	Tree *tree = reroot(host, network->tree, tree_rank(host, network->tree, u));

	return hang(host, &network->metric, tree, tree_rank(host, tree, v),
				host_new(host, double, tree->count));
}
