/*
 * result.c
 *	  What the functions return: a doap_result, or a set of rows.
 */
#include "postgres.h"

#include "functions/result.h"

#include "access/htup_details.h"
#include "executor/spi.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/tuplestore.h"

PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_diameter);

static const SqlType doap_result_columns[] = {SQL_BIGINT, SQL_BIGINT, SQL_FLOAT8, SQL_END};

/* (result).diameter as a function, which postgres_fdw can send to a shard. */
Datum
doap_diameter(PG_FUNCTION_ARGS)
{
	CallSite *site = call_site(fcinfo);
	HeapTupleHeader row = PG_GETARG_HEAPTUPLEHEADER(0);
	HeapTupleData tuple = {.t_len = HeapTupleHeaderGetDatumLength(row), .t_data = row};
	TupleDesc columns =
		lookup_rowtype_tupdesc(HeapTupleHeaderGetTypeId(row), HeapTupleHeaderGetTypMod(row));
	int number = SPI_fnumber(columns, "diameter");
	Datum diameter;

	if (number <= 0)
		refuse_declaration(site->function, "Its argument has no column \"diameter\".");
	check_declared_type(site->function, &site->postgis, "Column", "diameter",
						SPI_gettypeid(columns, number), SQL_FLOAT8);
	diameter = heap_getattr(&tuple, number, columns, &fcinfo->isnull);
	ReleaseTupleDesc(columns);
	return diameter;
}

/* A row of the result, from a value and a null flag for each column that is not dropped. */
static HeapTuple
form_row(const CallSite *site, Datum *values, bool *nulls)
{
	int natts = site->result->natts;
	Datum *all_values;
	bool *all_nulls;

	if (natts == site->ncolumns)
		return heap_form_tuple(site->result, values, nulls);

	all_values = palloc0(natts * sizeof(Datum));
	all_nulls = palloc(natts * sizeof(bool));
	for (int i = 0; i < natts; i++)
	{
		all_nulls[i] = true;
		if (!TupleDescAttr(site->result, i)->attisdropped)
		{
			all_values[i] = *values++;
			all_nulls[i] = *nulls++;
		}
	}
	return heap_form_tuple(site->result, all_values, all_nulls);
}

void
result_set_begin(FunctionCallInfo fcinfo, const SqlType *columns)
{
	ReturnSetInfo *set = (ReturnSetInfo *) fcinfo->resultinfo;
	const CallSite *site = call_site_returning(fcinfo, columns);
	MemoryContext caller;

	if (set == NULL || !IsA(set, ReturnSetInfo) || !(set->allowedModes & SFRM_Materialize))
		elog(ERROR, "set-valued function called in context that cannot accept a set");
	caller = MemoryContextSwitchTo(set->econtext->ecxt_per_query_memory);
	set->returnMode = SFRM_Materialize;
	set->setResult =
		tuplestore_begin_heap((set->allowedModes & SFRM_Materialize_Random) != 0, false, work_mem);
	set->setDesc = CreateTupleDescCopy(site->result);
	MemoryContextSwitchTo(caller);
}

void
result_set_add(FunctionCallInfo fcinfo, Datum *values, bool *nulls)
{
	ReturnSetInfo *set = (ReturnSetInfo *) fcinfo->resultinfo;
	HeapTuple row = form_row(call_site(fcinfo), values, nulls);

	tuplestore_puttuple(set->setResult, row);
	heap_freetuple(row);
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
		form_row(call_site_returning(fcinfo, doap_result_columns),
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
