/*
 * caution.c
 *	  Keeps each kind of warning to once in a statement.
 *
 * A statement is a command from the client, or one in a DO block or procedure
 * that such a command runs.  All that happens within it is part of it: planning,
 * parallel workers, and the queries of the functions that it calls.
 *
 * Hooks tell us where statements start and end.  They cannot simply count
 * levels of nesting, because the library is often loaded by a function in the
 * middle of a query whose start they never saw.  So they also look at the error
 * context stack, which has one frame for each function and each SPI call.
 */
#include "postgres.h"

#include "access/parallel.h"
#include "access/xact.h"
#include "backend/backend.h"
#include "executor/executor.h"
#include "lib/ilist.h"
#include "parser/analyze.h"
#include "port/atomics.h"
#include "storage/lwlock.h"
#include "storage/proc.h"
#include "storage/shmem.h"
#include "tcop/utility.h"
#include "utils/portal.h"

/*
 * A session and its workers share a slot, which holds the low half of the
 * statement's start time and a CautionSet.  Two sessions whose process numbers
 * are alike modulo SHARED_SLOTS may make each other's workers warn twice.
 *
 * The entry outlives the library that made it, so any change to its size or
 * meaning needs a new name.  More kinds of Caution are no such change.
 */
#define SHARED_NAME "doap cautions 1"
#define SHARED_SLOTS 1021

/* A bit for each Caution. */
typedef uint32 CautionSet;

StaticAssertDecl(NCAUTIONS <= 32, "a CautionSet has too few bits");

/* A query that has given warnings and may have more rows to fetch. */
typedef struct Cursor
{
	dlist_node node;
	const EState *estate;
	CautionSet given;
	MemoryContextCallback on_close;
} Cursor;

/* The frames between a procedure and its statements: its own, and perhaps SPI's. */
#define FRAMES_DIRECT 1
#define FRAMES_THROUGH_SPI 2

static CautionSet given;		 /* in this statement, as far as this process knows */
static TimestampTz given_since;	 /* the start of the client's message */
static bool running;			 /* a hook is running the statement */
static int procedure_depth = -1; /* frames outside the procedure that a hook is running */
static dlist_head cursors = DLIST_STATIC_INIT(cursors);
static pg_atomic_uint64 *shared_slot;

static post_parse_analyze_hook_type previous_analyze;
static ExecutorRun_hook_type next_run;
static ProcessUtility_hook_type next_utility;

static void
attach_shared_slot(void)
{
	const PGPROC *leader = MyProc->lockGroupLeader ? MyProc->lockGroupLeader : MyProc;
	pg_atomic_uint64 *slots;
	bool found;

	/* Small enough for the spare shared memory, so the module need not be preloaded. */
	LWLockAcquire(AddinShmemInitLock, LW_EXCLUSIVE);
	slots = ShmemInitStruct(SHARED_NAME, SHARED_SLOTS * sizeof(*slots), &found);
	for (int i = 0; !found && i < SHARED_SLOTS; i++)
		pg_atomic_init_u64(&slots[i], 0);
	LWLockRelease(AddinShmemInitLock);
	shared_slot = &slots[(leader - ProcGlobal->allProcs) % SHARED_SLOTS];
}

/* Call this before using the state.  Nothing carries over from an earlier message. */
static void
refresh_state(void)
{
	TimestampTz start = GetCurrentStatementStartTimestamp();

	if (shared_slot == NULL)
		attach_shared_slot();
	if (given_since != start)
		given = 0;
	given_since = start;
}

/* The warnings of this statement that a slot's value tells of. */
static CautionSet
slot_cautions(uint64 value)
{
	return value >> 32 == (uint32) given_since ? (CautionSet) value : 0;
}

/* Let every warning be given again. */
static void
forget_cautions(void)
{
	given = 0;
	if (slot_cautions(pg_atomic_read_u64(shared_slot)) != 0)
		pg_atomic_write_u64(shared_slot, 0);
}

/* The frames of error context, less the one that the extended protocol adds. */
static int
context_depth(void)
{
	int depth = 0;

	for (const ErrorContextCallback *frame = error_context_stack; frame; frame = frame->previous)
		depth += frame->callback != ParamsErrorCallback;
	return depth;
}

/* Whether no statement is under way, and a procedure is at most so many frames above us. */
static bool
in_procedure_body(int frames)
{
	Portal portal;

	if (running || IsParallelWorker() || context_depth() > Max(procedure_depth, 0) + frames)
		return false;
	if (procedure_depth >= 0)
		return true;

	/* The client's command may have begun before the hooks were there. */
	portal = GetPortalByName("");
	return portal && portal->status == PORTAL_ACTIVE &&
		   (portal->commandTag == CMDTAG_DO || portal->commandTag == CMDTAG_CALL);
}

/* Whether the command that a hook was called for is a statement, and not a part of one. */
static bool
is_statement(int frames)
{
	return !running && !IsParallelWorker() && (context_depth() == 0 || in_procedure_body(frames));
}

static int
frames_for(const DestReceiver *dest)
{
	return dest->mydest == DestSPI ? FRAMES_THROUGH_SPI : FRAMES_DIRECT;
}

/* A statement starts before it is planned, as the planner calls functions of constants. */
static void
caution_analyze(ParseState *pstate, Query *query, JumbleState *jstate)
{
	if (previous_analyze)
		previous_analyze(pstate, query, jstate);
	if (is_statement(FRAMES_THROUGH_SPI))
	{
		refresh_state();
		forget_cautions();
	}
}

static Cursor *
cursor_find(const EState *estate)
{
	dlist_iter iter;

	dlist_foreach(iter, &cursors)
	{
		Cursor *cursor = dlist_container(Cursor, node, iter.cur);

		if (cursor->estate == estate)
			return cursor;
	}
	return NULL;
}

static void
cursor_close(void *cursor)
{
	dlist_delete(&((Cursor *) cursor)->node);
}

/* Keep the warnings so far with the query, as other statements may run before its next fetch. */
static void
cursor_suspend(const EState *estate)
{
	Cursor *cursor = cursor_find(estate);

	if (cursor == NULL)
	{
		cursor = MemoryContextAlloc(estate->es_query_cxt, sizeof(Cursor));
		*cursor = (Cursor){.estate = estate, .on_close = {cursor_close, cursor}};
		MemoryContextRegisterResetCallback(estate->es_query_cxt, &cursor->on_close);
		dlist_push_head(&cursors, &cursor->node);
	}
	cursor->given = given;
}

#if PG_VERSION_NUM >= 180000
#define RUN_PARAMETERS QueryDesc *query, ScanDirection direction, uint64 count
#define RUN_ARGUMENTS query, direction, count
#else
#define RUN_PARAMETERS QueryDesc *query, ScanDirection direction, uint64 count, bool execute_once
#define RUN_ARGUMENTS query, direction, count, execute_once
#endif

static void
caution_run(RUN_PARAMETERS)
{
	const Cursor *cursor;

	if (!is_statement(frames_for(query->dest)))
	{
		next_run(RUN_ARGUMENTS);
		return;
	}
	refresh_state();
	cursor = cursor_find(query->estate);
	if (cursor)
		given = cursor->given;
	running = true;
	PG_TRY();
	{
		next_run(RUN_ARGUMENTS);
		if (count != 0 && given != 0)
			cursor_suspend(query->estate);
	}
	PG_FINALLY();
	{
		running = false;
		forget_cautions();
	}
	PG_END_TRY();
}

static void
caution_utility(PlannedStmt *plan, const char *source, bool read_only_tree,
				ProcessUtilityContext context, ParamListInfo params, QueryEnvironment *environment,
				DestReceiver *dest, QueryCompletion *completion)
{
	int outer_depth = procedure_depth;

	if (!is_statement(frames_for(dest)))
	{
		next_utility(plan, source, read_only_tree, context, params, environment, dest, completion);
		return;
	}
	refresh_state();
	if (IsA(plan->utilityStmt, DoStmt) || IsA(plan->utilityStmt, CallStmt))
		procedure_depth = context_depth();
	else
		running = true;
	PG_TRY();
	{
		next_utility(plan, source, read_only_tree, context, params, environment, dest, completion);
	}
	PG_FINALLY();
	{
		procedure_depth = outer_depth;
		running = false;
		forget_cautions();
	}
	PG_END_TRY();
}

void
caution_install_hooks(void)
{
	previous_analyze = post_parse_analyze_hook;
	post_parse_analyze_hook = caution_analyze;
	next_run = ExecutorRun_hook ? ExecutorRun_hook : standard_ExecutorRun;
	ExecutorRun_hook = caution_run;
	next_utility = ProcessUtility_hook ? ProcessUtility_hook : standard_ProcessUtility;
	ProcessUtility_hook = caution_utility;
}

bool
first_in_statement(Caution caution)
{
	CautionSet bit = (CautionSet) 1 << caution;
	uint64 value;
	CautionSet shared;

	/* PL/pgSQL evaluates a simple expression by itself, unseen by any hook. */
	if (in_procedure_body(FRAMES_DIRECT))
		return true;

	refresh_state();
	if (given & bit)
		return false;
	given |= bit;
	value = pg_atomic_read_u64(shared_slot);
	do
		shared = slot_cautions(value);
	while (!pg_atomic_compare_exchange_u64(shared_slot, &value,
										   (uint64) given_since << 32 | shared | bit));
	return !(shared & bit);
}
