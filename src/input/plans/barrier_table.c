/*
 * barrier_table.c
 *	  The table avoid.
 */
#include "postgres.h"

#include "input/plans/barrier_table.h"

typedef struct BarrierTable
{
	Table table;
	Barriers *barriers;
	int64 drawn; /* rows that have a geometry */
	bool any_near;
} BarrierTable;

static int
start(Sink *sink, TupleDesc found, double expected)
{
	Table *table = (Table *) sink;
	Finder finder = {table->argument, found};

	table->id = find_label(&finder);
	table->geom = find_geometry(&finder, table->locator->postgis, NULL);
	require_column(&finder, &table->geom, "geometry",
				   "Select a geometry or geography. Cast WKT in the query: wkt::geometry AS geom.");
	return finder.needed;
}

/* Does the row's shape start within a few times the network's extent of it? */
static bool
starts_near(const Table *table)
{
	const Metric *metric = &table->locator->edges->drawing.network.metric;

	return space_distance(&(Space){2, metric->space.spheroid}, metric_point(metric, 0),
						  shape_point(&table->shape, 0)) <= 3 * table->locator->extent;
}

static void
read_row(Sink *sink, const Datum *values, const bool *nulls)
{
	BarrierTable *self = (BarrierTable *) sink;
	const Shape *shape = &self->table.shape;

	table_next(&self->table, values, nulls);
	if (!table_shape(&self->table, false))
		return;
	self->drawn++;
	self->any_near = self->any_near || starts_near(&self->table);
	for (int32 part = 0; part < shape->nparts; part++)
	{
		int32 first = shape_part_start(shape, part);

		host_tick(shape->host, part);
		barriers_add(self->barriers, shape->part_kinds[part], shape_point(shape, first),
					 shape->stride, shape->part_ends[part] - first);
	}
}

Barriers *
barriers_read(Locator *locator, const char *source, const Metric *metric, const LinkRows *links)
{
	Metric covered[2] = {*metric,
						 {(Vertex) links->npoints, NULL, metric->space, metric->space.dim,
						  links->points}};
	BarrierTable self = {{{start, read_row}, .shape = {.any_type = true}}};
	Chart chart;

	host_check_count(locator->host, links->npoints);
	if (!chart_create(locator->host, covered, 2, &chart))
		ereport(
			ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			errmsg("network spans too much of the earth for avoid"),
			errdetail("It must lie within %d degrees of its centre.", CHART_RADIUS),
			errhint(
				"Plan one region at a time, or pass the links that may be built as candidates."));
	self.barriers = barriers_create(locator->host, chart);
	table_read(&self.table, locator, "avoid", source);
	if (self.drawn > 0 && !self.any_near && self.barriers->trace.count == 0)
		ereport(WARNING, errcode(ERRCODE_WARNING), errmsg("nothing in avoid is near the network"),
				errhint("Check its SRID and the order of its coordinates."));
	barriers_index(self.barriers);
	return self.barriers;
}
