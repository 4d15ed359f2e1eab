"""Puts the heights under a town on one grid, in metres, as tiles for PostGIS.

Each raster is first cut to the town, and cleaned of its voids. Only then is it resampled, or a void would leak into
the heights around it.
"""

import math
import re
import struct
from itertools import combinations, groupby
from typing import Iterator, NamedTuple, Optional

import numpy as np
from osgeo import gdal, osr

from ...base import Notes, Refusal, listed
from ..layers import is_on_earth
from ..sources import Box
from .opening import VOIDS, Array, Raster, cut_out, pixel_size, spatial_reference
from .units import declared_unit

TILE = 256
NO_HEIGHT = -32768.0
MOST_PIXELS = 25e6
FINEST = 2.0        # metres; finer heights show kerbs and cars, which a new path would level
FLOAT_BAND_WITH_NO_DATA = 0x4A

# The metres between which all land lies.
LOWEST, HIGHEST = -500, 9000

# Words in the names of files. Those for bare ground come before those that may show roofs and trees.
NOT_HEIGHTS = set("num msk mask stk qa qai ql qc quality count err error std hem edm flm wbm acm src swb att hillshade "
                  "shade hs slope aspect intensity confidence ndsm chm".split())
HEIGHTS = [{"dtm", "dgm", "mnt", "mdt", "terrain"}, {"dem", "hgt", "elev", "elevation", "height", "heights"},
           {"dsm", "dom", "mns", "mds"}]
AGREEMENT = 3       # metres by which two rasters of the same ground mostly differ


class Patch(NamedTuple):
    """The part of a raster that lies under the town, in metres."""

    raster: Raster
    dataset: gdal.Dataset
    pixel: float            # its size in the town's system
    in_doubt: bool          # it declares no unit, and none was given


class Heights(NamedTuple):
    grid: gdal.Dataset
    pixel: float            # that of the finest raster that it was made from
    in_doubt: list[str]     # the files that declare no unit


def words_of(raster: Raster) -> set[str]:
    return set(re.findall("[a-z]+", raster.member.lower().rpartition("/")[2]))


def is_picture(dataset: gdal.Dataset) -> bool:
    band = dataset.GetRasterBand(1)
    return bool(band.DataType == gdal.GDT_Byte and (dataset.RasterCount > 2 or band.GetColorTable()))


def leave_out_others(rasters: list[Raster]) -> list[Raster]:
    """Of the members of one archive, those that may be heights."""
    first = rasters[0]
    if not first.member and is_picture(first.dataset):
        raise Refusal(f"{first.file} is a picture in colours, and not a raster of heights.")
    # A word that all of several members have is the name of the place or of the product.
    names = [words_of(one) for one in rasters]
    shared = names[0].intersection(*names) if any(name & words for name in names for words in HEIGHTS) else set()
    kept = [one for one in rasters if NOT_HEIGHTS.isdisjoint(words_of(one) - shared) and not is_picture(one.dataset)]
    if not kept:
        raise Refusal(f"{first.file} has no heights, going by the names of its rasters: "
                      f"{listed([one.member for one in rasters])}. If one has them, unpack it and give that.")
    return kept


def make_patch(raster: Raster, system: osr.SpatialReference, box: Box, unit: Optional[float],
               notes: Notes) -> Optional[Patch]:
    if not is_on_earth(raster.dataset.GetSpatialRef()):
        notes.add(f"{raster.file} names no reference system, and is taken to be in that of the streets.")
    if not (cutting := cut_out(raster, system, box, MOST_PIXELS)):
        return None
    band, declared = raster.dataset.GetRasterBand(1), unit or declared_unit(raster)
    metres = (cutting.values * (band.GetScale() or 1) + (band.GetOffset() or 0)) * (declared or 1)
    with np.errstate(invalid="ignore"):
        void = np.isin(cutting.values, VOIDS) | ~((metres >= LOWEST) & (metres <= HIGHEST * (1 if declared else 100)))
    if void.all():
        return None
    return Patch(raster, cutting.dataset(np.where(void, NO_HEIGHT, metres), NO_HEIGHT),
                 pixel_size(raster, cutting, system), not declared)


def warp(datasets: list[gdal.Dataset], system: osr.SpatialReference, box: Box, pixel: float) -> gdal.Dataset:
    """Later ones cover earlier ones."""
    return gdal.Warp("", datasets, options=gdal.WarpOptions(
        ["-novshift"], format="MEM", outputBounds=box, xRes=pixel, yRes=pixel, resampleAlg="bilinear",
        outputType=gdal.GDT_Float32, dstNodata=NO_HEIGHT, errorThreshold=0.01, dstSRS=system))


def leave_out_rivals(patches: list[Patch], system: osr.SpatialReference, box: Box) -> list[Patch]:
    """Members of one archive that cover the same ground, and do not agree, cannot both be its heights."""
    def rank(patch: Patch) -> int:
        return next((at for at, words in enumerate(HEIGHTS) if words & words_of(patch.raster)), len(HEIGHTS))

    if len(patches) < 2:
        return patches
    pixel = max(box[2] - box[0], box[3] - box[1]) / 200
    samples = [warp([patch.dataset], system, box, pixel).ReadAsArray() for patch in patches]
    known = [sample != NO_HEIGHT for sample in samples]
    beaten = set()
    for a, b in combinations(range(len(patches)), 2):
        both = known[a] & known[b]
        if both.sum() < 0.5 * min(known[a].sum(), known[b].sum()) or not both.any():
            continue
        if rank(patches[a]) != rank(patches[b]):
            beaten.add(max(a, b, key=lambda at: rank(patches[at])))
        elif not beaten & {a, b} and np.median(abs(samples[a] - samples[b])[both]) > AGREEMENT:
            raise Refusal(f"it is not clear which raster in {patches[a].raster.file} has the heights: "
                          f"{listed([patch.raster.member for patch in patches], 'or')}. Unpack it, and give that one.")
    return [patch for at, patch in enumerate(patches) if at not in beaten]


def mosaics(patches: list[Patch]) -> Iterator[gdal.Dataset]:
    """The coarsest first. Tiles of one kind become one raster, which is then read smoothly across their seams."""
    def kind(patch: Patch) -> tuple[str, str, int]:
        _, across, skew, _, _, down = patch.dataset.GetGeoTransform()
        return f"{across:.9g} {down:.9g}", patch.dataset.GetProjection(), id(patch) if skew or down > 0 else 0

    groups = [list(group) for _, group in groupby(sorted(patches, key=kind), kind)]
    for group in sorted(groups, key=lambda group: -group[0].pixel):
        yield gdal.BuildVRT("", [patch.dataset for patch in group]) if len(group) > 1 else group[0].dataset


def read_heights(inputs: list[list[Raster]], srid: int, box: Box, unit: Optional[float], notes: Notes) -> Heights:
    """Each input is the rasters of one file or table. Where they overlap, the finest counts."""
    system, patches = spatial_reference(srid), []
    for rasters in inputs:
        made = [make_patch(raster, system, box, unit, notes) for raster in leave_out_others(rasters)]
        found = [patch for patch in made if patch]
        patches += leave_out_rivals(found, system, box) if rasters[0].member else found
        if not found and len(inputs) > 1:
            notes.add(f"{rasters[0].file} has no heights under the streets.")
    if not patches:
        raise Refusal(f"{listed([rasters[0].file for rasters in inputs])} has no heights under the streets. "
                      "Check that it is of the right place.")

    # Half the raster's own pixel, so that reading it bilinearly a second time smooths it little.
    finest = min(patch.pixel for patch in patches)
    pixel = max(finest / 2, FINEST, math.sqrt((box[2] - box[0]) * (box[3] - box[1]) / MOST_PIXELS))
    margin = 3 * pixel
    grid = warp([*mosaics(patches)], system,
                (box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin), pixel)
    doubtful = [patch.raster for patch in patches if patch.in_doubt]
    for name in {raster.file: None for raster in doubtful if raster.is_in_feet}:
        notes.warn(f"{name} does not say what its heights are in, and they are taken as metres. But its positions are "
                   "in feet. If its heights are too, add --terrain-unit=ft.")
    return Heights(grid, max(finest, pixel), [*{raster.file: None for raster in doubtful if not raster.is_in_feet}])


def heights_at(heights: Heights, points: Array) -> Array:
    """The height at each row of x and y, read bilinearly. NaN where there is none."""
    values = heights.grid.ReadAsArray()
    west, pixel, _, north, _, _ = heights.grid.GetGeoTransform()
    x = np.clip((points[:, 0] - west) / pixel - 0.5, 0, values.shape[1] - 1.000001)
    y = np.clip((north - points[:, 1]) / pixel - 0.5, 0, values.shape[0] - 1.000001)
    result = np.zeros(len(points))
    for down, across in ((0, 0), (0, 1), (1, 0), (1, 1)):
        corner = values[y.astype(int) + down, x.astype(int) + across]
        result += np.where(corner == NO_HEIGHT, np.nan, corner) * abs(1 - down - y % 1) * abs(1 - across - x % 1)
    return result


def as_tiles(heights: Heights, srid: int) -> Iterator[str]:
    """Each tile that has any heights, as the hexadecimal WKB of a raster."""
    grid = heights.grid
    west, pixel, _, north, _, _ = grid.GetGeoTransform()
    for top in range(0, grid.RasterYSize, TILE):
        for left in range(0, grid.RasterXSize, TILE):
            width, height = min(TILE, grid.RasterXSize - left), min(TILE, grid.RasterYSize - top)
            pixels = bytes(grid.ReadRaster(left, top, width, height))
            if (np.frombuffer(pixels, np.float32) != NO_HEIGHT).any():
                yield (struct.pack("=BHH6diHHBf", struct.pack("=H", 1)[0], 0, 1, pixel, -pixel, west + left * pixel,
                                   north - top * pixel, 0, 0, srid, width, height, FLOAT_BAND_WITH_NO_DATA, NO_HEIGHT)
                       + pixels).hex()
