/*
 * place_table.c
 *	  The tables origins, destinations and trips.
 */
#include "postgres.h"

#include "input/plans/place_table.h"

typedef struct PlaceTable
{
	Table table;
	Column vertices[2];
	Column weight;
	bool unjoined; /* places with a geometry get no joint */

	const Purposes *purposes; /* NULL if there are none */
	Column purpose;
	bool needs_purpose;
	int64 skipped; /* rows of a purpose that is not listed */
	const char *skipped_purpose;

	bool with_built;
	Column min_seq;
	Column max_seq;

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
	if (self->purposes)
		self->purpose = find_column(&finder, "purpose", CONTENT_ID);
	if (self->needs_purpose)
		require_column(
			&finder, &self->purpose, "purpose",
			"Name the column that says which of the purposes in trips each place is for.");
	if (self->with_built)
	{
		self->min_seq = find_column(&finder, "min_seq", CONTENT_NUMBER);
		self->max_seq = find_column(&finder, "max_seq", CONTENT_NUMBER);
		self->result.has_seqs = self->min_seq.name || self->max_seq.name;
	}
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

/* Find the row's purpose.  False if that does not count. */
static bool
read_purpose(PlaceTable *self, PlaceRow *row)
{
	Table *table = &self->table;

	if (!self->needs_purpose && !table_has(table, &self->purpose))
		return true;
	row->purpose = purposes_find(self->purposes, table, &self->purpose);
	if (row->purpose == UNLISTED_PURPOSE && self->skipped++ == 0)
		self->skipped_purpose =
			table_keep(table, column_text(&self->purpose, table->values[self->purpose.index]));
	table->unlisted += row->purpose < 0;
	return row->purpose >= 0;
}

static void
read_row(Sink *sink, const Datum *values, const bool *nulls)
{
	PlaceTable *self = (PlaceTable *) sink;
	Table *table = &self->table;
	PlaceRow row = {.purpose = ALL_PURPOSES, .point = {NAN, NAN}, .seqs = ALL_SEQS};

	table_next(table, values, nulls);
	row.weight = self->weight.name ? table_amount(table, &self->weight, MAX_WEIGHT) : 1;
	if (row.weight == 0 || !read_purpose(self, &row))
		return;
	if (table->join_cost.name)
		row.join_cost = table_amount(table, &table->join_cost, MAX_MAGNITUDE);
	if (table_has(table, &self->min_seq))
		row.seqs.low = table_number(table, &self->min_seq);
	if (table_has(table, &self->max_seq))
		row.seqs.high = table_number(table, &self->max_seq);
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

static void
require_destinations(const PlaceTable *self)
{
	Host *host = self->table.locator->host;
	bool *is_served = host_zeroed(host, bool, self->purposes->count);

	for (size_t i = 0; i < self->result.count; i++)
	{
		host_tick(host, (int64_t) i);
		is_served[self->result.rows[i].purpose] = true;
	}
	for (int32 purpose = 0; purpose < self->purposes->count; purpose++)
	{
		host_tick(host, purpose);
		if (!is_served[purpose])
			ereport(ERROR, errcode(ERRCODE_NO_DATA_FOUND),
					errmsg("purpose \"%s\" has no destination",
						   purpose_name(self->purposes, purpose)),
					errdetail("No row of destinations has that purpose and a weight above 0%s.",
							  self->table.outside > 0 ? ", within the largest component" : ""),
					errhint("Check its spelling and its letter case in both tables, or give it "
							"the weight 0 in trips."));
	}
	host_free(host, is_served);
}

static PlaceRows
read_all(PlaceTable *self, Locator *locator, const char *argument, const char *source)
{
	self->table.sink.row = read_row;
	self->table.shape.any_type = true;
	table_read(&self->table, locator, argument, source);
	if (self->skipped > 0)
		ereport(NOTICE,
				errmsg_plural("skipped %lld row of %s whose purpose is not in trips",
							  "skipped %lld rows of %s whose purpose is not in trips",
							  self->skipped, (long long) self->skipped, argument),
				errdetail("The first such purpose is \"%s\".", self->skipped_purpose));
	if (self->needs_purpose)
		require_destinations(self);
	if (self->result.count == 0 && !self->unjoined)
		table_refuse_empty(&self->table);
	return self->result;
}

PlaceRows
origins_read(Locator *locator, const char *source, const Purposes *purposes, bool with_built)
{
	PlaceTable self = {{{start_places}}, .purposes = purposes, .with_built = with_built};

	return read_all(&self, locator, "origins", source);
}

PlaceRows
destinations_read(Locator *locator, const char *source, const Purposes *purposes)
{
	PlaceTable self = {{{start_places}}, .purposes = purposes, .needs_purpose = purposes != NULL};

	return read_all(&self, locator, "destinations", source);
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
