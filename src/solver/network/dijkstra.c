/*
 * dijkstra.c
 *	  Distances from some vertices, which is where a network's solve spends its time.
 *
 * A heap's comparisons cannot be predicted, so only distant vertices wait in
 * one.  Near ones go into a window of buckets, each about half an edge wide,
 * and a bucket is emptied in any order.  A vertex that then comes closer is
 * simply scanned again.  If that happens too often the buckets are narrowed,
 * which in the limit is Dijkstra's own order.  No order changes the result.
 */
#include <float.h>

#include "solver/network/arcs.h"
#include "solver/network/heap.h"
#include "solver/tuning.h"

/* Arcs to sample for a typical cost. */
#define SAMPLES 31

/* A vertex is entered anew whenever it comes closer. */
typedef struct Frontier
{
	Host *host;
	double origin; /* the distance at which the window starts */
	double scale;  /* buckets per unit of cost */
	Entries window[BUCKETS];
	Entries heap;
} Frontier;

static inline double
place_in_window(const Frontier *frontier, double distance)
{
	return (distance - frontier->origin) * frontier->scale;
}

static inline void
enter(Frontier *frontier, Entry entry)
{
	double place = place_in_window(frontier, entry.distance);

	if (place < BUCKETS)
		entries_append(frontier->host, &frontier->window[(int) place], entry);
	else
		heap_push(frontier->host, &frontier->heap, entry);
}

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
				enter(graph->frontier, (Entry){reach, arc->to});
			}
		}
	}
	bucket->count = 0;
	return true;
}

static bool
try_run(const Adjacency *graph, const Vertex *sources, int32_t count, double *distance)
{
	Frontier *frontier = graph->frontier;
	Entries *heap = &frontier->heap;
	int64_t budget =
		frontier->scale < DBL_MAX ? MAX_RESCANS * (int64_t) graph->first[graph->count] : INT64_MAX;

	array_set_all(graph->host, distance, graph->count, INFINITY);
	heap->count = 0;
	for (int32_t i = 0; i < count; i++)
	{
		host_tick(graph->host, i);
		distance[sources[i]] = 0;
		entries_append(frontier->host, heap, (Entry){0, sources[i]});
	}
	while (heap->count > 0)
	{
		frontier->origin = heap->entries[0].distance;
		while (heap->count > 0 && place_in_window(frontier, heap->entries[0].distance) < BUCKETS)
		{
			host_tick(graph->host, (int64_t) heap->count);
			enter(frontier, heap_pop(heap));
		}
		for (Entries *bucket = frontier->window; bucket < frontier->window + BUCKETS; bucket++)
			if (bucket->count > 0 && !drain(graph, bucket, distance, &budget))
				return false;
	}
	return true;
}

static Frontier *
frontier_create(const Adjacency *graph)
{
	Frontier *frontier = host_zeroed(graph->host, Frontier, 1);
	uint64_t narcs = graph->first[graph->count];
	Keyed sample[SAMPLES];
	int count = 0;

	for (int i = 0; i < SAMPLES && narcs > 0; i++)
	{
		const Arc *arc = &graph->arcs[hash_mix(1, i) % narcs];

		if (arc->cost > 0 && isfinite(arc->cost))
			sample[count++] = (Keyed){key_of_double(arc->cost), i};
	}
	sort_keyed(graph->host, sample, count);
	frontier->host = graph->host;
	frontier->scale =
		count > 0 ? lesser(2 / double_of_key(sample[count / 2].key), DBL_MAX) : DBL_MAX;
	return frontier;
}

void
dijkstra(Adjacency *graph, const Vertex *sources, int32_t count, double *distance)
{
	if (graph->frontier == NULL)
		graph->frontier = frontier_create(graph);
	while (!try_run(graph, sources, count, distance))
	{
		for (int i = 0; i < BUCKETS; i++)
			graph->frontier->window[i].count = 0;
		graph->frontier->scale = lesser(16 * graph->frontier->scale, DBL_MAX);
	}
}
