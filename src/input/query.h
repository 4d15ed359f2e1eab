/*
 * query.h
 *	  Runs a user's query, read-only, and hands over its rows one by one.
 */
#ifndef DOAP_QUERY_H
#define DOAP_QUERY_H

#include "access/tupdesc.h"

typedef struct Sink Sink;

struct Sink
{
	/* Is told how many rows the planner expects.  Returns how many leading columns it needs. */
	int (*start)(Sink *sink, TupleDesc columns, double expected);

	/* The current memory context is reset after each row.  If this is NULL the query is not run. */
	void (*row)(Sink *sink, const Datum *values, const bool *nulls);
};

/* source is a SELECT, or the name of a table or view.  argument names it in messages. */
extern void query_run(const char *argument, const char *source, Sink *sink);

/* The same source as it would stand after FROM, for hints. */
extern const char *query_as_from_item(const char *argument, const char *source);

#endif
