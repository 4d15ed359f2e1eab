/*
 * islands.c
 *	  Says why a network is in pieces, and what would join them.
 */
#include "postgres.h"

#include "input/edges/islands.h"

#include "lib/stringinfo.h"
#include "topology/topology.h"
#include "utils/builtins.h"

/* How many components an error lists. */
#define LISTED 5

/* Keeping less than this share of the vertices draws a warning. */
#define LEAST_KEPT 0.9

/* Sentences for a message's detail and hint, each with a space after it. */
typedef struct Advice
{
	StringInfoData causes;
	StringInfoData cures;
} Advice;

/* How many components the vertices would be in, if the absent edges were there too. */
static int32
components_with_absent(const Islands *islands)
{
	const EdgeRows *table = islands->table;
	Host *step = host_begin_step(islands->host);
	Rows all = rows_create(step, true, false);
	Network network;
	Components components;
	bool *counted;
	int32 count = 0;

	for (int64 i = 0; i < (int64) table->rows.count + table->absent.count; i++)
	{
		host_tick(step, i);
		rows_append(&all,
					i < table->rows.count ? table->rows.rows[i]
										  : table->absent.rows[i - table->rows.count],
					NULL, NULL, (Piece){0});
	}
	network = topology_number(step, &all, islands->edges->names.ids);
	components = components_find(step, &network);
	counted = host_zeroed(step, bool, components.count);

	/* Vertices are numbered as they turn up, so those of the present edges are first. */
	for (Vertex v = 0; v < islands->edges->nids; v++)
	{
		host_tick(step, v);
		count += !counted[components.rank[v]];
		counted[components.rank[v]] = true;
	}
	host_end_step(step);
	return count;
}

static void
blame_absent_edges(const Islands *islands, Advice *advice)
{
	const EdgeRows *table = islands->table;
	const Rows *absent = &table->absent;
	const Row *example = absent->rows;

	if (absent->count == 0 ||
		(table->rows.has_ids && components_with_absent(islands) >= islands->components->count))
		return;
	for (const Row *row = absent->rows; row < absent->rows + absent->count; row++)
	{
		host_tick(islands->host, row - absent->rows);
		if ((row->cost < 0) != (example->cost < 0) ? row->cost < 0 : row->label < example->label)
			example = row;
	}
	appendStringInfo(&advice->causes,
					 absent->count == 1 ? "%d edge is absent: %s has %s cost. "
										: "%d edges are absent: for one, %s has %s cost. ",
					 absent->count, edge_rows_name(table, example),
					 example->cost < 0 ? "a negative" : "an infinite");
	if (example->cost < 0 && table->columns->reverse_cost.name == NULL)
		appendStringInfo(
			&advice->cures,
			"If that marks a one-way street, select reverse_cost too, or abs(%1$s) AS %1$s. ",
			quote_identifier(table->columns->cost.name));
}

static void
blame_heights(const Islands *islands, Advice *advice)
{
	const Rows *rows = &islands->table->rows;
	const Column *geom = &islands->table->columns->geom;
	int32 count;

	if (rows->has_ids || rows->space.dim != 3)
		return;
	count = components_when_flat(islands->host, rows, islands->options->tolerance);
	if (count >= islands->components->count)
		return;
	appendStringInfo(&advice->causes,
					 "Lines that meet on the map differ in Z; without it there would be %d. ",
					 count);
	appendStringInfo(&advice->cures,
					 "To join lines whatever their heights, select ST_Force2D(%s)%s. ",
					 column_as_geometry(geom), column_cast_back(geom));
}

/* The next number with one significant digit that is clearly more. */
static double
rounded_up(double gap)
{
	double unit = pow(10, floor(log10(gap)));

	return (floor(1.001 * gap / unit) + 1) * unit;
}

static void
blame_gaps(const Islands *islands, Advice *advice)
{
	const EdgeRows *table = islands->table;
	const Rows *rows = &table->rows;
	const Metric *metric = &islands->edges->drawing.network.metric;
	Network by_row;
	double gap;

	if (rows->space.dim == 0)
		return;
	by_row = topology_number(islands->host, rows, islands->edges->names.ids);
	gap = components_gap(islands->host, rows, by_row.edges, metric, islands->components);
	host_free(islands->host, by_row.edges);
	host_free(islands->host, (int64 *) by_row.metric.ids);
	if (isnan(gap) || (!rows->has_ids && gap < islands->options->tolerance))
		return;
	appendStringInfo(&advice->causes, "Some ends miss another component by %.3g or less. ", gap);
	appendStringInfo(&advice->cures, "To join near misses, %spass tolerance => %g. ",
					 rows->has_ids ? "leave out source and target and " : "",
					 rounded_up(greater(gap, 1e-6)));
}

/*
 * Look for gaps only if nothing else explains the components, since a wrong height
 * also shows as a gap.
 */
static Advice
find_causes(const Islands *islands)
{
	Advice advice;

	initStringInfo(&advice.causes);
	initStringInfo(&advice.cures);
	blame_absent_edges(islands, &advice);
	blame_heights(islands, &advice);
	if (advice.cures.len == 0 && !islands->table->columns->in_aggregate &&
		!islands->options->directed)
		blame_gaps(islands, &advice);
	return advice;
}

static const char *
other_cures(const Islands *islands, const Advice *advice)
{
	const EdgeRows *table = islands->table;
	const Column *geom = &table->columns->geom;
	const char *largest =
		"Pass largest_component => true to use only the largest; doap_vertices shows them all.";

	if (table->columns->in_aggregate)
		return "Group by component, or solve this group with doap_network and largest_component => "
			   "true.";
	if (table->rows.has_ids || table->has_costs || geom->name == NULL || advice->causes.len > 0)
		return largest;
	return psprintf("%s If lines should meet wherever they cross, select only "
					"ST_Node(ST_CollectionExtract(ST_Collect(%s), 2))%s.",
					largest, column_as_geometry(geom), column_cast_back(geom));
}

void
refuse_islands(const Islands *islands)
{
	const Components *components = islands->components;
	const Metric *metric = &islands->edges->drawing.network.metric;
	Advice advice = find_causes(islands);
	StringInfoData sizes;
	StringInfoData places;

	initStringInfo(&sizes);
	initStringInfo(&places);
	for (int i = 0; i < Min(components->count, LISTED); i++)
	{
		Vertex v = components->ranked[i].least;
		int dim =
			metric->space.dim > 0 && !isnan(metric_point(metric, v)[0]) ? metric->space.dim : 0;

		appendStringInfo(&sizes, "%s%d", i > 0 ? ", " : "", components->ranked[i].size);
		appendStringInfo(&places, "%s%s", i > 0 ? ", " : "",
						 vertex_shown(&islands->edges->names, metric->ids[v]));
		for (int axis = 0; axis < dim; axis++)
			appendStringInfo(&places, " %s%.10g%s", axis == 0 ? "(" : "",
							 metric_point(metric, v)[axis], axis == dim - 1 ? ")" : "");
	}
	ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION),
			errmsg("network has %d components", components->count),
			errdetail("%sVertices in the largest: %s. One vertex of each: %s.", advice.causes.data,
					  sizes.data, places.data),
			errhint("%s%s", advice.cures.data, other_cures(islands, &advice)));
}

void
warn_of_lost_islands(const Islands *islands)
{
	int32 kept = islands->components->ranked[0].size;
	int32 all = islands->edges->nids;
	Advice advice;

	if (kept >= LEAST_KEPT * all)
		return;
	advice = find_causes(islands);
	ereport(WARNING, errcode(ERRCODE_WARNING),
			errmsg("largest_component keeps only %d of %d vertices (%.3g%%)", kept, all,
				   floor(1000.0 * kept / all) / 10),
			errdetail("%sThe network has %d %scomponents.", advice.causes.data,
					  islands->components->count,
					  islands->options->directed ? "strongly connected " : ""),
			errhint("%sdoap_vertices shows the components on a map.%s", advice.cures.data,
					strstr(advice.cures.data, "tolerance")
						? ""
						: " Without source and target, a tolerance joins ends that nearly meet."));
}
