/*
 * purpose_table.c
 *	  The table trips, where it lists purposes.
 */
#include "postgres.h"

#include "input/plans/purpose_table.h"

#include "backend/backend.h"
#include "utils/float.h"

typedef struct Probe
{
	Sink sink;
	bool lists_purposes;
} Probe;

typedef struct PurposeTable
{
	Table table; /* its id is the purpose */
	Column weight;
	Column horizon;
	Objective objective;
	double default_horizon;

	Names names;
	Purpose *rows; /* by name, which is the order of the rows too */
	size_t capacity;
} PurposeTable;

static int
start_probe(Sink *sink, TupleDesc found, double expected)
{
	Finder finder = {"trips", found};

	((Probe *) sink)->lists_purposes = find_column(&finder, "purpose", CONTENT_ANY).name &&
									   !find_column(&finder, "source", CONTENT_ANY).name &&
									   !find_column(&finder, "target", CONTENT_ANY).name;
	return 0;
}

bool
trips_are_purposes(const char *source)
{
	Probe probe = {{start_probe}};

	query_run("trips", source, &probe.sink);
	return probe.lists_purposes;
}

static int
start_purposes(Sink *sink, TupleDesc found, double expected)
{
	PurposeTable *self = (PurposeTable *) sink;
	Finder finder = {self->table.argument, found};

	self->table.id = find_column(&finder, "purpose", CONTENT_ID);
	self->weight = find_column(&finder, "weight", CONTENT_NUMBER);
	self->horizon = find_column(&finder, "horizon", CONTENT_NUMBER);
	return finder.needed;
}

static Id
read_name(const Table *table, const Column *column)
{
	Datum value = table->values[column->index];
	bool null = table->nulls[column->index];
	Id id = null ? (Id){ID_BAD} : id_read(column, value);

	if (id.form == ID_BAD)
		refuse_value(column, value, null, CONTENT_ID, table_culprit(table),
					 "Give it a purpose that is a name or a whole number, or leave the row out.");
	return id;
}

static double
read_horizon(const PurposeTable *self)
{
	const Table *table = &self->table;

	if (table_has(table, &self->horizon))
	{
		if (table_number(table, &self->horizon) == get_float8_infinity())
			return INFINITY;
		return table_amount(table, &self->horizon, MAX_MAGNITUDE);
	}
	if (!isnan(self->default_horizon))
		return self->default_horizon;
	if (self->objective == OBJECTIVE_REACH)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s has no horizon", table_culprit(table)),
				errdetail("The objective 'reach' needs one for each purpose."),
				errhint("Give it one in a column named horizon, or pass horizon for all that have "
						"none."));
	return INFINITY;
}

static void
read_row(Sink *sink, const Datum *values, const bool *nulls)
{
	PurposeTable *self = (PurposeTable *) sink;
	Table *table = &self->table;
	Purpose purpose = {.weight = 1};
	int32 name;

	table_next(table, values, nulls);
	name = id_add_name(&self->names, read_name(table, &table->id));
	if (name + 1 < table->row)
		ereport(ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
				errmsg("purpose \"%s\" is listed twice", names_text(&self->names, name)),
				errdetail("It is in rows %d and %lld of trips.", name + 1, (long long) table->row),
				errhint("Give each purpose one row. Its places belong in destinations."));
	if (self->weight.name)
		purpose.weight = table_amount(table, &self->weight, MAX_WEIGHT);
	if (purpose.weight > 0)
		purpose.horizon = read_horizon(self);
	RESERVE(table->locator->host, self->rows, self->capacity, (size_t) name + 1);
	self->rows[name] = purpose;
}

/* Number those that count by their names, so that no sum depends on the order of the rows. */
static Purposes
number_purposes(Host *host, const PurposeTable *read)
{
	int32 listed = read->names.count;
	Keyed *order = host_new(host, Keyed, listed);
	Purposes result = {.names = read->names,
					   .numbers = host_new(host, int32, listed),
					   .all = host_new(host, Purpose, listed),
					   .name_of = host_new(host, int32, listed)};

	for (int32 name = 0; name < listed; name++)
	{
		host_tick(host, name);
		order[name] = (Keyed){0, name};
	}
	names_sort(host, &result.names, order, listed);
	for (int32 i = 0; i < listed; i++)
	{
		int32 name = order[i].item;

		host_tick(host, i);
		result.numbers[name] = LEFT_OUT_PURPOSE;
		if (read->rows[name].weight == 0)
			continue;
		result.all[result.count] = read->rows[name];
		result.name_of[result.count] = name;
		result.numbers[name] = result.count++;
	}
	host_free(host, order);
	return result;
}

Purposes
purposes_read(Locator *locator, const char *source, Objective objective, double horizon)
{
	PurposeTable self = {{{start_purposes, read_row}},
						 .objective = objective,
						 .default_horizon = horizon,
						 .names = {locator->host}};
	Purposes result;

	table_read(&self.table, locator, "trips", source);
	result = number_purposes(locator->host, &self);
	host_free(locator->host, self.rows);
	if (result.count == 0)
		table_refuse_empty(&self.table);
	return result;
}

int32
purposes_find(const Purposes *purposes, const Table *table, const Column *column)
{
	int32 name = id_find_name(&purposes->names, read_name(table, column));

	return name < 0 ? UNLISTED_PURPOSE : purposes->numbers[name];
}
