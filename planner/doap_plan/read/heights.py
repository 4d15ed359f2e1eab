"""Reads the heights under a town from any raster that GDAL reads, as tiles for PostGIS."""

import math
import re
import struct
from typing import Iterator

from osgeo import gdal, osr

from ..messages import Notes, Refusal
from .files import gdal_errors, is_on_earth, names_in_zip
from .source import Source

TILE = 256
NO_HEIGHT = -32768.0
MOST_PIXELS = 25e6
FINEST = 2.0        # metres; finer heights show kerbs and cars, which a new path would level
FEET = {"ft": 0.3048, "foot": 0.3048, "feet": 0.3048, "us survey foot": 1200 / 3937, "ftus": 1200 / 3937}
FLOAT_BAND_WITH_NO_DATA = 0x4A

Box = tuple[float, float, float, float]     # west, south, east, north


def open_raster(source: Source) -> gdal.Dataset:
    rasters = [name for name in names_in_zip(source) if re.search(r"\.(hgt|tiff?|asc|bil|img|dem|dt\d)$", name, re.I)]
    if len(rasters) > 1:
        return gdal.BuildVRT("", [f"/vsizip/{source.path}/{name}" for name in rasters])
    prefix = "/vsigzip/" if source.packing else ""
    return gdal.OpenEx(f"/vsizip/{source.path}/{rasters[0]}" if rasters else f"{prefix}{source.path}", gdal.OF_RASTER)


def warp(source: Source, srid: int, box: Box, notes: Notes) -> tuple[gdal.Dataset, float]:
    """The heights on a grid in the town's system, and what they must be multiplied by to give metres."""
    raster = open_raster(source)
    if raster.RasterCount == 0:
        raise Refusal(f"{source.name} has no band of heights. Pick one of its parts with gdal_translate.")
    if raster.RasterCount > 2 and raster.GetRasterBand(1).DataType == gdal.GDT_Byte:
        raise Refusal(f"{source.name} is a picture in colours, and not a raster of heights.")
    system = osr.SpatialReference()
    system.ImportFromEPSG(srid)
    systems = {"dstSRS": system}
    if not is_on_earth(raster.GetSpatialRef()):
        notes.add(f"{source.name} names no reference system, and is taken to be in EPSG:{srid}.")
        systems["srcSRS"] = system
    band = raster.GetRasterBand(1)
    first_band = gdal.Translate("", raster, format="VRT", bandList=[1])

    # Half the raster's own pixel, so that reading it bilinearly a second time smooths it little.
    own = gdal.Warp("", first_band, format="VRT", **systems).GetGeoTransform()[1]
    pixel = max(own / 2, FINEST, math.sqrt((box[2] - box[0]) * (box[3] - box[1]) / MOST_PIXELS))
    margin = 3 * pixel
    grid = gdal.Warp("", first_band, options=gdal.WarpOptions(
        ["-novshift"], format="MEM", outputBounds=(box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin),
        xRes=pixel, yRes=pixel, resampleAlg="bilinear", outputType=gdal.GDT_Float32, dstNodata=NO_HEIGHT,
        errorThreshold=0.01, **systems))
    return grid, (band.GetScale() or 1) * FEET.get(band.GetUnitType().lower(), 1)


def read_tiles(source: Source, srid: int, box: Box, notes: Notes) -> Iterator[str]:
    """Each tile that has any heights, as the hexadecimal WKB of a raster."""
    with gdal_errors(source):
        grid, factor = warp(source, srid, box, notes)
        if factor != 1:
            grid = gdal.Translate("", grid, format="MEM", scaleParams=[[0, 1, 0, factor]])
    west, pixel, _, north, _, _ = grid.GetGeoTransform()
    for top in range(0, grid.RasterYSize, TILE):
        for left in range(0, grid.RasterXSize, TILE):
            width, height = min(TILE, grid.RasterXSize - left), min(TILE, grid.RasterYSize - top)
            pixels = bytes(grid.ReadRaster(left, top, width, height))
            if pixels != struct.pack("=f", NO_HEIGHT) * (width * height):
                yield (struct.pack("=BHH6diHHBf", struct.pack("=H", 1)[0], 0, 1, pixel, -pixel, west + left * pixel,
                                   north - top * pixel, 0, 0, srid, width, height, FLOAT_BAND_WITH_NO_DATA, NO_HEIGHT)
                       + pixels).hex()
