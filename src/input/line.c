/*
 * line.c
 *	  The argument of the line functions, as a path.
 */
#include "postgres.h"

#include "input/line.h"

#include "access/detoast.h"
#include "backend/backend.h"
#include "catalog/pg_type.h"
#include "input/values.h"
#include "solver/published/published.h"
#include "solver/spine/tree.h"
#include "utils/array.h"
#include "utils/builtins.h"

static bool
read_array(Datum value, Metric *metric)
{
	ArrayType *array = DatumGetArrayTypeP(value);
	const bits8 *present = ARR_NULLBITMAP(array);
	int count = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));

	if (count == 0)
		return false;
	if (ARR_NDIM(array) != 2)
		ereport(ERROR, errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
				errmsg("array of points must have two dimensions, not %d", ARR_NDIM(array)),
				errhint("Give one row per point, as in ARRAY[[0, 0], [0, 3], [4, 3]]."));
	metric->count = ARR_DIMS(array)[0];
	metric->stride = metric->space.dim = ARR_DIMS(array)[1];
	metric->coords = (const double *) ARR_DATA_PTR(array);
	for (int i = 0; present && i < count; i++)
		if (!(present[i / 8] & (1 << (i % 8))))
			ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
					errmsg("vertex %d has a NULL coordinate", i / metric->stride + 1),
					errhint("Leave the point out, or fill it in with coalesce."));
	return true;
}

/* Warn of units and heights that are not what they seem. */
static void
check_meaning(Postgis *postgis, const Column *column, const Shape *shape, const Space *space)
{
	Footprint footprint = EMPTY_FOOTPRINT;
	Heights heights = {0};
	const Jump *jump;

	if (postgis_doubts_units(postgis, column, shape))
	{
		footprint_add(&footprint, shape->coords, shape->stride, shape->npoints);
		postgis_check_units(postgis, column, shape->srid, &footprint);
	}
	if (shape->dim != 3)
		return;
	heights_add(&heights, shape->host, space, shape->coords, shape->stride, shape->npoints, 0);
	jump = heights_worst(&heights);
	if (jump && jump->drop <= MAX_MAGNITUDE && first_in_statement(CAUTION_HEIGHTS))
		warn_of_jump(jump, column, psprintf("vertex %d", jump->point + 1));
}

static bool
read_shape(Host *host, Postgis *postgis, Datum value, Oid type, Line *line)
{
	Shape shape = {.host = host};
	Column column = {.name = "geom"}; /* what hints call the argument */
	Space space;
	int32 loose;

	postgis_find(postgis);
	if (type == TEXTOID)
	{
		host_require(host, toast_raw_datum_size(value));
		value = postgis_parse(postgis, TextDatumGetCString(value));
		type = postgis->geometry;
	}
	column.is_geography = type == postgis->geography;
	if (postgis_read(postgis, value, type, &shape) != SHAPE_OK)
		postgis_refuse(&shape, &column, "the argument");
	if (shape.npoints == 0)
		return false;
	if (shape.has_arcs)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("line has circular arcs"),
				errdetail("A shortcut ends at vertices, and it is not clear which an arc has."),
				errhint("Give it some with ST_CurveToLine(geom)."));
	space = postgis_space(postgis, &column, &shape);
	loose = shape_first_break(&shape, &space);
	if (loose > 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("part %d of the line does not start where part %d ends", loose + 1, loose),
				errhint("Join parts that touch with ST_LineMerge(%1$s)%2$s, bridge gaps with "
						"ST_MakeLine(ARRAY(SELECT p.geom FROM ST_DumpPoints(%1$s) p))%2$s, or use "
						"doap_network if they branch.",
						column_as_geometry(&column), column_cast_back(&column)));
	check_meaning(postgis, &column, &shape, &space);
	line->path.metric = (Metric){shape.npoints, NULL, space, shape.stride, shape.coords, NULL};
	line->srid = shape.srid;
	return true;
}

/* Find why a line's length is not a good number, if it is not. */
static void
check_coordinates(Host *host, const Path *path)
{
	for (Vertex v = 0; v < path->metric.count; v++)
	{
		host_tick(host, v);
		if (!point_is_sound(metric_point(&path->metric, v), path->metric.space.dim))
			refuse_point(metric_point(&path->metric, v), path->metric.space.dim,
						 psprintf("vertex %d", v + 1));
		if (!(path->along[v] <= MAX_MAGNITUDE))
			refuse_overflow(psprintf("vertex %d", v + 1));
	}
}

bool
line_read(Host *host, Postgis *postgis, Datum value, Oid type, Line *line)
{
	Path *path = &line->path;
	size_t unpacked = VARATT_IS_EXTENDED(DatumGetPointer(value)) ? toast_raw_datum_size(value) : 0;

	*line = (Line){0};
	host_require(host, unpacked);
	if (type == FLOAT8ARRAYOID ? !read_array(value, &path->metric)
							   : !read_shape(host, postgis, value, type, line))
		return false;

	host_charge(host, unpacked);

	/* Any bad coordinate spoils the length, so a good line needs no pass to look for one. */
	path->along = metric_along(host, &path->metric);
	if (!(path->along[path->metric.count - 1] <= MAX_MAGNITUDE) ||
		!point_is_sound(path->metric.coords, path->metric.space.dim))
		check_coordinates(host, path);
	return true;
}

Vertex
line_vertex(const Line *line, int64 number)
{
	if (number < 1 || number > line->path.metric.count)
		refuse_vertex(psprintf("%lld", (long long) number),
					  psprintf("The line's vertices count from 1 to %d.", line->path.metric.count));
	return (Vertex) (number - 1);
}

void
line_check_published(const Request *request)
{
	if (published_too_cheap(request, 1, 1))
		refuse_cheap_edge("each segment", 1, request->cost_per_length);
}

Drawing
line_as_drawing(Host *host, const Line *line)
{
	const Metric *metric = &line->path.metric;
	Network network = {.metric = *metric,
					   .nedges = metric->count - 1,
					   .edges = host_new(host, Edge, metric->count - 1),
					   .costs_cover_distance = true,
					   .costs_are_distances = true};

	for (Vertex v = 0; v < network.nedges; v++)
	{
		host_tick(host, v);
		network.edges[v] = (Edge){v, v + 1, metric_distance_polled(host, metric, v, v + 1)};
	}
	network.tree = tree_build(host, &network);
	return (Drawing){.network = network, .srid = line->srid};
}
