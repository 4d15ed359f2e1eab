/*
 * plan_functions.c
 *	  The planning functions.
 */
#include "postgres.h"

#include "functions/plan_options.h"
#include "functions/plan_rows.h"
#include "utils/builtins.h"

PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_plan);
PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_plan_rank);
PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_plan_tradeoff);
PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_plan_effect);

#define DEFAULT_RANKED 10

/* Open the host and read the arguments and the tables.  False if there is nothing to solve. */
static bool
begin(FunctionCallInfo fcinfo, const SqlType *columns, Host *host, PlanCall *call, PlanInput *input)
{
	EdgeOptions reading;

	result_set_begin(fcinfo, columns);
	host_open(host, NULL);
	if (!plan_call_read(fcinfo, call))
		return false;
	reading = options_for_edges(&call->common, FOR_PLAN);
	if (!plan_input_read(host, &call_site(fcinfo)->postgis, TextDatumGetCString(PG_GETARG_DATUM(0)),
						 &reading, &call->plan, &call->common.request, input))
		return false;
	if (!input->links.own_prices && (columns == link_columns || call->plan.built))
		edges_warn_of_units(&input->edges, FOR_PLAN);
	return true;
}

Datum
doap_plan(PG_FUNCTION_ARGS)
{
	Host host;
	PlanCall call;
	PlanInput input;

	if (begin(fcinfo, link_columns, &host, &call, &input))
	{
		if (!call.given[ARG_LINKS])
			call.links = call.given[ARG_BUDGET] ? PG_INT32_MAX : 1;
		add_link_rows(fcinfo, &host, &input, plan_set(&host, &input.plan, call.links, call.budget));
	}
	return finish_with_null(fcinfo, &host);
}

Datum
doap_plan_rank(PG_FUNCTION_ARGS)
{
	Host host;
	PlanCall call;
	PlanInput input;

	if (begin(fcinfo, link_columns, &host, &call, &input))
	{
		double max_length = call.common.request.max_length;

		if (!call.given[ARG_LINKS])
			call.links = call.plan.candidates ? PG_INT32_MAX : DEFAULT_RANKED;
		if (!call.given[ARG_APART])
			call.apart = call.plan.candidates ? -1 : isinf(max_length) ? 0 : max_length;
		add_link_rows(fcinfo, &host, &input, plan_rank(&host, &input.plan, call.links, call.apart));
	}
	return finish_with_null(fcinfo, &host);
}

Datum
doap_plan_tradeoff(PG_FUNCTION_ARGS)
{
	Host host;
	PlanCall call;
	PlanInput input;

	if (begin(fcinfo, link_columns, &host, &call, &input))
		add_link_rows(fcinfo, &host, &input, plan_tradeoff(&host, &input.plan, call.epsilon));
	return finish_with_null(fcinfo, &host);
}

Datum
doap_plan_effect(PG_FUNCTION_ARGS)
{
	Host host;
	PlanCall call;
	PlanInput input;

	if (begin(fcinfo, effect_columns, &host, &call, &input))
	{
		const double *before = plan_effect(&host, &input.plan, NULL, 0);

		add_effect_rows(fcinfo, &host, &input, before,
						input.nbuilt > 0
							? plan_effect(&host, &input.plan, input.built, input.nbuilt)
							: before);
	}
	return finish_with_null(fcinfo, &host);
}
