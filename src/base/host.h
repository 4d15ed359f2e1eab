/*
 * host.h
 *	  What the solver needs from the program around it.
 *
 * The backend implements these on a memory context, the tests on malloc.  Any
 * of them may leave by longjmp, so the host owns all that it hands out and
 * releases whatever is left at the end of the call.
 */
#ifndef DOAP_HOST_H
#define DOAP_HOST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Host Host;

/* Uninitialised room for count items.  Never NULL. */
extern void *host_alloc(Host *host, size_t count, size_t size);

/* As realloc; block may be NULL. */
extern void *host_resize(Host *host, void *block, size_t count, size_t size);

/* Give a block back early; it may be NULL. */
extern void host_free(Host *host, void *block);

/* How many more bytes the call may have. */
extern size_t host_spare(const Host *host);

/* A host for one step of a call.  Ending the step frees all that it was given. */
extern Host *host_begin_step(Host *outer);
extern void host_end_step(Host *step);

/* Let the host cancel the call. */
extern void host_poll(Host *host);

/* Vertices and edges are counted in 32 bits, and each edge may bring two vertices. */
#define MAX_ITEMS 1000000000

/* End the call if a count of edges, points or links is over MAX_ITEMS. */
extern void host_check_count(Host *host, size_t count);

/* The best diameter is now known to lie between lower and upper. */
extern void host_progress(Host *host, double lower, double upper);

/*
 * So much of a task is done.  task is a literal, such as "bounding links".  The share must grow
 * at about a steady pace, as the time that the task will take is reckoned from it.
 */
extern void host_progress_share(Host *host, const char *task, double share);

/* The same for a share that says little of the time that is left. */
extern void host_progress_guess(Host *host, const char *task, double share);

/* The same for work on a set of links, each step of which has tasks of its own. */
extern void host_progress_set(Host *host, const char *task, double share);

/* One more link has been looked at closely. */
extern void host_progress_tried(Host *host);

#define host_new(host, type, count) ((type *) host_alloc(host, count, sizeof(type)))

/* Poll at one step in 4096 of a loop whose steps take a few microseconds at most. */
static inline void
host_tick(Host *host, int64_t step)
{
	if (__builtin_expect((step & 4095) == 4095, 0))
		host_poll(host);
}

#endif
