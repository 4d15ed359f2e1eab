/*
 * query.c
 *	  Runs a user's query, read-only, and hands over its rows one by one.
 *
 * The executor sends rows straight to us, so none is copied or kept.
 */
#include "postgres.h"

#include "input/query.h"

#include "access/xact.h"
#include "backend/qualify.h"
#include "catalog/namespace.h"
#include "executor/spi.h"
#include "input/postgis.h"
#include "parser/scansup.h"
#include "tcop/tcopprot.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/plancache.h"
#include "utils/resowner.h"
#include "utils/varlena.h"

/* An empty 2-D geometry has nine bytes. */
#define LEAST_HEX_GEOMETRY 18

#define SELECT_ALL "SELECT * FROM "

#define BARE_PATH_DETAIL \
	"The search_path has no schemas of yours, as during a restore or, from PostgreSQL 17, " \
	"while a materialized view is filled."

typedef struct Receiver
{
	DestReceiver dest;
	Sink *sink;
	MemoryContext caller;
	MemoryContext row_context;
	double expected;
	int needed;
} Receiver;

static void
receiver_start(DestReceiver *dest, int operation, TupleDesc columns)
{
	Receiver *receiver = (Receiver *) dest;
	MemoryContext executor = MemoryContextSwitchTo(receiver->caller);

	receiver->needed = receiver->sink->start(receiver->sink, columns, receiver->expected);
	MemoryContextSwitchTo(executor);
}

static bool
receiver_row(TupleTableSlot *slot, DestReceiver *dest)
{
	Receiver *receiver = (Receiver *) dest;
	MemoryContext executor;

	slot_getsomeattrs(slot, receiver->needed);
	executor = MemoryContextSwitchTo(receiver->row_context);
	receiver->sink->row(receiver->sink, slot->tts_values, slot->tts_isnull);
	MemoryContextSwitchTo(executor);
	MemoryContextReset(receiver->row_context);
	return true;
}

static void
receiver_stop(DestReceiver *dest)
{
}

/* Geometry casts itself to text unasked, and then arrives as hexadecimal WKB. */
static void
check_not_geometry(const char *argument, const char *source)
{
	size_t length = strlen(source);

	if (length >= LEAST_HEX_GEOMETRY && source[0] == '0' &&
		strspn(source, "0123456789ABCDEFabcdef") == length)
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("%s is a geometry, not a query or a table name", argument),
				errhint("Pass the table's name in quotes, as in doap_network('roads'). For one "
						"line, use doap_path(geom)."));
}

static bool
has_unquoted(const char *text, const char *characters)
{
	for (bool quoted = false; *text; text++)
	{
		quoted ^= *text == '"';
		if (!quoted && strchr(characters, *text))
			return true;
	}
	return false;
}

/* The parts of the table's name that source is, or NIL if it is a query. */
static List *
table_name(const char *source)
{
	char *name = pstrdup(source);
	size_t length = strlen(name);
	List *parts;
	List *names = NIL;
	ListCell *cell;

	while (length > 0 && (name[length - 1] == ';' || scanner_isspace(name[length - 1])))
		name[--length] = '\0';
	if (has_unquoted(name, "(*") || !SplitIdentifierString(name, '.', &parts) || parts == NIL)
		return NIL;
	foreach (cell, parts)
		names = lappend(names, makeString(lfirst(cell)));
	return names;
}

const char *
query_as_from_item(const char *argument, const char *source)
{
	List *names = table_name(source);
	StringInfoData item;
	ListCell *cell;

	initStringInfo(&item);
	foreach (cell, names)
		appendStringInfo(&item, "%s%s", item.len > 0 ? "." : "",
						 quote_identifier(strVal(lfirst(cell))));
	if (names == NIL)
	{
		const RawStmt *statement = linitial_node(RawStmt, pg_parse_query(source));
		const char *start = source + statement->stmt_location;

		appendStringInfo(&item, "(%.*s%s) %s",
						 statement->stmt_len > 0 ? statement->stmt_len : (int) strlen(start), start,
						 strstr(start, "--") ? "\n" : "", argument);
	}
	return item.data;
}

/*
 * The hint for a name that a bare search path hides: the argument with schemas
 * put in.  The argument is what follows the first skip bytes of the query.
 */
static char *
hint_schemas(const char *argument, const char *query, size_t skip)
{
	Postgis postgis = {.context = CurrentMemoryContext};
	const char *rival;
	const char *qualified;

	postgis_find(&postgis);
	qualified = qualify_names(query, postgis.schema, &rival);
	if (qualified == NULL)
		return psprintf("Check the names in %s, and write each table, type and function with its "
						"schema.",
						argument);
	return psprintf("Name the schemas, as in %s => %s.%s", argument,
					quote_literal_cstr(qualified + skip),
					rival ? psprintf(" But check that you do not mean schema \"%s\", which would "
									 "also do.",
									 rival)
						  : "");
}

static void
refuse_table(const char *argument, List *names)
{
	bool hidden = list_length(names) == 1 && search_path_is_bare();
	const char *hint;

	if (hidden)
		hint = hint_schemas(argument, psprintf(SELECT_ALL "%s", NameListToQuotedString(names)),
							strlen(SELECT_ALL));
	else
		hint = psprintf("%s takes a SELECT, or a table's name as in SQL: 'gis.roads', or "
						"'\"Roads\"' if it has capitals.",
						argument);
	ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
			errmsg("relation \"%s\" does not exist", NameListToString(names)),
			hidden ? errdetail(BARE_PATH_DETAIL) : 0, errhint("%s", hint));
}

/* The query that source stands for. */
static const char *
query_text(const char *argument, const char *source)
{
	List *names = table_name(source);
	Oid table;

	check_not_geometry(argument, source);
	if (names == NIL)
		return source;
	table = RangeVarGetRelid(makeRangeVarFromNameList(names), AccessShareLock, true);
	if (!OidIsValid(table))
		refuse_table(argument, names);
	return psprintf(SELECT_ALL "%s",
					quote_qualified_identifier(get_namespace_name(get_rel_namespace(table)),
											   get_rel_name(table)));
}

static void
refuse_writing(const char *argument)
{
	ereport(ERROR, errcode(ERRCODE_READ_ONLY_SQL_TRANSACTION),
			errmsg("%s must be a query that only reads", argument),
			errhint("Make any changes first, and then pass a plain SELECT."));
}

/* Show a syntax error's place in the user's query, not in the statement that called us. */
static void
point_into_query(void *query)
{
	int position = geterrposition();

	if (position > 0)
	{
		errposition(0);
		internalerrposition(position);
		internalerrquery(query);
		if (position == 1)
			errhint("Pass a SELECT, or a table's name as in SQL: '\"My Roads\"' if it has spaces.");
	}
}

static void
check_one_select(const char *argument, const char *query)
{
	ErrorContextCallback callback = {error_context_stack, point_into_query, (void *) query};
	List *statements;

	error_context_stack = &callback;
	statements = pg_parse_query(query);
	error_context_stack = callback.previous;
	if (list_length(statements) != 1)
		ereport(ERROR, errcode(ERRCODE_SYNTAX_ERROR),
				errmsg("%s must be one statement, not %d", argument, list_length(statements)),
				errhint("Pass one SELECT, or the name of a table or view."));
	if (!IsA(linitial_node(RawStmt, statements)->stmt, SelectStmt))
		refuse_writing(argument);
}

static void
execute(const char *argument, const char *query, Receiver *receiver)
{
	/* Not read_only, which would keep a snapshot from before any wait for a lock. */
	SPIExecuteOptions options = {.dest = &receiver->dest};
	SPIPlanPtr plan;
	CachedPlanSource *source;
	CachedPlan *planned;
	ListCell *cell;

	SPI_connect();
	plan = SPI_prepare_cursor(query, 0, NULL, CURSOR_OPT_PARALLEL_OK);
	if (plan == NULL)
		elog(ERROR, "SPI_prepare_cursor failed: %s", SPI_result_code_string(SPI_result));
	source = linitial(SPI_plan_get_plan_sources(plan));
	foreach (cell, source->query_list)
	{
		const Query *parsed = lfirst_node(Query, cell);

		if (parsed->commandType != CMD_SELECT || parsed->hasModifyingCTE || parsed->rowMarks != NIL)
			refuse_writing(argument);
	}
	if (receiver->sink->row == NULL)
	{
		receiver_start(&receiver->dest, CMD_SELECT, source->resultDesc);
		SPI_finish();
		return;
	}
	planned = SPI_plan_get_cached_plan(plan);
	receiver->expected = linitial_node(PlannedStmt, planned->stmt_list)->planTree->plan_rows;
	ReleaseCachedPlan(planned, NULL);
	if (SPI_execute_plan_extended(plan, &options) < 0)
		elog(ERROR, "SPI_execute_plan_extended failed");
	SPI_finish();
}

/*
 * Functions in a SELECT can still write.  A read-only subtransaction stops them
 * but for temporary tables, and those leave it with a transaction id.
 */
static pg_noinline void
execute_read_only(const char *argument, const char *query, Receiver *receiver)
{
	ResourceOwner owner = CurrentResourceOwner;

	BeginInternalSubTransaction(NULL);
	MemoryContextSwitchTo(receiver->caller);
	PG_TRY();
	{
		XactReadOnly = true; /* until the subtransaction ends */
		execute(argument, query, receiver);
		if (TransactionIdIsValid(GetCurrentTransactionIdIfAny()))
			refuse_writing(argument);
		ReleaseCurrentSubTransaction();
	}
	PG_CATCH();
	{
		ErrorData *error;

		MemoryContextSwitchTo(receiver->caller);
		error = CopyErrorData();
		FlushErrorState();
		RollbackAndReleaseCurrentSubTransaction();
		MemoryContextSwitchTo(receiver->caller);
		CurrentResourceOwner = owner;
		if (is_unknown_name(error->sqlerrcode) && error->internalquery &&
			strcmp(error->internalquery, query) == 0 && search_path_is_bare())
		{
			error->detail = pstrdup(BARE_PATH_DETAIL);
			error->hint = hint_schemas(argument, query, 0);
		}
		ReThrowError(error);
	}
	PG_END_TRY();
	MemoryContextSwitchTo(receiver->caller);
	CurrentResourceOwner = owner;
}

void
query_run(const char *argument, const char *source, Sink *sink)
{
	const char *query = query_text(argument, source);
	Receiver receiver = {.dest = {receiver_row, receiver_start, receiver_stop, receiver_stop,
								  DestNone},
						 .sink = sink,
						 .caller = CurrentMemoryContext,
						 .row_context = AllocSetContextCreate(CurrentMemoryContext, "doap row",
															  ALLOCSET_DEFAULT_SIZES)};

	check_one_select(argument, query);
	execute_read_only(argument, query, &receiver);
	MemoryContextDelete(receiver.row_context);
}
