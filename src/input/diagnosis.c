/*
 * diagnosis.c
 *	  Errors and warnings about an edge table as a whole.
 */
#include "postgres.h"

#include "input/diagnosis.h"

#include "lib/stringinfo.h"

/* How many components an error lists. */
#define LISTED 5

/* Losing this share of all length to a tolerance draws a warning. */
#define SWALLOWED_SHARE 0.01

const char *
edge_name(const EdgeRows *table, const Topology *topology, int32 edge)
{
	return edge_rows_name(table, &table->rows.rows[topology_row(topology, edge)]);
}

void
warn_of_snapping(Snapping snapping)
{
	if (snapping.swallowed > SWALLOWED_SHARE)
		ereport(WARNING, errcode(ERRCODE_WARNING),
				errmsg("tolerance is longer than many of the lines"),
				errdetail("Lines whose two ends became one vertex are %.3g%% of all length, and "
						  "trips along them now cost nothing.",
						  100 * snapping.swallowed),
				errhint("Pass a tolerance just above the gaps that it is to close."));
}

void
warn_of_strays(const EdgeRows *table, const Network *network, Strays strays)
{
	const Row *row = &table->rows.rows[strays.row];

	if (strays.count > 0)
		ereport(WARNING, errcode(ERRCODE_WARNING),
				errmsg("edges disagree on the position of vertex %lld",
					   (long long) network->metric.ids[strays.vertex]),
				errdetail("The worst case is %s, of length %.6g, which ends %.6g away from it. "
						  "Ends that stray by over 1%% of their edge: %lld.",
						  edge_rows_name(table, row), row->length, strays.gap,
						  (long long) strays.count),
				errhint("Check source and target, or move the ends together with ST_Snap."));
}

void
require_positions(const EdgeRows *table, const Topology *topology)
{
	const Network *network = topology->network;

	for (int64 i = 0; i < 2 * (int64) network->nedges; i++)
	{
		Vertex vertex = i % 2 ? network->edges[i / 2].target : network->edges[i / 2].source;

		host_tick(topology->host, i);
		if (network->metric.space.dim == 0 || isnan(metric_point(&network->metric, vertex)[0]))
			ereport(
				ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("vertex %lld has no position", (long long) network->metric.ids[vertex]),
				errdetail("It is an end of %s, which has no geometry, and no other edge places it.",
						  edge_name(table, topology, (int32) (i / 2))),
				errhint("Give the edge a geometry, or leave it out with WHERE %s.",
						edge_rows_if_drawn(table)));
	}
}

static int
errhint_components(const EdgeRows *table, double tolerance)
{
	const Rows *rows = &table->rows;
	const Column *geom = &table->columns->geom;
	StringInfoData joining;

	if (table->columns->in_aggregate)
		return errhint("Group by component, or solve this group with doap_network and "
					   "largest_component => true.");
	if (rows->space.dim == 0)
		return errhint("Pass largest_component => true to use only the largest.");
	initStringInfo(&joining);
	appendStringInfoString(&joining,
						   rows->has_ids ? "Or leave out source and target, and join" : "Or join");
	appendStringInfo(&joining, " near misses with tolerance => %g",
					 tolerance > 0 && !rows->has_ids ? 10 * tolerance : 0.01);
	if (geom->name)
		appendStringInfo(
			&joining,
			", and crossing lines with ST_Node(ST_CollectionExtract(ST_Collect(%s), 2))%s",
			column_as_geometry(geom), column_cast_back(geom));

	return errhint("Pass largest_component => true to use only the largest. %s.", joining.data);
}

void
refuse_components(const EdgeRows *table, const Network *network, const Components *components,
				  double tolerance)
{
	const Metric *metric = &network->metric;
	StringInfoData sizes;
	StringInfoData places;

	initStringInfo(&sizes);
	initStringInfo(&places);
	for (int i = 0; i < Min(components->count, LISTED); i++)
	{
		Vertex v = components->ranked[i].least;

		appendStringInfo(&sizes, "%s%d", i > 0 ? ", " : "", components->ranked[i].size);
		appendStringInfo(&places, "%s%lld", i > 0 ? ", " : "", (long long) metric->ids[v]);
		if (metric->space.dim > 0 && !isnan(metric_point(metric, v)[0]))
			appendStringInfo(&places, " (%.10g %.10g)", metric_point(metric, v)[0],
							 metric_point(metric, v)[1]);
	}
	ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION),
			errmsg("network has %d components", components->count),
			errdetail("Vertices in the largest: %s. One vertex of each: %s.", sizes.data,
					  places.data),
			errhint_components(table, tolerance));
}

void
refuse_cycle(const EdgeRows *table, const Topology *topology)
{
	int32 edge = topology_find_cycle(topology);
	const Row *row = &table->rows.rows[topology_row(topology, edge)];

	ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION),
			errmsg("%s lies on a cycle, so the edges are not a tree", edge_rows_name(table, row)),
			errdetail("It joins vertices %lld and %lld.", (long long) row->source,
					  (long long) row->target),
			errhint("Use doap_network, which takes cycles."));
}
