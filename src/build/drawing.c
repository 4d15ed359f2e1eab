/*
 * drawing.c
 *	  Routes as lines on a map.
 */
#include "build/drawing.h"

#include "solver/util.h"

typedef struct Pen
{
	Host *host;
	const Drawing *drawing;
	Polyline line;
} Pen;

/* Draw on to a point, unless the pen is there already. */
static void
pen_move(Pen *pen, const double *point)
{
	Polyline *line = &pen->line;
	int dim = pen->drawing->network.metric.space.dim;
	double *to;

	host_tick(pen->host, (int64_t) line->count);
	if (line->count > 0 &&
		point_compare(point, line->coords + (line->count - 1) * line->dim, dim) == 0)
		return;
	line->coords = array_reserve(pen->host, line->coords, &line->capacity, line->count + 2,
								 line->dim * sizeof(double));
	to = line->coords + line->count++ * line->dim;
	to[1] = 0;
	memcpy(to, point, dim * sizeof(double));
}

/* Draw an edge from one of its vertices, whichever way its shape runs.  Returns the other. */
static Vertex
pen_follow(Pen *pen, int32_t e, Vertex from)
{
	const Drawing *drawing = pen->drawing;
	const Metric *metric = &drawing->network.metric;
	const Space *space = &metric->space;
	Edge edge = drawing->network.edges[e];
	Vertex to = edge.source == from ? edge.target : edge.source;
	Piece piece = e < drawing->npieces ? drawing->pieces[e] : (Piece){0, 0};

	if (piece.count > 0)
	{
		const double *first = drawing->points + piece.first * space->dim;
		const double *last = first + (size_t) (piece.count - 1) * space->dim;
		const double *start = metric_point(metric, from);
		const double *end = metric_point(metric, to);
		bool backward = space_distance(space, start, last) + space_distance(space, first, end) <
						space_distance(space, start, first) + space_distance(space, last, end);

		for (size_t i = 0; i < (size_t) piece.count; i++)
			pen_move(pen, backward ? last - i * space->dim : first + i * space->dim);
	}
	pen_move(pen, metric_point(metric, to));
	return to;
}

Polyline
drawing_trace(Host *host, const Drawing *drawing, Vertex from, const int32_t *edges, int32_t count)
{
	Pen pen = {host, drawing, {GREATEST(2, drawing->network.metric.space.dim)}};
	Polyline *line = &pen.line;

	pen_move(&pen, metric_point(&drawing->network.metric, from));
	for (int32_t i = 0; i < count; i++)
		from = pen_follow(&pen, edges[i], from);
	if (line->count == 1)
		memcpy(line->coords + line->count++ * line->dim, line->coords, line->dim * sizeof(double));
	return *line;
}
