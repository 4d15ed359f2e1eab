/*
 * distance.c
 *	  A user's SQL function as the metric.
 */
#include "postgres.h"

#include "input/edges/distance.h"

#include "access/htup_details.h"
#include "backend/backend.h"
#include "catalog/objectaccess.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "fmgr.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/float.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/regproc.h"
#include "utils/syscache.h"

typedef struct UserMetric
{
	Oracle oracle;
	Host *host;
	const int64 *ids;
	FmgrInfo function;
	MemoryContext call_context;
} UserMetric;

static bool
has_signature(Oid function)
{
	HeapTuple tuple = SearchSysCache1(PROCOID, ObjectIdGetDatum(function));
	Form_pg_proc form;
	bool fits;

	if (!HeapTupleIsValid(tuple))
		return false;
	form = (Form_pg_proc) GETSTRUCT(tuple);
	fits = form->prokind == PROKIND_FUNCTION && !form->proretset && form->prorettype == FLOAT8OID &&
		   form->pronargs == 2 && form->proargtypes.values[0] == INT8OID &&
		   form->proargtypes.values[1] == INT8OID;
	ReleaseSysCache(tuple);
	return fits;
}

void
distance_check(Oid function)
{
	AclResult rights;

	if (!has_signature(function))
		ereport(
			ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			errmsg("distance function %s has the wrong signature", format_procedure(function)),
			errhint(
				"It must be a plain function that takes (bigint, bigint) and returns one float8."));
#if PG_VERSION_NUM >= 160000
	rights = object_aclcheck(ProcedureRelationId, function, GetUserId(), ACL_EXECUTE);
#else
	rights = pg_proc_aclcheck(function, GetUserId(), ACL_EXECUTE);
#endif
	if (rights != ACLCHECK_OK)
		aclcheck_error(rights, OBJECT_FUNCTION, get_func_name(function));
	InvokeFunctionExecuteHook(function);
}

/* The lesser id always goes first, so the metric is symmetric whatever the function does. */
static double
ask(Oracle *oracle, Vertex u, Vertex v)
{
	UserMetric *metric = (UserMetric *) oracle;
	long long low = Min(metric->ids[u], metric->ids[v]);
	long long high = Max(metric->ids[u], metric->ids[v]);
	MemoryContext caller = MemoryContextSwitchTo(metric->call_context);
	Datum result;
	double distance;

	LOCAL_FCINFO(call, 2);

	host_poll(metric->host);
	InitFunctionCallInfoData(*call, &metric->function, 2, InvalidOid, NULL, NULL);
	call->args[0] = (NullableDatum){Int64GetDatum(low), false};
	call->args[1] = (NullableDatum){Int64GetDatum(high), false};
	result = FunctionCallInvoke(call);
	distance = call->isnull ? NAN : DatumGetFloat8(result);
	MemoryContextSwitchTo(caller);
	MemoryContextReset(metric->call_context);
	if (!(distance >= 0 && distance <= MAX_MAGNITUDE))
		ereport(ERROR,
				errcode(call->isnull ? ERRCODE_NULL_VALUE_NOT_ALLOWED
									 : ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
				errmsg("distance between vertices %lld and %lld is %s", low, high,
					   call->isnull ? "NULL" : float8out_internal(distance)),
				errhint("%s must give a finite number that is zero or more, for any two vertices.",
						format_procedure(metric->function.fn_oid)));
	return distance;
}

static void
report_breach(Oracle *oracle, Vertex u, Vertex via, Vertex v)
{
	const int64 *ids = ((UserMetric *) oracle)->ids;
	double straight = u == v ? 0 : ask(oracle, u, v);
	double detour = (u == via ? 0 : ask(oracle, u, via)) + (via == v ? 0 : ask(oracle, via, v));

	ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION),
			errmsg("distances between vertices %lld, %lld and %lld break the triangle inequality",
				   (long long) ids[u], (long long) ids[via], (long long) ids[v]),
			errdetail("From %lld to %lld is %.10g, but only %.10g by way of %lld.",
					  (long long) ids[u], (long long) ids[v], straight, detour,
					  (long long) ids[via]),
			errhint("Use a true metric, not squared or rounded. For arbitrary prices, pass "
					"candidates with costs."));
}

Oracle *
distance_oracle(Host *host, Oid function, const int64 *ids)
{
	UserMetric *metric = host_new(host, UserMetric, 1);

	*metric = (UserMetric){{ask, report_breach}, host, ids};
	fmgr_info_cxt(function, &metric->function, host->context);
	metric->call_context =
		AllocSetContextCreate(host->context, "doap distance", ALLOCSET_DEFAULT_SIZES);
	return &metric->oracle;
}
