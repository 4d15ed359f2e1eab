/*
 * postgis.h
 *	  PostGIS's types and reference systems, in whichever schema it lives.
 */
#ifndef DOAP_POSTGIS_H
#define DOAP_POSTGIS_H

#include "fmgr.h"
#include "input/values.h"
#include "topology/drawing.h"
#include "topology/shape.h"

#define DEFAULT_GEOGRAPHY_SRID 4326

/* The functions of PostGIS that we call. */
typedef enum PostgisFunction
{
	POSTGIS_TRANSFORM,
	POSTGIS_AS_GEOMETRY, /* of a geography */
	POSTGIS_RASTER_AS_WKB,
	POSTGIS_RASTER_FROM_WKB,
	NPOSTGIS_FUNCTIONS
} PostgisFunction;

/* A Mercator projection, in the units of its coordinates. */
typedef struct Mercator
{
	double radius; /* of its cylinder; 0 for any other reference system */
	double equator;
	double scale; /* at the equator */
} Mercator;

/* What has been looked up.  Start from a zeroed one with its context set. */
typedef struct Postgis
{
	MemoryContext context;
	Oid schema;
	Oid geometry;
	Oid geography;
	FmgrInfo send[2]; /* of geometry and of geography */
	FmgrInfo receive; /* of geometry */
	FmgrInfo functions[NPOSTGIS_FUNCTIONS];

	/* The last reference system. */
	bool known;
	int32 srid;
	bool geodetic;
	bool in_degrees;
	double unit; /* in metres, if it is projected */
	Mercator mercator;
	struct geod_geodesic spheroid;
} Postgis;

/* Fill in schema and types, if they are not yet. */
extern void postgis_find(Postgis *postgis);

/*
 * Read a geometry or geography: SHAPE_OK if it is made of lines.  The shape may
 * point into the value, or into a copy in the current memory context.
 */
extern ShapeStatus postgis_read(Postgis *postgis, Datum value, Oid type, Shape *shape);

/*
 * A geometry or geography as a geometry in another reference system.  If that fails,
 * returns 0 and why, for the caller's own error.
 */
extern Datum postgis_transform(Postgis *postgis, Datum value, Oid type, int32 srid,
							   ErrorData **failure);

/* The type raster, or InvalidOid if postgis_raster is not installed. */
extern Oid postgis_raster_type(Postgis *postgis);

/*
 * A copy of a raster with all its pixels in it, even if they were in a file.  It may
 * fail as a transform does.
 */
extern Datum postgis_raster_from_file(Postgis *postgis, Datum raster, ErrorData **failure);

/* Complain that the shape of something is not made of lines. */
extern _Noreturn void postgis_refuse(const Shape *shape, const Column *column, const char *culprit);

/* A geometry from WKT or any other text that PostGIS takes. */
extern Datum postgis_parse(Postgis *postgis, char *wkt);

/* A POINT geometry, and a LINESTRING of packed points. */
extern Datum postgis_make_point(Postgis *postgis, int32 srid, int dim, const double *point);
extern Datum postgis_make_line(Host *host, Postgis *postgis, int32 srid, int dim,
							   const double *coords, size_t count);

/* A MULTILINESTRING of one or more lines, which have the same dimensions. */
extern Datum postgis_make_lines(Host *host, Postgis *postgis, int32 srid, const Polyline *lines,
								size_t count);

/*
 * The space that a shape from this column lies in, valid until the next call.
 * Warns of a geometry in longitude and latitude.
 */
extern Space postgis_space(Postgis *postgis, const Column *column, const Shape *shape);

/* NaN for a system in which that varies widely: degrees, or Mercator. */
extern double postgis_metres_per_unit(Postgis *postgis, int32 srid);

/* Might lengths in this shape's space mislead?  Ask after postgis_space. */
extern bool postgis_doubts_units(const Postgis *postgis, const Column *column, const Shape *shape);

/* If so, warn of Mercator far from the equator, and of degrees with no SRID. */
extern void postgis_check_units(Postgis *postgis, const Column *column, int32 srid,
								const Footprint *footprint);

#endif
