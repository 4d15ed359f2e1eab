/*
 * options.h
 *	  The arguments of a call, found by the names that the SQL declaration gives them.
 */
#ifndef DOAP_OPTIONS_H
#define DOAP_OPTIONS_H

#include "access/tupdesc.h"
#include "fmgr.h"
#include "input/edges.h"
#include "solver/problem.h"

typedef struct Options
{
	Request request;  /* with no candidates yet */
	bool rate_given;  /* cost_per_length was not left out */
	bool published;	  /* method */
	char *candidates; /* a query, or NULL */
	bool largest_component;
	double tolerance;
	Oid distance;		/* InvalidOid if there is none */
	int32 shortcuts;	/* the most that a report lists */
	bool with_baseline; /* a report starts with the network as it is */
	bool has_shortcut;
	int64 u;
	int64 v;
} Options;

/* What one call of a function in a query keeps from row to row. */
typedef struct CallSite
{
	int nargs;
	uint8 arguments[FUNC_MAX_ARGS];
	Oid input_type; /* of the first argument */
	TupleDesc result;
	Postgis postgis;
} CallSite;

extern CallSite *call_site(FunctionCallInfo fcinfo);

/* The options of a call that gives none. */
extern Options options_default(void);

/* Raise an error unless the value is finite and not negative. */
extern double option_amount(const char *name, double value);

/* Read and check the arguments after the first.  False if a NULL makes the result NULL. */
extern bool options_read(FunctionCallInfo fcinfo, Options *options);

/* How the edges of such a call are to be read. */
extern EdgeOptions options_for_edges(const Options *options, Purpose purpose);

#endif
