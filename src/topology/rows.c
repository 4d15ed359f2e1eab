/*
 * rows.c
 *	  The edges of a table as plain arrays, before they are joined into a network.
 */
#include "topology/rows.h"

#include "base/util.h"

Rows
rows_create(Host *host, bool has_ids, bool keep_shapes)
{
	return (Rows){.host = host, .has_ids = has_ids, .keeps_shapes = keep_shapes || !has_ids};
}

void
rows_set_space(Rows *rows, Space space)
{
	rows->space = space;
	rows->ends =
		host_resize(rows->host, rows->ends, rows->capacity, 2 * sizeof(double) * space.dim);
	array_set_all(rows->host, rows->ends, 2 * (size_t) rows->count * space.dim, NAN);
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

void
rows_reserve(Rows *rows, size_t capacity)
{
	rows->capacity = capacity < 8 ? 8 : capacity < MAX_ITEMS ? capacity : MAX_ITEMS;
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
		host_check_count(rows->host, rows->capacity + 1);
		rows_reserve(rows, rows->capacity + rows->capacity / 2);
	}
	for (int axis = 0; axis < dim; axis++)
	{
		rows->ends[2 * (size_t) rows->count * dim + axis] = first ? first[axis] : NAN;
		rows->ends[(2 * (size_t) rows->count + 1) * dim + axis] = last ? last[axis] : NAN;
	}
	if (rows->keeps_shapes)
		rows->pieces[rows->count] = piece;
	rows->rows[rows->count++] = row;
}

/* Would the points from first to last sort earlier the other way round? */
static inline bool
runs_backward(const Shape *shape, int32_t first, int32_t last)
{
	int order = 0;

	for (; order == 0 && first < last; first++, last--)
		order = point_compare(shape_point(shape, first), shape_point(shape, last), shape->dim);
	return order > 0;
}

void
rows_add_point(Rows *rows, const double *point, double step)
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

static inline void
turn_round(Row *row)
{
	Row old = *row;

	row->cost = old.reverse_cost;
	row->reverse_cost = old.cost;
	row->may_open[0] = old.may_open[1];
	row->may_open[1] = old.may_open[0];
	row->is_turned = true;
}

/*
 * Add the edge along a shape's points from first to last.  It is measured, and
 * kept, in a direction of its own, so that the way it was drawn cannot show in
 * the rounding.
 */
static inline void
add_part(Rows *rows, Row row, const Shape *shape, int32_t first, int32_t last)
{
	bool backward = (rows->keeps_shapes || last - first > 1) && runs_backward(shape, first, last);
	Piece piece = {rows->npoints, 0, backward};

	/* With no ids, source and target will be the first and last of the points kept. */
	if (backward && !rows->has_ids)
		turn_round(&row);
	row.length = 0;
	if (rows->keeps_shapes)
		rows_add_point(rows, shape_point(shape, backward ? last : first), 0);
	for (int32_t i = 1; i <= last - first; i++)
	{
		double step = shape_step(shape, &rows->space, backward ? last - i + 1 : first + i);

		host_tick(rows->host, first + i);
		row.length += step;
		if (rows->keeps_shapes && step != 0)
			rows_add_point(rows, shape_point(shape, backward ? last - i : first + i), step);
	}
	piece.count = (int32_t) (rows->npoints - piece.first);
	rows_append(rows, row, shape_point(shape, first), shape_point(shape, last), piece);
}

void
rows_add_line(Rows *rows, Row row, const Shape *shape)
{
	add_part(rows, row, shape, 0, shape->npoints - 1);
}

void
rows_add_parts(Rows *rows, Row row, const Shape *shape)
{
	int32_t before = rows->count;
	double total = 0;

	for (int32_t part = 0; part < shape->nparts; part++)
	{
		host_tick(rows->host, part);
		add_part(rows, row, shape, shape_part_start(shape, part), shape->part_ends[part] - 1);
		total += rows->rows[rows->count - 1].length;
	}
	for (Row *added = rows->rows + before; added < rows->rows + rows->count; added++)
	{
		host_tick(rows->host, added - rows->rows);
		if (isfinite(added->cost) && total > 0)
			added->cost *= added->length / total;
		if (isfinite(added->reverse_cost) && total > 0)
			added->reverse_cost *= added->length / total;
	}
}
