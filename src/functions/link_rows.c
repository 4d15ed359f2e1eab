/*
 * link_rows.c
 *	  The links that answer a planning question, as rows.
 */
#include "postgres.h"

#include "functions/link_rows.h"

#include "catalog/pg_collation.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/varlena.h"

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

	/* Only an investment has these. */
	COLUMN_BUILD_COST,
	COLUMN_CROSSES,
	COLUMN_SAVING,
	COLUMN_SLOPE,
	NCOLUMNS
};

#define LINK_COLUMNS \
	SQL_INTEGER, SQL_BIGINT, SQL_BIGINT, SQL_TEXT, SQL_TEXT, SQL_TEXT, SQL_FLOAT8, SQL_FLOAT8, \
		SQL_FLOAT8, SQL_FLOAT8, SQL_FLOAT8, SQL_GEOMETRY, SQL_GEOMETRY

const SqlType link_columns[] = {LINK_COLUMNS, SQL_END};
const SqlType investment_columns[] = {LINK_COLUMNS, SQL_FLOAT8, SQL_TEXT_ARRAY,
									  SQL_FLOAT8,	SQL_FLOAT8, SQL_END};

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

static Datum
as_geometry(Host *host, const PlanInput *input, Polyline line)
{
	polyline_finish(&line);
	return postgis_make_line(host, input->locator.postgis, input->edges.drawing.srid, line.dim,
							 line.coords, line.count);
}

Datum
route_geometry(Host *host, const PlanInput *input, const Shortcut *links, Vertex start,
			   const int32 *edges, int32 count)
{
	const Graph *graph = input->plan.graph;
	Polyline line = {graph->metric.space.dim};
	Vertex at = start;

	polyline_extend(host, &line, metric_point(&graph->metric, at), line.dim, 1, false);
	for (int32 i = 0; i < count; i++)
	{
		if (edges[i] >= graph->nedges)
			at = follow_link(host, input, &line, &links[edges[i] - graph->nedges], at);
		else
			at = graph->renumbered[drawing_follow(host, &input->locator.subdivision.drawing, &line,
												  edges[i], graph->original[at])];
		polyline_extend(host, &line, metric_point(&graph->metric, at), line.dim, 1, false);
	}
	return as_geometry(host, input, line);
}

static int
compare_texts(const void *a, const void *b)
{
	const text *x = DatumGetTextPP(*(const Datum *) a);
	const text *y = DatumGetTextPP(*(const Datum *) b);

	return varstr_cmp(VARDATA_ANY(x), (int) VARSIZE_ANY_EXHDR(x), VARDATA_ANY(y),
					  (int) VARSIZE_ANY_EXHDR(y), DEFAULT_COLLATION_OID);
}

/* The names of the kinds that a link crosses, as ORDER BY would sort them. */
static Datum
name_kinds(Host *host, const LinkRules *rules, const LinkFacts *facts)
{
	Datum *names = host_new(host, Datum, facts->nkinds);

	for (int32 i = 0; i < facts->nkinds; i++)
		names[i] = CStringGetTextDatum(rules->kinds[facts->kinds[i]]);
	qsort(names, facts->nkinds, sizeof(Datum), compare_texts);
	return PointerGetDatum(construct_array(names, facts->nkinds, TEXTOID, -1, false, TYPALIGN_INT));
}

/* Returns false if the link's slope should be known, but is not. */
static bool
add_link_row(FunctionCallInfo fcinfo, Host *host, PlanInput *input, const Shortcut *links,
			 const PlanRow *row, int32 at)
{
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
		SET(COLUMN_WORST_TRIP,
			route_geometry(host, input, links, row->start, row->route, row->nroute));
	if (input->plan.by_value)
	{
		LinkFacts facts = link_rules_facts(&input->rules, &row->link);

		SET(COLUMN_BUILD_COST, Float8GetDatum(row->link.outlay));
		SET(COLUMN_CROSSES, name_kinds(host, &input->rules, &facts));
		SET(COLUMN_SAVING, Float8GetDatum(facts.saving));
		if (!isnan(facts.slope))
			SET(COLUMN_SLOPE, Float8GetDatum(facts.slope));
	}
#undef SET
	result_set_add(fcinfo, values, nulls);
	return input->rules.slopes == NULL || !nulls[COLUMN_SLOPE];
}

void
add_link_rows(FunctionCallInfo fcinfo, Host *host, PlanInput *input, PlanRows rows)
{
	Shortcut *links = host_new(host, Shortcut, rows.count);
	int32 unknown = 0;

	for (int32 at = 0; at < (int32) rows.count; at++)
	{
		Host *step = host_begin_step(host);

		host_poll(step);
		links[at] = rows.rows[at].link;
		unknown += !add_link_row(fcinfo, step, input, links, &rows.rows[at], at);
		host_end_step(step);
	}
	if (unknown > 0)
		ereport(NOTICE,
				errmsg_plural("the slope of %d link is unknown",
							  "the slopes of %d links are unknown", unknown, unknown),
				errdetail("Where terrain has no height, a link is allowed and its slope is NULL."));
}
