/*
 * result.c
 *	  The solver's answers as doap_result.
 */
#include "postgres.h"

#include "functions/result.h"

#include "access/htup_details.h"
#include "executor/executor.h"
#include "funcapi.h"
#include "functions/options.h"

PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_diameter);

/* (result).diameter as a function, which postgres_fdw can send to a shard. */
Datum
doap_diameter(PG_FUNCTION_ARGS)
{
	return GetAttributeByName(PG_GETARG_HEAPTUPLEHEADER(0), "diameter", &fcinfo->isnull);
}

Datum
finish_with_null(FunctionCallInfo fcinfo, Host *host)
{
	host_close(host);
	PG_RETURN_NULL();
}

Datum
finish_with_trip(FunctionCallInfo fcinfo, Host *host, const Metric *metric, Trip trip)
{
	bool none = trip.from == NO_VERTEX;
	int64 from = none ? 0 : metric_id(metric, trip.from);
	int64 to = none ? 0 : metric_id(metric, trip.to);

	host_close(host);
	return HeapTupleGetDatum(
		heap_form_tuple(call_site(fcinfo)->result,
						(Datum[]){Int64GetDatum(Min(from, to)), Int64GetDatum(Max(from, to)),
								  Float8GetDatum(trip.cost)},
						(bool[]){none, none, false}));
}

Datum
finish_with_answer(FunctionCallInfo fcinfo, Host *host, const Metric *metric, Answer answer)
{
	if (!answer.reached)
		return finish_with_null(fcinfo, host);
	return finish_with_trip(fcinfo, host, metric,
							(Trip){answer.shortcut.u, answer.shortcut.v, answer.diameter});
}
