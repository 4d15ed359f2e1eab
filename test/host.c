/*
 * host.c
 *	  The solver's host outside the database: plain malloc, so that the
 *	  sanitizers see the bounds of every block.
 */
#include "host.h"

#include <stdlib.h>

/* Blocks are kept on a list, to be freed at the end of a call. */
struct Block
{
	_Alignas(16) struct Block *previous;
	struct Block *next;
};

static void *
link_block(Host *host, struct Block *block)
{
	if (block == NULL)
		abort();
	block->previous = NULL;
	block->next = host->blocks;
	if (block->next)
		block->next->previous = block;
	host->blocks = block;
	return block + 1;
}

static struct Block *
unlink_block(Host *host, void *memory)
{
	struct Block *block;

	if (memory == NULL)
		return NULL;
	block = (struct Block *) memory - 1;
	if (block->previous)
		block->previous->next = block->next;
	else
		host->blocks = block->next;
	if (block->next)
		block->next->previous = block->previous;
	return block;
}

void *
host_alloc(Host *host, size_t count, size_t size)
{
	return host_resize(host, NULL, count, size);
}

void *
host_resize(Host *host, void *block, size_t count, size_t size)
{
	return link_block(host,
					  realloc(unlink_block(host, block), sizeof(struct Block) + count * size));
}

void
host_free(Host *host, void *block)
{
	free(unlink_block(host, block));
}

size_t
host_spare(const Host *host)
{
	return (size_t) 1 << 32;
}

Host *
host_begin_step(Host *outer)
{
	Host *step = host_new(outer, Host, 1);

	*step = (Host){.outer = outer};
	if (outer->step)
		abort();
	return outer->step = step;
}

void
host_end_step(Host *step)
{
	Host *outer = step->outer;

	host_reset(step);
	host_free(outer, step);
	outer->step = NULL;
}

void
host_poll(Host *host)
{
}

void
host_check_count(Host *host, size_t count)
{
	if (count > MAX_ITEMS)
		abort();
}

void
host_progress(Host *host, double lower, double upper)
{
	if (lower > host->lower)
		host->lower = lower;
}

void
host_progress_tried(Host *host)
{
}

void
host_progress_share(Host *host, const char *task, double share)
{
	if (!(share >= 0 && share <= 1))
		abort();
}

void
host_progress_guess(Host *host, const char *task, double share)
{
	host_progress_share(host, task, share);
}

void
host_progress_set(Host *host, const char *task, double share)
{
	host_progress_share(host, "choosing links", share);
}

void
host_reset(Host *host)
{
	if (host->step)
		host_reset(host->step);
	for (struct Block *block = host->blocks, *next; block; block = next)
	{
		next = block->next;
		free(block);
	}
	*host = (Host){0};
}
