/*
 * idmap.h
 *	  Numbers vertices from 0 as their ids turn up.
 */
#ifndef DOAP_IDMAP_H
#define DOAP_IDMAP_H

#include "base/metric.h"
#include "base/util.h"

/* Twelve bytes, so that more fit in the cache. */
typedef struct IdSlot
{
	uint32_t id[2];
	uint32_t number; /* the vertex plus one; 0 if the slot is free */
} IdSlot;

typedef struct IdMap
{
	Host *host;
	IdSlot *slots;
	uint64_t nslots;
	Vertex count;
	Vertex room;
	int64_t *ids; /* by vertex */
} IdMap;

/* It grows if more than the expected number of ids turn up. */
extern IdMap idmap_create(Host *host, Vertex expected);
extern void idmap_grow(IdMap *map);

/* Free all but the ids. */
extern void idmap_finish(IdMap *map);

static inline IdSlot *
idmap_home(const IdMap *map, int64_t id)
{
	return &map->slots[((hash_mix(0, id) >> 32) * map->nslots) >> 32];
}

/* Fetch the slots that a look-up is likely to probe.  GCC drops the call unless it is inlined. */
static inline __attribute__((always_inline)) void
idmap_prefetch(const IdMap *map, int64_t id)
{
	const IdSlot *home = idmap_home(map, id);

	__builtin_prefetch(home);
	__builtin_prefetch(home + 3);
}

/* The slot that holds an id, or else the free one where it belongs. */
static inline IdSlot *
idmap_slot(const IdMap *map, int64_t id)
{
	IdSlot *slot = idmap_home(map, id);

	for (;; slot = slot + 1 < map->slots + map->nslots ? slot + 1 : map->slots)
	{
		uint64_t difference;

		/*
		 * Both conditions are tested at once, as the processor cannot predict whether
		 * an id is new.
		 */
		memcpy(&difference, slot->id, sizeof(difference));
		difference ^= id;
		if ((difference < slot->number ? difference : slot->number) == 0)
			return slot;
	}
}

/* NO_VERTEX if the id is not there. */
static inline Vertex
idmap_find(const IdMap *map, int64_t id)
{
	return (Vertex) idmap_slot(map, id)->number - 1;
}

static inline Vertex
idmap_add(IdMap *map, int64_t id)
{
	IdSlot *slot;
	int is_new;

	if (map->count == map->room)
		idmap_grow(map);
	slot = idmap_slot(map, id);
	is_new = slot->number == 0;
	memcpy(slot->id, &id, sizeof(id));
	map->ids[map->count] = id;
	map->count += is_new;
	slot->number |= map->count & -is_new;
	return (Vertex) slot->number - 1;
}

#endif
