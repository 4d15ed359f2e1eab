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

#include "base/vector.h"
#include "solver/network/frontier.h"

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
	double least[WIDTH];

	for (int i = 0; i < WIDTH; i++)
		least[i] = INFINITY;
	for (int first = 0; first < LANES; first += WIDTH)
		for (int i = 0; i < LEAST(WIDTH, LANES); i++)
		{
			double offered = from[first + i] + cost;

			least[i] = lesser(least[i], offered < to[first + i] ? offered : INFINITY);
		}
	for (int lane = 0; lane < LANES; lane++)
		to[lane] = lesser(from[lane] + cost, to[lane]);
	return least_of(least);
}

/*
 * Scan a bucket's vertices, and those that join it meanwhile.  False if there are too
 * many, or too many scans.
 */
VECTORISED static bool
drain(Lanes *lanes, const Adjacency *ways, Entries *bucket, double limit, int32_t most,
	  int64_t *scans)
{
	for (size_t i = 0; i < bucket->count; i++)
	{
		Entry next = bucket->entries[i];
		int32_t from = lanes->slot_of[next.vertex];

		if (next.distance != lanes->waiting[from])
			continue;
		if (++*scans % 256 == 0)
			host_poll(lanes->host);
		if (lanes->count > most || (*scans > (int64_t) MAX_RESCANS * LANES * lanes->count &&
									frontier_can_narrow(ways->frontier)))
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
				frontier_enter(ways->frontier, (Entry){fallen, arc->to});
			}
		}
	}
	bucket->count = 0;
	return true;
}

static bool
try_search(Lanes *lanes, Adjacency *ways, const Vertex *sources, int count, double limit,
		   int32_t most)
{
	Frontier *frontier = frontier_of(ways);
	int64_t scans = 0;

	for (int32_t slot = 0; slot < lanes->count; slot++)
	{
		host_tick(lanes->host, slot);
		lanes->slot_of[lanes->vertices[slot]] = -1;
	}
	lanes->count = 0;
	for (int lane = 0; lane < count; lane++)
	{
		int32_t slot = slot_for(lanes, sources[lane]);

		lanes->costs[slot][lane] = lanes->waiting[slot] = 0;
		entries_append(frontier->host, &frontier->heap, (Entry){0, sources[lane]});
	}
	while (frontier_advance(frontier))
		for (Entries *bucket = frontier->window; bucket < frontier->window + BUCKETS; bucket++)
			if (bucket->count > 0 && !drain(lanes, ways, bucket, limit, most, &scans))
				return false;
	return true;
}

bool
lanes_search(Lanes *lanes, Adjacency *ways, const Vertex *sources, int count, double limit,
			 int32_t most)
{
	while (!try_search(lanes, ways, sources, count, limit, most))
	{
		if (lanes->count > most)
			return false;
		frontier_narrow(ways->frontier);
	}
	return true;
}
