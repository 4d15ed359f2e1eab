/*
 * idmap.c
 *	  Numbers vertices from 0 as their ids turn up.
 *
 * simplehash.h would do, but for two things: a large one cannot be cancelled
 * while it grows, and its slots cannot be prefetched.
 */
#include "topology/idmap.h"

static void
make_room(IdMap *map, int64_t room)
{
	map->room = (Vertex) (room < INT32_MAX ? room : INT32_MAX);
	map->nslots = 2 * (uint64_t) map->room;
	map->slots = host_zeroed(map->host, IdSlot, map->nslots);
	map->ids = host_resize(map->host, map->ids, map->room, sizeof(int64_t));
}

IdMap
idmap_create(Host *host, Vertex expected)
{
	IdMap map = {.host = host};

	make_room(&map, (int64_t) expected + 1);
	return map;
}

void
idmap_grow(IdMap *map)
{
	host_free(map->host, map->slots);
	make_room(map, 2 * (int64_t) map->room);
	for (Vertex v = 0; v < map->count; v++)
	{
		IdSlot *slot = idmap_slot(map, map->ids[v]);

		host_tick(map->host, v);
		memcpy(slot->id, &map->ids[v], sizeof(int64_t));
		slot->number = v + 1;
	}
}

void
idmap_finish(IdMap *map)
{
	host_free(map->host, map->slots);
	map->slots = NULL;
}
