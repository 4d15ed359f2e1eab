/*
 * result.h
 *	  What the functions return: a doap_result, or a set of rows.
 */
#ifndef DOAP_RESULT_H
#define DOAP_RESULT_H

#include "backend/backend.h"
#include "functions/call_site.h"
#include "solver/problem.h"
#include "utils/memutils.h"

/*
 * Make the call's result an empty set, whose declared columns must be these.
 * The list ends with SQL_END and must be static.  End with finish_with_null.
 */
extern void result_set_begin(FunctionCallInfo fcinfo, const SqlType *columns);

/* Add a copy of a row, which has a value and a null flag for each of those columns. */
extern void result_set_add(FunctionCallInfo fcinfo, Datum *values, bool *nulls);

/* Switch to a memory context within the host's, for the caller to reset after each row. */
extern MemoryContext result_rows_begin(Host *host);

/* Each of these closes the host, and gives what the SQL function returns. */
extern Datum finish_with_answer(FunctionCallInfo fcinfo, Host *host, const Metric *metric,
								Answer answer);
extern Datum finish_with_trip(FunctionCallInfo fcinfo, Host *host, const Metric *metric, Trip trip);
extern Datum finish_with_null(FunctionCallInfo fcinfo, Host *host);

#endif
