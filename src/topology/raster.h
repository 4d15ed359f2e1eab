/*
 * raster.h
 *	  The header and the pixels of a PostGIS raster.  Plain C, so that it can be fuzzed.
 */
#ifndef DOAP_RASTER_H
#define DOAP_RASTER_H

#include "base/metric.h"
#include "solver/barriers/orientation.h"

/* The bytes that raster_read needs, if a raster has so many. */
#define RASTER_HEAD 76

typedef enum RasterStatus
{
	RASTER_OK,
	RASTER_EMPTY, /* it has no pixels, or none that has a value */
	RASTER_NO_BAND,
	RASTER_IN_FILE, /* its pixels are kept outside the database */
	RASTER_FLAT,	/* its pixels have no area, or no finite position */
	RASTER_UNKNOWN	/* a later version, or a type of pixel that is not known, or it is cut short */
} RasterStatus;

/* A raster's place on the map, and the layout of its first band. */
typedef struct Raster
{
	int32_t srid;
	int32_t size[2]; /* columns and rows */
	Xy corner;
	Xy steps[2]; /* from one column to the next, and from one row */
	int type;
	size_t pixel_bytes;
	size_t offset;	/* of the first pixel; rows follow one another */
	double no_data; /* NaN if every value counts */
} Raster;

/*
 * Read the start of a value, less its length word.  size is that of the whole, less
 * the word too.
 */
extern RasterStatus raster_read(Raster *raster, const uint8_t *head, size_t size);

/* The value of a pixel, or NaN if it has none. */
extern double raster_value(const Raster *raster, const uint8_t *pixel);

/* The point so many columns and rows from the corner. */
static inline Xy
raster_to_map(const Raster *raster, Xy place)
{
	return (Xy){raster->corner.x + place.x * raster->steps[0].x + place.y * raster->steps[1].x,
				raster->corner.y + place.x * raster->steps[0].y + place.y * raster->steps[1].y};
}

static inline Xy
raster_from_map(const Raster *raster, Xy point)
{
	Xy from_corner = xy_minus(point, raster->corner);
	double area = xy_cross(raster->steps[0], raster->steps[1]);

	return (Xy){xy_cross(from_corner, raster->steps[1]) / area,
				xy_cross(raster->steps[0], from_corner) / area};
}

#endif
