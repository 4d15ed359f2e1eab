/*
 * rows.c
 *	  The rows of an edge table, checked one by one and kept as plain arrays.
 */
#include "postgres.h"

#include "input/rows.h"

#include "solver/util.h"

/* Labels up to this much above the least integer are row numbers. */
#define NUMBERED_ROWS (INT64CONST(1) << 48)

/* The row at hand. */
typedef struct Current
{
	Rows *rows;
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
rows_init(Rows *rows, Host *host, const EdgeColumns *columns, bool keep_shapes)
{
	Oid label = columns->id.type;

	*rows = (Rows){.host = host,
				   .columns = columns,
				   .has_ids = columns->source.name != NULL,
				   .has_costs = columns->cost.name || columns->reverse_cost.name,
				   .has_own_cost = columns->cost.name != NULL,
				   .keeps_shapes = keep_shapes || columns->source.name == NULL,
				   .text_labels = label != INT2OID && label != INT4OID && label != INT8OID};
}

void
rows_free(Rows *rows)
{
	host_free(rows->host, rows->rows);
	host_free(rows->host, rows->ends);
	host_free(rows->host, rows->pieces);
	host_free(rows->host, rows->steps);
	rows_detach(rows);
}

void
rows_detach(Rows *rows)
{
	rows->rows = NULL;
	rows->ends = rows->steps = NULL;
	rows->pieces = NULL;
	rows->count = 0;
	rows->capacity = 0;
}

static bool
is_numbered(Label label)
{
	return label < PG_INT64_MIN + NUMBERED_ROWS;
}

static const char *
label_name(const Rows *rows, Label label)
{
	if (is_numbered(label))
		return psprintf("row %lld", (long long) (label - PG_INT64_MIN));
	if (rows->text_labels)
		return psprintf("edge %s", rows->names + label);
	return psprintf("edge %lld", (long long) label);
}

const char *
rows_name(const Rows *rows, const Row *row)
{
	if (!rows->has_ids || !is_numbered(row->label))
		return label_name(rows, row->label);
	return psprintf("%s (from %lld to %lld)", label_name(rows, row->label), (long long) row->source,
					(long long) row->target);
}

const char *
rows_if_drawn(const Rows *rows)
{
	if (rows->columns->geom.name == NULL)
		return "(x1, y1, x2, y2) IS NOT NULL";
	return psprintf("NOT ST_IsEmpty(%s)", column_as_geometry(&rows->columns->geom));
}

static const char *
culprit(const Current *current)
{
	return rows_name(current->rows, &current->row);
}

static inline Label
read_label(const Current *current, const Column *column)
{
	Rows *rows = current->rows;
	Label label = PG_INT64_MIN;
	const char *name;
	size_t size;

	if (column->name == NULL || current->nulls[column->index])
		return PG_INT64_MIN + rows->seen;
	if (!rows->text_labels)
	{
		column_id(column, current->values[column->index], &label);
		return is_numbered(label) ? PG_INT64_MIN + rows->seen : label;
	}
	name = column_text(column, current->values[column->index]);
	size = strlen(name) + 1;
	label = (Label) rows->names_size;
	rows->names_size += size;
	RESERVE(rows->host, rows->names, rows->names_capacity, rows->names_size);
	memcpy(rows->names + label, name, size);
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
			label_name(current->rows, current->row.label),
			current->rows->columns->in_aggregate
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
	Rows *rows = current->rows;
	const Shape *shape = &reader->shape;
	const Column *geom = &reader->columns.geom;

	if (rows->space.dim != 0 && shape->srid != rows->srid)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s has SRID %d, but %s has SRID %d", culprit(current), shape->srid,
					   rows_name(rows, &rows->first_placed), rows->srid),
				errhint("Bring them together with ST_Transform, or with ST_SetSRID where one is "
						"only mislabelled."));
	if (rows->space.dim != 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s is %d-D, but %s is %d-D", culprit(current), shape->dim,
					   rows_name(rows, &rows->first_placed), rows->space.dim),
				errhint("Select ST_Force2D(%s)%s, or ST_Force3D.", column_as_geometry(geom),
						column_cast_back(geom)));
	rows->space = postgis_space(reader->postgis, geom, shape);
	if (rows->space.spheroid)
	{
		rows->spheroid = *rows->space.spheroid;
		rows->space.spheroid = &rows->spheroid;
	}
	rows->srid = shape->srid;
	rows->first_placed = current->row;
	rows->ends = host_alloc(rows->host, rows->capacity, 2 * sizeof(double) * shape->dim);
}

void
rows_check_size(size_t count)
{
	if (count > MAX_ROWS)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("network has more than %d edges or points", MAX_ROWS),
				errhint("Solve it in parts."));
}

void
rows_reserve(Rows *rows, size_t capacity)
{
	rows->capacity = Min(MAX_ROWS, Max(8, capacity));
	rows->rows = host_resize(rows->host, rows->rows, rows->capacity, sizeof(Row));
	rows->ends =
		host_resize(rows->host, rows->ends, rows->capacity, 2 * sizeof(double) * rows->space.dim);
	if (rows->keeps_shapes)
		rows->pieces = host_resize(rows->host, rows->pieces, rows->capacity, sizeof(Piece));
}

void
rows_append(Rows *rows, Row row, const double *first, const double *last, Piece piece)
{
	int dim = rows->space.dim;

	if ((size_t) rows->count == rows->capacity)
	{
		rows_check_size(rows->capacity + 1);
		rows_reserve(rows, rows->capacity + rows->capacity / 2);
	}
	for (int axis = 0; first && axis < dim; axis++)
	{
		rows->ends[2 * (size_t) rows->count * dim + axis] = first[axis];
		rows->ends[(2 * (size_t) rows->count + 1) * dim + axis] = last[axis];
	}
	if (rows->keeps_shapes)
		rows->pieces[rows->count] = piece;
	rows->rows[rows->count++] = row;
}

/* Would the points from first to last sort earlier the other way round? */
static inline bool
runs_backward(const Shape *shape, int32 first, int32 last)
{
	int order = 0;

	for (; order == 0 && first < last; first++, last--)
		order = point_compare(shape_point(shape, first), shape_point(shape, last), shape->dim);
	return order > 0;
}

static void
keep_point(Rows *rows, const double *point, double step)
{
	size_t capacity = rows->points_capacity;

	rows->points = array_reserve(rows->host, rows->points, &rows->points_capacity,
								 rows->npoints + 1, rows->space.dim * sizeof(double));
	memcpy(rows->points + rows->npoints * rows->space.dim, point, rows->space.dim * sizeof(double));
	if (!rows->has_ids)
	{
		RESERVE(rows->host, rows->steps, capacity, rows->npoints + 1);
		rows->steps[rows->npoints] = step;
	}
	rows->npoints++;
}

/*
 * Add the edge along a shape's points from first to last.  It is measured, and
 * kept, in a direction of its own, so that the way it was drawn cannot show in
 * the rounding.
 */
static inline void
add_part(Rows *rows, Row row, const Shape *shape, int32 first, int32 last)
{
	bool backward = (rows->keeps_shapes || last - first > 1) && runs_backward(shape, first, last);
	Piece piece = {rows->npoints, 0};

	row.length = 0;
	if (rows->keeps_shapes)
		keep_point(rows, shape_point(shape, backward ? last : first), 0);
	for (int32 i = 1; i <= last - first; i++)
	{
		double step = shape_step(shape, &rows->space, backward ? last - i + 1 : first + i);

		host_tick(rows->host, first + i);
		row.length += step;
		if (rows->keeps_shapes && step != 0)
			keep_point(rows, shape_point(shape, backward ? last - i : first + i), step);
	}
	if (!(row.length <= MAX_MAGNITUDE))
		refuse_overflow(rows_name(rows, &row));
	piece.count = (int32) (rows->npoints - piece.first);
	rows_append(rows, row, shape_point(shape, first), shape_point(shape, last), piece);
}

/* Add an edge for each part of a shape that is not one line, sharing the cost by length. */
static void
add_loose_parts(const Current *current, const Shape *shape, int32 loose)
{
	Rows *rows = current->rows;
	int32 before = rows->count;
	double total = 0;

	if (rows->has_ids)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("part %d of %s does not start where part %d ends", loose + 1,
					   culprit(current), loose),
				errhint("Join the parts with ST_LineMerge(%s)%s. Without source and target, "
						"doap_network takes each part as an edge.",
						column_as_geometry(&rows->columns->geom),
						column_cast_back(&rows->columns->geom)));
	for (int32 part = 0; part < shape->nparts; part++)
	{
		host_tick(rows->host, part);
		add_part(rows, current->row, shape, shape_part_start(shape, part),
				 shape->part_ends[part] - 1);
		total += rows->rows[rows->count - 1].length;
	}
	for (Row *row = rows->rows + before; row < rows->rows + rows->count; row++)
		if (isfinite(row->cost) && total > 0)
			row->cost *= row->length / total;
}

static inline void
add_shape(const Current *current, RowReader *reader)
{
	Rows *rows = current->rows;
	Shape *shape = &reader->shape;
	int32 loose;

	if (shape->dim != rows->space.dim || shape->srid != rows->srid)
		settle_space(current, reader);
	for (int32 i = 0; i < shape->npoints; i++)
	{
		host_tick(rows->host, i);
		if (!point_is_sound(shape_point(shape, i), shape->dim))
			refuse_point(shape_point(shape, i), shape->dim, culprit(current));
	}
	loose = shape->nparts > 1 ? shape_first_break(shape, &rows->space) : 0;
	if (loose > 0 && !shape_chain_reversed(shape, &rows->space))
		add_loose_parts(current, shape, loose);
	else
		add_part(rows, current->row, shape, 0, shape->npoints - 1);
}

void
row_read(RowReader *reader, Rows *rows, const Datum *values, const bool *nulls)
{
	const EdgeColumns *columns = &reader->columns;
	Current current = {rows, values, nulls, {.length = NAN}};
	int32 before = rows->count;
	bool placed;

	rows->seen++;
	current.row.label = read_label(&current, &columns->id);
	if (rows->has_ids)
	{
		current.row.source = read_id(&current, &columns->source);
		current.row.target = read_id(&current, &columns->target);
	}
	placed = read_shape(&current, reader);
	if (!placed && !rows->has_ids)
	{
		rows->skipped++;
		return;
	}
	current.row.cost = read_cost(&current, columns);
	if (rows->has_own_cost && isinf(current.row.cost))
		return;

	if (placed)
		add_shape(&current, reader);
	else if (rows->has_own_cost || !(columns->geom.name || columns->ends[0].name))
		rows_append(rows, current.row, NULL, NULL, (Piece){0, 0});
	else
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("%s has neither a geometry nor a cost", culprit(&current)),
				errhint("Give it a cost, or leave it out with WHERE %s.", rows_if_drawn(rows)));

	for (Row *row = rows->rows + before; row < rows->rows + rows->count; row++)
	{
		if (!rows->has_own_cost)
			row->cost = lesser(row->length, row->cost);
		rows->total_cost += isinf(row->cost) ? 0 : row->cost;
	}
	if (rows->total_cost > MAX_TOTAL_COST)
		refuse_overflow(culprit(&current));
}
