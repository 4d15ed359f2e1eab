/*
 * plan_rows.c
 *	  The answers to planning questions as rows.
 */
#include "postgres.h"

#include "functions/plan_rows.h"

#include "topology/places.h"
#include "utils/builtins.h"
#include "utils/memutils.h"

enum
{
	COLUMN_SEQ,
	COLUMN_U,
	COLUMN_V,
	COLUMN_U_NAME,
	COLUMN_V_NAME,
	COLUMN_CANDIDATE,
	COLUMN_BEFORE,
	COLUMN_AFTER,
	COLUMN_GAIN,
	COLUMN_COST,
	COLUMN_LENGTH,
	COLUMN_GEOM,
	COLUMN_WORST_TRIP,
	NCOLUMNS
};

const SqlType link_columns[] = {SQL_INTEGER, SQL_BIGINT,   SQL_BIGINT,	 SQL_TEXT,	 SQL_TEXT,
								SQL_TEXT,	 SQL_FLOAT8,   SQL_FLOAT8,	 SQL_FLOAT8, SQL_FLOAT8,
								SQL_FLOAT8,	 SQL_GEOMETRY, SQL_GEOMETRY, SQL_END};

const SqlType effect_columns[] = {SQL_TEXT,	  SQL_FLOAT8,	SQL_FLOAT8,
								  SQL_FLOAT8, SQL_GEOMETRY, SQL_END};

/* The row of a link that was drawn, or else NULL. */
static const LinkRow *
as_drawn(const PlanInput *input, const Shortcut *link)
{
	const LinkRow *row = link->candidate > 0 ? &input->links.rows[link->candidate - 1] : NULL;

	return row && row->line.count > 0 ? row : NULL;
}

/* Draw a link on from one of its ends, given in the graph's numbers.  Returns the other. */
static Vertex
follow_link(Host *host, const PlanInput *input, Polyline *line, const Shortcut *link, Vertex from)
{
	const Metric *metric = &input->plan.graph->metric;
	const LinkRow *drawn = as_drawn(input, link);
	Vertex to = link->u == from ? link->v : link->u;

	if (drawn)
		polyline_extend(host, line, input->links.points + drawn->line.first * metric->stride,
						metric->stride, drawn->line.count,
						plan_input_vertex(input, drawn->joints[0]) != from);
	else
	{
		polyline_extend(host, line, metric_point(metric, from), metric->stride, 1, false);
		polyline_extend(host, line, metric_point(metric, to), metric->stride, 1, false);
	}
	return to;
}

static Polyline
trace_route(Host *host, const PlanInput *input, const PlanRow *rows, const PlanRow *row)
{
	const Graph *graph = input->plan.graph;
	Polyline line = {graph->metric.space.dim};
	Vertex at = row->start;

	polyline_extend(host, &line, metric_point(&graph->metric, at), line.dim, 1, false);
	for (const int32 *edge = row->route; edge < row->route + row->nroute; edge++)
	{
		if (*edge >= graph->nedges)
			at = follow_link(host, input, &line, &rows[*edge - graph->nedges].link, at);
		else
			at = graph->renumbered[drawing_follow(host, &input->locator.subdivision.drawing, &line,
												  *edge, graph->original[at])];
		polyline_extend(host, &line, metric_point(&graph->metric, at), line.dim, 1, false);
	}
	return line;
}

static Datum
as_geometry(Host *host, const PlanInput *input, Polyline line)
{
	polyline_finish(&line);
	return postgis_make_line(host, input->locator.postgis, input->edges.drawing.srid, line.dim,
							 line.coords, line.count);
}

static void
add_link_row(FunctionCallInfo fcinfo, Host *host, const PlanInput *input, const PlanRow *rows,
			 int32 at)
{
	const PlanRow *row = &rows[at];
	const LinkRow *drawn = as_drawn(input, &row->link);
	const char *candidate =
		row->link.candidate > 0 ? input->links.rows[row->link.candidate - 1].id : NULL;
	int dim = input->plan.graph->metric.space.dim;
	Polyline line = {drawn && isnan(input->links.points[(drawn->line.first + 1) * dim - 1]) ? 2
																							: dim};
	Vertex ends[2] = {drawn ? plan_input_vertex(input, drawn->joints[0]) : row->link.u};
	Datum values[NCOLUMNS] = {0};
	bool nulls[NCOLUMNS];

	memset(nulls, true, sizeof(nulls));
#define SET(column, value) (values[column] = (value), nulls[column] = false)
	ends[1] = follow_link(host, input, &line, &row->link, ends[0]);
	for (int end = 0; end < 2; end++)
	{
		int64 id;

		if (!plan_input_id(input, ends[end], &id))
			continue;
		SET(COLUMN_U + end, Int64GetDatum(id));
		if (input->edges.names.names)
			SET(COLUMN_U_NAME + end, CStringGetTextDatum(vertex_name(&input->edges.names, id)));
	}
	if (candidate)
		SET(COLUMN_CANDIDATE, CStringGetTextDatum(candidate));
	SET(COLUMN_SEQ, Int32GetDatum(at + 1));
	SET(COLUMN_BEFORE, Float8GetDatum(row->before));
	SET(COLUMN_AFTER, Float8GetDatum(row->after));
	SET(COLUMN_GAIN, Float8GetDatum(row->gain));
	SET(COLUMN_COST, Float8GetDatum(row->link.price));
	SET(COLUMN_LENGTH, Float8GetDatum(row->link.length));
	SET(COLUMN_GEOM, as_geometry(host, input, line));
	if (row->start != NO_VERTEX)
		SET(COLUMN_WORST_TRIP, as_geometry(host, input, trace_route(host, input, rows, row)));
#undef SET
	result_set_add(fcinfo, values, nulls);
}

void
add_link_rows(FunctionCallInfo fcinfo, Host *host, const PlanInput *input, PlanRows rows)
{
	for (int32 at = 0; at < (int32) rows.count; at++)
	{
		Host *step = host_begin_step(host);

		host_poll(step);
		add_link_row(fcinfo, step, input, rows.rows, at);
		host_end_step(step);
	}
}

static void
add_effect_row(FunctionCallInfo fcinfo, const PlanInput *input, const PlaceRow *place,
			   Vertex vertex, const double *before, const double *after)
{
	const Metric *metric = &input->plan.graph->metric;
	const Places *origins = &input->plan.demand.places[ORIGINS];
	int32 origin = places_find(origins, vertex);
	bool at_vertex = place == NULL || isnan(place->point[0]);
	const char *id = place ? place->id : NULL;
	int64 number;

	if (id == NULL && at_vertex && plan_input_id(input, vertex, &number))
		id = input->edges.names.names ? vertex_name(&input->edges.names, number)
									  : psprintf("%lld", (long long) number);
	result_set_add(fcinfo,
				   (Datum[]){id ? CStringGetTextDatum(id) : 0,
							 Float8GetDatum(place ? place->weight : origins->weights[origin]),
							 Float8GetDatum(before[origin]), Float8GetDatum(after[origin]),
							 postgis_make_point(input->locator.postgis, input->edges.drawing.srid,
												at_vertex ? metric->space.dim : 2,
												at_vertex ? metric_point(metric, vertex)
														  : place->point)},
				   (bool[]){id == NULL, false, false, false, false});
}

void
add_effect_rows(FunctionCallInfo fcinfo, Host *host, const PlanInput *input, const double *before,
				const double *after)
{
	const PlaceRows *places = &input->places[ORIGINS];
	const Places *origins = &input->plan.demand.places[ORIGINS];
	int32 count = places->count > 0 ? (int32) places->count : origins->count;
	Keyed *order = host_new(host, Keyed, count);
	MemoryContext row_context =
		AllocSetContextCreate(host->context, "doap row", ALLOCSET_DEFAULT_SIZES);

	/* Places stay in their table's order, and vertices go by id. */
	for (int32 i = 0; i < count; i++)
	{
		host_tick(host, i);
		order[i] =
			(Keyed){places->count > 0
						? 0
						: key_of_integer(input->plan.graph->metric.ids[origins->vertices[i]]),
					i};
	}
	sort_keyed(host, order, count);
	MemoryContextSwitchTo(row_context);
	for (int32 i = 0; i < count; i++)
	{
		const PlaceRow *place = places->count > 0 ? &places->rows[i] : NULL;

		host_poll(host);
		add_effect_row(fcinfo, input, place,
					   place ? plan_input_vertex(input, place->joints[0])
							 : origins->vertices[order[i].item],
					   before, after);
		MemoryContextReset(row_context);
	}
	MemoryContextSwitchTo(host->context);
}
