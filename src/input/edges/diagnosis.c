/*
 * diagnosis.c
 *	  Errors and warnings about an edge table as a whole.
 */
#include "postgres.h"

#include "input/edges/diagnosis.h"

#include "backend/backend.h"

/* Losing this share of all length to a tolerance draws a warning. */
#define SWALLOWED_SHARE 0.01

const char *
edge_name(const EdgeRows *table, const Topology *topology, int32 edge)
{
	return edge_rows_name(table, &table->rows.rows[topology_row(topology, edge)]);
}

/* A statement may solve thousands of groups, so they share one warning of each kind. */
static bool
may_warn(const EdgeRows *table, Caution caution)
{
	return !table->columns->in_aggregate || first_in_statement(caution);
}

void
warn_of_coordinates(const EdgeRows *table)
{
	const Column *geom = &table->columns->geom;
	const Jump *jump = heights_worst(&table->heights);

	if (table->doubts_units)
		postgis_check_units(table->postgis, geom, table->srid, &table->footprint);
	if (jump && may_warn(table, CAUTION_HEIGHTS))
		warn_of_jump(jump, geom, edge_rows_label(table, jump->label));
}

void
warn_of_one_vertex(const EdgeRows *table, const Edges *edges, double tolerance)
{
	const Column *geom = &table->columns->geom;

	if (edges->drawing.network.metric.count > 1 || !may_warn(table, CAUTION_ONE_VERTEX))
		return;
	ereport(WARNING, errcode(ERRCODE_WARNING), errmsg("network has only one vertex"),
			errdetail("Trips run between vertices, and each of its edges ends where it starts."),
			table->rows.has_ids || geom->name == NULL
				? errhint("Check that the two ends of an edge differ.")
				: errhint("To make a vertex of each point, select (ST_DumpSegments(%s)).geom%s%s.",
						  column_as_geometry(geom), column_cast_back(geom),
						  tolerance > 0 ? ", or pass a smaller tolerance" : ""));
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
warn_of_strays(const EdgeRows *table, const Edges *edges, Strays strays)
{
	const Row *row = &table->rows.rows[strays.row];
	const Column *geom = &table->columns->geom;

	if (strays.count == 0 || !may_warn(table, CAUTION_POSITIONS))
		return;
	if (strays.jump.drop > 0)
		warn_of_jump(&strays.jump, geom, edge_rows_label(table, strays.jump.label));
	else
		ereport(
			WARNING, errcode(ERRCODE_WARNING),
			errmsg("edges disagree on the position of vertex %s",
				   vertex_shown(&edges->names, edges->drawing.network.metric.ids[strays.vertex])),
			errdetail("The worst case is %s, of length %.6g, which ends %.6g away from it. "
					  "Ends that stray by over 1%% of their edge: %lld.",
					  edge_rows_name(table, row), row->length, strays.gap,
					  (long long) strays.count),
			strays.vertical
				? errhint(
					  "The gap is in Z. If heights are missing or wrong, select ST_Force2D(%s)%s.",
					  column_as_geometry(geom), column_cast_back(geom))
				: errhint("Check source and target, or move the ends together with ST_Snap."));
}

void
require_positions(const EdgeRows *table, const Edges *edges, const Topology *topology)
{
	const Network *network = topology->network;

	for (int64 i = 0; i < 2 * (int64) network->nedges; i++)
	{
		Vertex vertex = i % 2 ? network->edges[i / 2].target : network->edges[i / 2].source;

		host_tick(topology->host, i);
		if (network->metric.space.dim == 0 || isnan(metric_point(&network->metric, vertex)[0]))
			ereport(
				ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("vertex %s has no position",
					   vertex_shown(&edges->names, network->metric.ids[vertex])),
				errdetail("It is an end of %s, which has no geometry, and no other edge places it.",
						  edge_name(table, topology, (int32) (i / 2))),
				errhint("Give the edge a geometry, or leave it out with WHERE %s.",
						edge_rows_if_drawn(table)));
	}
}

void
refuse_cycle(const EdgeRows *table, const Topology *topology)
{
	int32 edge = topology_find_cycle(topology);
	const Row *row = &table->rows.rows[topology_row(topology, edge)];

	ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION),
			errmsg("%s lies on a cycle, so the edges are not a tree", edge_rows_name(table, row)),
			errdetail("It joins vertices %s and %s.", edge_rows_end(table, row->source),
					  edge_rows_end(table, row->target)),
			errhint("Use doap_network, which takes cycles."));
}
