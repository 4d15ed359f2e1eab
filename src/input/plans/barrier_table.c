/*
 * barrier_table.c
 *	  The tables avoid and crossings.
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

typedef struct CrossingTable
{
	BarrierTable shapes;
	Crossings *crossings;
	Column kind;
	Column once;
	Column per_length;
	Column bridged;
	KindRules rules;

	/* A kind is known by its name, or by its row if it has none.  A mark in front tells which. */
	Names keys;
	const char **kinds;
	size_t capacity;
} CrossingTable;

Chart
chart_for(Host *host, const char *argument, const Metric *metrics, int count)
{
	Chart chart;

	if (!chart_create(host, metrics, count, &chart))
		ereport(
			ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			errmsg("network spans too much of the earth for %s", argument),
			errdetail("It must lie within %d degrees of its centre.", CHART_RADIUS),
			errhint(
				"Plan one region at a time, or pass the links that may be built as candidates."));
	return chart;
}

static int
start_barriers(Sink *sink, TupleDesc found, double expected)
{
	Table *table = (Table *) sink;
	Finder finder = {table->argument, found};

	table->id = find_label(&finder);
	table->geom = find_geometry(&finder, table->locator->postgis, NULL);
	require_column(&finder, &table->geom, "geometry",
				   "Select a geometry or geography. Cast WKT in the query: wkt::geometry AS geom.");
	return finder.needed;
}

/*
 * Read the row's shape, and note whether it starts within a few times the network's
 * extent of it.
 */
static bool
read_shape(BarrierTable *self)
{
	const Locator *locator = self->table.locator;
	const Metric *metric = &locator->edges->drawing.network.metric;

	if (!table_shape(&self->table, false))
		return false;
	self->drawn++;
	self->any_near = self->any_near ||
					 space_distance(&(Space){2, metric->space.spheroid}, metric_point(metric, 0),
									shape_point(&self->table.shape, 0)) <= 3 * locator->extent;
	return true;
}

static void
warn_if_far(const BarrierTable *self, bool on_chart)
{
	if (self->drawn > 0 && !self->any_near && !on_chart)
		ereport(WARNING, errcode(ERRCODE_WARNING),
				errmsg("nothing in %s is near the network", self->table.argument),
				errhint("Check its SRID and the order of its coordinates."));
}

static void
read_barrier(Sink *sink, const Datum *values, const bool *nulls)
{
	BarrierTable *self = (BarrierTable *) sink;
	const Shape *shape = &self->table.shape;

	table_next(&self->table, values, nulls);
	if (!read_shape(self))
		return;
	for (int32 part = 0; part < shape->nparts; part++)
	{
		int32 first = shape_part_start(shape, part);

		host_tick(shape->host, part);
		barriers_add(self->barriers, shape->part_kinds[part], shape_point(shape, first),
					 shape->stride, shape->part_ends[part] - first);
	}
}

Barriers *
barriers_read(Locator *locator, const char *source, Chart chart)
{
	BarrierTable self = {{{start_barriers, read_barrier}, .shape = {.any_type = true}},
						 barriers_create(locator->host, chart)};

	table_read(&self.table, locator, "avoid", source);
	warn_if_far(&self, self.barriers->trace.count > 0);
	barriers_index(self.barriers);
	return self.barriers;
}

static int
start_crossings(Sink *sink, TupleDesc found, double expected)
{
	CrossingTable *self = (CrossingTable *) sink;
	Finder finder = {"crossings", found};
	bool has_rules = kind_rules_find_columns(&self->rules, &finder);
	int needed;

	self->kind = find_column(&finder, "kind", CONTENT_ID);
	self->once = find_column(&finder, "build_cost", CONTENT_NUMBER);
	self->per_length = find_column(&finder, "build_cost_per_length", CONTENT_NUMBER);

	/* A price is that of a shape, so only a table with neither can be one of rules alone. */
	if (has_rules && self->once.name == NULL && self->per_length.name == NULL &&
		!has_geometry(&finder, self->shapes.table.locator->postgis))
		return finder.needed;
	needed = start_barriers(sink, found, expected);
	self->bridged = find_column(&finder, "bridged", CONTENT_FLAG);
	if (self->per_length.name == NULL)
		require_column(&finder, &self->once, "build_cost or build_cost_per_length",
					   "Give each row a price, as in SELECT geom, 50000 AS build_cost, ...");
	return Max(needed, finder.needed);
}

static int32
read_kind(CrossingTable *self)
{
	const Table *table = &self->shapes.table;
	bool named = table_has(table, &self->kind);
	const char *key =
		named ? psprintf("=%s", column_text(&self->kind, table->values[self->kind.index]))
			  : psprintf("#%lld", (long long) table->row);
	int32 known = self->keys.count;
	int32 kind = names_add(&self->keys, key, strlen(key));

	if (kind < known)
		return kind;
	RESERVE(self->keys.host, self->kinds, self->capacity, (size_t) kind + 1);
	self->kinds[kind] =
		!named && table_has(table, &table->id) ? table_id(table) : table_keep(table, key + 1);
	return kind;
}

/* Of a row's two prices, one may be NULL. */
static Toll
read_prices(const CrossingTable *self)
{
	const Table *table = &self->shapes.table;
	bool has_rate = table_has(table, &self->per_length);
	bool has_once = table_has(table, &self->once) || (!has_rate && self->once.name);
	Toll toll = {0};

	if (has_once)
		toll.once = table_amount(table, &self->once, MAX_BUILD_COST);
	if (has_rate || !has_once)
		toll.per_length = table_amount(table, &self->per_length, MAX_BUILD_COST);
	return toll;
}

static void
read_crossing(Sink *sink, const Datum *values, const bool *nulls)
{
	CrossingTable *self = (CrossingTable *) sink;
	const Shape *shape = &self->shapes.table.shape;
	Table *table = &self->shapes.table;
	bool has_rule;
	Toll toll;

	table_next(table, values, nulls);
	has_rule = kind_rules_read(&self->rules, table, &self->kind);
	if (table->geom.name == NULL || (has_rule && !table_has(table, &table->geom)))
		return;
	toll = read_prices(self);
	toll.bridged = table_flag(&self->shapes.table, &self->bridged);
	if (!read_shape(&self->shapes))
		return;
	toll.kind = read_kind(self);
	for (int32 part = 0; part < shape->nparts; part++)
	{
		int32 first = shape_part_start(shape, part);

		host_tick(shape->host, part);
		crossings_add(self->crossings, toll, shape->part_kinds[part], shape_point(shape, first),
					  shape->stride, shape->part_ends[part] - first);
	}
}

Crossings *
crossings_read(Locator *locator, const char *source, Chart chart, const Metric *metric,
			   Kinds *kinds)
{
	CrossingTable self = {{{{start_crossings, read_crossing}, .shape = {.any_type = true}}},
						  crossings_create(locator->host, chart, metric),
						  .rules.kinds = {locator->host},
						  .keys = {locator->host}};

	table_read(&self.shapes.table, locator, "crossings", source);
	warn_if_far(&self.shapes, crossings_any(self.crossings));
	crossings_index(self.crossings);
	*kinds = (Kinds){self.keys.count, self.kinds, self.rules};
	return self.crossings;
}
