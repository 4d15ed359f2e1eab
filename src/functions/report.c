/*
 * report.c
 *	  Shortcuts as rows for a map.
 */
#include "postgres.h"

#include "functions/report.h"

#include "funcapi.h"
#include "miscadmin.h"
#include "solver/solve.h"
#include "solver/util.h"
#include "utils/tuplestore.h"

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

/* A line being drawn. */
typedef struct Pen
{
	Host *host;
	const Drawing *drawing;
	int dim; /* of the geometry, which has at least two */
	double *coords;
	size_t count;
	size_t capacity;
} Pen;

void
report_begin(FunctionCallInfo fcinfo)
{
	ReturnSetInfo *set = (ReturnSetInfo *) fcinfo->resultinfo;
	TupleDesc columns = call_site(fcinfo)->result;
	MemoryContext caller;

	if (set == NULL || !IsA(set, ReturnSetInfo) || !(set->allowedModes & SFRM_Materialize))
		elog(ERROR, "set-valued function called in context that cannot accept a set");
	caller = MemoryContextSwitchTo(set->econtext->ecxt_per_query_memory);
	set->returnMode = SFRM_Materialize;
	set->setResult =
		tuplestore_begin_heap((set->allowedModes & SFRM_Materialize_Random) != 0, false, work_mem);
	set->setDesc = CreateTupleDescCopy(columns);
	MemoryContextSwitchTo(caller);
}

/* Draw on to a point, unless the pen is there already. */
static void
pen_move(Pen *pen, const double *point)
{
	int dim = pen->drawing->network.metric.space.dim;
	double *to;

	host_tick(pen->host, (int64) pen->count);
	if (pen->count > 0 && point_compare(point, pen->coords + (pen->count - 1) * pen->dim, dim) == 0)
		return;
	pen->coords = array_reserve(pen->host, pen->coords, &pen->capacity, pen->count + 2,
								pen->dim * sizeof(double));
	to = pen->coords + pen->count++ * pen->dim;
	to[1] = 0;
	memcpy(to, point, dim * sizeof(double));
}

/* Draw an edge from one of its vertices, whichever way its shape runs.  Returns the other. */
static Vertex
pen_follow(Pen *pen, int32 e, Vertex from)
{
	const Drawing *drawing = pen->drawing;
	const Metric *metric = &drawing->network.metric;
	const Space *space = &metric->space;
	Edge edge = drawing->network.edges[e];
	Vertex to = edge.source == from ? edge.target : edge.source;
	Piece piece = e < drawing->npieces ? drawing->pieces[e] : (Piece){0, 0};

	if (piece.count > 0)
	{
		const double *first = drawing->points + piece.first * space->dim;
		const double *last = first + (size_t) (piece.count - 1) * space->dim;
		const double *start = metric_point(metric, from);
		const double *end = metric_point(metric, to);
		bool backward = space_distance(space, start, last) + space_distance(space, first, end) <
						space_distance(space, start, first) + space_distance(space, last, end);

		for (size_t i = 0; i < (size_t) piece.count; i++)
			pen_move(pen, backward ? last - i * space->dim : first + i * space->dim);
	}
	pen_move(pen, metric_point(metric, to));
	return to;
}

/* The LINESTRING along some edges. */
static Datum
draw(FunctionCallInfo fcinfo, Host *host, const Drawing *drawing, Vertex from, const int32 *edges,
	 int32 count)
{
	Pen pen = {host, drawing, Max(2, drawing->network.metric.space.dim)};

	pen_move(&pen, metric_point(&drawing->network.metric, from));
	for (int32 i = 0; i < count; i++)
		from = pen_follow(&pen, edges[i], from);
	if (pen.count == 1)
		memcpy(pen.coords + pen.count++ * pen.dim, pen.coords, pen.dim * sizeof(double));
	return postgis_make_line(host, &call_site(fcinfo)->postgis, drawing->srid, pen.dim, pen.coords,
							 pen.count);
}

/* Add the row for an answer, and build its shortcut.  The network must have room for that. */
static void
add_row(FunctionCallInfo fcinfo, Host *host, Drawing *drawing, int32 seq, Answer answer, Trip worst)
{
	ReturnSetInfo *set = (ReturnSetInfo *) fcinfo->resultinfo;
	Network *network = &drawing->network;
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
		int32 added = network->nedges++;

		network->edges[added] = (Edge){shortcut.u, shortcut.v, shortcut.price};
		network->tree = NULL;
		SET(COLUMN_U, Int64GetDatum(metric_id(metric, shortcut.u)));
		SET(COLUMN_V, Int64GetDatum(metric_id(metric, shortcut.v)));
		SET(COLUMN_COST, Float8GetDatum(shortcut.price));
		SET(COLUMN_LENGTH, Float8GetDatum(shortcut.length));
		if (drawable)
			SET(COLUMN_GEOM, draw(fcinfo, host, drawing, shortcut.u, &added, 1));
	}
	if (drawable && worst.from != NO_VERTEX)
	{
		int32 count;
		int32 *route;

		worst = trip_in_id_order(metric, worst);
		route = network_route(host, network, worst, &count);
		SET(COLUMN_WORST_TRIP, draw(fcinfo, host, drawing, worst.from, route, count));
	}
#undef SET
	tuplestore_putvalues(set->setResult, set->setDesc, values, nulls);
}

/* Each step has a host of its own, as the solver leaves its memory for the host to free. */
void
report_rows(FunctionCallInfo fcinfo, Host *host, Drawing *drawing, const Options *options)
{
	Network *network = &drawing->network;
	Answer answer = {true, NO_SHORTCUT, 0, 0};
	Host step;
	Trip worst;

	for (int64 seq = options->with_baseline ? 0 : 1; seq <= options->shortcuts; seq++)
	{
		if (seq > 0)
		{
			double previous = answer.diameter;

			host_open(&step, host);
			answer = network_solve(&step, network, &options->request);
			host_close(&step);
			if (answer.shortcut.u == NO_VERTEX)
				break;
			if (seq > 1)
				answer.before = previous; /* the same, but for rounding */
		}
		host_open(&step, host);
		worst = network_longest_trip(&step, network, answer.shortcut);
		host_close(&step);
		if (seq == 0)
			answer.diameter = answer.before = worst.cost;

		network->edges =
			host_resize(host, network->edges, (size_t) network->nedges + 1, sizeof(Edge));
		host_open(&step, host);
		add_row(fcinfo, &step, drawing, (int32) seq, answer, worst);
		host_close(&step);
	}
}
