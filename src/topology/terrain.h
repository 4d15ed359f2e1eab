/*
 * terrain.h
 *	  Heights from the parts of some rasters that lie under a network.
 */
#ifndef DOAP_TERRAIN_H
#define DOAP_TERRAIN_H

#include "base/rtree.h"
#include "topology/raster.h"

/* The pixels of a raster that are kept. */
typedef struct Tile
{
	Raster raster;
	int32_t first[2]; /* column and row */
	int32_t count[2];
	uint8_t *pixels; /* row after row */
} Tile;

/* Start from a zeroed one with its host set. */
typedef struct Terrain
{
	Host *host;
	Tile *tiles;
	size_t count;
	size_t capacity;
	RTree *tree;
} Terrain;

/*
 * The tile of a raster that heights within a box need, with no pixels yet.  False if
 * there is none.
 */
extern bool tile_within(const Raster *raster, Xy low, Xy high, Tile *tile);

/* Add a tile, and return the room for its pixels, which the caller must fill. */
extern uint8_t *terrain_add(Terrain *terrain, Tile tile);
extern void terrain_index(Terrain *terrain);

/*
 * The height at a point, or NaN if the pixel there has none.  It is bilinear between the
 * centres of the four nearest pixels, also across the seams of tiles.  As in PostGIS, one
 * of those that has no value counts as the point's own.  Where tiles overlap, the one with
 * the smallest pixels counts.
 */
extern double terrain_height(const Terrain *terrain, Xy point);

#endif
