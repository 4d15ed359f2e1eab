/*
 * work_rows.c
 *	  The columns of an edge table that say what could be done to its edges.
 */
#include "postgres.h"

#include "input/edges/work_rows.h"

#include "utils/builtins.h"
#include "utils/float.h"

/* The row at hand. */
typedef struct Cells
{
	const EdgeRows *table;
	const Row *row;
	const Datum *values;
	const bool *nulls;
} Cells;

/* A cell as text, or NULL if it is NULL or blank, as it often is in a file. */
static const char *
read_text(const Cells *cells, const Column *column)
{
	const char *text;

	if (column->name == NULL || cells->nulls[column->index])
		return NULL;
	text = column_text(column, cells->values[column->index]);
	return text[strspn(text, " ")] ? text : NULL;
}

static double
read_number(const Cells *cells, const Column *column, double otherwise)
{
	double number;

	if (column->name == NULL || cells->nulls[column->index])
		return otherwise;
	if (column_number(column, cells->values[column->index], &number))
		return number + 0.0;
	if (read_text(cells, column))
		refuse_value(
			column, cells->values[column->index], false, CONTENT_NUMBER,
			edge_rows_name(cells->table, cells->row),
			"Correct it, or make it NULL. Numbers in text take a decimal point and no unit.");
	return otherwise;
}

/* Keep the first two rows that share a name by what may be an accident, and count the others. */
static void
note_namesake(WorkRows *rows, int32 name, NamedRow row)
{
	NamedRow first = rows->firsts[name];
	bool is_nan = pg_strcasecmp(names_text(&rows->works, name), "NaN") == 0;

	if ((row.by_id || first.by_id || is_nan) && rows->namesakes.count++ == 0)
		rows->namesakes = (Namesakes){1, name, {first, row}};
}

static int32
read_name(const Cells *cells, WorkRows *rows)
{
	const EdgeColumns *columns = cells->table->columns;
	const char *text = read_text(cells, &columns->works.work);
	NamedRow row = {cells->row->label, (int32) rows->count + 1, .by_id = text == NULL};
	int32 known = rows->works.count;
	int32 name;

	if (row.by_id)
		text = read_text(cells, &columns->id);
	if (text == NULL)
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("%s has a build_cost, but neither a work nor an id",
					   edge_rows_name(cells->table, cells->row)),
				errhint("Give each edge that can be improved an id, or give those that go together "
						"one name in a column work."));
	name = names_add(&rows->works, text, strlen(text));
	if (name < known)
		note_namesake(rows, name, row);
	else
	{
		RESERVE(cells->table->rows.host, rows->firsts, rows->firsts_capacity, (size_t) name + 1);
		rows->firsts[name] = row;
	}
	return name;
}

/* Two rows may have one id, so they go by their ends too. */
static const char *
namesake_name(const EdgeRows *table, const NamedRow *named)
{
	const char *label = edge_rows_label(table, named->label);

	for (int32 i = 0; table->rows.has_ids && i < table->rows.count; i++)
	{
		const Row *row = &table->rows.rows[i];

		host_tick(table->rows.host, i);
		if (row->work_row == named->work_row)
			return psprintf("%s (from %s to %s)", label, edge_rows_end(table, row->source),
							edge_rows_end(table, row->target));
	}
	return label;
}

void
work_rows_warn(const EdgeRows *table)
{
	const Namesakes *namesakes = &table->works.namesakes;

	if (namesakes->count == 0)
		return;
	ereport(WARNING, errcode(ERRCODE_WARNING),
			errmsg("%s and %s are improved together, as the work \"%s\"",
				   namesake_name(table, &namesakes->rows[0]),
				   namesake_name(table, &namesakes->rows[1]),
				   names_text(&table->works.works, namesakes->name)),
			errdetail_plural("An edge with no work goes by its id, and NaN is a name like any "
							 "other. In all, %lld edge joins another's work so.",
							 "An edge with no work goes by its id, and NaN is a name like any "
							 "other. In all, %lld edges join another's work so.",
							 namesakes->count, (long long) namesakes->count),
			errhint("If that is meant, give them that name in the column work. Otherwise give "
					"each a work of its own."));
}

double
work_rows_read(EdgeRows *table, Row *row, const Datum *values, const bool *nulls)
{
	const WorkColumns *columns = &table->columns->works;
	WorkRows *rows = &table->works;
	Cells cells = {table, row, values, nulls};
	WorkRow work = {.build_cost = read_number(&cells, &columns->build_cost, 0)};
	const char *kind;
	double most = 0;

	if (work.build_cost == 0)
		return 0;
	if (work.build_cost < 0 || work.build_cost > MAX_BUILD_COST)
		ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
				errmsg("%s has the %s %s, which is out of range", edge_rows_name(table, row),
					   columns->build_cost.name, float8out_internal(work.build_cost)),
				errhint("Make it NULL or 0 where there is nothing to do, and otherwise at most %g.",
						MAX_BUILD_COST));
	work.work = read_name(&cells, rows);
	kind = read_text(&cells, &columns->kind);
	work.kind = kind ? names_add(&rows->kinds, kind, strlen(kind)) : NO_KIND;
	work.new_costs[0] = work.new_costs[1] = read_number(&cells, &columns->new_cost, NAN);
	if (table->directed)
		work.new_costs[1] = read_number(&cells, &columns->new_reverse_cost, work.new_costs[0]);
	for (int back = 0; back < 2; back++)
	{
		if (work.new_costs[back] < 0)
			work.new_costs[back] = INFINITY;
		row->may_open[back] = !isinf(work.new_costs[back]);
		if (isfinite(work.new_costs[back]))
			most = greater(most, work.new_costs[back]);
	}

	host_check_count(table->rows.host, rows->count + 1);
	RESERVE(table->rows.host, rows->rows, rows->capacity, rows->count + 1);
	rows->rows[rows->count++] = work;
	row->work_row = (int32) rows->count;
	return most;
}

void
work_rows_measure(EdgeRows *table, const Row *parts, int32 count, bool is_point)
{
	WorkRow *work = &table->works.rows[parts->work_row - 1];

	for (int32 i = 0; i < count; i++)
		work->length += parts[i].length;

	/* A point, such as a kerb, has no length. */
	if (is_point)
		work->length = 0;
	if (isnan(work->length) && (isnan(work->new_costs[0]) || isnan(work->new_costs[1])))
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("%s has a build_cost, but neither a geometry nor a new_cost",
					   edge_rows_name(table, parts)),
				errhint("Give it the cost that it would have once improved, as new_cost."));
}

/* What one part of a row would cost, from its source or back.  The parts share that by length. */
static double
new_cost_of(const WorkRow *work, const Row *part, bool back)
{
	double cost = work->new_costs[back != part->is_turned];

	if (isnan(cost))
		return isnan(part->length) ? 0 : part->length;
	return isinf(cost) || !(part->length < work->length) ? cost
														 : cost * (part->length / work->length);
}

static void
number_works(Host *host, EdgeWorks *works)
{
	Keyed *order = host_new(host, Keyed, works->count);

	for (int32 name = 0; name < works->count; name++)
		order[name].item = name;
	names_sort(host, &works->names, order, works->count);
	works->name_of = host_new(host, int32, works->count);
	works->work_of = host_new(host, int32, works->count);
	for (int32 work = 0; work < works->count; work++)
	{
		host_tick(host, work);
		works->name_of[work] = order[work].item;
		works->work_of[order[work].item] = work;
	}
	host_free(host, order);
}

/* A key that depends on where an edge lies, and not on its row. */
static uint64
hash_edge(const Topology *topology, int32 edge)
{
	const Metric *metric = &topology->network->metric;
	const Rows *rows = topology->rows;
	Piece piece = rows->pieces[topology_row(topology, edge)];
	uint64 hash = hash_mix(metric_id(metric, topology->network->edges[edge].source),
						   metric_id(metric, topology->network->edges[edge].target));

	for (int32 i = 0; i < piece.count; i++)
	{
		host_tick(topology->host, i);
		hash =
			hash_point(hash, rows->points + (piece.first + i) * rows->space.dim, rows->space.dim);
	}
	return hash;
}

/* Add up each work's build costs from the least, so that the order of the rows cannot show. */
static void
add_up_prices(Host *host, const WorkRows *rows, const bool *is_kept, EdgeWorks *works)
{
	Keyed *order = host_new(host, Keyed, rows->count);

	for (int32 i = 0; i < (int32) rows->count; i++)
	{
		host_tick(host, i);
		order[i] = (Keyed){key_of_double(is_kept[i] ? rows->rows[i].build_cost : 0), i};
	}
	sort_keyed(host, order, rows->count);
	works->prices = host_zeroed(host, double, works->count);
	for (size_t i = 0; i < rows->count; i++)
	{
		host_tick(host, (int64) i);
		works->prices[works->work_of[rows->rows[order[i].item].work]] +=
			double_of_key(order[i].key);
	}
	host_free(host, order);
}

static inline const Row *
row_of_edge(const Topology *topology, int32 edge)
{
	return &topology->rows->rows[topology_row(topology, edge)];
}

EdgeWorks
edge_works_create(const EdgeRows *table, const Topology *topology)
{
	Host *host = topology->host;
	const WorkRows *rows = &table->works;
	EdgeWorks works = {.count = rows->works.count, .names = rows->works, .kind_names = rows->kinds};
	Keyed *order = host_new(host, Keyed, topology->network->nedges);
	bool *is_kept = host_zeroed(host, bool, rows->count);

	number_works(host, &works);
	for (int32 e = 0; e < topology->network->nedges; e++)
	{
		host_tick(host, e);
		if (row_of_edge(topology, e)->work_row > 0)
			order[works.nupgrades++] = (Keyed){hash_edge(topology, e), e};
	}
	sort_keyed(host, order, works.nupgrades);
	for (int32 i = 0; i < works.nupgrades; i++)
	{
		host_tick(host, i);
		order[i].key =
			works.work_of[rows->rows[row_of_edge(topology, order[i].item)->work_row - 1].work];
	}
	sort_keyed(host, order, works.nupgrades);

	works.upgrades = host_new(host, Upgrade, works.nupgrades);
	works.kinds = host_new(host, int32, works.nupgrades);
	works.first_upgrade = host_zeroed(host, int32, (size_t) works.count + 1);
	for (int32 i = 0; i < works.nupgrades; i++)
	{
		const Row *part = row_of_edge(topology, order[i].item);
		const WorkRow *work = &rows->rows[part->work_row - 1];

		host_tick(host, i);
		works.upgrades[i] =
			(Upgrade){order[i].item, (int32) order[i].key, new_cost_of(work, part, false),
					  new_cost_of(work, part, true)};
		works.kinds[i] = work->kind;
		works.first_upgrade[order[i].key + 1]++;
		is_kept[part->work_row - 1] = true;
	}
	for (int32 work = 0; work < works.count; work++)
		works.first_upgrade[work + 1] += works.first_upgrade[work];
	add_up_prices(host, rows, is_kept, &works);
	host_free(host, order);
	host_free(host, is_kept);
	return works;
}
