/*
 * call_site.c
 *	  A function's SQL declaration, checked against what the C code expects of it.
 *
 * A declaration may not say what our script meant.  The script's "geometry" is
 * whichever type of that name came first on the search path, and doap_result
 * can be altered like any type.  To take either on trust would crash the server.
 */
#include "postgres.h"

#include "functions/call_site.h"

#include "access/htup_details.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "funcapi.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

static const struct
{
	const char *name;
	SqlType type;
} argument_specs[NARGUMENTS] = {
	[ARG_LINE] = {"line", SQL_LINE},
	[ARG_EDGES] = {"edges", SQL_TEXT},
	[ARG_RESULT] = {"result", SQL_ROW},
	[ARG_STATE] = {"", SQL_INTERNAL}, /* an aggregate's state has no name */
	[ARG_EPSILON] = {"epsilon", SQL_FLOAT8},
	[ARG_DIAMETER] = {"diameter", SQL_FLOAT8},
	[ARG_FIXED_COST] = {"fixed_cost", SQL_FLOAT8},
	[ARG_COST_PER_LENGTH] = {"cost_per_length", SQL_FLOAT8},
	[ARG_MAX_LENGTH] = {"max_length", SQL_FLOAT8},
	[ARG_METHOD] = {"method", SQL_TEXT},
	[ARG_CANDIDATES] = {"candidates", SQL_TEXT},
	[ARG_LARGEST_COMPONENT] = {"largest_component", SQL_BOOLEAN},
	[ARG_TOLERANCE] = {"tolerance", SQL_FLOAT8},
	[ARG_DIRECTED] = {"directed", SQL_BOOLEAN},
	[ARG_DISTANCE] = {"distance", SQL_REGPROCEDURE},
	[ARG_SHORTCUTS] = {"shortcuts", SQL_INTEGER},
	[ARG_WITH_BASELINE] = {"with_baseline", SQL_BOOLEAN},
	[ARG_LINKS] = {"links", SQL_INTEGER},
	[ARG_BUDGET] = {"budget", SQL_FLOAT8},
	[ARG_APART] = {"apart", SQL_FLOAT8},
	[ARG_SPAN] = {"span", SQL_FLOAT8},
	[ARG_ALONE] = {"alone", SQL_BOOLEAN},
	[ARG_OBJECTIVE] = {"objective", SQL_TEXT},
	[ARG_ORIGINS] = {"origins", SQL_TEXT},
	[ARG_DESTINATIONS] = {"destinations", SQL_TEXT},
	[ARG_NEAREST] = {"nearest", SQL_BOOLEAN},
	[ARG_TRIPS] = {"trips", SQL_TEXT},
	[ARG_HORIZON] = {"horizon", SQL_FLOAT8},
	[ARG_AVOID] = {"avoid", SQL_TEXT},
	[ARG_SPACING] = {"spacing", SQL_FLOAT8},
	[ARG_BUILT] = {"built", SQL_TEXT},
	[ARG_BUILD_COST] = {"build_cost", SQL_FLOAT8},
	[ARG_BUILD_COST_PER_LENGTH] = {"build_cost_per_length", SQL_FLOAT8},
	[ARG_CROSSINGS] = {"crossings", SQL_TEXT},
	[ARG_MIN_SAVING] = {"min_saving", SQL_FLOAT8},
	[ARG_TERRAIN] = {"terrain", SQL_TEXT},
	[ARG_MAX_SLOPE] = {"max_slope", SQL_FLOAT8},
	[ARG_PLACES] = {"places", SQL_TEXT},
	[ARG_MAX_DISTANCE] = {"max_distance", SQL_FLOAT8},
	[ARG_U] = {"u", SQL_BIGINT},
	[ARG_V] = {"v", SQL_BIGINT},
};

static const struct
{
	const char *description;
	Oid oid; /* if it is one built-in type */
} type_specs[] = {
	[SQL_BOOLEAN] = {"boolean", BOOLOID},
	[SQL_INTEGER] = {"integer", INT4OID},
	[SQL_BIGINT] = {"bigint", INT8OID},
	[SQL_FLOAT8] = {"double precision", FLOAT8OID},
	[SQL_TEXT] = {"text", TEXTOID},
	[SQL_TEXT_ARRAY] = {"text[]", TEXTARRAYOID},
	[SQL_REGPROCEDURE] = {"regprocedure", REGPROCEDUREOID},
	[SQL_INTERNAL] = {"internal", INTERNALOID},
	[SQL_GEOMETRY] = {"PostGIS's geometry"},
	[SQL_SPATIAL] = {"PostGIS's geometry or geography"},
	[SQL_LINE] = {"PostGIS's geometry or geography"},
	[SQL_ROW] = {"a composite type"},
};

const char *
argument_name(Argument argument)
{
	return argument_specs[argument].name;
}

static _Noreturn void
refuse_with_hint(Oid function, const char *detail, const char *hint)
{
	ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			errmsg("function %s is not declared as doap expects",
				   quote_identifier(get_func_name(function))),
			errdetail_internal("%s", detail), errhint("%s", hint));
}

void
refuse_declaration(Oid function, const char *detail)
{
	refuse_with_hint(function, detail,
					 "Undo any change to doap's functions, and keep doap_result as (u bigint, "
					 "v bigint, diameter float8).");
}

static bool
type_matches(Postgis *postgis, Oid type, SqlType expected)
{
	if (OidIsValid(type_specs[expected].oid))
		return type == type_specs[expected].oid;
	if (expected == SQL_ROW)
		return type_is_rowtype(type);
	if (expected == SQL_LINE && (type == TEXTOID || type == FLOAT8ARRAYOID))
		return true;
	postgis_find(postgis);
	return type == postgis->geometry || (expected != SQL_GEOMETRY && type == postgis->geography);
}

void
check_declared_type(Oid function, Postgis *postgis, const char *role, const char *name, Oid type,
					SqlType expected)
{
	const char *detail;

	if (type_matches(postgis, type, expected))
		return;
	detail = psprintf("%s \"%s\" has type %s, not %s.", role, name, format_type_be_qualified(type),
					  type_specs[expected].description);
	if (expected == SQL_GEOMETRY || expected == SQL_SPATIAL || expected == SQL_LINE)
		refuse_with_hint(function, detail,
						 "That type hid PostGIS's when doap was installed. To mend the "
						 "declarations, run ALTER EXTENSION doap UPDATE.");
	refuse_declaration(function, detail);
}

static Argument
argument_named(Oid function, const char *name)
{
	for (Argument argument = 0; argument < NARGUMENTS; argument++)
		if (strcmp(name, argument_specs[argument].name) == 0)
			return argument;
	refuse_declaration(function, psprintf("Argument \"%s\" is unknown.", name));
}

static void
describe_arguments(CallSite *site)
{
	HeapTuple tuple = SearchSysCache1(PROCOID, ObjectIdGetDatum(site->function));
	Oid *types;
	char **names;
	char *modes;
	int count;

	if (!HeapTupleIsValid(tuple))
		elog(ERROR, "cache lookup failed for function %u", site->function);
	count = get_func_arg_info(tuple, &types, &names, &modes);
	ReleaseSysCache(tuple);

	for (int i = 0; i < count; i++)
	{
		const char *name = names ? names[i] : "";
		Argument argument;

		if (modes && (modes[i] == PROARGMODE_OUT || modes[i] == PROARGMODE_TABLE))
			continue;
		argument = argument_named(site->function, name);
		check_declared_type(site->function, &site->postgis, "Argument", name, types[i],
							argument_specs[argument].type);
		if (site->nargs == 0)
			site->input_type = types[i];
		site->arguments[site->nargs++] = argument;
	}
}

static void
describe_result(CallSite *site, MemoryContext context)
{
	MemoryContext caller = MemoryContextSwitchTo(context);
	Oid type;

	site->columns = NULL;
	if (get_func_result_type(site->function, &type, &site->result) == TYPEFUNC_COMPOSITE)
	{
		site->result = BlessTupleDesc(site->result);
		if (type != RECORDOID)
		{
			site->row_type = lookup_type_cache(type, TYPECACHE_TUPDESC);
			site->row_version = site->row_type->tupDesc_identifier;
		}
	}
	MemoryContextSwitchTo(caller);
}

CallSite *
call_site(FunctionCallInfo fcinfo)
{
	FmgrInfo *flinfo = fcinfo->flinfo;
	CallSite *site = flinfo->fn_extra;

	if (site)
		return site;
	site = MemoryContextAllocZero(flinfo->fn_mcxt, sizeof(CallSite));
	site->function = flinfo->fn_oid;
	site->postgis.context = flinfo->fn_mcxt;
	describe_arguments(site);
	describe_result(site, flinfo->fn_mcxt);
	flinfo->fn_extra = site;
	return site;
}

static void
check_columns(CallSite *site, const SqlType *columns)
{
	int natts = site->result ? site->result->natts : 0;
	int expected = 0;
	int found = 0;

	while (columns[expected] != SQL_END)
		expected++;
	for (int i = 0; i < natts; i++)
		found += !TupleDescAttr(site->result, i)->attisdropped;
	if (found != expected)
		refuse_declaration(site->function,
						   psprintf("Its result should have %d columns, but has %d.", expected,
									found));

	for (int i = 0, column = 0; i < natts; i++)
	{
		Form_pg_attribute attribute = TupleDescAttr(site->result, i);

		if (!attribute->attisdropped)
			check_declared_type(site->function, &site->postgis, "Column",
								NameStr(attribute->attname), attribute->atttypid,
								columns[column++]);
	}
	site->columns = columns;
	site->ncolumns = expected;
}

CallSite *
call_site_returning(FunctionCallInfo fcinfo, const SqlType *columns)
{
	CallSite *site = call_site(fcinfo);

	/* PL/pgSQL keeps a call site for a whole transaction, across any ALTER TYPE. */
	if (site->row_type && site->row_type->tupDesc_identifier != site->row_version)
		describe_result(site, fcinfo->flinfo->fn_mcxt);
	if (site->columns != columns)
		check_columns(site, columns);
	return site;
}
