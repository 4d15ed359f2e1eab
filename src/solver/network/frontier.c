/*
 * frontier.c
 *	  The vertices that a search has yet to scan, roughly in order of distance.
 */
#include "solver/network/frontier.h"

/* Arcs to sample for a typical cost. */
#define SAMPLES 31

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

Frontier *
frontier_of(Adjacency *graph)
{
	if (graph->frontier == NULL)
		graph->frontier = frontier_create(graph);
	for (int i = 0; i < BUCKETS; i++)
		graph->frontier->window[i].count = 0;
	graph->frontier->heap.count = 0;
	return graph->frontier;
}

bool
frontier_advance(Frontier *frontier)
{
	Entries *heap = &frontier->heap;

	if (heap->count == 0)
		return false;
	frontier->origin = heap->entries[0].distance;
	while (heap->count > 0 && frontier_place(frontier, heap->entries[0].distance) < BUCKETS)
	{
		host_tick(frontier->host, (int64_t) heap->count);
		frontier_enter(frontier, heap_pop(heap));
	}
	return true;
}
