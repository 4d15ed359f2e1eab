/*
 * tree.c
 *	  Theorem 3: the best shortcut for a tree, in O(n^2 log n).
 *
 * By Lemma 6 an optimal shortcut has both ends on P_T, the intersection of all
 * longest paths.  What hangs from P_T is compressed to the legs of a
 * caterpillar, and for each end a binary search finds the other.
 */
#include "base/util.h"
#include "solver/published/caterpillar.h"
#include "solver/published/published.h"

/* The tree as lists of edges, and its latest traversal. */
typedef struct Traversal
{
	Host *host;
	const Network *network;
	int32_t *head;		/* each vertex's first edge */
	int32_t (*next)[2]; /* the next edge at an edge's source, and at its target */
	Vertex *order;		/* parents first */
	Vertex *parent;
	double *cost; /* of the edge to the parent */
	double *depth;
} Traversal;

static Traversal
traversal_create(Host *host, const Network *network)
{
	Vertex count = network->metric.count;
	Traversal walk = {host,
					  network,
					  array_filled(host, count, sizeof(int32_t), -1),
					  host_alloc(host, network->nedges, 2 * sizeof(int32_t)),
					  host_new(host, Vertex, count),
					  host_new(host, Vertex, count),
					  host_new(host, double, count),
					  host_new(host, double, count)};

	for (int32_t e = 0; e < network->nedges; e++)
	{
		const Edge *edge = &network->edges[e];

		host_tick(host, e);
		walk.next[e][0] = walk.head[edge->source];
		walk.next[e][1] = walk.head[edge->target];
		walk.head[edge->source] = walk.head[edge->target] = e;
	}
	return walk;
}

/* Traverse from a root.  Returns the deepest vertex; of several, the one with the least id. */
static Vertex
traverse(Traversal *walk, Vertex root)
{
	const Metric *metric = &walk->network->metric;
	Vertex deepest = root;
	int32_t count = 1;

	walk->order[0] = walk->parent[root] = root;
	walk->depth[root] = 0;
	for (int32_t i = 0; i < count; i++)
	{
		Vertex v = walk->order[i];

		if (walk->depth[v] > walk->depth[deepest] ||
			(walk->depth[v] == walk->depth[deepest] &&
			 metric_id(metric, v) < metric_id(metric, deepest)))
			deepest = v;
		for (int32_t e = walk->head[v]; e >= 0;
			 e = walk->next[e][walk->network->edges[e].target == v])
		{
			const Edge *edge = &walk->network->edges[e];
			Vertex child = edge->source == v ? edge->target : edge->source;

			host_tick(walk->host, e);
			if (child == walk->parent[v])
				continue;
			walk->parent[child] = v;
			walk->cost[child] = edge->cost;
			walk->depth[child] = walk->depth[v] + edge->cost;
			walk->order[count++] = child;
		}
	}
	return deepest;
}

/* The path from the root of the traversal to a vertex, and what hangs from it. */
typedef struct Compressed
{
	int32_t count;
	Vertex *vertex;
	double *along;
	double *leg;
	double floor; /* the greatest diameter of one hanging tree, which the legs lose */
} Compressed;

static Compressed
compress(const Traversal *walk, Vertex end)
{
	Host *host = walk->host;
	Vertex count = walk->network->metric.count;
	bool *on_path = host_zeroed(host, bool, count);
	double *height = host_zeroed(host, double, count);
	Compressed path = {.count = 1};

	for (Vertex v = end; v != walk->order[0]; v = walk->parent[v])
	{
		host_tick(host, path.count++);
		on_path[v] = true;
	}
	for (int32_t i = count - 1; i > 0; i--)
	{
		Vertex v = walk->order[i];
		double *above = &height[walk->parent[v]];

		host_tick(host, i);
		if (on_path[v])
			continue;
		path.floor = greater(path.floor, *above + (height[v] + walk->cost[v]));
		*above = greater(*above, height[v] + walk->cost[v]);
	}
	path.vertex = host_new(host, Vertex, path.count);
	path.along = host_new(host, double, path.count);
	path.leg = host_new(host, double, path.count);
	for (int32_t i = path.count - 1; i >= 0; i--, end = walk->parent[end])
	{
		host_tick(host, i);
		path.vertex[i] = end;
		path.along[i] = walk->depth[end];
		path.leg[i] = height[end];
	}
	host_free(host, on_path);
	host_free(host, height);
	return path;
}

/* The best other end for k: where the rising distances overtake the falling ones. */
static void
search_from(const Caterpillar *body, const Compressed *path, const Network *network,
			const Request *request, int32_t k, Answer *best)
{
	int32_t low = k + 1;
	int32_t high = body->count;

	/* Both neighbours of the crossing are probed on the way. */
	while (low < high)
	{
		int32_t l = low + (high - low) / 2;
		Shortcut shortcut =
			shortcut_between(&network->metric, request, path->vertex[k], path->vertex[l]);
		Parts parts = caterpillar_parts(body, k, l, shortcut.price);
		double diameter = greater(path->floor, greater(parts.rising, parts.falling));

		if (diameter < best->diameter)
		{
			best->shortcut = shortcut;
			best->diameter = diameter;
			host_progress(body->host, path->floor, diameter);
		}
		if (parts.rising >= parts.falling)
			high = l;
		else
			low = l + 1;
	}
}

Answer
published_tree_solve(Host *host, const Network *network, const Request *request)
{
	const Metric *metric = &network->metric;
	Traversal walk = traversal_create(host, network);
	Vertex root = 0;
	Compressed longest;
	Compressed common;
	Caterpillar body;
	Answer best = {true, NO_SHORTCUT, 0, 0};
	int32_t a = 0;
	int32_t b;

	for (Vertex v = 1; v < metric->count; v++)
	{
		host_tick(host, v);
		root = metric_id(metric, v) < metric_id(metric, root) ? v : root;
	}
	longest = compress(&walk, traverse(&walk, traverse(&walk, root)));
	best.diameter = best.before = longest.along[longest.count - 1];

	/* Another longest path leaves this one wherever a leg is as long as the rest of it. */
	b = longest.count - 1;
	for (int32_t i = 0; i < longest.count; i++)
	{
		host_tick(host, i);
		if (longest.leg[i] >= longest.along[i])
			a = i;
		if (i < b && longest.leg[i] >= best.before - longest.along[i])
			b = i;
	}
	if (a >= b)
		return best;

	traverse(&walk, longest.vertex[a]);
	common = compress(&walk, longest.vertex[b]);
	body = caterpillar_create(host, common.count, common.along, common.leg);
	for (int32_t k = 0; k < common.count - 1; k++)
		search_from(&body, &common, network, request, k, &best);
	return answer_with(best.shortcut, best.diameter, best.before);
}
