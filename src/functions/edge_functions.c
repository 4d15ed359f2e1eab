/*
 * edge_functions.c
 *	  The SQL functions that take an edge table.
 */
#include "postgres.h"

#include "functions/options.h"
#include "functions/report.h"
#include "functions/result.h"
#include "input/edges/candidates.h"
#include "input/edges/edges.h"
#include "solver/published/published.h"
#include "solver/solve.h"
#include "utils/builtins.h"

PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_tree_search);
PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_network_search);
PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_network_diameter);
PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_network_report);

/* Open the host and read the arguments and the tables.  False if there is nothing to solve. */
static bool
begin(FunctionCallInfo fcinfo, EdgeUse use, Host *host, Options *options, Edges *edges)
{
	EdgeOptions reading;
	bool default_price;

	host_open(host, NULL);
	if (!options_read(fcinfo, options))
		return false;
	reading = options_for_edges(options, use);
	if (!edges_read(host, &call_site(fcinfo)->postgis, TextDatumGetCString(PG_GETARG_DATUM(0)),
					&reading, edges))
		return false;
	if (options->candidates)
		default_price = candidates_read(host, edges, options->candidates, &options->request);
	else
		default_price = use != FOR_DIAMETER || options->has_shortcut;
	if (default_price && !options->rate_given)
		edges_warn_of_units(edges, use);
	return true;
}

/* The exact, approximate and decision searches, which differ in their arguments. */
static Datum
search(FunctionCallInfo fcinfo, EdgeUse use)
{
	Host host;
	Options options;
	Edges edges;
	const Network *network = &edges.drawing.network;

	if (!begin(fcinfo, use, &host, &options, &edges))
		return finish_with_null(fcinfo, &host);
	return finish_with_answer(fcinfo, &host, &network->metric,
							  options.published
								  ? published_tree_solve(&host, network, &options.request)
								  : network_solve(&host, network, &options.request));
}

Datum
doap_tree_search(PG_FUNCTION_ARGS)
{
	return search(fcinfo, FOR_TREE);
}

Datum
doap_network_search(PG_FUNCTION_ARGS)
{
	return search(fcinfo, FOR_NETWORK);
}

Datum
doap_network_diameter(PG_FUNCTION_ARGS)
{
	Host host;
	Options options;
	Edges edges;
	const Network *network = &edges.drawing.network;
	Shortcut shortcut = NO_SHORTCUT;

	if (!begin(fcinfo, FOR_DIAMETER, &host, &options, &edges))
		return finish_with_null(fcinfo, &host);
	if (options.has_shortcut)
	{
		Vertex u = edges_vertex(&host, &edges, options.u);

		shortcut = shortcut_between(&network->metric, &options.request, u,
									edges_vertex(&host, &edges, options.v));
	}
	return finish_with_trip(fcinfo, &host, &network->metric,
							network_longest_trip(&host, network, shortcut));
}

Datum
doap_network_report(PG_FUNCTION_ARGS)
{
	Host host;
	Options options;
	Edges edges;

	report_begin(fcinfo);
	if (begin(fcinfo, FOR_REPORT, &host, &options, &edges))
		report_rows(fcinfo, &host, &edges.drawing, &options);
	return finish_with_null(fcinfo, &host);
}
