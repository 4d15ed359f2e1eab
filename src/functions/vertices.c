/*
 * vertices.c
 *	  doap_vertices: the vertices of an edge table, with their names and components.
 */
#include "postgres.h"

#include "functions/options.h"
#include "functions/result.h"
#include "utils/builtins.h"

PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_vertices);

static const SqlType columns[] = {SQL_BIGINT, SQL_TEXT, SQL_INTEGER, SQL_GEOMETRY, SQL_END};

static void
add_row(FunctionCallInfo fcinfo, const Edges *edges, Vertex v)
{
	const Metric *metric = &edges->drawing.network.metric;
	const char *name = vertex_name(&edges->names, metric->ids[v]);
	bool placed = metric->space.dim > 0 && !isnan(metric_point(metric, v)[0]);

	result_set_add(fcinfo,
				   (Datum[]){Int64GetDatum(metric->ids[v]), name ? CStringGetTextDatum(name) : 0,
							 Int32GetDatum(edges->components[v] + 1),
							 placed ? postgis_make_point(&call_site(fcinfo)->postgis,
														 edges->drawing.srid, metric->space.dim,
														 metric_point(metric, v))
									: 0},
				   (bool[]){false, name == NULL, false, !placed});
}

static void
add_rows(FunctionCallInfo fcinfo, Host *host, const Edges *edges)
{
	const Metric *metric = &edges->drawing.network.metric;
	Keyed *order = host_new(host, Keyed, metric->count);
	MemoryContext row_context = result_rows_begin(host);

	for (Vertex v = 0; v < metric->count; v++)
	{
		host_tick(host, v);
		order[v] = (Keyed){key_of_integer(metric->ids[v]), v};
	}
	sort_keyed(host, order, metric->count);
	for (Vertex i = 0; i < metric->count; i++)
	{
		host_poll(host);
		add_row(fcinfo, edges, order[i].item);
		MemoryContextReset(row_context);
	}
}

Datum
doap_vertices(PG_FUNCTION_ARGS)
{
	Host host;
	Options options;
	Edges edges;

	result_set_begin(fcinfo, columns);
	host_open(&host, NULL);
	if (options_read_given(fcinfo, &options))
	{
		EdgeOptions reading = {.use = FOR_VERTICES,
							   .positions = POSITIONS_IF_ANY,
							   .tolerance = options.tolerance,
							   .directed = options.directed};

		if (edges_read(&host, &call_site(fcinfo)->postgis, TextDatumGetCString(PG_GETARG_DATUM(0)),
					   &reading, &edges))
			add_rows(fcinfo, &host, &edges);
	}
	return finish_with_null(fcinfo, &host);
}
