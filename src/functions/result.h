/*
 * result.h
 *	  The solver's answers as doap_result.
 */
#ifndef DOAP_RESULT_H
#define DOAP_RESULT_H

#include "backend/backend.h"
#include "fmgr.h"
#include "solver/problem.h"

/* Each of these closes the host, and gives what the SQL function returns. */
extern Datum finish_with_answer(FunctionCallInfo fcinfo, Host *host, const Metric *metric,
								Answer answer);
extern Datum finish_with_trip(FunctionCallInfo fcinfo, Host *host, const Metric *metric, Trip trip);
extern Datum finish_with_null(FunctionCallInfo fcinfo, Host *host);

#endif
