/*
 * raster.c
 *	  The header and the pixels of a PostGIS raster.
 *
 * PostGIS's own functions fetch a whole raster to give any pixel of it.  Knowing the
 * layout lets a caller fetch only the rows that it needs.  The layout is that of
 * raster/doc/RFC1-SerializedFormat in PostGIS's source, and has only had version 0.
 */
#include "topology/raster.h"

#include <string.h>

/* Where the fields are, counting from after the length word. */
#define AT_VERSION 0
#define AT_NBANDS 2
#define AT_PLACING 4 /* six doubles: the scales, the corner and the skews, each x and then y */
#define AT_SRID 52
#define AT_SIZE 56
#define AT_BAND 60

/* The first byte of a band.  It is padded to a pixel's size, and the value for no data follows. */
#define BAND_TYPE 0x0F
#define BAND_IS_NO_DATA 0x20
#define BAND_HAS_NO_DATA 0x40
#define BAND_IN_FILE 0x80

enum
{
	PIXEL_BIT,
	PIXEL_2_BITS,
	PIXEL_4_BITS,
	PIXEL_INT8,
	PIXEL_UINT8,
	PIXEL_INT16,
	PIXEL_UINT16,
	PIXEL_INT32,
	PIXEL_UINT32,
	PIXEL_FLOAT = 10,
	PIXEL_DOUBLE
};

/* 0 for a type that is not known. */
static const uint8_t pixel_bytes[BAND_TYPE + 1] = {1, 1, 1, 1, 1, 2, 2, 4, 4, 0, 4, 8};

/* The number of some type at bytes, which need not be aligned. */
#define FETCH(type, bytes) (*(type *) memcpy(&(type){0}, bytes, sizeof(type)))

static double
number_at(int type, const uint8_t *bytes)
{
	switch (type)
	{
		case PIXEL_INT8:
			return FETCH(int8_t, bytes);
		case PIXEL_INT16:
			return FETCH(int16_t, bytes);
		case PIXEL_UINT16:
			return FETCH(uint16_t, bytes);
		case PIXEL_INT32:
			return FETCH(int32_t, bytes);
		case PIXEL_UINT32:
			return FETCH(uint32_t, bytes);
		case PIXEL_FLOAT:
			return FETCH(float, bytes);
		case PIXEL_DOUBLE:
			return FETCH(double, bytes);
		default:
			return *bytes;
	}
}

double
raster_value(const Raster *raster, const uint8_t *pixel)
{
	double value = number_at(raster->type, pixel);

	return value == raster->no_data || !(fabs(value) <= MAX_MAGNITUDE) ? NAN : value;
}

static RasterStatus
read_band(Raster *raster, const uint8_t *head, size_t size)
{
	uint8_t flags = head[AT_BAND];

	raster->type = flags & BAND_TYPE;
	raster->pixel_bytes = pixel_bytes[raster->type];
	raster->offset = AT_BAND + 2 * raster->pixel_bytes;
	if (raster->pixel_bytes == 0 || size < raster->offset)
		return RASTER_UNKNOWN;
	raster->no_data = flags & BAND_HAS_NO_DATA
						  ? number_at(raster->type, head + AT_BAND + raster->pixel_bytes)
						  : NAN;
	if (flags & BAND_HAS_NO_DATA && flags & BAND_IS_NO_DATA)
		return RASTER_EMPTY;
	if (flags & BAND_IN_FILE)
		return RASTER_IN_FILE;
	return (size - raster->offset) / raster->pixel_bytes / raster->size[0] <
				   (size_t) raster->size[1]
			   ? RASTER_UNKNOWN
			   : RASTER_OK;
}

RasterStatus
raster_read(Raster *raster, const uint8_t *head, size_t size)
{
	double placing[6];

	if (size < AT_BAND || FETCH(uint16_t, head + AT_VERSION) != 0)
		return RASTER_UNKNOWN;
	memcpy(placing, head + AT_PLACING, sizeof(placing));
	*raster = (Raster){FETCH(int32_t, head + AT_SRID),
					   {FETCH(uint16_t, head + AT_SIZE), FETCH(uint16_t, head + AT_SIZE + 2)},
					   {placing[2], placing[3]},
					   {{placing[0], placing[5]}, {placing[4], placing[1]}}};
	if (FETCH(uint16_t, head + AT_NBANDS) == 0 || size == AT_BAND)
		return RASTER_NO_BAND;
	if (raster->size[0] == 0 || raster->size[1] == 0)
		return RASTER_EMPTY;
	for (int i = 0; i < 6; i++)
		if (!(fabs(placing[i]) <= MAX_MAGNITUDE))
			return RASTER_FLAT;
	if (!(fabs(xy_cross(raster->steps[0], raster->steps[1])) > 1 / MAX_MAGNITUDE))
		return RASTER_FLAT;
	return read_band(raster, head, size);
}
