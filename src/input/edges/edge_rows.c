/*
 * edge_rows.c
 *	  Reads and checks the rows of an edge table, one by one.
 */
#include "postgres.h"

#include "input/edges/edge_rows.h"

#include "base/util.h"
#include "input/edges/work_rows.h"
#include "utils/builtins.h"

/* Degrees by which a geometry, once transformed, may differ from a geography of the same shape. */
#define TWIN_ERROR 1e-7

typedef enum Drawn
{
	NOT_DRAWN,
	AS_POINT, /* a pump, a valve or a switch */
	AS_LINES
} Drawn;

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
	*reader = (RowReader){postgis, *columns, {.host = host}, {.host = host}};
	reader->columns.geom.is_geography = columns->geom.type == postgis->geography;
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
	int64 label;
	const char *name;
	size_t size;

	if (column->name == NULL || current->nulls[column->index])
		return PG_INT64_MIN + table->seen;
	if (!table->text_labels)
	{
		label = column->type == INT8OID ? DatumGetInt64(current->values[column->index])
										: id_read(column, current->values[column->index]).number;
		return label_is_row_number(label) ? PG_INT64_MIN + table->seen : label;
	}
	name = column_text(column, current->values[column->index]);
	size = strlen(name) + 1;
	label = (int64) table->labels_size;
	table->labels_size += size;
	RESERVE(table->rows.host, table->labels, table->labels_capacity, table->labels_size);
	memcpy(table->labels + label, name, size);
	return label;
}

static inline Id
read_id(const Current *current, const Column *column)
{
	Datum value = current->values[column->index];
	bool null = current->nulls[column->index];
	Id id = null					  ? (Id){ID_BAD}
			: column->type == INT8OID ? (Id){ID_PLAIN, DatumGetInt64(value)}
									  : id_read(column, value);

	if (id.form == ID_BAD)
		refuse_id(column, value, null, edge_rows_label(current->table, current->row.label));
	return id;
}

static void
name_ends(Names *names, Row *rows, int32 count)
{
	for (Row *row = rows; row < rows + count; row++)
	{
		host_tick(names->host, row - rows);
		row->source = id_add_name(names, (Id){ID_PLAIN, row->source});
		row->target = id_add_name(names, (Id){ID_PLAIN, row->target});
	}
}

static inline void
read_ids(Current *current, const EdgeColumns *columns)
{
	EdgeRows *table = current->table;
	Id source = read_id(current, &columns->source);
	Id target = read_id(current, &columns->target);

	if (table->names.count == 0)
	{
		current->row.source = source.number;
		current->row.target = target.number;
		if (source.form == ID_PLAIN && target.form == ID_PLAIN)
			return;
		name_ends(&table->names, table->rows.rows, table->rows.count);
		name_ends(&table->names, table->absent.rows, table->absent.count);
		name_ends(&table->names, &table->first_placed, table->rows.space.dim > 0);
	}
	table->named |= source.form == ID_NAME || target.form == ID_NAME;
	current->row.source = id_add_name(&table->names, source);
	current->row.target = id_add_name(&table->names, target);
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

/*
 * Set the row's two costs.  A negative one becomes infinite, and without
 * direction the lesser counts both ways.  Returns whether one was negative.
 */
static inline bool
read_costs(Current *current, const EdgeColumns *columns)
{
	Row *row = &current->row;
	double cost = columns->cost.name ? read_number(current, &columns->cost) : INFINITY;
	double reverse = INFINITY;

	if (columns->reverse_cost.name && !current->nulls[columns->reverse_cost.index])
		reverse = read_number(current, &columns->reverse_cost);
	row->cost = cost >= 0 ? cost + 0.0 : INFINITY;
	row->reverse_cost = reverse >= 0 ? reverse + 0.0 : INFINITY;
	if (!current->table->directed)
		row->cost = row->reverse_cost = lesser(row->cost, row->reverse_cost);
	return cost < 0 || reverse < 0;
}

static void
read_through_only(Current *current, const Column *column)
{
	Datum value = current->values[column->index];

	if (!current->nulls[column->index] && !column_flag(column, value, &current->row.through_only))
		refuse_value(column, value, false, CONTENT_FLAG, culprit(current),
					 "Select a condition that is true for tunnels and bridges.");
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

static bool
same_on_earth(const Shape *a, const Shape *b)
{
	if (a->npoints != b->npoints)
		return false;
	for (int32 i = 0; i < a->npoints; i++)
	{
		host_tick(a->host, i);
		if (fabs(remainder(shape_point(a, i)[0] - shape_point(b, i)[0], 360)) > TWIN_ERROR ||
			fabs(shape_point(a, i)[1] - shape_point(b, i)[1]) > TWIN_ERROR)
			return false;
	}
	return true;
}

/*
 * The geography, which has been read unless it is NULL, must be a cast of the geometry
 * beside it.
 */
static void
check_twin(const Current *current, RowReader *reader)
{
	const EdgeColumns *columns = &reader->columns;
	Postgis *postgis = reader->postgis;
	Datum value = current->values[columns->twin.index];
	bool same = current->nulls[columns->twin.index] == current->nulls[columns->geom.index];

	if (same && !current->nulls[columns->twin.index])
	{
		int32 srid = reader->shape.srid != 0 ? reader->shape.srid : DEFAULT_GEOGRAPHY_SRID;

		same = postgis_read(postgis, value, postgis->geometry, &reader->twin) <= SHAPE_POINT;
		if (same && reader->twin.srid != 0 && reader->twin.srid != srid)
		{
			ErrorData *failure = NULL;

			value = postgis_transform(postgis, value, postgis->geometry, srid, &failure);
			same = !failure &&
				   postgis_read(postgis, value, postgis->geometry, &reader->twin) <= SHAPE_POINT;
		}
		same = same && same_on_earth(&reader->shape, &reader->twin);
	}
	if (!same)
		refuse_several_geometries(
			"edges",
			psprintf("Its geometry and its geography are not one shape at %s.", culprit(current)));
}

/* Fill the reader's shape, unless the row has none. */
static inline Drawn
read_shape(const Current *current, RowReader *reader)
{
	const Column *geom = &reader->columns.geom;
	ShapeStatus status = SHAPE_OK;

	if (geom->name == NULL)
		return reader->columns.ends[0].name &&
					   read_ends(current, reader->columns.ends, &reader->shape)
				   ? AS_LINES
				   : NOT_DRAWN;
	if (!current->nulls[geom->index])
		status =
			postgis_read(reader->postgis, current->values[geom->index], geom->type, &reader->shape);
	if (status != SHAPE_OK && !(status == SHAPE_POINT && current->table->rows.has_ids))
		postgis_refuse(&reader->shape, geom, culprit(current));
	if (reader->columns.twin.name)
		check_twin(current, reader);
	if (current->nulls[geom->index] || reader->shape.npoints == 0)
		return NOT_DRAWN;
	return status == SHAPE_POINT ? AS_POINT : AS_LINES;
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
				table->srid == 0 || shape->srid == 0
					? errhint("If all are in one reference system, select ST_SetSRID(%s, %d).",
							  quote_identifier(geom->name), Max(table->srid, shape->srid))
					: errhint("Select ST_Transform(%s, %d)%s, or use ST_SetSRID if one is only "
							  "mislabelled.",
							  column_as_geometry(geom), table->srid, column_cast_back(geom)));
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
	table->postgis = reader->postgis;
	table->doubts_units = postgis_doubts_units(reader->postgis, geom, shape);
	table->srid = shape->srid;
	table->first_placed = current->row;
}

static inline void
add_shape(const Current *current, RowReader *reader, Drawn drawn)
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
	if (table->doubts_units)
		footprint_add(&table->footprint, shape->coords, shape->stride, shape->npoints);
	for (int32 part = 0; shape->dim == 3 && part < shape->nparts; part++)
		heights_add(&table->heights, shape->host, &table->rows.space,
					shape_point(shape, shape_part_start(shape, part)), shape->stride,
					shape->part_ends[part] - shape_part_start(shape, part), current->row.label);

	loose =
		table->rows.has_ids && shape->nparts > 1 ? shape_first_break(shape, &table->rows.space) : 0;
	if (loose > 0 && !shape_chain_reversed(shape, &table->rows.space))
		refuse_loose_part(&reader->columns.geom, culprit(current), loose,
						  " Without source and target, doap_network takes each part as an edge.");
	if (drawn == AS_POINT)
		rows_append(&table->rows, current->row, shape->coords, shape->coords, (Piece){0});
	else if (shape->nparts == 1 || table->rows.has_ids)
		rows_add_line(&table->rows, current->row, shape);
	else
		rows_add_parts(&table->rows, current->row, shape);
}

void
edge_rows_read(RowReader *reader, EdgeRows *table, const Datum *values, const bool *nulls)
{
	const EdgeColumns *columns = &reader->columns;
	Current current = {table, values, nulls, {.length = NAN}};
	int32 before = table->rows.count;
	bool by_length = table->directed ? !table->has_costs : !table->has_own_cost;
	Drawn drawn;
	bool negative;

	table->seen++;
	current.row.label = read_label(&current, &columns->id);
	if (table->rows.has_ids)
		read_ids(&current, columns);
	drawn = read_shape(&current, reader);
	if (drawn == NOT_DRAWN && !table->rows.has_ids)
	{
		table->skipped++;
		return;
	}
	if (columns->through_only.name)
		read_through_only(&current, &columns->through_only);
	negative = read_costs(&current, columns);
	if (columns->works.build_cost.name)
		table->total_cost += work_rows_read(table, &current.row, values, nulls);
	if (!by_length && isinf(current.row.cost) && isinf(current.row.reverse_cost) &&
		current.row.work_row == 0)
	{
		current.row.cost = negative ? -1 : INFINITY;
		rows_append(&table->absent, current.row, NULL, NULL, (Piece){0});
		return;
	}

	if (drawn != NOT_DRAWN)
		add_shape(&current, reader, drawn);
	else if (!by_length || !(columns->geom.name || columns->ends[0].name))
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
		if (by_length)
			row->cost = row->reverse_cost = drawn == AS_POINT ? 0 : lesser(row->length, row->cost);
		table->total_cost += greater(isinf(row->cost) ? 0 : row->cost,
									 isinf(row->reverse_cost) ? 0 : row->reverse_cost);
	}
	if (current.row.work_row > 0)
		work_rows_measure(table, table->rows.rows + before, table->rows.count - before,
						  drawn == AS_POINT);
	if (table->total_cost > MAX_TOTAL_COST)
		refuse_overflow(culprit(&current));
}
