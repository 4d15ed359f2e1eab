"""Reads a raster of people, as a layer that has a polygon for each pixel."""

import math

import numpy as np
from osgeo import gdal, osr

from ..database import Database
from ..messages import Notes, Refusal
from .files import TEXT_SUFFIXES, is_on_earth, names_in_zip
from .layer import Feature
from .rasters import Cutting, cut_out, open_rasters, spatial_reference
from .source import Box, Source
from .tables import has_rasters

MOST_CELLS = 100_000    # that have people; beyond that, pixels are added up four at a time
RASTER_SUFFIXES = (".tif", ".tiff", ".asc", ".img", ".vrt", ".bil")


def is_raster(db: Database, source: Source) -> bool:
    """A GeoPackage that has layers of both kinds is none. Nor is a CSV, though GDAL may read it as a grid."""
    if not source.path:
        return has_rasters(db, source)
    if names := [name.lower() for name in names_in_zip(source)]:
        return any(name.endswith(RASTER_SUFFIXES) for name in names) \
            and not any(name.endswith(".shp") for name in names)
    if source.layer or set(map(str.lower, source.path.suffixes)) & set(TEXT_SUFFIXES):
        return False
    path = "/vsigzip/" * bool(source.packing) + str(source.path)
    try:
        dataset = gdal.OpenEx(path, gdal.OF_RASTER | gdal.OF_VECTOR)
    except RuntimeError:
        return False
    return bool(dataset.RasterCount and not dataset.GetLayerCount())


def cells_of(cutting: Cutting, band: gdal.Band, system: osr.SpatialReference, srid: int, prefix: str) -> list[Feature]:
    people = np.nan_to_num(cutting.values.astype(float) * (band.GetScale() or 1) + (band.GetOffset() or 0), posinf=0)
    people, side = np.where((people > 0) & (people < 1e9), people, 0), 1    # Others are ways to say "no data".
    while np.count_nonzero(people) > MOST_CELLS:
        people, side = np.pad(people, [(0, size % 2) for size in people.shape]), 2 * side
        people = people.reshape(people.shape[0] // 2, 2, -1, 2).sum(axis=(1, 3))
    transformation, cells = osr.CoordinateTransformation(cutting.system, system), []
    for row, column in np.argwhere(people).tolist():
        ring = transformation.TransformPoints([
            gdal.ApplyGeoTransform(cutting.transform, side * (column + across), side * (row + down))
            for across, down in ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))])
        cells.append(Feature(f"SRID={srid};POLYGON(({','.join(f'{x} {y}' for x, y, _ in ring)}))",
                             f"{prefix}{row} {column}", None, float(people[row, column])))
    return cells


def read_people(db: Database, source: Source, srid: int, box: Box, notes: Notes) -> list[Feature]:
    """The pixels under a box that have people, in the box's system."""
    if srid == 0:
        raise Refusal("a raster of people needs streets that have a reference system. Give theirs with --srid=number.")
    system, rasters, cells = spatial_reference(srid), open_rasters(db, source, srid, box), []
    for number, raster in enumerate(rasters, 1):
        if raster.dataset.RasterCount > 1 \
                and raster.dataset.GetRasterBand(2).GetColorInterpretation() != gdal.GCI_AlphaBand:
            raise Refusal(f"{source.name} has {raster.dataset.RasterCount} bands. Pick that of the people with "
                          "gdal_translate -b.")
        if not is_on_earth(raster.dataset.GetSpatialRef()):
            notes.add(f"{source.name} names no reference system, and is taken to be in that of the streets.")
        if cutting := cut_out(raster, system, box, math.inf):
            prefix = f"pixel {number} " if len(rasters) > 1 else "pixel "
            cells += cells_of(cutting, raster.dataset.GetRasterBand(1), system, srid, prefix)
    if not cells:
        raise Refusal(f"{source.name} has no people near the streets. Check that it is of the right place.")
    return cells
