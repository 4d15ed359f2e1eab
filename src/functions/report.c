/*
 * report.c
 *	  Shortcuts as rows for a map.
 */
#include "postgres.h"

#include "functions/report.h"

#include "functions/result.h"
#include "solver/solve.h"

static const SqlType columns[] = {SQL_INTEGER, SQL_BIGINT, SQL_BIGINT,	 SQL_FLOAT8,   SQL_FLOAT8,
								  SQL_FLOAT8,  SQL_FLOAT8, SQL_GEOMETRY, SQL_GEOMETRY, SQL_END};

enum
{
	COLUMN_SEQ,
	COLUMN_U,
	COLUMN_V,
	COLUMN_DIAMETER,
	COLUMN_DIAMETER_BEFORE,
	COLUMN_COST,
	COLUMN_LENGTH,
	COLUMN_GEOM,
	COLUMN_WORST_TRIP,
	NCOLUMNS
};

typedef struct Report
{
	FunctionCallInfo fcinfo;
	Host *host;
	const Drawing *drawing;
} Report;

void
report_begin(FunctionCallInfo fcinfo)
{
	result_set_begin(fcinfo, columns);
}

/* The LINESTRING along some edges. */
static Datum
draw(FunctionCallInfo fcinfo, Host *host, const Drawing *drawing, Vertex from, const int32 *edges,
	 int32 count)
{
	Polyline line = drawing_trace(host, drawing, from, edges, count);

	return postgis_make_line(host, &call_site(fcinfo)->postgis, drawing->srid, line.dim,
							 line.coords, line.count);
}

/* Add the row for an answer, whose shortcut is by now the network's last edge. */
static void
add_row(void *receiver, int32 seq, Answer answer, Trip worst)
{
	const Report *report = receiver;
	FunctionCallInfo fcinfo = report->fcinfo;

	Host *host = host_begin_step(report->host);
	const Drawing *drawing = report->drawing;
	const Network *network = &drawing->network;
	const Metric *metric = &network->metric;
	Shortcut shortcut = answer.shortcut;
	bool drawable = metric->space.dim <= 3;
	Datum values[NCOLUMNS] = {0};
	bool nulls[NCOLUMNS];

	memset(nulls, true, sizeof(nulls));
#define SET(column, value) (values[column] = (value), nulls[column] = false)
	SET(COLUMN_SEQ, Int32GetDatum(seq));
	SET(COLUMN_DIAMETER, Float8GetDatum(answer.diameter));
	SET(COLUMN_DIAMETER_BEFORE, Float8GetDatum(answer.before));
	if (shortcut.u != NO_VERTEX)
	{
		int32 added = network->nedges - 1;
		SET(COLUMN_U, Int64GetDatum(metric_id(metric, shortcut.u)));
		SET(COLUMN_V, Int64GetDatum(metric_id(metric, shortcut.v)));
		SET(COLUMN_COST, Float8GetDatum(shortcut.price));
		SET(COLUMN_LENGTH, Float8GetDatum(shortcut.length));
		if (drawable)
			SET(COLUMN_GEOM, draw(fcinfo, host, drawing, shortcut.u, &added, 1));
	}
	if (drawable && worst.from != NO_VERTEX)
	{
		worst = trip_in_id_order(metric, worst);
		if (answer.route == NULL)
			answer.route = network_route(host, network, worst, &answer.nroute);
		SET(COLUMN_WORST_TRIP,
			draw(fcinfo, host, drawing, worst.from, answer.route, answer.nroute));
	}
#undef SET
	result_set_add(fcinfo, values, nulls);
	host_end_step(host);
}

void
report_rows(FunctionCallInfo fcinfo, Host *host, Drawing *drawing, const Options *options)
{
	Report report = {fcinfo, host, drawing};

	network_solve_greedily(host, &drawing->network, &options->request, options->shortcuts,
						   options->with_baseline, add_row, &report);
}
