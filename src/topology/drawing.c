/*
 * drawing.c
 *	  Routes as lines on a map.
 */
#include "topology/drawing.h"

#include "base/util.h"

/* Draw on to a point, unless the line is there already.  Axes that it lacks stay as they were. */
static void
move_to(Host *host, Polyline *line, const double *point, int dim)
{
	double *to;

	dim = LEAST(dim - (dim == 3 && isnan(point[2])), line->dim);
	host_tick(host, (int64_t) line->count);
	if (line->count > 0 &&
		point_compare(point, line->coords + (line->count - 1) * line->dim, dim) == 0)
		return;
	line->coords = array_reserve(host, line->coords, &line->capacity, line->count + 2,
								 line->dim * sizeof(double));
	to = line->coords + line->count * line->dim;
	for (int axis = 0; axis < line->dim; axis++)
		to[axis] = axis < dim ? point[axis] : line->count > 0 ? to[axis - line->dim] : 0;
	line->count++;
}

void
polyline_extend(Host *host, Polyline *line, const double *points, int dim, size_t count,
				bool backward)
{
	for (size_t i = 0; i < count; i++)
		move_to(host, line, points + (backward ? count - 1 - i : i) * dim, dim);
}

void
polyline_finish(Polyline *line)
{
	if (line->count == 1)
		memcpy(line->coords + line->count++ * line->dim, line->coords, line->dim * sizeof(double));
}

bool
drawing_runs_backward(const Drawing *drawing, int32_t e)
{
	const Metric *metric = &drawing->network.metric;
	const Space *space = &metric->space;
	Piece piece = drawing->pieces[e];
	const double *source = metric_point(metric, drawing->network.edges[e].source);
	const double *target = metric_point(metric, drawing->network.edges[e].target);
	const double *first;
	const double *last;
	double misfit;

	if (drawing->oriented || piece.count == 0)
		return false;
	first = drawing->points + piece.first * space->dim;
	last = first + (size_t) (piece.count - 1) * space->dim;

	/* Most shapes end exactly at their vertices, which saves measuring. */
	if (point_compare(source, target, space->dim) != 0 &&
		point_compare(source, piece.backward ? last : first, space->dim) == 0 &&
		point_compare(target, piece.backward ? first : last, space->dim) == 0)
		return piece.backward;
	misfit = (space_distance(space, source, first) + space_distance(space, last, target)) -
			 (space_distance(space, source, last) + space_distance(space, first, target));
	return misfit == 0 ? piece.backward : misfit > 0;
}

Vertex
drawing_follow(Host *host, const Drawing *drawing, Polyline *line, int32_t e, Vertex from)
{
	const Metric *metric = &drawing->network.metric;
	int dim = metric->space.dim;
	Edge edge = drawing->network.edges[e];
	Vertex to = edge.source == from ? edge.target : edge.source;

	move_to(host, line, metric_point(metric, from), dim);
	if (e < drawing->npieces && drawing->pieces[e].count > 0)
		polyline_extend(host, line, drawing->points + drawing->pieces[e].first * dim, dim,
						drawing->pieces[e].count,
						drawing_runs_backward(drawing, e) == (edge.source == from));
	move_to(host, line, metric_point(metric, to), dim);
	return to;
}

Polyline
drawing_trace(Host *host, const Drawing *drawing, Vertex from, const int32_t *edges, int32_t count)
{
	const Metric *metric = &drawing->network.metric;
	Polyline line = {GREATEST(2, metric->space.dim)};

	move_to(host, &line, metric_point(metric, from), metric->space.dim);
	for (int32_t i = 0; i < count; i++)
		from = drawing_follow(host, drawing, &line, edges[i], from);
	polyline_finish(&line);
	return line;
}
