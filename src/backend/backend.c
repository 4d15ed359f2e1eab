/*
 * backend.c
 *	  The module's settings, and the memory of a call.
 */
#include "postgres.h"

#include "backend/backend.h"

#include <limits.h>
#include <sys/mman.h>

#include "fmgr.h"
#include "miscadmin.h"
#include "utils/guc.h"
#include "utils/memutils.h"

PG_MODULE_MAGIC;

PGDLLEXPORT void _PG_init(void);

#define HUGE_PAGE ((size_t) 2 << 20)
#define LARGE_BLOCK (HUGE_PAGE * 3 / 2)
#define COPY_BYTES ((size_t) 1 << 20)

/* What precedes each block that a host hands out. */
typedef struct Block
{
	void *chunk; /* what palloc gave */
	size_t bytes;
} Block;

static int max_memory = Min(4 * 1024 * 1024, MAX_KILOBYTES); /* kB */
int doap_progress_interval = 5000;							 /* ms */

void
_PG_init(void)
{
	DefineCustomIntVariable("doap.max_memory",
							"Sets the most memory that one call of doap may use.", NULL,
							&max_memory, max_memory, 64, MAX_KILOBYTES, PGC_SUSET, GUC_UNIT_KB,
							NULL, NULL, NULL);
	DefineCustomIntVariable("doap.progress_interval",
							"Sets the time between notices of a long search's bounds.",
							"Zero turns the notices off.", &doap_progress_interval,
							doap_progress_interval, 0, INT_MAX, PGC_USERSET, GUC_UNIT_MS, NULL,
							NULL, NULL);
#if PG_VERSION_NUM >= 150000
	MarkGUCPrefixReserved("doap");
#else
	EmitWarningsOnPlaceholders("doap");
#endif
	caution_install_hooks();
}

void
host_open(Host *host, const Host *outer)
{
	*host = (Host){.used = outer ? outer->used : 0, .root = host};
	host->context = AllocSetContextCreate(CurrentMemoryContext, "doap", ALLOCSET_DEFAULT_SIZES);
	host->caller = MemoryContextSwitchTo(host->context);
}

void
host_close(Host *host)
{
	MemoryContextSwitchTo(host->caller);
	MemoryContextDelete(host->context);
}

Host *
host_begin_step(Host *outer)
{
	Host *step = host_new(outer, Host, 1);

	host_open(step, outer);
	step->used = 0;
	step->outer = outer;
	step->root = outer->root;
	return step;
}

void
host_end_step(Host *step)
{
	step->root->used -= step->used;
	host_close(step);
	host_free(step->outer, step);
}

/* What a step uses is counted in its own host, and also in that of the whole call. */
size_t
host_spare(const Host *host)
{
	size_t limit = (size_t) max_memory * 1024;
	size_t used = host->outer ? host->root->used : host->used;

	return used < limit ? limit - used : 0;
}

void
host_require(const Host *host, size_t bytes)
{
	if (bytes > host_spare(host))
		ereport(ERROR, errcode(ERRCODE_CONFIGURATION_LIMIT_EXCEEDED),
				errmsg("call needs more memory than doap.max_memory allows"),
				errdetail("The limit is %s.",
						  GetConfigOptionByName("doap.max_memory", NULL, false)),
				errhint("Pass a smaller input, or have a superuser raise doap.max_memory."));
}

void
host_charge(Host *host, size_t bytes)
{
	host_require(host, bytes);
	host->used += bytes;
	if (host->outer)
		host->root->used += bytes;
}

/*
 * Large arrays are written once and then read at random.  On whole huge pages
 * they take far fewer faults and TLB misses.  The padding is never touched.
 */
static Block *
alloc_large(Host *host, size_t bytes)
{
	size_t size = TYPEALIGN(HUGE_PAGE, sizeof(Block) + bytes);
	char *chunk = MemoryContextAllocHuge(host->context, size + HUGE_PAGE);
	Block *block = (Block *) TYPEALIGN(HUGE_PAGE, chunk);

#ifdef MADV_HUGEPAGE
	(void) madvise(block, size, MADV_HUGEPAGE);
#endif
	block->chunk = chunk;
	return block;
}

void *
host_alloc(Host *host, size_t count, size_t size)
{
	size_t bytes;
	Block *block;

	if (__builtin_mul_overflow(count, size, &bytes))
		bytes = SIZE_MAX;
	host_charge(host, bytes);
	if (bytes >= LARGE_BLOCK)
		block = alloc_large(host, bytes);
	else
	{
		block = MemoryContextAlloc(host->context, sizeof(Block) + bytes);
		block->chunk = block;
	}
	block->bytes = bytes;
	return block + 1;
}

/* Not repalloc, which may copy gigabytes with no look at interrupts. */
void *
host_resize(Host *host, void *block, size_t count, size_t size)
{
	char *moved = host_alloc(host, count, size);
	size_t kept = block ? Min(count * size, ((Block *) block - 1)->bytes) : 0;

	for (size_t done = 0; done < kept; done += COPY_BYTES)
	{
		CHECK_FOR_INTERRUPTS();
		memcpy(moved + done, (char *) block + done, Min(COPY_BYTES, kept - done));
	}
	host_free(host, block);
	return moved;
}

void
host_free(Host *host, void *block)
{
	if (block == NULL)
		return;
	host->used -= ((Block *) block - 1)->bytes;
	if (host->outer)
		host->root->used -= ((Block *) block - 1)->bytes;
	pfree(((Block *) block - 1)->chunk);
}

void
host_check_count(Host *host, size_t count)
{
	if (count > MAX_ITEMS)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("network has more than %d edges or points", MAX_ITEMS),
				errhint("Solve it in parts."));
}
