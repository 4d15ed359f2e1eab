/*
 * link_rows.c
 *	  The links and schemes that answer a planning question, as rows.
 */
#include "postgres.h"

#include "functions/link_rows.h"

#include "functions/scheme_rows.h"
#include "utils/builtins.h"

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

	/* And only doap_improve this. */
	COLUMN_WORKS,
	NCOLUMNS
};

#define LINK_COLUMNS \
	SQL_INTEGER, SQL_BIGINT, SQL_BIGINT, SQL_TEXT, SQL_TEXT, SQL_TEXT, SQL_FLOAT8, SQL_FLOAT8, \
		SQL_FLOAT8, SQL_FLOAT8, SQL_FLOAT8, SQL_GEOMETRY, SQL_GEOMETRY

#define INVESTMENT_COLUMNS LINK_COLUMNS, SQL_FLOAT8, SQL_TEXT_ARRAY, SQL_FLOAT8, SQL_FLOAT8

const SqlType link_columns[] = {LINK_COLUMNS, SQL_END};
const SqlType investment_columns[] = {INVESTMENT_COLUMNS, SQL_END};
const SqlType improvement_columns[] = {INVESTMENT_COLUMNS, SQL_TEXT_ARRAY, SQL_END};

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

/* A row as it is filled in. */
typedef struct Tuple
{
	Datum values[NCOLUMNS];
	bool nulls[NCOLUMNS];
} Tuple;

static inline void
set(Tuple *tuple, int column, Datum value)
{
	tuple->values[column] = value;
	tuple->nulls[column] = false;
}

static void
describe_link(Host *host, const PlanInput *input, const Shortcut *link, Tuple *tuple)
{
	const LinkRow *drawn = as_drawn(input, link);
	const char *candidate = link->candidate > 0 ? input->links.rows[link->candidate - 1].id : NULL;
	int dim = input->plan.graph->metric.space.dim;
	Polyline line = {drawn && isnan(input->links.points[(drawn->line.first + 1) * dim - 1]) ? 2
																							: dim};
	Vertex ends[2] = {drawn ? plan_input_vertex(input, drawn->joints[0]) : link->u};

	ends[1] = follow_link(host, input, &line, link, ends[0]);
	for (int end = 0; end < 2; end++)
	{
		int64 id;

		if (!plan_input_id(input, ends[end], &id))
			continue;
		set(tuple, COLUMN_U + end, Int64GetDatum(id));
		if (input->edges.names.names)
			set(tuple, COLUMN_U_NAME + end,
				CStringGetTextDatum(vertex_name(&input->edges.names, id)));
	}
	if (candidate)
		set(tuple, COLUMN_CANDIDATE, CStringGetTextDatum(candidate));
	set(tuple, COLUMN_COST, Float8GetDatum(link->price));
	set(tuple, COLUMN_LENGTH, Float8GetDatum(link->length));
	set(tuple, COLUMN_GEOM, as_geometry(host, input, line));
}

static void
describe_investment(Host *host, PlanInput *input, const Shortcut *link, Tuple *tuple)
{
	LinkFacts facts = link_rules_facts(&input->rules, link);
	const char **kinds = host_new(host, const char *, facts.nkinds);

	for (int32 i = 0; i < facts.nkinds; i++)
		kinds[i] = input->rules.kinds.names[facts.kinds[i]];
	set(tuple, COLUMN_CROSSES, sorted_texts(host, kinds, facts.nkinds));
	set(tuple, COLUMN_SAVING, Float8GetDatum(facts.saving));
	if (!isnan(facts.slope))
		set(tuple, COLUMN_SLOPE, Float8GetDatum(facts.slope));
}

static void
describe_scheme(Host *host, const PlanInput *input, Scheme scheme, Tuple *tuple)
{
	SchemeFacts facts = scheme_facts(host, input, scheme);

	set(tuple, COLUMN_LENGTH, Float8GetDatum(facts.length));
	set(tuple, COLUMN_GEOM, facts.geom);
	set(tuple, COLUMN_CROSSES, facts.kinds);
	set(tuple, COLUMN_WORKS, facts.works);
}

/* Returns false if it is a link whose slope should be known, but is not. */
static bool
add_row(FunctionCallInfo fcinfo, Host *host, PlanInput *input, const Shortcut *links,
		const PlanRow *row, int32 at)
{
	bool is_link = row->scheme.count == 0;
	Tuple tuple = {0};

	memset(tuple.nulls, true, sizeof(tuple.nulls));
	set(&tuple, COLUMN_SEQ, Int32GetDatum(at + 1));
	set(&tuple, COLUMN_BEFORE, Float8GetDatum(row->before));
	set(&tuple, COLUMN_AFTER, Float8GetDatum(row->after));
	set(&tuple, COLUMN_GAIN, Float8GetDatum(row->gain));
	set(&tuple, COLUMN_BUILD_COST, Float8GetDatum(row->link.outlay));
	if (row->start != NO_VERTEX)
		set(&tuple, COLUMN_WORST_TRIP,
			route_geometry(host, input, links, row->start, row->route, row->nroute));
	if (is_link)
		describe_link(host, input, &row->link, &tuple);
	else
		describe_scheme(host, input, row->scheme, &tuple);
	if (is_link && input->plan.by_value)
		describe_investment(host, input, &row->link, &tuple);
	result_set_add(fcinfo, tuple.values, tuple.nulls);
	return !is_link || input->rules.slopes == NULL || !tuple.nulls[COLUMN_SLOPE];
}

void
add_link_rows(FunctionCallInfo fcinfo, Host *host, PlanInput *input, PlanRows rows)
{
	Shortcut *links = host_new(host, Shortcut, rows.count);
	int32 unknown = 0;

	for (int32 at = 0, nlinks = 0; at < (int32) rows.count; at++)
	{
		Host *step = host_begin_step(host);

		host_poll(step);
		if (rows.rows[at].scheme.count == 0)
			links[nlinks++] = rows.rows[at].link;
		unknown += !add_row(fcinfo, step, input, links, &rows.rows[at], at);
		host_end_step(step);
	}
	if (unknown > 0)
		ereport(NOTICE,
				errmsg_plural("the slope of %d link is unknown",
							  "the slopes of %d links are unknown", unknown, unknown),
				errdetail("Where terrain has no height, a link is allowed and its slope is NULL."));
}
