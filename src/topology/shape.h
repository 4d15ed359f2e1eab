/*
 * shape.h
 *	  PostGIS's bytes as arrays of points.  Plain C, so that it can be fuzzed.
 */
#ifndef DOAP_SHAPE_H
#define DOAP_SHAPE_H

#include "solver/barriers/barriers.h"

/* The type codes of WKB. */
typedef enum WkbType
{
	WKB_POINT = 1,
	WKB_LINESTRING,
	WKB_POLYGON,
	WKB_MULTIPOINT,
	WKB_MULTILINESTRING,
	WKB_MULTIPOLYGON,
	WKB_GEOMETRYCOLLECTION,
	WKB_CIRCULARSTRING,
	WKB_COMPOUNDCURVE,
	WKB_CURVEPOLYGON,
	WKB_MULTICURVE,
	WKB_MULTISURFACE,
	WKB_POLYHEDRALSURFACE = 15,
	WKB_TIN,
	WKB_TRIANGLE
} WkbType;

#define EWKB_HAS_Z 0x80000000U
#define EWKB_HAS_M 0x40000000U
#define EWKB_HAS_SRID 0x20000000U

typedef enum ShapeStatus
{
	SHAPE_OK,
	SHAPE_POINT,	  /* nothing but one point, which is in coords */
	SHAPE_NOT_LINEAR, /* see type */
	SHAPE_UNKNOWN,	  /* type is none of those above */
	SHAPE_MALFORMED
} ShapeStatus;

/*
 * Zero or more lines.  Start from a zeroed shape with its host set; it can be
 * read into again and again, and may point into the bytes that it was read from.
 */
typedef struct Shape
{
	Host *host;
	bool any_type; /* take points and polygons too, and fill in part_kinds */
	uint32_t type; /* of the last geometry met */
	int32_t srid;
	int dim;	/* 2 or 3 */
	int stride; /* doubles from one point to the next */
	int32_t npoints;
	const double *coords;
	int32_t nparts;
	int32_t *part_ends; /* each part's points end before this one */
	PartKind *part_kinds;

	/* Arcs are drawn as many short steps.  For each point, the arc's length up to it, or -1. */
	bool has_arcs;
	double *arcs;

	double *buffer;
	size_t buffer_capacity;
	size_t parts_capacity;
	size_t kinds_capacity;
	size_t arcs_capacity;
} Shape;

extern ShapeStatus shape_from_ewkb(Shape *shape, const uint8_t *bytes, size_t size);

/*
 * Read PostGIS's own format, less its length word, without a copy if possible.
 * False for all but one part, in a known version: take those as EWKB.
 */
extern bool shape_from_serialized(Shape *shape, const uint8_t *bytes, size_t size);

static inline const double *
shape_point(const Shape *shape, int32_t point)
{
	return shape->coords + (size_t) point * shape->stride;
}

static inline int32_t
shape_part_start(const Shape *shape, int32_t part)
{
	return part > 0 ? shape->part_ends[part - 1] : 0;
}

/* The length from the point before to this one. */
static inline double
shape_step(const Shape *shape, const Space *space, int32_t point)
{
	if (shape->has_arcs && shape->arcs[point] >= 0)
		return shape->arcs[point];
	if (space->spheroid)
		host_poll(shape->host);
	return space_distance(space, shape_point(shape, point - 1), shape_point(shape, point));
}

/* The first part that does not start where the one before it ends, or 0 if they all chain. */
extern int32_t shape_first_break(const Shape *shape, const Space *space);

/*
 * ST_Reverse turns each part but keeps their order.  If that is why several
 * parts do not chain, turn them back and return true.
 */
extern bool shape_chain_reversed(Shape *shape, const Space *space);

#endif
