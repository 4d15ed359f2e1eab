/*
 * arena.h
 *	  Memory for a cache, which is handed out in order and taken back all at once.
 */
#ifndef DOAP_ARENA_H
#define DOAP_ARENA_H

#include "base/host.h"

/* Start from a zeroed one with its host set. */
typedef struct Arena
{
	Host *host;
	size_t used; /* bytes */
	struct Chunk *chunks;
	size_t nchunks;
	size_t capacity;
	size_t current;
	size_t offset;
} Arena;

/* Room that is aligned for vectors. */
extern void *arena_alloc(Arena *arena, size_t bytes);

/* Take all back, and keep it for what comes next. */
extern void arena_reset(Arena *arena);

#endif
