/*
 * raster.c
 *	  Fuzzes the reader of rasters, and the heights that come of what it accepts.
 */
#include <stdlib.h>
#include <string.h>

#include "host.h"
#include "topology/terrain.h"

extern int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int
LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	Host host = {0};
	Terrain terrain = {&host};
	Raster raster;
	Tile tile;

	if (raster_read(&raster, bytes, size) == RASTER_OK &&
		tile_within(&raster, (Xy){-1e9, -1e9}, (Xy){1e9, 1e9}, &tile))
	{
		uint8_t *pixels = terrain_add(&terrain, tile);
		size_t width = tile.count[0] * raster.pixel_bytes;

		for (size_t row = 0; row < (size_t) tile.count[1]; row++)
			memcpy(pixels + row * width,
				   bytes + raster.offset +
					   ((tile.first[1] + row) * raster.size[0] + tile.first[0]) *
						   raster.pixel_bytes,
				   width);
		terrain_index(&terrain);
		for (int i = 0; i < 49; i++)
		{
			div_t at = div(i, 7);
			Xy place = {(at.rem - 1) * raster.size[0] / 4.0, (at.quot - 1) * raster.size[1] / 4.0};

			if (isinf(terrain_height(&terrain, raster_to_map(&raster, place))))
				abort();
		}
	}
	host_reset(&host);
	return 0;
}
