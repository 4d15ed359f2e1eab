/*
 * place_table.c
 *	  The tables origins, destinations and trips.
 */
#include "postgres.h"

#include "input/plans/place_table.h"

/* Products of two sums of weights, times a cost, must stay finite. */
#define MAX_WEIGHT 1e50

typedef struct PlaceTable
{
	Table table;
	Column vertices[2];
	Column weight;
	bool unjoined; /* places with a geometry get no joint */
	PlaceRows result;
} PlaceTable;

static int
start_places(Sink *sink, TupleDesc found, double expected)
{
	PlaceTable *self = (PlaceTable *) sink;
	Finder finder = {self->table.argument, found};

	self->table.id = find_label(&finder);
	self->table.geom = find_geometry(&finder, self->table.locator->postgis, NULL);
	self->vertices[0] = find_column(&finder, "vertex", CONTENT_ID);
	self->weight = find_column(&finder, "weight", CONTENT_NUMBER);
	self->table.join_cost = find_column(&finder, "join_cost", CONTENT_NUMBER);
	if (self->vertices[0].name == NULL)
		require_column(
			&finder, &self->table.geom, "vertex or geometry",
			"Select a geometry, or name the column of vertex ids: SELECT id AS vertex, ...");
	return finder.needed;
}

static int
start_trips(Sink *sink, TupleDesc found, double expected)
{
	PlaceTable *self = (PlaceTable *) sink;
	Finder finder = {self->table.argument, found};

	self->table.id = find_label(&finder);
	self->vertices[0] = find_column(&finder, "source", CONTENT_ID);
	self->vertices[1] = find_column(&finder, "target", CONTENT_ID);
	self->weight = find_column(&finder, "weight", CONTENT_NUMBER);
	require_ids(&finder, &self->vertices[0], &self->vertices[1]);
	return finder.needed;
}

/* Find the row's point, and its joints unless it is to stay unjoined. */
static void
locate(PlaceTable *self, PlaceRow *row)
{
	Table *table = &self->table;

	if (table->geom.name == NULL || table_has(table, &self->vertices[0]))
		row->joints[0] = table_join_column(table, &self->vertices[0]);
	else if (table_shape(table, true))
	{
		memcpy(row->point, table->shape.coords, sizeof(row->point));
		if (self->unjoined)
			table_require_open_edge(table);
		else
			row->joints[0] = table_join_point(table, row->point);
	}
	else
		table_refuse_undrawn(table);
	if (self->vertices[1].name)
		row->joints[1] = table_join_column(table, &self->vertices[1]);
}

static void
read_row(Sink *sink, const Datum *values, const bool *nulls)
{
	PlaceTable *self = (PlaceTable *) sink;
	Table *table = &self->table;
	PlaceRow row = {.point = {NAN, NAN}};

	table_next(table, values, nulls);
	row.weight = self->weight.name ? table_amount(table, &self->weight, MAX_WEIGHT) : 1;
	if (row.weight == 0)
		return;
	if (table->join_cost.name)
		row.join_cost = table_amount(table, &table->join_cost, MAX_MAGNITUDE);
	locate(self, &row);
	if (row.joints[0] < 0 || row.joints[1] < 0)
	{
		table->outside++;
		return;
	}
	row.id = self->vertices[1].name ? NULL : table_id(table);
	row.row = table->row;
	if (!self->unjoined && row.join_cost > 0)
	{
		Joint *joint = &table->locator->joints[row.joints[0]];

		joint->cost = row.join_cost;
		joint->key =
			hash_mix(hash_id(table->argument) + hash_id(row.id), key_of_double(row.weight));
	}
	RESERVE(table->locator->host, self->result.rows, self->result.capacity, self->result.count + 1);
	self->result.rows[self->result.count++] = row;
}

static PlaceRows
read_all(PlaceTable *self, Locator *locator, const char *argument, const char *source)
{
	self->table.sink.row = read_row;
	self->table.shape.any_type = true;
	table_read(&self->table, locator, argument, source);
	if (self->result.count == 0 && !self->unjoined)
		ereport(ERROR, errcode(ERRCODE_NO_DATA_FOUND),
				errmsg("%s has no rows that count", argument),
				self->table.row == 0 ? errdetail("It is empty.")
				: self->table.outside == 0
					? errdetail("All have the weight 0.")
					: errdetail("All lie outside the largest component, or have the weight 0."),
				errhint("Check its query, or leave the option out."));
	return self->result;
}

PlaceRows
places_read(Locator *locator, const char *argument, const char *source)
{
	return read_all(&(PlaceTable){{{start_places}}}, locator, argument, source);
}

PlaceRows
places_read_unjoined(Locator *locator, const char *argument, const char *source)
{
	return read_all(&(PlaceTable){{{start_places}}, .unjoined = true}, locator, argument, source);
}

PlaceRows
trips_read(Locator *locator, const char *source)
{
	return read_all(&(PlaceTable){{{start_trips}}}, locator, "trips", source);
}

const char *
place_row_id(const Locator *locator, const PlaceRow *row)
{
	if (row->id || !isnan(row->point[0]))
		return row->id;
	return vertex_id_text(locator->edges, locator->joints[row->joints[0]].vertex);
}
