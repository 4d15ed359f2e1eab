/*
 * graph.c
 *	  A network laid out for shortest paths, and its store of distance maps.
 */
#include "solver/network/graph.h"

#include "base/tuning.h"
#include "base/util.h"
#include "solver/network/hierarchy.h"

typedef struct Map
{
	Vertex source;
	Direction direction;
	int holders;
	int64_t released;
	double *distance;
} Map;

/* Put a zero bit before each of the low 16. */
static uint64_t
spread_bits(uint64_t bits)
{
	bits = (bits | bits << 8) & 0x00FF00FF;
	bits = (bits | bits << 4) & 0x0F0F0F0F;
	bits = (bits | bits << 2) & 0x33333333;
	return (bits | bits << 1) & 0x55555555;
}

/* Sort vertices along a Z-order curve over their first two coordinates. */
static void
sort_by_position(Host *host, const Metric *metric, Keyed *order)
{
	int axes = metric->space.dim < 2 ? metric->space.dim : 2;
	double low[2] = {INFINITY, INFINITY};
	double span = 0;

	for (int axis = 0; axis < axes; axis++)
	{
		double high = -INFINITY;

		for (Vertex v = 0; v < metric->count; v++)
		{
			host_tick(host, v);
			low[axis] = lesser(low[axis], metric_point(metric, v)[axis]);
			high = greater(high, metric_point(metric, v)[axis]);
		}
		span = greater(span, high - low[axis]);
	}
	if (span == 0)
		return;
	for (Vertex i = 0; i < metric->count; i++)
	{
		const double *point = metric_point(metric, order[i].item);

		host_tick(host, i);
		order[i].key = 0;
		for (int axis = 0; axis < axes; axis++)
			order[i].key |= spread_bits((uint64_t) ((point[axis] - low[axis]) / span * 65535))
							<< axis;
	}
	sort_keyed(host, order, metric->count);
}

static void
renumber(Graph *graph, const Metric *metric)
{
	Host *host = graph->host;
	int dim = metric->space.dim;
	Keyed *order = host_new(host, Keyed, metric->count);
	int64_t *ids = host_new(host, int64_t, metric->count);
	double *coords = host_alloc(host, metric->count, dim * sizeof(double));

	for (Vertex v = 0; v < metric->count; v++)
	{
		host_tick(host, v);
		order[v] = (Keyed){key_of_integer(metric_id(metric, v)), v};
	}
	sort_keyed(host, order, metric->count);
	sort_by_position(host, metric, order);

	graph->original = host_new(host, Vertex, metric->count);
	graph->renumbered = host_new(host, Vertex, metric->count);
	for (Vertex v = 0; v < metric->count; v++)
	{
		Vertex old = graph->original[v] = order[v].item;

		host_tick(host, v);
		graph->renumbered[old] = v;
		ids[v] = metric_id(metric, old);
		for (int axis = 0; axis < dim; axis++)
			coords[(size_t) v * dim + axis] = metric_point(metric, old)[axis];
	}
	host_free(host, order);
	graph->metric = (Metric){metric->count, ids, metric->space, dim, coords, NULL};
}

/* The arcs of so many are copied between two polls. */
#define BLOCK_OF_VERTICES 65536

static Adjacency *
adjacency_create(Host *host, Vertex count)
{
	Adjacency *adjacency = host_new(host, Adjacency, 1);

	*adjacency = (Adjacency){host, count, host_zeroed(host, uint32_t, (size_t) count + 2)};
	return adjacency;
}

/*
 * Arcs are listed in two passes.  The first counts those from v in first[v + 2].
 * This then makes first[v + 1] the place for the next one, ready for the second.
 */
static void
make_room(Adjacency *adjacency)
{
	for (Vertex v = 0; v < adjacency->count; v++)
	{
		host_tick(adjacency->host, v);
		adjacency->first[v + 2] += adjacency->first[v + 1];
	}
	adjacency->arcs = host_new(adjacency->host, Arc, adjacency->first[adjacency->count + 1]);
}

static inline void
list_arc(Adjacency *adjacency, Vertex from, Arc arc)
{
	if (isinf(arc.cost))
		return;
	if (adjacency->arcs)
		adjacency->arcs[adjacency->first[from + 1]++] = arc;
	else
		adjacency->first[from + 2]++;
}

/* The same arcs the other way round, each vertex's in the order of those that they lead to. */
static Adjacency *
transpose(const Adjacency *ways)
{
	Adjacency *result = adjacency_create(ways->host, ways->count);

	for (int pass = 0; pass < 2; pass++)
	{
		if (pass == 1)
			make_room(result);
		for (Vertex v = 0; v < ways->count; v++)
			for (uint32_t a = ways->first[v]; a < ways->first[v + 1]; a++)
			{
				host_tick(ways->host, a);
				list_arc(result, ways->arcs[a].to,
						 (Arc){v, ways->arcs[a].edge, ways->arcs[a].cost});
			}
	}
	return result;
}

Graph *
graph_create(Host *host, const Network *network)
{
	Graph *graph = host_zeroed(host, Graph, 1);
	Adjacency *unsorted = adjacency_create(host, network->metric.count);

	graph->host = host;
	graph->nedges = network->nedges;
	graph->directed = network->reverse_costs != NULL;
	renumber(graph, &network->metric);
	for (int pass = 0; pass < 2; pass++)
	{
		if (pass == 1)
			make_room(unsorted);
		for (int32_t e = network->nedges - 1; e >= 0; e--)
		{
			const Edge *edge = &network->edges[e];
			Vertex a = graph->renumbered[edge->source];
			Vertex b = graph->renumbered[edge->target];

			host_tick(host, e);
			list_arc(unsorted, a, (Arc){b, e, edge->cost});
			list_arc(unsorted, b,
					 (Arc){a, e, network->reverse_costs ? network->reverse_costs[e] : edge->cost});
		}
	}
	graph->ways[BACKWARD] = transpose(unsorted);
	host_free(host, unsorted->first);
	host_free(host, unsorted->arcs);
	graph->ways[FORWARD] =
		graph->directed ? transpose(graph->ways[BACKWARD]) : graph->ways[BACKWARD];
	return graph;
}

/* Some lists with more arcs, which come after each vertex's own. */
static Adjacency *
with_arcs(Host *host, const Adjacency *ways, const NewArc *arcs, int32_t count, Direction direction)
{
	Adjacency *result = host_new(host, Adjacency, 1);
	Keyed *order = host_new(host, Keyed, count);
	int32_t added = 0;

	for (int32_t i = 0; i < count; i++)
	{
		host_tick(host, i);
		order[i] = (Keyed){direction == FORWARD ? arcs[i].from : arcs[i].to, i};
	}
	sort_keyed(host, order, count);
	*result = (Adjacency){host, ways->count, host_new(host, uint32_t, (size_t) ways->count + 1),
						  host_new(host, Arc, (size_t) ways->first[ways->count] + count)};

	/* The arcs between one vertex that gets more and the next move up as a block. */
	for (Vertex start = 0, stop; start < ways->count; start = stop)
	{
		stop = LEAST(start + BLOCK_OF_VERTICES,
					 added < count ? (Vertex) order[added].key + 1 : ways->count);
		host_poll(host);
		for (Vertex v = start; v < stop; v++)
			result->first[v] = ways->first[v] + added;
		memcpy(result->arcs + result->first[start], ways->arcs + ways->first[start],
			   (ways->first[stop] - ways->first[start]) * sizeof(Arc));
		for (; added < count && order[added].key == (uint64_t) stop - 1; added++)
		{
			const NewArc *arc = &arcs[order[added].item];

			result->arcs[ways->first[stop] + added] =
				(Arc){direction == FORWARD ? arc->to : arc->from, arc->edge, arc->cost};
		}
	}
	result->first[ways->count] = ways->first[ways->count] + added;
	host_free(host, order);
	return result;
}

static void
adjacency_free(Adjacency *adjacency)
{
	host_free(adjacency->host, adjacency->first);
	host_free(adjacency->host, adjacency->arcs);
}

Adjacency *
adjacency_of_arcs(Host *host, Vertex nvertices, const NewArc *arcs, int32_t count,
				  Direction direction)
{
	Adjacency *empty = adjacency_create(host, nvertices);
	Adjacency *result;

	make_room(empty);
	result = with_arcs(host, empty, arcs, count, direction);
	adjacency_free(empty);
	return result;
}

Graph *
graph_with_arcs(Host *host, const Graph *graph, const NewArc *arcs, int32_t count)
{
	Graph *result = host_new(host, Graph, 1);

	*result = (Graph){host,
					  graph->metric,
					  graph->original,
					  graph->renumbered,
					  graph->nedges,
					  graph->directed,
					  {graph->ways[FORWARD], graph->ways[BACKWARD]}};
	if (count == 0)
		return result;
	result->ways[FORWARD] = result->ways[BACKWARD] =
		with_arcs(host, graph->ways[FORWARD], arcs, count, FORWARD);
	if (graph->directed)
		result->ways[BACKWARD] = with_arcs(host, graph->ways[BACKWARD], arcs, count, BACKWARD);
	return result;
}

void
graph_free_arcs(Graph *graph, const Graph *base)
{
	if (graph->ways[FORWARD] == base->ways[FORWARD])
		return;
	adjacency_free(graph->ways[FORWARD]);
	if (graph->directed)
		adjacency_free(graph->ways[BACKWARD]);
}

Vertex *
graph_vertices(const Graph *graph, const Vertex *vertices, int32_t count)
{
	bool *listed = host_zeroed(graph->host, bool, graph->metric.count);
	Vertex *result = host_new(graph->host, Vertex, count);

	for (int32_t i = 0; i < count; i++)
	{
		host_tick(graph->host, i);
		listed[vertices[i]] = true;
	}
	for (Vertex v = 0, found = 0; found < count; v++)
	{
		host_tick(graph->host, v);
		result[found] = v;
		found += listed[graph->original[v]];
	}
	host_free(graph->host, listed);
	return result;
}

void
graph_distances(Graph *graph, Direction direction, const Vertex *sources, int32_t count,
				double *distance)
{
	if (graph->hierarchy)
		hierarchy_distances(graph->hierarchy, direction, sources, count, distance);
	else
		dijkstra(graph->ways[direction], sources, count, distance);
}

const double *
graph_map(Graph *graph, Direction direction, Vertex source)
{
	Map *map = NULL;
	int spare = 0;

	for (size_t i = 0; i < graph->nmaps; i++)
	{
		Map *known = &graph->maps[i];

		if (known->source == source && (known->direction == direction || !graph->directed))
		{
			known->holders++;
			return known->distance;
		}
		if (known->holders > 0)
			continue;
		spare++;
		if (map == NULL || known->released < map->released)
			map = known;
	}
	if (spare < SPARE_MAPS)
	{
		RESERVE(graph->host, graph->maps, graph->maps_capacity, graph->nmaps + 1);
		map = &graph->maps[graph->nmaps++];
		map->distance = host_new(graph->host, double, graph->metric.count);
	}
	map->source = source;
	map->direction = direction;
	map->holders = 1;
	graph_distances(graph, direction, &source, 1, map->distance);
	return map->distance;
}

void
graph_release(Graph *graph, const double *map)
{
	for (size_t i = 0; i < graph->nmaps; i++)
		if (graph->maps[i].distance == map)
		{
			graph->maps[i].holders--;
			graph->maps[i].released = graph->clock++;
		}
}

/*
 * Search back from the target along arcs that shortest routes can take.  Just
 * following them could circle among edges of no cost.
 */
Arc *
graph_route(Graph *graph, Direction direction, const double *map, Vertex source, Vertex target,
			int32_t *count)
{
	Host *host = graph->host;
	const Adjacency *back = graph->ways[!direction];
	double slack = graph->hierarchy ? 1 + HIERARCHY_ROUNDING : 1;
	Vertex *queue = host_new(host, Vertex, graph->metric.count);
	Vertex *onward = array_filled(host, graph->metric.count, sizeof(Vertex), -1);
	uint32_t *by_arc = host_new(host, uint32_t, graph->metric.count);
	int32_t head = 0;
	int32_t tail = 1;
	Arc *route;

	queue[0] = onward[target] = target;
	for (; source == NO_VERTEX ? map[queue[head]] > 0 : onward[source] == NO_VERTEX; head++)
	{
		Vertex v = queue[head];

		for (uint32_t a = back->first[v]; a < back->first[v + 1]; a++)
		{
			const Arc *arc = &back->arcs[a];

			host_tick(host, a);
			if (onward[arc->to] == NO_VERTEX && map[arc->to] + arc->cost <= map[v] * slack)
			{
				onward[arc->to] = v;
				by_arc[arc->to] = a;
				queue[tail++] = arc->to;
			}
		}
	}
	route = host_new(host, Arc, tail);
	*count = 0;
	for (Vertex v = source == NO_VERTEX ? queue[head] : source; v != target; v = onward[v])
	{
		host_tick(host, *count);
		route[*count] = back->arcs[by_arc[v]];
		route[(*count)++].to = onward[v];
	}
	host_free(host, queue);
	host_free(host, onward);
	host_free(host, by_arc);
	return route;
}
