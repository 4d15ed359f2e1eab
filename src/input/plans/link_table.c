/*
 * link_table.c
 *	  A plan's tables of links: candidates, and those that are built.
 *
 * A link has source and target, or else a line.  So that a plan's own rows can
 * come back as they are, a line may have the numbers of its vertices in u and v.
 */
#include "postgres.h"

#include "input/plans/link_table.h"

#include "input/edges/candidates.h"
#include "utils/array.h"
#include "utils/lsyscache.h"

typedef struct LinkTable
{
	Table table;
	const Request *request;
	bool investing;
	bool with_seqs;
	Column ends[2];
	Column cost;
	Column build_cost;
	Column works;
	Column seq;
	bool drawn;
	int64 closed; /* by a negative or infinite cost */
	LinkRows result;
} LinkTable;

/* The column works, if it is an array. */
static Column
find_works(Finder *finder)
{
	Column column = find_column(finder, "works", CONTENT_ANY);

	return column.name && OidIsValid(get_element_type(column.type)) ? column : (Column){0};
}

typedef struct Probe
{
	Sink sink;
	const char *argument;
	bool has_works;
} Probe;

static int
start_probe(Sink *sink, TupleDesc found, double expected)
{
	Probe *self = (Probe *) sink;

	self->has_works = find_works(&(Finder){self->argument, found}).name != NULL;
	return 0;
}

bool
links_have_works(const char *argument, const char *source)
{
	Probe probe = {{start_probe}, argument};

	query_run(argument, source, &probe.sink);
	return probe.has_works;
}

static int
start(Sink *sink, TupleDesc found, double expected)
{
	LinkTable *self = (LinkTable *) sink;
	Finder finder = {self->table.argument, found};

	self->table.id = find_label(&finder);
	self->cost = find_column(&finder, "cost", CONTENT_NUMBER);
	if (self->investing)
		self->build_cost = find_column(&finder, "build_cost", CONTENT_NUMBER);
	if (self->table.locator->edges->with_works && !self->investing)
		self->works = find_works(&finder);
	if (self->with_seqs)
	{
		self->seq = find_column(&finder, "seq", CONTENT_NUMBER);
		require_column(&finder, &self->seq, "seq",
					   "Number its rows, as origins has min_seq or max_seq, or leave those out.");
	}
	self->ends[0] = find_column(&finder, "source", CONTENT_ID);
	self->ends[1] = find_column(&finder, "target", CONTENT_ID);
	if (self->ends[0].name == NULL || self->ends[1].name == NULL)
		self->table.geom = find_geometry(&finder, self->table.locator->postgis, NULL);
	else if (has_geometry(&finder, self->table.locator->postgis))
		ereport(NOTICE,
				errmsg("%s has source and target, so its geometry is not used",
					   self->table.argument),
				errhint("Leave out source and target to use the lines as drawn."));
	self->drawn = self->table.geom.name != NULL;
	if (self->drawn || (self->ends[0].name == NULL && self->ends[1].name == NULL))
	{
		self->ends[0] = find_column(&finder, "u", CONTENT_ID);
		self->ends[1] = find_column(&finder, "v", CONTENT_ID);
		self->ends[0].holds_numbers = self->ends[1].holds_numbers = true;
	}
	if (!self->drawn && (self->works.name == NULL || self->ends[0].name || self->ends[1].name))
		require_ids(&finder, &self->ends[0], &self->ends[1]);
	self->result.own_prices = self->cost.name != NULL;
	return finder.needed;
}

/* Keep and measure the row's line.  Its heights count only if the network has them too. */
static void
read_line(LinkTable *self, LinkRow *row)
{
	Table *table = &self->table;
	Shape *shape = &table->shape;
	LinkRows *result = &self->result;
	const Space *network = &table->locator->edges->drawing.network.metric.space;
	Space space;
	int32 loose;

	if (!table_shape(table, false))
		table_refuse_undrawn(table);
	space = (Space){Min(shape->dim, network->dim), network->spheroid};
	loose = shape_first_break(shape, &space);
	if (loose > 0 && !shape_chain_reversed(shape, &space))
		refuse_loose_part(&table->geom, table_culprit(table), loose, "");
	row->line = (Piece){result->npoints, shape->npoints};
	result->points = array_reserve(shape->host, result->points, &result->points_capacity,
								   result->npoints + shape->npoints, network->dim * sizeof(double));
	for (int32 i = 0; i < shape->npoints; i++)
	{
		double *kept = result->points + result->npoints++ * network->dim;

		host_tick(shape->host, i);
		if (!point_is_sound(shape_point(shape, i), space.dim))
			refuse_point(shape_point(shape, i), space.dim, table_culprit(table));
		for (int axis = 0; axis < network->dim; axis++)
			kept[axis] = axis < space.dim ? shape_point(shape, i)[axis] : NAN;
		row->length += i > 0 ? shape_step(shape, &space, i) : 0;
	}
}

static void
read_works(LinkTable *self, double seq)
{
	const Table *table = &self->table;
	const EdgeWorks *works = &table->locator->edges->works;
	LinkRows *result = &self->result;
	ArrayType *array = DatumGetArrayTypeP(table->values[self->works.index]);
	Column element = {.name = self->works.name, .type = getBaseType(ARR_ELEMTYPE(array))};
	ArrayIterator iterator = array_create_iterator(array, 0, NULL);
	Datum value;
	bool null;

	while (array_iterate(iterator, &value, &null))
	{
		const char *name = null ? "" : column_text(&element, value);
		int32 number = works->count > 0 ? names_find(&works->names, name, strlen(name)) : -1;

		host_poll(table->locator->host);
		if (number < 0)
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("%s has the work \"%s\", which no edge has", table_culprit(table), name),
					errhint("Pass the edges that doap_improve was given, with their build_cost and "
							"their work or id."));
		host_check_count(table->locator->host, result->nworks + 1);
		RESERVE(table->locator->host, result->works, result->works_capacity, result->nworks + 1);
		result->works[result->nworks++] = (BuiltWork){works->work_of[number], seq};
	}
}

static void
read_row(Sink *sink, const Datum *values, const bool *nulls)
{
	LinkTable *self = (LinkTable *) sink;
	Table *table = &self->table;
	const Locator *locator = table->locator;
	LinkRow row = {.joints = {-1, -1}};

	table_next(table, values, nulls);
	if (self->with_seqs)
		row.seq = table_number(table, &self->seq);
	if (table_has(table, &self->works))
	{
		read_works(self, row.seq);
		return;
	}
	if (self->drawn)
		read_line(self, &row);
	else if (self->ends[0].name == NULL)
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("%s has no works, and is no link either", table_culprit(table)),
				errhint("Select the geometry of the links too, or leave them out."));
	for (int end = 0; end < 2; end++)
		if (!self->drawn || table_has(table, &self->ends[end]))
			row.joints[end] = table_join_column(table, &self->ends[end]);
	for (int end = 0; end < 2; end++)
		if (self->drawn && !table_has(table, &self->ends[end]))
			row.joints[end] = table_join_end(table, end, row.joints[!end]);
	if (row.joints[0] < 0 || row.joints[1] < 0)
	{
		table->outside++;
		return;
	}
	if (!self->drawn)
	{
		Vertex u = locator->joints[row.joints[0]].vertex;
		Vertex v = locator->joints[row.joints[1]].vertex;

		if (u == v)
			return;
		row.length = metric_distance(&locator->edges->drawing.network.metric, u, v);
	}
	row.price = self->cost.name ? table_number(table, &self->cost) + 0.0
								: price_of(self->request, row.length);
	if (row.price < 0 || isinf(row.price))
	{
		self->closed++;
		return;
	}
	row.build_cost =
		self->build_cost.name ? table_amount(table, &self->build_cost, MAX_BUILD_COST) : NAN;
	row.id = table_id(table);
	RESERVE(locator->host, self->result.rows, self->result.capacity, self->result.count + 1);
	self->result.rows[self->result.count++] = row;
}

/* Links that tie on all else go by their numbers, so give them those by their lines and ids. */
static void
sort_rows(Host *host, LinkRows *links, int dim)
{
	Keyed *order = host_new(host, Keyed, links->count);
	LinkRow *sorted = host_new(host, LinkRow, links->count);

	for (int32 i = 0; i < (int32) links->count; i++)
	{
		const LinkRow *row = &links->rows[i];

		host_tick(host, i);
		order[i] = (Keyed){isnan(row->build_cost)
							   ? hash_id(row->id)
							   : hash_mix(hash_id(row->id), key_of_double(row->build_cost)),
						   i};
		for (int32 point = 0; point < row->line.count; point++)
		{
			host_tick(host, point);
			order[i].key =
				hash_point(order[i].key, links->points + (row->line.first + point) * dim, 2);
		}
	}
	sort_keyed(host, order, links->count);
	for (int32 i = 0; i < (int32) links->count; i++)
	{
		host_tick(host, i);
		sorted[i] = links->rows[order[i].item];
	}
	host_free(host, order);
	host_free(host, links->rows);
	links->rows = sorted;
}

static LinkRows
read_all(LinkTable *self, Locator *locator, const char *argument, const char *source)
{
	table_read(&self->table, locator, argument, source);
	candidates_tell_skipped(self->closed, "with a negative or infinite cost");
	sort_rows(locator->host, &self->result, locator->edges->drawing.network.metric.space.dim);
	return self->result;
}

LinkRows
candidates_table_read(Locator *locator, const char *source, const Request *request, bool investing)
{
	LinkTable self = {{{start, read_row}}, request, .investing = investing};

	return read_all(&self, locator, "candidates", source);
}

LinkRows
built_table_read(Locator *locator, const char *source, const Request *request, bool with_seqs)
{
	LinkTable self = {{{start, read_row}}, request, .with_seqs = with_seqs};

	return read_all(&self, locator, "built", source);
}
