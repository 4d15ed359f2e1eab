/*
 * plan_functions.c
 *	  The planning functions.
 */
#include "postgres.h"

#include "functions/link_rows.h"
#include "functions/origin_rows.h"
#include "functions/plan_options.h"
#include "utils/builtins.h"

PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_plan);
PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_plan_rank);
PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_plan_tradeoff);
PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_invest);
PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_invest_rank);
PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_invest_tradeoff);
PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_improve);
PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_plan_effect);
PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_plan_routes);

#define DEFAULT_LINKS 10

/* One of the questions whose answer is some links. */
typedef PlanRows (*LinkQuestion)(Host *host, const PlanCall *call, const Planning *plan);

/* Does the call find new links, or have any that are built? */
static bool
prices_links(const SqlType *columns, const PlanCall *call, const PlanInput *input)
{
	if (columns == effect_columns || columns == route_columns)
		return call->plan.built && (!input->edges.with_works || input->links.count > 0);
	return !call->plan.no_links;
}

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
	reading.with_works =
		call->improving || (call->plan.built && links_have_works("built", call->plan.built));
	if (!plan_input_read(host, &call_site(fcinfo)->postgis, TextDatumGetCString(PG_GETARG_DATUM(0)),
						 &reading, &call->plan, &call->common.request, input))
		return false;
	if (!input->links.own_prices && prices_links(columns, call, input))
		edges_warn_of_units(&input->edges, FOR_PLAN);
	if (call->plan.no_links && input->plan.works == NULL)
		ereport(NOTICE, errmsg("there is nothing to improve"),
				errdetail("No edge has a build_cost, and no new links are allowed."),
				errhint("Give the edges that can be improved a build_cost, or pass max_length."));
	return true;
}

static PlanRows
ask_for_set(Host *host, const PlanCall *call, const Planning *plan)
{
	if (plan->by_value && !call->given[ARG_BUDGET])
		return plan_programme(host, plan, call->given[ARG_LINKS] ? call->links : DEFAULT_LINKS);
	return plan_set(host, plan,
					call->given[ARG_LINKS]	  ? call->links
					: call->given[ARG_BUDGET] ? PG_INT32_MAX
											  : 1,
					call->budget);
}

static PlanRows
ask_for_ranking(Host *host, const PlanCall *call, const Planning *plan)
{
	double max_length = plan->request.max_length;
	int32 links = call->plan.candidates && !call->improving ? PG_INT32_MAX : DEFAULT_LINKS;
	double apart = call->plan.candidates ? -1 : isinf(max_length) ? 0 : max_length;

	return plan_rank(host, plan, call->given[ARG_LINKS] ? call->links : links,
					 call->given[ARG_APART] ? call->apart : apart);
}

static PlanRows
ask_for_improvements(Host *host, const PlanCall *call, const Planning *plan)
{
	return (call->given[ARG_ALONE] ? ask_for_ranking : ask_for_set)(host, call, plan);
}

static PlanRows
ask_for_tradeoff(Host *host, const PlanCall *call, const Planning *plan)
{
	return plan_tradeoff(host, plan, call->epsilon);
}

static Datum
give_links(FunctionCallInfo fcinfo, const SqlType *columns, LinkQuestion question)
{
	Host host;
	PlanCall call;
	PlanInput input;

	if (begin(fcinfo, columns, &host, &call, &input))
		add_link_rows(fcinfo, &host, &input, question(&host, &call, &input.plan));
	return finish_with_null(fcinfo, &host);
}

Datum
doap_plan(PG_FUNCTION_ARGS)
{
	return give_links(fcinfo, link_columns, ask_for_set);
}

Datum
doap_plan_rank(PG_FUNCTION_ARGS)
{
	return give_links(fcinfo, link_columns, ask_for_ranking);
}

Datum
doap_plan_tradeoff(PG_FUNCTION_ARGS)
{
	return give_links(fcinfo, link_columns, ask_for_tradeoff);
}

Datum
doap_invest(PG_FUNCTION_ARGS)
{
	return give_links(fcinfo, investment_columns, ask_for_set);
}

Datum
doap_invest_rank(PG_FUNCTION_ARGS)
{
	return give_links(fcinfo, investment_columns, ask_for_ranking);
}

Datum
doap_invest_tradeoff(PG_FUNCTION_ARGS)
{
	return give_links(fcinfo, investment_columns, ask_for_tradeoff);
}

Datum
doap_improve(PG_FUNCTION_ARGS)
{
	return give_links(fcinfo, improvement_columns, ask_for_improvements);
}

static void
measure_effects(FunctionCallInfo fcinfo, Host *host, const PlanInput *input)
{
	const double *before = plan_effect(host, &input->plan, &(Layout){0});
	Stages stages = stages_begin(host, input);

	while (stages_remain(&stages))
	{
		Host *step = host_begin_step(host);
		Stage stage = stages_next(&stages, step);
		const double *after = before;

		if (stage.built.nlinks + stage.built.done.count > 0)
			after = plan_effect(step, &input->plan, &stage.built);
		add_effect_rows(fcinfo, step, &stage, before, after);
		host_end_step(step);
	}
}

static void
trace_routes(FunctionCallInfo fcinfo, Host *host, const PlanInput *input)
{
	Stages stages = stages_begin(host, input);

	while (stages_remain(&stages))
	{
		Host *step = host_begin_step(host);
		Stage stage = stages_next(&stages, step);

		add_route_rows(fcinfo, step, &stage, plan_routes(step, &input->plan, &stage.built));
		host_end_step(step);
	}
}

Datum
doap_plan_effect(PG_FUNCTION_ARGS)
{
	Host host;
	PlanCall call;
	PlanInput input;

	if (begin(fcinfo, effect_columns, &host, &call, &input))
		measure_effects(fcinfo, &host, &input);
	return finish_with_null(fcinfo, &host);
}

Datum
doap_plan_routes(PG_FUNCTION_ARGS)
{
	Host host;
	PlanCall call;
	PlanInput input;

	if (begin(fcinfo, route_columns, &host, &call, &input))
		trace_routes(fcinfo, &host, &input);
	return finish_with_null(fcinfo, &host);
}
