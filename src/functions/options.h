/*
 * options.h
 *	  The values of a call's options, read and checked.
 */
#ifndef DOAP_OPTIONS_H
#define DOAP_OPTIONS_H

#include "functions/call_site.h"
#include "input/edges/edges.h"
#include "solver/problem.h"

typedef struct Options
{
	Request request;  /* with no candidates yet */
	bool rate_given;  /* cost_per_length was not left out */
	bool published;	  /* method */
	char *candidates; /* a query, or NULL */
	bool largest_component;
	double tolerance;
	bool directed;
	Oid distance;		/* InvalidOid if there is none */
	int32 shortcuts;	/* the most that a report lists */
	bool with_baseline; /* a report starts with the network as it is */
	bool has_shortcut;
	int64 u;
	int64 v;
} Options;

/* The options of a call that gives none. */
extern Options options_default(void);

/* Raise an error unless the value is finite and not negative. */
extern double option_amount(const char *name, double value);

/* The same, but infinity is allowed. */
extern double option_limit(const char *name, double value);

/* Raise an error unless the value is valid. */
extern void option_require(bool valid, const char *name, double value, const char *hint);

/* Read and check one argument that is not NULL. */
extern void option_read(Options *options, Argument argument, Datum value);

/*
 * Read and check the arguments after the first.  False if a NULL makes the
 * result NULL; if that is an option of an edge function, there is a warning.
 */
extern bool options_read(FunctionCallInfo fcinfo, Options *options);

/* The same, but a NULL option always counts as left out.  False if the first argument is NULL. */
extern bool options_read_given(FunctionCallInfo fcinfo, Options *options);

/* How the edges of such a call are to be read. */
extern EdgeOptions options_for_edges(const Options *options, EdgeUse use);

#endif
