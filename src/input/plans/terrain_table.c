/*
 * terrain_table.c
 *	  The table terrain.
 *
 * Of a raster that lies away from the network only the header is fetched, and of any
 * other only the rows of pixels that are needed.
 */
#include "postgres.h"

#include "input/plans/terrain_table.h"

#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#include "access/detoast.h"
#include "access/toast_compression.h"
#include "backend/backend.h"
#include "utils/builtins.h"

/* Pixels are fetched a row at a time, unless all their rows take no more than this. */
#define FETCH_BYTES ((size_t) 1 << 20)

typedef struct TerrainTable
{
	Table table;
	BoxFinder find_box;
	void *finder;
	Terrain terrain;
	Column raster;

	/* From the first raster. */
	int32 srid;
	Xy low;
	Xy high;
} TerrainTable;

static int
start(Sink *sink, TupleDesc found, double expected)
{
	TerrainTable *self = (TerrainTable *) sink;
	Finder finder = {self->table.argument, found};

	self->table.id = find_column(&finder, "rid", CONTENT_ANY);
	if (self->table.id.name == NULL)
		self->table.id = find_label(&finder);
	self->raster = find_raster(&finder, self->table.locator->postgis);
	require_column(&finder, &self->raster, "raster",
				   "Create the extension postgis_raster, and load the heights with raster2pgsql.");
	return finder.needed;
}

/* Some bytes of a value, in the current memory context. */
static struct varlena *
fetch(Datum value, size_t offset, size_t count)
{
	return detoast_attr_slice((struct varlena *) DatumGetPointer(value), (int32) offset,
							  (int32) count);
}

static bool
is_compressed(Datum value)
{
	struct varlena *bytes = (struct varlena *) DatumGetPointer(value);

	return toast_get_compression_id(bytes) != TOAST_INVALID_COMPRESSION_ID;
}

static RasterStatus
read_header(const TerrainTable *self, Datum value, Raster *raster)
{
	const Table *table = &self->table;
	RasterStatus status = raster_read(raster, (uint8 *) VARDATA(fetch(value, 0, RASTER_HEAD)),
									  toast_raw_datum_size(value) - VARHDRSZ);
	const char *name = quote_identifier(self->raster.name);

	if (status == RASTER_NO_BAND)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("%s has no band", table_culprit(table)),
			errhint(
				"Heights must be in the first band. Leave it out with WHERE ST_NumBands(%s) > 0.",
				name));
	if (status == RASTER_FLAT)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s has pixels that cannot be placed", table_culprit(table)),
				errhint("Give it a finite corner, and a scale that is not zero."));
	if (status == RASTER_UNKNOWN)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("%s is a kind of raster that doap does not know", table_culprit(table)),
				errhint("Convert its band to the pixel type 32BF."));
	if (raster->srid <= 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s has no SRID", table_culprit(table)),
				errhint("If it is in the system of the edges, select ST_SetSRID(%s, %d).", name,
						table->locator->edges->drawing.srid));
	return status;
}

static void
settle_srid(TerrainTable *self, int32 srid)
{
	if (self->srid == 0)
	{
		self->srid = srid;
		self->find_box(self->finder, srid, &self->low, &self->high);
	}
	if (srid != self->srid)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s has SRID %d, but earlier rows have SRID %d", table_culprit(&self->table),
					   srid, self->srid),
				errhint("Use rasters of one reference system."));
}

static Datum
load_from_file(const TerrainTable *self, Datum value, const Raster *raster)
{
	const Locator *locator = self->table.locator;
	ErrorData *failure = NULL;

	/* PostGIS holds it four times over. */
	host_require(locator->host, 4 * raster->pixel_bytes * raster->size[0] * raster->size[1]);
	value = postgis_raster_from_file(locator->postgis, value, &failure);
	if (failure)
		ereport(ERROR, errcode(ERRCODE_IO_ERROR),
				errmsg("%s is kept in a file that cannot be read", table_culprit(&self->table)),
				errdetail_internal("%s", failure->message),
				errhint("Check postgis.enable_outdb_rasters and postgis.gdal_enabled_drivers, or "
						"load the raster into the database."));
	return value;
}

/*
 * A compressed value can only be read from its start, so all that is needed of one is
 * fetched at once.
 */
static void
copy_pixels(TerrainTable *self, Datum value, Tile tile)
{
	Host *host = self->terrain.host;
	const Raster *raster = &tile.raster;
	size_t stride = raster->size[0] * raster->pixel_bytes;
	size_t width = tile.count[0] * raster->pixel_bytes;
	size_t offset = raster->offset + tile.first[1] * stride + tile.first[0] * raster->pixel_bytes;
	int32 batch = is_compressed(value) || stride * tile.count[1] <= FETCH_BYTES ? tile.count[1] : 1;
	uint8 *pixels = terrain_add(&self->terrain, tile);

	for (int32 done = 0; done < tile.count[1]; done += batch)
	{
		size_t bytes = (batch - 1) * stride + width;
		struct varlena *rows;

		host_require(host, is_compressed(value) ? offset + 2 * bytes : bytes);
		rows = fetch(value, offset + done * stride, bytes);
		for (int32 row = 0; row < batch; row++)
		{
			host_poll(host);
			memcpy(pixels + (done + row) * width, VARDATA(rows) + row * stride, width);
		}
		pfree(rows);
	}
}

static void
read_row(Sink *sink, const Datum *values, const bool *nulls)
{
	TerrainTable *self = (TerrainTable *) sink;
	Datum value = values[self->raster.index];
	RasterStatus status;
	Raster raster;
	Tile tile;

	table_next(&self->table, values, nulls);
	if (!table_has(&self->table, &self->raster))
		return;
	status = read_header(self, value, &raster);
	settle_srid(self, raster.srid);
	if (status == RASTER_EMPTY || !tile_within(&raster, self->low, self->high, &tile))
		return;
	if (status == RASTER_IN_FILE)
	{
		value = load_from_file(self, value, &raster);
		status = read_header(self, value, &tile.raster);
	}
	if (status == RASTER_OK)
		copy_pixels(self, value, tile);
}

Terrain
terrain_read(Locator *locator, const char *source, BoxFinder find_box, void *finder, int32 *srid)
{
	TerrainTable self = {{{start, read_row}}, find_box, finder, {locator->host}};

	table_read(&self.table, locator, "terrain", source);
	if (self.terrain.count == 0)
		ereport(WARNING, errcode(ERRCODE_WARNING),
				errmsg("terrain has no heights near the network"),
				errhint("Check its SRID, and that it covers the network."));
	terrain_index(&self.terrain);
	*srid = self.srid;
	return self.terrain;
}
