/*
 * options.c
 *	  The values of a call's options, read and checked.
 */
#include "postgres.h"

#include "functions/options.h"

#include "utils/builtins.h"
#include "utils/float.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

Options
options_default(void)
{
	return (Options){.request = {.question = QUESTION_BEST,
								 .cost_per_length = 1,
								 .max_length = INFINITY},
					 .shortcuts = 1};
}

void
option_require(bool valid, const char *name, double value, const char *hint)
{
	if (!valid)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("invalid value for %s: %s", name, float8out_internal(value)),
				errhint("%s", hint));
}

double
option_amount(const char *name, double value)
{
	option_require(value >= 0 && isfinite(value), name, value,
				   "Pass a finite number that is zero or more.");
	return value + 0.0; /* not -0 */
}

double
option_limit(const char *name, double value)
{
	option_require(value >= 0, name, value, "Pass a number that is zero or more, or 'Infinity'.");
	return value;
}

static bool
is_published(const text *method)
{
	const char *name = VARDATA_ANY(method);
	size_t length = VARSIZE_ANY_EXHDR(method);

	if (length == strlen("auto") && pg_strncasecmp(name, "auto", length) == 0)
		return false;
	if (length != strlen("published") || pg_strncasecmp(name, "published", length) != 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("unrecognized method \"%s\"", text_to_cstring(method)),
				errhint("The methods are 'auto' and 'published'."));
	return true;
}

void
option_read(Options *options, Argument argument, Datum value)
{
	Request *request = &options->request;
	const char *name = argument_name(argument);

	switch (argument)
	{
		case ARG_EPSILON:
			request->question = QUESTION_APPROX;
			request->epsilon = DatumGetFloat8(value);
			option_require(
				request->epsilon > 0 && isfinite(request->epsilon), name, request->epsilon,
				"Pass a finite number above zero, such as 0.01 for an answer within 1%.");
			break;
		case ARG_DIAMETER:
			request->question = QUESTION_DECIDE;
			request->diameter = option_limit(name, DatumGetFloat8(value));
			break;
		case ARG_FIXED_COST:
			request->fixed_cost = option_amount(name, DatumGetFloat8(value));
			break;
		case ARG_COST_PER_LENGTH:
			request->cost_per_length = option_amount(name, DatumGetFloat8(value));
			options->rate_given = true;
			break;
		case ARG_MAX_LENGTH:
			request->max_length = option_limit(name, DatumGetFloat8(value));
			break;
		case ARG_METHOD:
			options->published = is_published(DatumGetTextPP(value));
			break;
		case ARG_LARGEST_COMPONENT:
			options->largest_component = DatumGetBool(value);
			break;
		case ARG_TOLERANCE:
			options->tolerance = option_amount(name, DatumGetFloat8(value));
			break;
		case ARG_DIRECTED:
			options->directed = DatumGetBool(value);
			break;
		case ARG_SHORTCUTS:
			options->shortcuts = DatumGetInt32(value);
			option_require(options->shortcuts > 0, name, options->shortcuts,
						   "Ask for one shortcut or more.");
			break;
		case ARG_WITH_BASELINE:
			options->with_baseline = DatumGetBool(value);
			break;
		case ARG_CANDIDATES:
			options->candidates = TextDatumGetCString(value);
			break;
		case ARG_DISTANCE:
			options->distance = DatumGetObjectId(value);
			break;
		case ARG_U:
			options->u = DatumGetInt64(value);
			break;
		case ARG_V:
			options->v = DatumGetInt64(value);
			break;
		default:
			elog(ERROR, "argument %d is not an option", (int) argument);
	}
}

static void
check_combination(const Options *options, int ends)
{
	if (ends == 1 || (ends == 2 && options->u == options->v))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("u and v must be two distinct vertices"),
				errhint("Pass both ends of the shortcut, or neither for the present diameter."));
	if (options->published && (options->candidates || isfinite(options->request.max_length)))
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("the published method cannot honour %s",
					   options->candidates ? "candidates" : "max_length"),
				errhint("Use method => 'auto'."));
}

/* Whether options_read takes a NULL for this option to mean that it was left out. */
static bool
may_be_null(Argument argument)
{
	return argument == ARG_COST_PER_LENGTH || argument == ARG_CANDIDATES ||
		   argument == ARG_DISTANCE || argument == ARG_U || argument == ARG_V;
}

/* What to pass in place of a NULL. */
static const char *const defaults[NARGUMENTS] = {
	[ARG_EPSILON] = "0.01",
	[ARG_FIXED_COST] = "0",
	[ARG_MAX_LENGTH] = "'Infinity'",
	[ARG_METHOD] = "'auto'",
	[ARG_LARGEST_COMPONENT] = "false",
	[ARG_TOLERANCE] = "0",
	[ARG_SHORTCUTS] = "1",
	[ARG_WITH_BASELINE] = "false",
};

/* A client's "no value" would otherwise read as "no shortcut helps". */
static void
warn_of_nulls(FunctionCallInfo fcinfo, const CallSite *site)
{
	for (int i = 1; i < site->nargs; i++)
	{
		Argument argument = site->arguments[i];
		const char *name = argument_name(argument);

		if (PG_ARGISNULL(i) && !may_be_null(argument))
			ereport(WARNING, errcode(ERRCODE_WARNING),
					errmsg("%s is NULL, so nothing was computed", name),
					defaults[argument]
						? errhint("Leave it out, or pass %s => %s.", name, defaults[argument])
						: errhint("Pass a number for %s.", name));
	}
}

static bool
read_arguments(FunctionCallInfo fcinfo, bool strict, Options *options)
{
	const CallSite *site = call_site(fcinfo);
	int ends = 0;

	*options = options_default();
	if (PG_ARGISNULL(0))
		return false;
	for (int i = 1; i < site->nargs; i++)
	{
		Argument argument = site->arguments[i];

		if (PG_ARGISNULL(i) && strict && !may_be_null(argument))
		{
			if (site->arguments[0] == ARG_EDGES)
				warn_of_nulls(fcinfo, site);
			return false;
		}
		if (PG_ARGISNULL(i))
			continue;
		option_read(options, argument, PG_GETARG_DATUM(i));
		ends += argument == ARG_U || argument == ARG_V;
	}
	check_combination(options, ends);
	options->has_shortcut = ends == 2;
	return true;
}

bool
options_read(FunctionCallInfo fcinfo, Options *options)
{
	return read_arguments(fcinfo, true, options);
}

bool
options_read_given(FunctionCallInfo fcinfo, Options *options)
{
	return read_arguments(fcinfo, false, options);
}

static Positions
positions_for(const Options *options, EdgeUse use)
{
	if (OidIsValid(options->distance))
		return POSITIONS_IGNORED;
	if (use == FOR_DIAMETER
			? !options->has_shortcut
			: use != FOR_REPORT && options->candidates && isinf(options->request.max_length))
		return POSITIONS_OPTIONAL;
	return POSITIONS_REQUIRED;
}

EdgeOptions
options_for_edges(const Options *options, EdgeUse use)
{
	return (EdgeOptions){.use = use,
						 .positions = positions_for(options, use),
						 .tolerance = options->tolerance,
						 .directed = options->directed,
						 .largest_component = options->largest_component,
						 .check_units = !options->rate_given,
						 .distance = options->distance,
						 .published = options->published ? &options->request : NULL};
}
