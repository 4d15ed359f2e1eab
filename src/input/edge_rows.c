/*
 * edge_rows.c
 *	  Reads and checks the rows of an edge table, one by one.
 */
#include "postgres.h"

#include "input/edge_rows.h"

#include "solver/util.h"

/* Labels up to this much above the least integer are row numbers. */
#define NUMBERED_ROWS (INT64CONST(1) << 48)

/* The row at hand. */
typedef struct Current
{
	EdgeRows *table;
	const Datum *values;
	const bool *nulls;
	Row row;
} Current;

void
row_reader_init(RowReader *reader, Host *host, Postgis *postgis, const EdgeColumns *columns)
{
	postgis_find(postgis);
	*reader = (RowReader){postgis, *columns, {.host = host}};
	reader->columns.geom.is_geography = columns->geom.type == postgis->geography;
}

void
edge_rows_init(EdgeRows *table, Host *host, const EdgeColumns *columns, bool keep_shapes)
{
	Oid label = columns->id.type;

	*table = (EdgeRows){.rows = rows_create(host, columns->source.name != NULL, keep_shapes),
						.columns = columns,
						.has_costs = columns->cost.name || columns->reverse_cost.name,
						.has_own_cost = columns->cost.name != NULL,
						.text_labels = label != INT2OID && label != INT4OID && label != INT8OID};
}

static bool
is_numbered(int64 label)
{
	return label < PG_INT64_MIN + NUMBERED_ROWS;
}

static const char *
label_name(const EdgeRows *table, int64 label)
{
	if (is_numbered(label))
		return psprintf("row %lld", (long long) (label - PG_INT64_MIN));
	if (table->text_labels)
		return psprintf("edge %s", table->labels + label);
	return psprintf("edge %lld", (long long) label);
}

const char *
edge_rows_name(const EdgeRows *table, const Row *row)
{
	if (!table->rows.has_ids || !is_numbered(row->label))
		return label_name(table, row->label);
	return psprintf("%s (from %lld to %lld)", label_name(table, row->label),
					(long long) row->source, (long long) row->target);
}

const char *
edge_rows_if_drawn(const EdgeRows *table)
{
	if (table->columns->geom.name == NULL)
		return "(x1, y1, x2, y2) IS NOT NULL";
	return psprintf("NOT ST_IsEmpty(%s)", column_as_geometry(&table->columns->geom));
}

static const char *
culprit(const Current *current)
{
	return edge_rows_name(current->table, &current->row);
}

static inline int64
read_label(const Current *current, const Column *column)
{
	EdgeRows *table = current->table;
	int64 label = PG_INT64_MIN;
	const char *name;
	size_t size;

	if (column->name == NULL || current->nulls[column->index])
		return PG_INT64_MIN + table->seen;
	if (!table->text_labels)
	{
		column_id(column, current->values[column->index], &label);
		return is_numbered(label) ? PG_INT64_MIN + table->seen : label;
	}
	name = column_text(column, current->values[column->index]);
	size = strlen(name) + 1;
	label = (int64) table->labels_size;
	table->labels_size += size;
	RESERVE(table->rows.host, table->labels, table->labels_capacity, table->labels_size);
	memcpy(table->labels + label, name, size);
	return label;
}

static inline int64
read_id(const Current *current, const Column *column)
{
	Datum value = current->values[column->index];
	int64 id;

	if (current->nulls[column->index] || !column_id(column, value, &id))
		refuse_value(
			column, value, current->nulls[column->index], CONTENT_ID,
			label_name(current->table, current->row.label),
			current->table->columns->in_aggregate
				? "Every row needs whole numbers as source and target."
				: "If you leave out source and target, lines are joined where they share a point.");
	return id;
}

static inline double
read_number(const Current *current, const Column *column)
{
	Datum value = current->values[column->index];
	double number;

	if (current->nulls[column->index] || !column_number(column, value, &number))
		refuse_value(
			column, value, current->nulls[column->index], CONTENT_NUMBER, culprit(current),
			"Correct it or leave the row out. Numbers in text take a decimal point and no unit.");
	return number;
}

/* The lesser of the costs that are not negative; infinity if there is none. */
static inline double
read_cost(const Current *current, const EdgeColumns *columns)
{
	double cost = columns->cost.name ? read_number(current, &columns->cost) : -1;
	double reverse = -1;

	if (columns->reverse_cost.name && !current->nulls[columns->reverse_cost.index])
		reverse = read_number(current, &columns->reverse_cost);
	return lesser(cost >= 0 ? cost + 0.0 : INFINITY, reverse >= 0 ? reverse + 0.0 : INFINITY);
}

/* Read x1, y1, x2, y2 as a line of two points. */
static bool
read_ends(const Current *current, const Column *ends, Shape *shape)
{
	RESERVE(shape->host, shape->buffer, shape->buffer_capacity, 4);
	RESERVE(shape->host, shape->part_ends, shape->parts_capacity, 1);
	for (int i = 0; i < 4; i++)
	{
		if (current->nulls[ends[i].index])
			return false;
		shape->buffer[i] = read_number(current, &ends[i]);
	}
	shape->coords = shape->buffer;
	shape->stride = shape->dim = shape->npoints = shape->part_ends[0] = 2;
	shape->nparts = 1;
	return true;
}

/* Fill the reader's shape.  False if the row has no geometry. */
static inline bool
read_shape(const Current *current, RowReader *reader)
{
	const Column *geom = &reader->columns.geom;

	if (geom->name == NULL)
		return reader->columns.ends[0].name &&
			   read_ends(current, reader->columns.ends, &reader->shape);
	if (current->nulls[geom->index])
		return false;
	if (!postgis_read(reader->postgis, current->values[geom->index], geom->type, &reader->shape))
		postgis_refuse(&reader->shape, geom, culprit(current));
	return reader->shape.npoints > 0;
}

/* All geometries must lie in the space of the first. */
static void
settle_space(const Current *current, RowReader *reader)
{
	EdgeRows *table = current->table;
	const Shape *shape = &reader->shape;
	const Column *geom = &reader->columns.geom;
	Space space;

	if (table->rows.space.dim != 0 && shape->srid != table->srid)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s has SRID %d, but %s has SRID %d", culprit(current), shape->srid,
					   edge_rows_name(table, &table->first_placed), table->srid),
				errhint("Bring them together with ST_Transform, or with ST_SetSRID where one is "
						"only mislabelled."));
	if (table->rows.space.dim != 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s is %d-D, but %s is %d-D", culprit(current), shape->dim,
					   edge_rows_name(table, &table->first_placed), table->rows.space.dim),
				errhint("Select ST_Force2D(%s)%s, or ST_Force3D.", column_as_geometry(geom),
						column_cast_back(geom)));
	space = postgis_space(reader->postgis, geom, shape);
	if (space.spheroid)
	{
		table->spheroid = *space.spheroid;
		space.spheroid = &table->spheroid;
	}
	rows_set_space(&table->rows, space);
	table->srid = shape->srid;
	table->first_placed = current->row;
}

static void
refuse_loose_part(const Current *current, int32 loose)
{
	const Column *geom = &current->table->columns->geom;

	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("part %d of %s does not start where part %d ends", loose + 1, culprit(current),
				   loose),
			errhint("Join the parts with ST_LineMerge(%s)%s. Without source and target, "
					"doap_network takes each part as an edge.",
					column_as_geometry(geom), column_cast_back(geom)));
}

static inline void
add_shape(const Current *current, RowReader *reader)
{
	EdgeRows *table = current->table;
	Shape *shape = &reader->shape;
	int32 loose;

	if (shape->dim != table->rows.space.dim || shape->srid != table->srid)
		settle_space(current, reader);
	for (int32 i = 0; i < shape->npoints; i++)
	{
		host_tick(table->rows.host, i);
		if (!point_is_sound(shape_point(shape, i), shape->dim))
			refuse_point(shape_point(shape, i), shape->dim, culprit(current));
	}
	loose = shape->nparts > 1 ? shape_first_break(shape, &table->rows.space) : 0;
	if (loose == 0 || shape_chain_reversed(shape, &table->rows.space))
		rows_add_line(&table->rows, current->row, shape);
	else if (table->rows.has_ids)
		refuse_loose_part(current, loose);
	else
		rows_add_parts(&table->rows, current->row, shape);
}

void
edge_rows_read(RowReader *reader, EdgeRows *table, const Datum *values, const bool *nulls)
{
	const EdgeColumns *columns = &reader->columns;
	Current current = {table, values, nulls, {.length = NAN}};
	int32 before = table->rows.count;
	bool placed;

	table->seen++;
	current.row.label = read_label(&current, &columns->id);
	if (table->rows.has_ids)
	{
		current.row.source = read_id(&current, &columns->source);
		current.row.target = read_id(&current, &columns->target);
	}
	placed = read_shape(&current, reader);
	if (!placed && !table->rows.has_ids)
	{
		table->skipped++;
		return;
	}
	current.row.cost = read_cost(&current, columns);
	if (table->has_own_cost && isinf(current.row.cost))
		return;

	if (placed)
		add_shape(&current, reader);
	else if (table->has_own_cost || !(columns->geom.name || columns->ends[0].name))
		rows_append(&table->rows, current.row, NULL, NULL, (Piece){0, 0});
	else
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("%s has neither a geometry nor a cost", culprit(&current)),
				errhint("Give it a cost, or leave it out with WHERE %s.",
						edge_rows_if_drawn(table)));

	for (Row *row = table->rows.rows + before; row < table->rows.rows + table->rows.count; row++)
	{
		if (row->length > MAX_MAGNITUDE)
			refuse_overflow(culprit(&current));
		if (!table->has_own_cost)
			row->cost = lesser(row->length, row->cost);
		table->total_cost += isinf(row->cost) ? 0 : row->cost;
	}
	if (table->total_cost > MAX_TOTAL_COST)
		refuse_overflow(culprit(&current));
}
