/*
 * plan_options.c
 *	  The arguments of a planning function, read and checked.
 */
#include "postgres.h"

#include "functions/plan_options.h"

#include "utils/builtins.h"

#define DEFAULT_EPSILON 0.01

static Objective
objective_named(const char *name)
{
	static const char *const names[] =
		{[OBJECTIVE_LONGEST] = "longest", [OBJECTIVE_MEAN] = "mean", [OBJECTIVE_REACH] = "reach"};

	for (Objective objective = 0; objective < lengthof(names); objective++)
		if (pg_strcasecmp(name, names[objective]) == 0)
			return objective;
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("unrecognized objective \"%s\"", name),
			errhint("The objectives are 'longest', 'mean' and 'reach'."));
}

static double
read_price(const char *name, Datum value)
{
	double price = option_amount(name, DatumGetFloat8(value));

	option_require(price <= MAX_BUILD_COST, name, price,
				   "Pass no more than 1e50, or sums of it would overflow.");
	return price;
}

static void
read_argument(PlanCall *call, Argument argument, Datum value)
{
	PlanOptions *plan = &call->plan;
	LinkOptions *links = &plan->links;
	const char **tables[NARGUMENTS] =
		{[ARG_ORIGINS] = &plan->origins,	   [ARG_DESTINATIONS] = &plan->destinations,
		 [ARG_TRIPS] = &plan->trips,		   [ARG_AVOID] = &links->avoid,
		 [ARG_CANDIDATES] = &plan->candidates, [ARG_BUILT] = &plan->built,
		 [ARG_CROSSINGS] = &links->crossings,  [ARG_TERRAIN] = &links->terrain,
		 [ARG_PLACES] = &call->places};
	const char *name = argument_name(argument);

	switch (argument)
	{
		case ARG_OBJECTIVE:
			plan->objective = objective_named(TextDatumGetCString(value));
			break;
		case ARG_NEAREST:
			plan->nearest = call->given[argument] = DatumGetBool(value);
			break;
		case ARG_HORIZON:
			plan->horizon = option_limit(name, DatumGetFloat8(value));
			option_require(plan->horizon <= MAX_MAGNITUDE || isinf(plan->horizon), name,
						   plan->horizon, "Pass no more than 1e150, or sums of it would overflow.");
			break;
		case ARG_SPACING:
			plan->spacing = DatumGetFloat8(value);
			option_require(plan->spacing > 0, name, plan->spacing,
						   "Pass a length above zero, or leave it out for no cuts.");
			break;
		case ARG_LINKS:
			call->links = DatumGetInt32(value);
			option_require(call->links > 0, name, call->links, "Ask for one link or more.");
			break;
		case ARG_BUDGET:
			call->budget = option_limit(name, DatumGetFloat8(value));
			break;
		case ARG_APART:
			call->apart = option_limit(name, DatumGetFloat8(value));
			break;
		case ARG_SPAN:
			plan->span = option_limit(name, DatumGetFloat8(value));
			break;
		case ARG_ALONE:
			call->given[argument] = DatumGetBool(value);
			break;
		case ARG_EPSILON:
			call->epsilon = option_amount(name, DatumGetFloat8(value));
			break;
		case ARG_BUILD_COST:
			links->build_cost = read_price(name, value);
			break;
		case ARG_BUILD_COST_PER_LENGTH:
			links->build_cost_per_length = read_price(name, value);
			break;
		case ARG_MIN_SAVING:
			links->min_saving = option_limit(name, DatumGetFloat8(value));
			break;
		case ARG_MAX_SLOPE:
			links->max_slope = option_limit(name, DatumGetFloat8(value));
			break;
		case ARG_MAX_DISTANCE:
			call->max_distance = option_limit(name, DatumGetFloat8(value));
			break;
		default:
			if (tables[argument])
				*tables[argument] = TextDatumGetCString(value);
			else
				option_read(&call->common, argument, value);
	}
}

static void
exclude(bool both, const char *first, const char *second, const char *hint)
{
	if (both)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s cannot be used with %s", first, second), errhint("%s", hint));
}

static void
need(bool missing, const char *first, const char *second, const char *hint)
{
	if (missing)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s needs %s", first, second), errhint("%s", hint));
}

static void
check_trips(const PlanCall *call)
{
	static const Argument replaced[] = {ARG_ORIGINS, ARG_DESTINATIONS, ARG_NEAREST};
	const bool *given = call->given;

	if (call->plan.by_purpose)
	{
		exclude(call->plan.objective == OBJECTIVE_LONGEST, "a table of purposes",
				"objective 'longest'", "Pass objective => 'mean' or 'reach'.");
		need(!given[ARG_DESTINATIONS], "a table of purposes", "destinations",
			 "Pass the places to go to as destinations, with a column named purpose.");
		return;
	}
	for (size_t i = 0; i < lengthof(replaced); i++)
		exclude(given[ARG_TRIPS] && given[replaced[i]], "trips", argument_name(replaced[i]),
				"Leave one of them out: trips says where each trip starts and ends. "
				"For a table of purposes, name its column purpose.");
}

static void
check_combination(const PlanCall *call, bool takes_length)
{
	const bool *given = call->given;

	check_trips(call);
	exclude(
		given[ARG_SPACING] && given[ARG_CANDIDATES], "spacing", "candidates",
		"Leave out spacing. A candidate that is drawn as a line may end anywhere along an edge.");
	exclude(given[ARG_HORIZON] && call->plan.objective == OBJECTIVE_LONGEST, "horizon",
			"objective 'longest'", "Leave out horizon, or pass objective => 'mean' or 'reach'.");
	exclude(given[ARG_ALONE] && given[ARG_BUDGET], "alone", "budget",
			"Leave one of them out: a budget chooses what goes well together.");
	need(given[ARG_NEAREST] && !given[ARG_DESTINATIONS], "nearest", "destinations",
		 "Pass the places to go to as destinations.");
	need(call->plan.objective == OBJECTIVE_REACH && !given[ARG_HORIZON] && !call->plan.by_purpose,
		 "objective 'reach'", "horizon",
		 "Pass the greatest cost that is within reach, such as horizon => 800.");
	need(given[ARG_MAX_SLOPE] && !given[ARG_TERRAIN], "max_slope", "terrain",
		 "Pass a table of rasters of heights as terrain, or leave out max_slope.");
	need(takes_length && !given[ARG_MAX_LENGTH] && !given[ARG_CANDIDATES], "a plan",
		 "max_length or candidates",
		 "Pass the longest link that may be built, or max_length => 'Infinity' for any.");
}

bool
plan_call_read(FunctionCallInfo fcinfo, PlanCall *call)
{
	const CallSite *site = call_site(fcinfo);
	bool takes_length = false;

	*call = (PlanCall){options_default(),
					   {.horizon = INFINITY,
						.spacing = INFINITY,
						.span = NAN,
						.links = {.build_cost_per_length = 1, .max_slope = INFINITY}},
					   .budget = INFINITY,
					   .epsilon = DEFAULT_EPSILON,
					   .max_distance = INFINITY};
	if (PG_ARGISNULL(0))
		return false;
	for (int i = 1; i < site->nargs; i++)
	{
		Argument argument = site->arguments[i];

		takes_length |= argument == ARG_MAX_LENGTH;
		call->plan.links.investing |= argument == ARG_BUILD_COST;
		call->improving |= argument == ARG_SPAN;
		call->given[argument] = !PG_ARGISNULL(i);
		if (call->given[argument])
			read_argument(call, argument, PG_GETARG_DATUM(i));
	}
	call->plan.has_horizon = call->given[ARG_HORIZON];
	call->plan.by_purpose = call->plan.trips && trips_are_purposes(call->plan.trips);
	check_combination(call, takes_length && !call->improving);
	call->plan.no_links =
		call->improving && !call->given[ARG_MAX_LENGTH] && !call->given[ARG_CANDIDATES];
	return true;
}
