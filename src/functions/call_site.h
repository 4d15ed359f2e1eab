/*
 * call_site.h
 *	  A function's SQL declaration, checked against what the C code expects of it.
 */
#ifndef DOAP_CALL_SITE_H
#define DOAP_CALL_SITE_H

#include "access/tupdesc.h"
#include "fmgr.h"
#include "input/postgis.h"
#include "utils/typcache.h"

/* The type that is expected of an argument or a column. */
typedef enum SqlType
{
	SQL_END, /* ends a list of columns */
	SQL_BOOLEAN,
	SQL_INTEGER,
	SQL_BIGINT,
	SQL_FLOAT8,
	SQL_TEXT,
	SQL_TEXT_ARRAY,
	SQL_REGPROCEDURE,
	SQL_INTERNAL,
	SQL_GEOMETRY, /* PostGIS's, and no other type of that name */
	SQL_SPATIAL,  /* that, or PostGIS's geography */
	SQL_LINE,	  /* either of those, text or float8[] */
	SQL_ROW		  /* any composite type */
} SqlType;

/* Every argument of every function.  Each has a name and a type in argument_specs. */
typedef enum Argument
{
	ARG_LINE,
	ARG_EDGES,
	ARG_RESULT,
	ARG_STATE,
	ARG_EPSILON,
	ARG_DIAMETER,
	ARG_FIXED_COST,
	ARG_COST_PER_LENGTH,
	ARG_MAX_LENGTH,
	ARG_METHOD,
	ARG_CANDIDATES,
	ARG_LARGEST_COMPONENT,
	ARG_TOLERANCE,
	ARG_DIRECTED,
	ARG_DISTANCE,
	ARG_SHORTCUTS,
	ARG_WITH_BASELINE,
	ARG_LINKS,
	ARG_BUDGET,
	ARG_APART,
	ARG_SPAN,
	ARG_ALONE,
	ARG_OBJECTIVE,
	ARG_ORIGINS,
	ARG_DESTINATIONS,
	ARG_NEAREST,
	ARG_TRIPS,
	ARG_HORIZON,
	ARG_AVOID,
	ARG_SPACING,
	ARG_BUILT,
	ARG_BUILD_COST,
	ARG_BUILD_COST_PER_LENGTH,
	ARG_CROSSINGS,
	ARG_MIN_SAVING,
	ARG_TERRAIN,
	ARG_MAX_SLOPE,
	ARG_PLACES,
	ARG_MAX_DISTANCE,
	ARG_U,
	ARG_V,
	NARGUMENTS
} Argument;

/* What one call of a function in a query keeps from row to row. */
typedef struct CallSite
{
	Oid function;
	int nargs;
	uint8 arguments[FUNC_MAX_ARGS]; /* the Argument at each position */
	Oid input_type;					/* of the first argument */
	Postgis postgis;

	TupleDesc result;		/* NULL if the function returns no row */
	const SqlType *columns; /* what the result was found to match, or NULL */
	int ncolumns;			/* less than result->natts if some were dropped */

	/* If the result is of a named type, which can be altered between two calls. */
	const TypeCacheEntry *row_type;
	uint64 row_version;
} CallSite;

/* The site of this call.  Raises an error if an argument's name or type is not as expected. */
extern CallSite *call_site(FunctionCallInfo fcinfo);

/*
 * The same, and raises an error unless the result has these columns, apart from
 * dropped ones.  The list ends with SQL_END and must be static.
 */
extern CallSite *call_site_returning(FunctionCallInfo fcinfo, const SqlType *columns);

extern const char *argument_name(Argument argument);

/*
 * Raise an error unless a type in a function's declaration is the expected one.
 * role is "Argument" or "Column".
 */
extern void check_declared_type(Oid function, Postgis *postgis, const char *role, const char *name,
								Oid type, SqlType expected);

/* Raise the error for a declaration that is wrong in the way that detail tells. */
extern _Noreturn void refuse_declaration(Oid function, const char *detail);

#endif
