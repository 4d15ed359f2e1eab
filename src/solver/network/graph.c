/*
 * graph.c
 *	  A network laid out for shortest paths, and its store of distance maps.
 */
#include "solver/network/graph.h"

#include "solver/tuning.h"
#include "solver/util.h"

typedef struct Map
{
	Vertex source;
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

/* List the arcs of each vertex, in the order of the vertices that they lead to. */
static void
link_arcs(Graph *graph, const Network *network)
{
	Host *host = graph->host;
	Vertex count = graph->metric.count;
	uint32_t *first = host_zeroed(host, uint32_t, (size_t) count + 1);
	uint32_t *next = host_new(host, uint32_t, count);
	Arc *unsorted = host_new(host, Arc, 2 * (size_t) network->nedges);

	for (int32_t e = 0; e < network->nedges; e++)
	{
		host_tick(host, e);
		first[graph->renumbered[network->edges[e].source] + 1]++;
		first[graph->renumbered[network->edges[e].target] + 1]++;
	}
	for (Vertex v = 0; v < count; v++)
	{
		host_tick(host, v);
		first[v + 1] += first[v];
		next[v] = first[v + 1];
	}
	for (int32_t e = 0; e < network->nedges; e++)
	{
		Vertex a = graph->renumbered[network->edges[e].source];
		Vertex b = graph->renumbered[network->edges[e].target];

		host_tick(host, e);
		unsorted[--next[a]] = (Arc){b, e, network->edges[e].cost};
		unsorted[--next[b]] = (Arc){a, e, network->edges[e].cost};
	}
	graph->first = first;
	graph->arcs = host_new(host, Arc, 2 * (size_t) network->nedges);
	for (Vertex v = 0; v < count; v++)
		for (uint32_t a = first[v]; a < first[v + 1]; a++)
		{
			host_tick(host, a);
			graph->arcs[next[unsorted[a].to]++] = (Arc){v, unsorted[a].edge, unsorted[a].cost};
		}
	host_free(host, unsorted);
	host_free(host, next);
}

Graph *
graph_create(Host *host, const Network *network)
{
	Graph *graph = host_zeroed(host, Graph, 1);

	graph->host = host;
	renumber(graph, &network->metric);
	link_arcs(graph, network);
	return graph;
}

const double *
graph_map(Graph *graph, Vertex source)
{
	Map *map = NULL;
	int spare = 0;

	for (size_t i = 0; i < graph->nmaps; i++)
	{
		Map *known = &graph->maps[i];

		if (known->source == source)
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
	map->holders = 1;
	graph_dijkstra(graph, source, map->distance);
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
graph_route(Graph *graph, const double *map, Vertex source, Vertex target, int32_t *count)
{
	Host *host = graph->host;
	Vertex *queue = host_new(host, Vertex, graph->metric.count);
	Vertex *onward = array_filled(host, graph->metric.count, sizeof(Vertex), -1);
	uint32_t *by_arc = host_new(host, uint32_t, graph->metric.count);
	int32_t tail = 1;
	Arc *route;

	queue[0] = onward[target] = target;
	for (int32_t head = 0; onward[source] == NO_VERTEX; head++)
	{
		Vertex v = queue[head];

		for (uint32_t a = graph->first[v]; a < graph->first[v + 1]; a++)
		{
			const Arc *arc = &graph->arcs[a];

			host_tick(host, a);
			if (onward[arc->to] == NO_VERTEX && map[arc->to] + arc->cost == map[v])
			{
				onward[arc->to] = v;
				by_arc[arc->to] = a;
				queue[tail++] = arc->to;
			}
		}
	}
	route = host_new(host, Arc, tail);
	*count = 0;
	for (Vertex v = source; v != target; v = onward[v])
	{
		host_tick(host, *count);
		route[*count] = graph->arcs[by_arc[v]];
		route[(*count)++].to = onward[v];
	}
	host_free(host, queue);
	host_free(host, onward);
	host_free(host, by_arc);
	return route;
}
