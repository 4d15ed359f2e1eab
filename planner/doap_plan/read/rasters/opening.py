"""Opens the rasters of a file, an archive, a folder or a table, and cuts out what lies under a town."""

import math
import re
import struct
from typing import Any, Iterator, NamedTuple, Optional

import numpy as np
import psycopg2
from osgeo import gdal, osr

from ...base import Refusal
from ...database import Database, explain
from ..layers import as_query, gdal_errors, is_on_earth
from ..sources import Box, Source

Array = np.ndarray[Any, np.dtype[Any]]

MARGIN = 6          # pixels around what is needed, for resampling
SIDECAR = re.compile(r"(^|/)(__MACOSX|\._)|\.(ovr|aux|xml|rrd|msk|hdr|prj|[tjp][fg]w|pdf|km[lz]|html?|txt|csv)$"
                     r"|(?<!hdr)\.adf$", re.I)

SUFFIXES = (".tif", ".tiff", ".asc", ".img", ".vrt", ".bil", ".hgt")

# What files have for no data, often without saying so.
VOIDS = [-999, -8888, -9998, -9999, -32766, -32767, -32768, -99999, -999999, 9999, 32767, 65535, 99999]

# PostGIS's types of pixel, by their numbers.
PIXEL_TYPES = ["u1", "u1", "u1", "i1", "u1", "i2", "u2", "i4", "u4", "f2", "f4", "f8"]


class Raster(NamedTuple):
    file: str               # for messages
    member: str             # its name in an archive or a folder, or empty
    dataset: gdal.Dataset

    @property
    def is_in_feet(self) -> bool:
        """Whether its positions are."""
        system = self.dataset.GetSpatialRef()
        return bool(system and system.IsProjected() and abs(system.GetLinearUnits() - 0.3048) < 0.001)


class Cutting(NamedTuple):
    """Some pixels of a raster's first band."""

    values: Array           # NaN where the raster says that it has no data
    transform: tuple[float, ...]
    system: osr.SpatialReference
    step: int = 1           # it has one in so many of the raster's rows and columns

    def dataset(self, values: Array, no_data: Optional[float]) -> gdal.Dataset:
        """Other values at the same places."""
        result = gdal.GetDriverByName("MEM").Create("", values.shape[1], values.shape[0], 1, gdal.GDT_Float32)
        result.SetGeoTransform(self.transform)
        result.SetSpatialRef(self.system)
        if no_data is not None:
            result.GetRasterBand(1).SetNoDataValue(no_data)
        result.GetRasterBand(1).WriteArray(values)
        return result


def spatial_reference(srid: int) -> osr.SpatialReference:
    system = osr.SpatialReference()
    system.ImportFromEPSG(srid)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


def members_of(folder: str, inside: str = "") -> Iterator[tuple[str, str]]:
    """The name and GDAL's path of each file in a folder or an archive, and in the archives in that."""
    names = gdal.ReadDirRecursive(folder)
    if inside and not names:
        raise Refusal(f"cannot read {inside.rstrip('/')}: the archive is damaged or empty.")
    for name in sorted(names or ()):
        path = f"{folder}/{name}"
        if name.endswith("/") or SIDECAR.search(name):
            continue
        if name.lower().endswith(".zip"):
            yield from members_of(f"/vsizip/{{{path}}}", f"{inside}{name}/")
        elif name.lower().endswith(".gz"):
            yield inside + name, f"/vsigzip/{path}"
        else:
            yield inside + name, path


def as_folder(source: Source) -> str:
    """GDAL's path to the inside of a folder or an archive. Nothing for any other file."""
    assert source.path
    if source.path.is_dir():
        return str(source.path)
    if source.read_bytes(2) == b"PK":
        return f"/vsizip/{{{source.path}}}"
    return f"/vsitar/{source.path}" if re.search(r"\.(tar|tgz|tar\.gz)$", source.path.name, re.I) else ""


def open_files(source: Source) -> list[Raster]:
    name, folder = source.name, as_folder(source)
    with gdal_errors(source):
        if folder:
            rasters = [Raster(name, member, gdal.OpenEx(file, gdal.OF_RASTER)) for member, file in members_of(folder)
                       if member.lower().endswith(SUFFIXES) or gdal.IdentifyDriverEx(file, gdal.OF_RASTER)]
        else:
            rasters = [Raster(name, "", gdal.OpenEx(source.gdal_path, gdal.OF_RASTER))]
    if not any(raster.dataset.RasterCount for raster in rasters):
        raise Refusal(f"{name} has no raster that can be read." if folder else
                      f"{name} has several parts, and no band of its own. Pick one with gdal_translate.")
    return [raster for raster in rasters if raster.dataset.RasterCount]


def from_wkb(data: bytes, system: osr.SpatialReference) -> gdal.Dataset:
    """A raster of PostGIS's that has one band."""
    order = "<" if data[0] else ">"
    across, down, west, north, skew_x, skew_y, _, width, height, flags = struct.unpack_from(f"{order}6diHHB", data, 5)
    numbers = np.frombuffer(data, order + PIXEL_TYPES[flags & 15], offset=62)
    values = numbers[1:].reshape(height, width).astype(np.float32)
    if flags & 0x40:
        values[numbers[1:].reshape(height, width) == numbers[0]] = math.nan
    return Cutting(values, (west, across, skew_x, north, skew_y, down), system).dataset(values, math.nan)


def fetch_tiles(db: Database, source: Source, srid: int, box: Box) -> list[Raster]:
    """The rows of a user's table that lie near a box."""
    raster_type = db.value("SELECT %s::regtype::oid", f"{db.postgis}.raster")
    try:
        with db.as_user():
            query = as_query(db, source).replace("%", "%%")
            db.run(f"{query} LIMIT %s", 0)
            found = [column.name for column in db.last_columns() if column.type_oid == raster_type]
            if not (named := [name for name in found if name == "rast"] or found) or len(named) > 1:
                raise Refusal(f"{source.name} has {'several columns' if found else 'no column'} of rasters. "
                              "Select one as rast.")
            # PostGIS's own functions need its schema on the path.
            db.run("SELECT pg_catalog.set_config('search_path', pg_catalog.concat_ws(', ', "
                   "nullif(nullif(pg_catalog.current_setting('search_path'), ''), '\"\"'), %s), true)", db.postgis)
            column = psycopg2.extensions.quote_ident(named[0], db.connection).replace("%", "%%")
            tiles = db.rows(f"""
                SELECT ST_SRID(rast) AS srid, ST_AsBinary(ST_Band(rast, 1), true) AS data
                FROM (SELECT {column} FROM ({query}) tiles) tiles (rast), ST_MakeEnvelope(%s, %s, %s, %s, %s) town
                WHERE ST_NumBands(rast) > 0 AND CASE ST_SRID(rast) WHEN 0 THEN town && ST_SetSRID(rast::geometry, %s)
                    ELSE ST_Transform(ST_Buffer(town, 200), ST_SRID(rast)) && rast::geometry END""", *box, srid, srid)
    except psycopg2.Error as error:
        raise Refusal(f"cannot read {source.name}: {explain(error)}") from error
    if not tiles:
        raise Refusal(f"{source.name} has no rasters under the streets. Check that it is of the right place.")
    systems = {code: osr.SpatialReference(db.value(f"SELECT srtext FROM {db.systems} WHERE srid = %s", code or srid))
               for code in {code for code, _ in tiles}}
    for system in systems.values():
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return [Raster(source.name, "", from_wkb(bytes(data), systems[code])) for code, data in tiles]


def open_rasters(db: Database, source: Source, srid: int, box: Box) -> list[Raster]:
    return open_files(source) if source.path else fetch_tiles(db, source, srid, box)


def horizontal(system: osr.SpatialReference) -> osr.SpatialReference:
    flat = system.Clone()
    if flat.IsCompound():
        flat.StripVertical()
    return flat


def window_of(dataset: gdal.Dataset, own: osr.SpatialReference, system: osr.SpatialReference,
              box: Box) -> Optional[tuple[int, int, int, int]]:
    """The first column and row, and the width and height, of the pixels under a box of another system."""
    outline = [(box[0] + (box[2] - box[0]) * i / 8, box[1] + (box[3] - box[1]) * j / 8)
               for i in range(9) for j in range(9)]
    inverse = gdal.InvGeoTransform(dataset.GetGeoTransform())
    transformation = osr.CoordinateTransformation(system, own)
    try:
        points = transformation.TransformPoints(outline)
    except RuntimeError:
        return None     # The box is beyond what the raster's system can show.
    pixels = np.array([gdal.ApplyGeoTransform(inverse, x, y) for x, y, _ in points])
    if not np.isfinite(pixels).all():
        return None
    size = dataset.RasterXSize, dataset.RasterYSize
    low, high = (np.clip(np.floor(edge), 0, size).astype(int).tolist()
                 for edge in (pixels.min(axis=0) - MARGIN, pixels.max(axis=0) + MARGIN))
    return (low[0], low[1], high[0] - low[0], high[1] - low[1]) if low[0] < high[0] and low[1] < high[1] else None


def cut_out(raster: Raster, system: osr.SpatialReference, box: Box, most_pixels: float) -> Optional[Cutting]:
    """The pixels under a box, or if those are too many, one in every so many. None if there are none."""
    dataset, band = raster.dataset, raster.dataset.GetRasterBand(1)
    own = horizontal(dataset.GetSpatialRef()) if is_on_earth(dataset.GetSpatialRef()) else system
    try:
        window = window_of(dataset, own, system, box)
    except (RuntimeError, TypeError) as error:
        raise Refusal(f"{raster.member or raster.file} cannot be placed under the streets: {error}") from error
    if not window:
        return None
    left, top, width, height = window
    step = max(1, math.ceil(math.sqrt(width * height / most_pixels)))
    size = {"buf_xsize": math.ceil(width / step), "buf_ysize": math.ceil(height / step)}
    bands = map(dataset.GetRasterBand, range(2, dataset.RasterCount + 1))
    try:
        values = band.ReadAsArray(*window, **size).astype(np.float32)
        for mask in [band.GetMaskBand(), *(b for b in bands if b.GetColorInterpretation() == gdal.GCI_AlphaBand)]:
            values[mask.ReadAsArray(*window, **size) == 0] = math.nan
    except RuntimeError as error:
        raise Refusal(f"cannot read {raster.member or raster.file}: {error}") from error
    _, xx, xy, _, yx, yy = dataset.GetGeoTransform()
    west, north = gdal.ApplyGeoTransform(dataset.GetGeoTransform(), left, top)
    wider, taller = width / size["buf_xsize"], height / size["buf_ysize"]
    return Cutting(values, (west, xx * wider, xy * taller, north, yx * wider, yy * taller), own, step)


def pixel_size(raster: Raster, cutting: Cutting, system: osr.SpatialReference) -> float:
    """Of a cutting, in another system."""
    try:
        first = gdal.Translate("", raster.dataset, format="VRT", bandList=[1], outputSRS=cutting.system)
        return float(gdal.Warp("", first, format="VRT", dstSRS=system).GetGeoTransform()[1] * cutting.step)
    except RuntimeError as error:
        raise Refusal(f"cannot read {raster.member or raster.file}: {error}") from error
