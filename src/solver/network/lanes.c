/*
 * lanes.c
 *	  Distances from several nearby sources at once.
 *
 * This is a label-correcting search in which a label is a vector.  A vertex
 * waits under the least of its costs that have fallen since it was last
 * scanned.  Searches from nearby sources run nearly in step, so it is scanned
 * far fewer times than there are lanes.
 */
#include "solver/network/lanes.h"

#include "solver/vector.h"

Lanes
lanes_create(Host *host, Vertex count)
{
	return (Lanes){.host = host, .slot_of = array_filled(host, count, sizeof(int32_t), -1)};
}

void
lanes_free(Lanes *lanes)
{
	host_free(lanes->host, lanes->vertices);
	host_free(lanes->host, lanes->slot_of);
	host_free(lanes->host, lanes->waiting);
	host_free(lanes->host, lanes->block);
	host_free(lanes->host, lanes->heap.entries);
}

static void
grow(Lanes *lanes)
{
	void *old = lanes->block;
	double(*costs)[LANES] = lanes->costs;

	RESERVE(lanes->host, lanes->vertices, lanes->capacity, (size_t) lanes->count + 1);
	lanes->waiting = host_resize(lanes->host, lanes->waiting, lanes->capacity, sizeof(double));
	lanes->block = host_alloc(lanes->host, lanes->capacity + WIDTH, sizeof(*costs));
	lanes->costs = aligned(lanes->block);
	for (int32_t slot = 0; slot < lanes->count; slot++)
	{
		host_tick(lanes->host, slot);
		memcpy(lanes->costs[slot], costs[slot], sizeof(*costs));
	}
	host_free(lanes->host, old);
}

static inline __attribute__((always_inline)) int32_t
slot_for(Lanes *lanes, Vertex vertex)
{
	int32_t slot = lanes->slot_of[vertex];

	if (slot >= 0)
		return slot;
	if ((size_t) lanes->count == lanes->capacity)
		grow(lanes);
	slot = lanes->slot_of[vertex] = lanes->count++;
	lanes->vertices[slot] = vertex;
	lanes->waiting[slot] = INFINITY;
	for (int lane = 0; lane < LANES; lane++)
		lanes->costs[slot][lane] = INFINITY;
	return slot;
}

/* Lower costs by way of an arc.  Returns the least that fell, or infinity. */
static inline __attribute__((always_inline)) double
relax(const double *restrict from, double cost, double *restrict to)
{
	/* Costs order as their bits do, and the least of integers may be taken in any order. */
	const uint64_t none = key_of_double(INFINITY) << 1 >> 1;
	int64_t least = (int64_t) none;
	double result;

	for (int lane = 0; lane < LANES; lane++)
	{
		double offered = from[lane] + cost;
		double fallen = offered < to[lane] ? offered : INFINITY;
		int64_t bits;

		memcpy(&bits, &fallen, sizeof(bits));
		least = LEAST(least, bits);
		to[lane] = lesser(fallen, to[lane]);
	}
	memcpy(&result, &least, sizeof(result));
	return result;
}

VECTORISED static bool
run(Lanes *lanes, const Adjacency *ways, double limit, int32_t most)
{
	for (int64_t scans = 0; lanes->heap.count > 0; scans++)
	{
		Entry next = heap_pop(&lanes->heap);
		int32_t from = lanes->slot_of[next.vertex];

		if (scans % 256 == 255)
			host_poll(lanes->host);
		if (next.distance != lanes->waiting[from])
			continue;
		if (lanes->count > most)
			return false;
		lanes->waiting[from] = INFINITY;
		for (const Arc *arc = ways->arcs + ways->first[next.vertex];
			 arc < ways->arcs + ways->first[next.vertex + 1]; arc++)
		{
			int32_t to;
			double fallen;

			if (next.distance + arc->cost > limit || arc->to == next.vertex)
				continue;
			to = slot_for(lanes, arc->to);
			fallen = relax(lanes->costs[from], arc->cost, lanes->costs[to]);
			if (fallen < lanes->waiting[to] && fallen <= limit)
			{
				lanes->waiting[to] = fallen;
				heap_push(lanes->host, &lanes->heap, (Entry){fallen, arc->to});
			}
		}
	}
	return true;
}

bool
lanes_search(Lanes *lanes, const Adjacency *ways, const Vertex *sources, int count, double limit,
			 int32_t most)
{
	for (int32_t slot = 0; slot < lanes->count; slot++)
	{
		host_tick(lanes->host, slot);
		lanes->slot_of[lanes->vertices[slot]] = -1;
	}
	lanes->count = 0;
	lanes->heap.count = 0;
	for (int lane = 0; lane < count; lane++)
	{
		int32_t slot = slot_for(lanes, sources[lane]);

		lanes->costs[slot][lane] = lanes->waiting[slot] = 0;
		heap_push(lanes->host, &lanes->heap, (Entry){0, sources[lane]});
	}
	return run(lanes, ways, limit, most);
}
