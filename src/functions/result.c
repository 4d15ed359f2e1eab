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
form_row(TupleDesc result, int ncolumns, Datum *values, bool *nulls)
{
	Datum *all_values;
	bool *all_nulls;

	if (result->natts == ncolumns)
		return heap_form_tuple(result, values, nulls);

	all_values = palloc0(result->natts * sizeof(Datum));
	all_nulls = palloc(result->natts * sizeof(bool));
	memset(all_nulls, true, result->natts * sizeof(bool));
	for (int i = 0, column = 0; column < ncolumns; i++)
	{
		if (TupleDescAttr(result, i)->attisdropped)
			continue;
		all_values[i] = values[column];
		all_nulls[i] = nulls[column++];
	}
	return heap_form_tuple(result, all_values, all_nulls);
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
	const CallSite *site = call_site(fcinfo);
	HeapTuple row = form_row(site->result, site->ncolumns, values, nulls);

	tuplestore_puttuple(set->setResult, row);
	heap_freetuple(row);
}

MemoryContext
result_rows_begin(Host *host)
{
	MemoryContext context =
		AllocSetContextCreate(host->context, "doap row", ALLOCSET_DEFAULT_SIZES);

	MemoryContextSwitchTo(context);
	return context;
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
	TupleDesc result = call_site_returning(fcinfo, doap_result_columns)->result;
	bool none = trip.from == NO_VERTEX;
	int64 from = none ? 0 : metric_id(metric, trip.from);
	int64 to = none ? 0 : metric_id(metric, trip.to);
	Datum values[3];
	bool nulls[3] = {none, none, false};

	host_close(host);
	values[0] = Int64GetDatum(Min(from, to));
	values[1] = Int64GetDatum(Max(from, to));
	values[2] = Float8GetDatum(trip.cost);
	return HeapTupleGetDatum(form_row(result, lengthof(values), values, nulls));
}

Datum
finish_with_answer(FunctionCallInfo fcinfo, Host *host, const Metric *metric, Answer answer)
{
	if (!answer.reached)
		return finish_with_null(fcinfo, host);
	return finish_with_trip(fcinfo, host, metric,
							(Trip){answer.shortcut.u, answer.shortcut.v, answer.diameter});
}
