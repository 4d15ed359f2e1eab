"""Reads a raster of people, as a layer that has a polygon for each pixel."""

import math
from typing import NamedTuple

import numpy as np
from osgeo import gdal, osr

from ...base import Notes, Refusal, counted, listed
from ...database import Database
from ..layers import TEXT_SUFFIXES, Feature, has_rasters, is_on_earth, names_in_zip
from ..sources import Box, Source
from .opening import SUFFIXES, VOIDS, Array, Cutting, Raster, cut_out, open_rasters, spatial_reference

MOST_CELLS = 100_000    # that have people; beyond that, pixels are added up four at a time
MOST_PEOPLE = 9e5       # in a pixel; more is a way to say "no data", and so is the most that its type can hold
FULL = {gdal.GDT_Byte: [255], gdal.GDT_Int16: [32766], gdal.GDT_UInt16: [65534]}
SEAM = 0.1              # the greatest share of a tile's people that lies in a seam with the next


class Tile(NamedTuple):
    """The part of a raster that lies under the town."""

    name: str
    cutting: Cutting
    people: Array


def is_raster(db: Database, source: Source) -> bool:
    """A GeoPackage that has layers of both kinds is none. Nor is a CSV, though GDAL may read it as a grid."""
    if not source.path:
        return has_rasters(db, source)
    if names := [name.lower() for name in names_in_zip(source)]:
        return any(name.endswith(SUFFIXES) for name in names) \
            and not any(name.endswith(".shp") for name in names)
    if source.layer or set(map(str.lower, source.path.suffixes)) & set(TEXT_SUFFIXES):
        return False
    try:
        dataset = gdal.OpenEx(source.gdal_path, gdal.OF_RASTER | gdal.OF_VECTOR)
    except RuntimeError:
        return False
    return bool(dataset.RasterCount and not dataset.GetLayerCount())


def people_in(raster: Raster, cutting: Cutting, notes: Notes) -> Array:
    band = raster.dataset.GetRasterBand(1)
    people = np.nan_to_num(cutting.values.astype(float) * (band.GetScale() or 1) + (band.GetOffset() or 0), posinf=0)
    void = (people > 0) & (np.isin(cutting.values, VOIDS + FULL.get(band.DataType, [])) | (people > MOST_PEOPLE))
    if void.any():
        values = [f"{value:g}" for value in np.unique(cutting.values[void])[:3]]
        notes.add(f"Taken as having no data: {counted(void.sum(), 'pixel')} of {raster.file} with the value "
                  f"{listed(values, 'or')}.")
    return np.where((people > 0) & ~void, people, 0)


def people_under(tile: Tile, other: Tile) -> Array:
    """For each pixel of a tile that has people, how many the other has in the pixel at its middle."""
    rows, columns = np.nonzero(tile.people)
    west, xx, xy, north, yx, yy = tile.cutting.transform
    x, y = west + xx * (columns + 0.5) + xy * (rows + 0.5), north + yx * (columns + 0.5) + yy * (rows + 0.5)
    if len(x) and not tile.cutting.system.IsSame(other.cutting.system):
        transformation = osr.CoordinateTransformation(tile.cutting.system, other.cutting.system)
        x, y, _ = np.array(transformation.TransformPoints(np.column_stack([x, y]).tolist())).T
    left, xx, xy, top, yx, yy = gdal.InvGeoTransform(other.cutting.transform)
    column, row = np.floor(left + xx * x + xy * y), np.floor(top + yx * x + yy * y)
    inside = (0 <= row) & (row < other.people.shape[0]) & (0 <= column) & (column < other.people.shape[1])
    found = np.zeros(tile.people.shape)
    found[rows[inside], columns[inside]] = other.people[row[inside].astype(int), column[inside].astype(int)]
    return found


def leave_out_overlap(tile: Tile, earlier: Tile, file: str) -> None:
    """Tiles may share a seam, which counts once. Two rasters of the same ground cannot both be its people."""
    others = people_under(tile, earlier)
    shared = others > 0
    if not shared.any():
        return
    share = max(tile.people[shared].sum() / tile.people.sum(),
                (people_under(earlier, tile) > 0).sum() / np.count_nonzero(earlier.people))
    if share > SEAM and not np.allclose(others[shared], tile.people[shared]):
        raise Refusal(f"{file} has two rasters of the same ground, {earlier.name} and {tile.name}, as for two years. "
                      "Give the one that is meant, or add them up with gdal_calc.py.")
    tile.people[shared] = 0


def cells_of(tile: Tile, system: osr.SpatialReference, srid: int, prefix: str) -> list[Feature]:
    people, cutting, side = tile.people, tile.cutting, 1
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
    system, rasters = spatial_reference(srid), open_rasters(db, source, srid, box)
    tiles: dict[int, Tile] = {}
    for number, raster in enumerate(rasters, 1):
        if raster.dataset.RasterCount > 1 \
                and raster.dataset.GetRasterBand(2).GetColorInterpretation() != gdal.GCI_AlphaBand:
            raise Refusal(f"{source.name} has {raster.dataset.RasterCount} bands. Pick that of the people with "
                          "gdal_translate -b.")
        if not is_on_earth(raster.dataset.GetSpatialRef()):
            notes.add(f"{source.name} names no reference system, and is taken to be in that of the streets.")
        if cutting := cut_out(raster, system, box, math.inf):
            tile = Tile(raster.member or f"row {number}", cutting, people_in(raster, cutting, notes))
            for earlier in tiles.values():
                leave_out_overlap(tile, earlier, source.name)
            tiles[number] = tile
    cells = [cell for number, tile in tiles.items()
             for cell in cells_of(tile, system, srid, f"pixel {number} " if len(rasters) > 1 else "pixel ")]
    if not cells:
        raise Refusal(f"{source.name} has no people near the streets. Check that it is of the right place.")
    return cells
