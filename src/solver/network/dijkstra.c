/*
 * dijkstra.c
 *	  Distances from some vertices, which is where a network's solve spends its time.
 */
#include "solver/network/frontier.h"

/* Scan a bucket's vertices, and those that join it meanwhile.  False if the budget runs out. */
static inline bool
drain(const Adjacency *graph, Entries *bucket, double *distance, int64_t *budget)
{
	for (size_t i = 0; i < bucket->count; i++)
	{
		Entry next = bucket->entries[i];
		uint32_t end = graph->first[next.vertex + 1];

		if (next.distance > distance[next.vertex])
			continue;
		*budget -= end - graph->first[next.vertex];
		if (*budget < 0)
			return false;
		for (uint32_t a = graph->first[next.vertex]; a < end; a++)
		{
			const Arc *arc = &graph->arcs[a];
			double reach = next.distance + arc->cost;

			host_tick(graph->host, a);
			if (reach < distance[arc->to])
			{
				distance[arc->to] = reach;
				__builtin_prefetch(&graph->arcs[graph->first[arc->to]]);
				frontier_enter(graph->frontier, (Entry){reach, arc->to});
			}
		}
	}
	bucket->count = 0;
	return true;
}

static bool
try_run(Adjacency *graph, const Vertex *sources, int32_t count, double *distance)
{
	Frontier *frontier = frontier_of(graph);
	int64_t budget = frontier_can_narrow(frontier)
						 ? MAX_RESCANS * (int64_t) graph->first[graph->count]
						 : INT64_MAX;

	array_set_all(graph->host, distance, graph->count, INFINITY);
	for (int32_t i = 0; i < count; i++)
	{
		host_tick(graph->host, i);
		distance[sources[i]] = 0;
		entries_append(frontier->host, &frontier->heap, (Entry){0, sources[i]});
	}
	while (frontier_advance(frontier))
		for (Entries *bucket = frontier->window; bucket < frontier->window + BUCKETS; bucket++)
			if (bucket->count > 0 && !drain(graph, bucket, distance, &budget))
				return false;
	return true;
}

void
dijkstra(Adjacency *graph, const Vertex *sources, int32_t count, double *distance)
{
	while (!try_run(graph, sources, count, distance))
		frontier_narrow(graph->frontier);
}
