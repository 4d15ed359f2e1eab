/*
 * qualify.c
 *	  Puts schemas on the names in a query, for the hint when the search path is bare.
 *
 * The parser knows best which words are names and what they may stand for.  So
 * we let it point at the first name that it cannot find, try each schema there
 * until it gets further, and repeat.
 */
#include "postgres.h"

#include "backend/qualify.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/namespace.h"
#include "catalog/pg_namespace.h"
#include "executor/spi.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/resowner.h"

#define OPERATOR_CHARACTERS "+-*/<>=~!@#%^&|`?"

/* A query, and what the parser makes of it. */
typedef struct Attempt
{
	char *query;
	int sqlerrcode; /* ERRCODE_SUCCESSFUL_COMPLETION if it is valid */
	int position;	/* of the error, in characters from 1, or 0 */
} Attempt;

bool
search_path_is_bare(void)
{
	List *path = fetch_search_path(false);
	ListCell *cell;

	foreach (cell, path)
		if (lfirst_oid(cell) != PG_CATALOG_NAMESPACE && !isTempNamespace(lfirst_oid(cell)))
			return false;
	return true;
}

bool
is_unknown_name(int sqlerrcode)
{
	return sqlerrcode == ERRCODE_UNDEFINED_TABLE || sqlerrcode == ERRCODE_UNDEFINED_OBJECT ||
		   sqlerrcode == ERRCODE_UNDEFINED_FUNCTION;
}

static bool
may_use(Oid schema)
{
#if PG_VERSION_NUM >= 160000
	return object_aclcheck(NamespaceRelationId, schema, GetUserId(), ACL_USAGE) == ACLCHECK_OK;
#else
	return pg_namespace_aclcheck(schema, GetUserId(), ACL_USAGE) == ACLCHECK_OK;
#endif
}

/* The lasting schemas that the user may use, oldest first. */
static List *
usable_schemas(void)
{
	Relation catalog = table_open(NamespaceRelationId, AccessShareLock);
	SysScanDesc scan = systable_beginscan(catalog, InvalidOid, false, NULL, 0, NULL);
	List *schemas = NIL;
	HeapTuple tuple;

	while (HeapTupleIsValid(tuple = systable_getnext(scan)))
	{
		Oid schema = ((Form_pg_namespace) GETSTRUCT(tuple))->oid;

		if (!isAnyTempNamespace(schema) && may_use(schema))
			schemas = lappend_oid(schemas, schema);
	}
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	list_sort(schemas, list_oid_cmp);
	return schemas;
}

/* Analyze the attempt's query in a subtransaction, and note how that fails. */
static pg_noinline void
analyze(Attempt *attempt)
{
	MemoryContext caller = CurrentMemoryContext;
	ResourceOwner owner = CurrentResourceOwner;
	ErrorData *volatile error = NULL;

	BeginInternalSubTransaction(NULL);
	PG_TRY();
	{
		SPI_connect();
		SPI_prepare(attempt->query, 0, NULL);
		SPI_finish();
	}
	PG_CATCH();
	{
		MemoryContextSwitchTo(caller);
		error = CopyErrorData();
		FlushErrorState();
	}
	PG_END_TRY();
	RollbackAndReleaseCurrentSubTransaction();
	MemoryContextSwitchTo(caller);
	CurrentResourceOwner = owner;

	if (error && error->sqlerrcode == ERRCODE_QUERY_CANCELED)
		ReThrowError(error);
	attempt->sqlerrcode = error ? error->sqlerrcode : ERRCODE_SUCCESSFUL_COMPLETION;
	attempt->position = error ? error->internalpos : 0;
}

/* Try a schema on the name that an attempt failed at.  True if the parser then gets past it. */
static bool
try_schema(const Attempt *failed, Oid schema, Attempt *next)
{
	const char *query = failed->query;
	const char *prefix = quote_identifier(get_namespace_name(schema));
	int before = pg_mbcharcliplen(query, (int) strlen(query), failed->position - 1);
	const char *name = query + before;
	int length = (int) strspn(name, OPERATOR_CHARACTERS);

	CHECK_FOR_INTERRUPTS();
	if (length > 0)
		next->query =
			psprintf("%.*s%sOPERATOR(%s.%.*s)%s", before, query,
					 before > 0 && name[-1] != ' ' ? " " : "", prefix, length, name, name + length);
	else
		next->query = psprintf("%.*s%s.%s", before, query, prefix, name);
	analyze(next);

	/* The space before OPERATOR may have moved the same name by one. */
	return next->sqlerrcode == ERRCODE_SUCCESSFUL_COMPLETION ||
		   (is_unknown_name(next->sqlerrcode) && next->position > 0 &&
			next->position != failed->position && next->position != failed->position + 1);
}

/* Get an attempt past the name that it failed at.  False if no schema does that. */
static bool
qualify_one(Attempt *attempt, List *schemas, Oid preferred, const char **rival)
{
	Attempt failed = *attempt;
	Attempt next;
	bool found = false;
	ListCell *cell;

	if (failed.sqlerrcode != ERRCODE_UNDEFINED_TABLE && list_member_oid(schemas, preferred) &&
		try_schema(&failed, preferred, attempt))
		return true;
	foreach (cell, schemas)
	{
		if (!try_schema(&failed, lfirst_oid(cell), &next))
			continue;
		if (found)
		{
			*rival = get_namespace_name(lfirst_oid(cell));
			break;
		}
		*attempt = next;
		found = true;
	}
	return found;
}

char *
qualify_names(const char *query, Oid preferred, const char **rival)
{
	List *schemas = usable_schemas();
	Attempt attempt = {pstrdup(query)};

	*rival = NULL;
	analyze(&attempt);
	while (attempt.sqlerrcode != ERRCODE_SUCCESSFUL_COMPLETION)
		if (!is_unknown_name(attempt.sqlerrcode) || attempt.position == 0 ||
			!qualify_one(&attempt, schemas, preferred, rival))
			return NULL;
	return attempt.query;
}
