/*
 * terrain.c
 *	  Heights from the parts of some rasters that lie under a network.
 */
#include "topology/terrain.h"

#include "base/util.h"

/* A point this near a tile, in pixels, lies on it.  So rounding opens no crack along a seam. */
#define SEAM 1e-6

/* Looks for the tile that gives a point its value. */
typedef struct Probe
{
	NearVisitor visitor;
	const Terrain *terrain;
	Xy point;
	const Tile *tile; /* NULL if there is none */
	int32_t pixel[2];
	double value;
} Probe;

bool
tile_within(const Raster *raster, Xy low, Xy high, Tile *tile)
{
	Range ranges[2] = {EMPTY_RANGE, EMPTY_RANGE};

	for (int corner = 0; corner < 4; corner++)
	{
		Xy place =
			raster_from_map(raster, (Xy){corner & 1 ? high.x : low.x, corner & 2 ? high.y : low.y});

		range_add(&ranges[0], place.x);
		range_add(&ranges[1], place.y);
	}
	*tile = (Tile){*raster};
	for (int axis = 0; axis < 2; axis++)
	{
		double first = greater(0, floor(ranges[axis].low) - 1);
		double end = lesser(raster->size[axis], ceil(ranges[axis].high) + 1);

		if (!(first < end))
			return false;
		tile->first[axis] = (int32_t) first;
		tile->count[axis] = (int32_t) (end - first);
	}
	return true;
}

uint8_t *
terrain_add(Terrain *terrain, Tile tile)
{
	host_check_count(terrain->host, terrain->count + 1);
	tile.pixels =
		host_alloc(terrain->host, (size_t) tile.count[0] * tile.count[1], tile.raster.pixel_bytes);
	RESERVE(terrain->host, terrain->tiles, terrain->capacity, terrain->count + 1);
	terrain->tiles[terrain->count++] = tile;
	return tile.pixels;
}

void
terrain_index(Terrain *terrain)
{
	Range *boxes = host_new(terrain->host, Range, 2 * terrain->count);

	for (size_t i = 0; i < terrain->count; i++)
	{
		const Tile *tile = &terrain->tiles[i];

		host_tick(terrain->host, (int64_t) i);
		boxes[2 * i] = boxes[2 * i + 1] = EMPTY_RANGE;
		for (int corner = 0; corner < 4; corner++)
		{
			Xy point =
				raster_to_map(&tile->raster,
							  (Xy){tile->first[0] + (corner & 1 ? tile->count[0] + SEAM : -SEAM),
								   tile->first[1] + (corner & 2 ? tile->count[1] + SEAM : -SEAM)});

			range_add(&boxes[2 * i], point.x);
			range_add(&boxes[2 * i + 1], point.y);
		}
	}
	terrain->tree = rtree_create(terrain->host, 2, boxes, (int32_t) terrain->count);
}

static bool
has_pixel(const Tile *tile, const int32_t *pixel)
{
	return pixel[0] >= tile->first[0] && pixel[0] < tile->first[0] + tile->count[0] &&
		   pixel[1] >= tile->first[1] && pixel[1] < tile->first[1] + tile->count[1];
}

static double
value_at(const Tile *tile, const int32_t *pixel)
{
	size_t at = (size_t) (pixel[1] - tile->first[1]) * tile->count[0] + (pixel[0] - tile->first[0]);

	return raster_value(&tile->raster, tile->pixels + at * tile->raster.pixel_bytes);
}

/* By the size of their pixels, and then by corner and value, so that row order does not matter. */
static bool
is_preferred(const Raster *a, double value_a, const Raster *b, double value_b)
{
	return point_compare((double[]){fabs(xy_cross(a->steps[0], a->steps[1])), a->corner.x,
									a->corner.y, value_a},
						 (double[]){fabs(xy_cross(b->steps[0], b->steps[1])), b->corner.x,
									b->corner.y, value_b},
						 4) < 0;
}

static void
try_tile(NearVisitor *visitor, int32_t item)
{
	Probe *probe = (Probe *) visitor;
	const Tile *tile = &probe->terrain->tiles[item];
	Xy place = raster_from_map(&tile->raster, probe->point);
	int32_t pixel[2];
	double value;

	for (int axis = 0; axis < 2; axis++)
	{
		double along = (axis ? place.y : place.x) - tile->first[axis];

		if (!(along >= -SEAM && along <= tile->count[axis] + SEAM))
			return;
		pixel[axis] = tile->first[axis] + (int32_t) lesser(along, tile->count[axis] - 1);
	}
	value = value_at(tile, pixel);
	if (!isnan(value) && (probe->tile == NULL ||
						  is_preferred(&tile->raster, value, &probe->tile->raster, probe->value)))
		*probe = (Probe){*visitor, probe->terrain, probe->point, tile, {pixel[0], pixel[1]}, value};
}

static Probe
probe_at(const Terrain *terrain, Xy point)
{
	Probe probe = {{try_tile, 0}, terrain, point, .value = NAN};

	rtree_visit_near(terrain->tree, (double[]){point.x, point.y}, &probe.visitor);
	return probe;
}

/* The value of a pixel that is next to the probe's, and may lie on another tile. */
static double
value_beside(const Probe *own, const int32_t *pixel)
{
	const Tile *tile = own->tile;
	double value = has_pixel(tile, pixel) ? value_at(tile, pixel) : NAN;

	if (isnan(value))
		value = probe_at(own->terrain,
						 raster_to_map(&tile->raster, (Xy){pixel[0] + 0.5, pixel[1] + 0.5}))
					.value;
	return isnan(value) ? own->value : value;
}

double
terrain_height(const Terrain *terrain, Xy point)
{
	Probe own = probe_at(terrain, point);
	Xy off;
	double rows[2];

	if (own.tile == NULL)
		return NAN;
	off = xy_minus(raster_from_map(&own.tile->raster, point),
				   (Xy){own.pixel[0] + 0.5, own.pixel[1] + 0.5});
	for (int i = 0; i < 2; i++)
	{
		int32_t row = own.pixel[1] + (off.y < 0 ? -i : i);
		double near = value_beside(&own, (int32_t[]){own.pixel[0], row});
		double far = value_beside(&own, (int32_t[]){own.pixel[0] + (off.x < 0 ? -1 : 1), row});

		rows[i] = near + (far - near) * fabs(off.x);
	}
	return rows[0] + (rows[1] - rows[0]) * fabs(off.y);
}
