/*
 * postgis.h
 *	  PostGIS's types and reference systems, in whichever schema it lives.
 */
#ifndef DOAP_POSTGIS_H
#define DOAP_POSTGIS_H

#include "build/shape.h"
#include "fmgr.h"
#include "input/values.h"

/* What has been looked up.  Start from a zeroed one with its context set. */
typedef struct Postgis
{
	MemoryContext context;
	Oid schema;
	Oid geometry;
	Oid geography;
	FmgrInfo send[2]; /* of geometry and of geography */

	/* The last reference system. */
	bool known;
	int32 srid;
	bool geodetic;
	bool in_degrees;
	struct geod_geodesic spheroid;
} Postgis;

/* Fill in schema and types, if they are not yet. */
extern void postgis_find(Postgis *postgis);

/*
 * Read a geometry or geography.  False if it is not made of lines.  The shape
 * may point into the value, or into a copy in the current memory context.
 */
extern bool postgis_read(Postgis *postgis, Datum value, Oid type, Shape *shape);

/* Complain that postgis_read returned false for the shape of something. */
extern _Noreturn void postgis_refuse(const Shape *shape, const Column *column, const char *culprit);

/* A geometry from WKT or any other text that PostGIS takes. */
extern Datum postgis_parse(Postgis *postgis, char *wkt);

/* A LINESTRING geometry of packed points. */
extern Datum postgis_make_line(Host *host, Postgis *postgis, int32 srid, int dim,
							   const double *coords, size_t count);

/*
 * The space that a shape from this column lies in, valid until the next call.
 * Warns of a geometry in longitude and latitude.
 */
extern Space postgis_space(Postgis *postgis, const Column *column, const Shape *shape);

#endif
