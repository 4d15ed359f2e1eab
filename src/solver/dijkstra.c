/*
 * dijkstra.c
 *	  Distances from one vertex, which is where a network's solve spends its time.
 */
#include "solver/graph.h"
#include "solver/util.h"

typedef struct Entry
{
	double distance;
	Vertex vertex;
} Entry;

/* A binary heap from index 1.  A vertex is entered anew whenever it comes closer. */
typedef struct Frontier
{
	Entry *heap;
	size_t count;
	size_t capacity;
} Frontier;

static inline void
sift_up(Entry *heap, size_t at, Entry entry)
{
	for (; at > 1 && heap[at / 2].distance > entry.distance; at /= 2)
		heap[at] = heap[at / 2];
	heap[at] = entry;
}

static inline Entry
pop(Frontier *frontier)
{
	Entry *heap = frontier->heap;
	Entry top = heap[1];
	size_t last = frontier->count--;
	size_t at = 1;

	while (2 * at < last)
	{
		size_t child = 2 * at + (heap[2 * at + 1].distance < heap[2 * at].distance);

		heap[at] = heap[child];
		at = child;
	}
	if (at != last)
		sift_up(heap, at, heap[last]);
	return top;
}

void
graph_dijkstra(Graph *graph, Vertex source, double *distance)
{
	Host *host = graph->host;
	Frontier *frontier;

	if (graph->frontier == NULL)
		graph->frontier = host_zeroed(host, Frontier, 1);
	frontier = graph->frontier;
	array_set(host, distance, graph->metric.count, INFINITY);
	distance[source] = 0;
	RESERVE(host, frontier->heap, frontier->capacity, 2);
	frontier->heap[1] = (Entry){0, source};
	frontier->count = 1;
	while (frontier->count > 0)
	{
		Entry next = pop(frontier);

		if (next.distance > distance[next.vertex])
			continue;
		for (uint32_t a = graph->first[next.vertex]; a < graph->first[next.vertex + 1]; a++)
		{
			const Arc *arc = &graph->arcs[a];
			double reach = next.distance + arc->cost;

			host_tick(host, a);
			if (reach < distance[arc->to])
			{
				distance[arc->to] = reach;
				RESERVE(host, frontier->heap, frontier->capacity, frontier->count + 2);
				sift_up(frontier->heap, ++frontier->count, (Entry){reach, arc->to});
			}
		}
	}
}
