/*
 * arena.c
 *	  Memory for a cache, which is handed out in order and taken back all at once.
 */
#include "base/arena.h"

#include "base/tuning.h"
#include "base/vector.h"

#define ALIGNMENT (WIDTH * sizeof(double))

typedef struct Chunk
{
	char *start;
	size_t size;
} Chunk;

void *
arena_alloc(Arena *arena, size_t bytes)
{
	bytes = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
	for (; arena->current < arena->nchunks &&
		   arena->offset + bytes > arena->chunks[arena->current].size;
		 arena->current++)
		arena->offset = 0;
	if (arena->current == arena->nchunks)
	{
		size_t size = GREATEST(bytes, LEAST(arena->used, ARENA_CHUNK));

		RESERVE(arena->host, arena->chunks, arena->capacity, arena->nchunks + 1);
		arena->chunks[arena->nchunks++] =
			(Chunk){aligned(host_alloc(arena->host, size + ALIGNMENT, 1)), size};
	}
	arena->used += bytes;
	arena->offset += bytes;
	return arena->chunks[arena->current].start + arena->offset - bytes;
}

void
arena_reset(Arena *arena)
{
	arena->used = arena->current = arena->offset = 0;
}
