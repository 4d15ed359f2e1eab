/*
 * heap.h
 *	  A binary heap of vertices, nearest first.
 */
#ifndef DOAP_HEAP_H
#define DOAP_HEAP_H

#include "base/metric.h"
#include "base/util.h"

typedef struct Entry
{
	double distance;
	Vertex vertex;
} Entry;

/* A list, or a heap if it is used only as one.  Start from a zeroed one. */
typedef struct Entries
{
	Entry *entries;
	size_t count;
	size_t capacity;
} Entries;

static inline void
entries_append(Host *host, Entries *list, Entry entry)
{
	RESERVE(host, list->entries, list->capacity, list->count + 1);
	list->entries[list->count++] = entry;
}

static inline void
sift_up(Entry *heap, size_t at, Entry entry)
{
	for (; at > 0 && heap[(at - 1) / 2].distance > entry.distance; at = (at - 1) / 2)
		heap[at] = heap[(at - 1) / 2];
	heap[at] = entry;
}

static inline void
heap_push(Host *host, Entries *heap, Entry entry)
{
	entries_append(host, heap, entry);
	sift_up(heap->entries, heap->count - 1, entry);
}

static inline Entry
heap_pop(Entries *heap)
{
	Entry *entries = heap->entries;
	Entry top = entries[0];
	size_t last = --heap->count;
	size_t at = 0;

	while (2 * at + 1 < last)
	{
		size_t child = 2 * at + 1 + (entries[2 * at + 2].distance < entries[2 * at + 1].distance);

		entries[at] = entries[child];
		at = child;
	}
	sift_up(entries, at, entries[last]);
	return top;
}

#endif
