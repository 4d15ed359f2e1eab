/*
 * line_functions.c
 *	  The SQL functions that take a line, in any of its types.
 */
#include "postgres.h"

#include "functions/options.h"
#include "functions/report.h"
#include "functions/result.h"
#include "input/line.h"
#include "solver/published/published.h"
#include "solver/solve.h"

PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_path_search);
PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_path_diameter);
PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_path_report);

/* Open the host and read the arguments.  False if there is nothing to solve. */
static bool
begin(FunctionCallInfo fcinfo, Host *host, Options *options, Line *line)
{
	CallSite *site = call_site(fcinfo);

	host_open(host, NULL);
	return options_read(fcinfo, options) &&
		   line_read(host, &site->postgis, PG_GETARG_DATUM(0), site->input_type, line);
}

/* doap_path, doap_path_approx and doap_path_decide, which differ in their arguments. */
Datum
doap_path_search(PG_FUNCTION_ARGS)
{
	Host host;
	Options options;
	Line line;
	Answer answer;

	if (!begin(fcinfo, &host, &options, &line))
		return finish_with_null(fcinfo, &host);
	if (options.published)
	{
		line_check_published(&options.request);
		answer = published_path_solve(&host, &line.path, &options.request);
	}
	else
		answer = path_solve(&host, &line.path, &options.request);
	return finish_with_answer(fcinfo, &host, &line.path.metric, answer);
}

Datum
doap_path_diameter(PG_FUNCTION_ARGS)
{
	Host host;
	Options options;
	Line line;
	Shortcut shortcut = NO_SHORTCUT;

	if (!begin(fcinfo, &host, &options, &line))
		return finish_with_null(fcinfo, &host);
	if (options.has_shortcut)
	{
		Vertex u = line_vertex(&line, options.u);

		shortcut =
			shortcut_between(&line.path.metric, &options.request, u, line_vertex(&line, options.v));
	}
	return finish_with_trip(fcinfo, &host, &line.path.metric,
							path_longest_trip(&host, &line.path, shortcut));
}

Datum
doap_path_report(PG_FUNCTION_ARGS)
{
	Host host;
	Options options;
	Line line;

	report_begin(fcinfo);
	if (begin(fcinfo, &host, &options, &line))
	{
		Drawing drawing = line_as_drawing(&host, &line);

		report_rows(fcinfo, &host, &drawing, &options);
	}
	return finish_with_null(fcinfo, &host);
}
