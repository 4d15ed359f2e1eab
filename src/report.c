/*
 * report.c
 *	  Shortcuts as rows for a map.
 */
#include "postgres.h"

#include "report.h"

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

/* Build the best shortcut and add its row.  The network must have room for it. */
static bool
report_next(FunctionCallInfo fcinfo, Host *host, Drawing *drawing, const Request *request,
			int32 seq, double *before)
{
	ReturnSetInfo *set = (ReturnSetInfo *) fcinfo->resultinfo;
	Network *network = &drawing->network;
	const Metric *metric = &network->metric;
	Answer answer = network_solve(host, network, request);
	Shortcut shortcut = answer.shortcut;
	Datum values[NCOLUMNS] = {0};
	bool nulls[NCOLUMNS] = {0};
	int32 added = network->nedges;
	Host part;
	Trip worst;

	if (shortcut.u == NO_VERTEX)
		return false;
	host_open(&part, host);
	worst = network_longest_trip(&part, network, shortcut);
	host_close(&part);
	if (metric_id(metric, worst.from) > metric_id(metric, worst.to))
		worst = (Trip){worst.to, worst.from, worst.cost};
	network->edges[network->nedges++] = (Edge){shortcut.u, shortcut.v, shortcut.price};
	network->tree = NULL;

	values[COLUMN_SEQ] = Int32GetDatum(seq);
	values[COLUMN_U] = Int64GetDatum(metric_id(metric, shortcut.u));
	values[COLUMN_V] = Int64GetDatum(metric_id(metric, shortcut.v));
	values[COLUMN_DIAMETER] = Float8GetDatum(answer.diameter);
	values[COLUMN_DIAMETER_BEFORE] = Float8GetDatum(seq == 1 ? answer.before : *before);
	values[COLUMN_COST] = Float8GetDatum(shortcut.price);
	values[COLUMN_LENGTH] = Float8GetDatum(shortcut.length);
	if (metric->space.dim > 3)
		nulls[COLUMN_GEOM] = nulls[COLUMN_WORST_TRIP] = true;
	else
	{
		int32 count;
		int32 *route = network_route(host, network, worst, &count);

		values[COLUMN_GEOM] = draw(fcinfo, host, drawing, shortcut.u, &added, 1);
		values[COLUMN_WORST_TRIP] = draw(fcinfo, host, drawing, worst.from, route, count);
	}
	tuplestore_putvalues(set->setResult, set->setDesc, values, nulls);
	*before = answer.diameter;
	return true;
}

void
report_rows(FunctionCallInfo fcinfo, Host *host, Drawing *drawing, const Options *options)
{
	Network *network = &drawing->network;
	double before = 0;
	bool gained = true;

	for (int32 done = 0; gained && done < options->shortcuts; done++)
	{
		Host round;

		network->edges =
			host_resize(host, network->edges, (size_t) network->nedges + 1, sizeof(Edge));
		host_open(&round, host);
		gained = report_next(fcinfo, &round, drawing, &options->request, done + 1, &before);
		host_close(&round);
	}
}
