"""Writes layers as a GeoPackage.

GDAL makes the file, its tables and their indexes. It cannot see temporary tables, and any way of handing it the rows
takes twice as long as giving them to SQLite. So PostGIS encodes the shapes, and they are inserted as they come.
"""

import sqlite3
import struct
from contextlib import closing, contextmanager
from itertools import chain
from pathlib import Path
from typing import Iterator

from osgeo import gdal, ogr, osr

from ..base import Refusal
from ..database import Database
from .layers import MARK, NO_SHAPE, OutputLayer

BOOLEAN = 16
FIELD_TYPES = {BOOLEAN: ogr.OFTInteger, 20: ogr.OFTInteger64, 23: ogr.OFTInteger, 25: ogr.OFTString,
               701: ogr.OFTReal}    # by type OID
SHAPES = {"GEOMETRY": ogr.wkbUnknown, "POINT": ogr.wkbPoint, "LINESTRING": ogr.wkbLineString,
          "MULTILINESTRING": ogr.wkbMultiLineString, NO_SHAPE: ogr.wkbNone}
BATCH = 60              # rows in a statement
MANY_ROWS = 50_000      # a GIS reads fewer in a moment, and their spatial index would take a tenth of a run


def reference_system(db: Database, srid: int) -> osr.SpatialReference | None:
    for authority, code, text in db.rows(f"SELECT auth_name, auth_srid, srtext FROM {db.systems} WHERE srid = %s",
                                         srid):
        system = osr.SpatialReference()
        system.SetFromUserInput(f"EPSG:{code}" if authority == "EPSG" else text)
        return system
    return None


@contextmanager
def opened(path: Path) -> Iterator[gdal.Dataset]:
    """Nobody sees the file until it is whole. It has no table of counts, whose triggers would slow each insert."""
    gdal.SetThreadLocalConfigOption("OGR_SQLITE_SYNCHRONOUS", "OFF")
    file = gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_UPDATE) if path.exists() else \
        gdal.GetDriverByName("GPKG").Create(str(path), 0, 0, 0, gdal.GDT_Unknown, ["ADD_GPKG_OGR_CONTENTS=NO"])
    yield file
    file.FlushCache()


def create_tables(db: Database, path: Path, srid: int, layers: dict[str, OutputLayer]) -> None:
    system = reference_system(db, srid)
    with opened(path) as file:
        for name, layer in layers.items():
            table = file.CreateLayer(name, system, SHAPES[layer.shape],
                                     ["GEOMETRY_NAME=geom", f"DESCRIPTION={MARK}", "SPATIAL_INDEX=NO"])
            for column in db.columns(f"SELECT {layer.columns} FROM {layer.rows}"):
                field = ogr.FieldDefn(column.name, FIELD_TYPES[column.type_oid])
                field.SetSubType(ogr.OFSTBoolean if column.type_oid == BOOLEAN else ogr.OFSTNone)
                table.CreateField(field)
            table.SyncToDisk()


def insert_rows(db: Database, file: sqlite3.Connection, name: str, layer: OutputLayer) -> int:
    """A shape is a header, which has a version, flags for little-endian and the reference system, and then WKB."""
    system, = file.execute("SELECT srs_id FROM gpkg_contents WHERE table_name = ?", [name]).fetchone()
    if layer.shape == NO_SHAPE:
        rows = db.rows(f"SELECT {layer.columns} FROM {layer.rows}")
    else:
        rows = db.rows(f"SELECT %s || ST_AsBinary({layer.geom}) AS geom, {layer.columns} FROM {layer.rows}",
                       struct.pack("<2sBBi", b"GP", 0, 1, system))
    for batch in (rows[start:start + BATCH] for start in range(0, len(rows), BATCH)):
        slots = ", ".join("?" for _ in batch[0])
        values = ", ".join(f"(NULL, {slots})" for _ in batch)
        file.execute(f'INSERT INTO "{name}" VALUES {values}', [*chain.from_iterable(batch)])
    if rows and layer.shape != NO_SHAPE:
        file.execute("UPDATE gpkg_contents SET (min_x, min_y, max_x, max_y) = (?, ?, ?, ?) WHERE table_name = ?",
                     [*db.extent(f"(SELECT {layer.geom} AS geom FROM {layer.rows}) layer"), name])
    return len(rows)


def add_indexes(path: Path, names: list[str]) -> None:
    with opened(path) as file:
        for name in names:
            file.ReleaseResultSet(file.ExecuteSQL(f"SELECT CreateSpatialIndex('{name}', 'geom')"))


def add_layers(db: Database, path: Path, srid: int, layers: dict[str, OutputLayer]) -> None:
    """The file is made if it is not there."""
    try:
        create_tables(db, path, srid, layers)
        with closing(sqlite3.connect(path)) as file, file:
            file.executescript("PRAGMA synchronous = OFF; PRAGMA journal_mode = OFF")
            counts = {name: insert_rows(db, file, name, layer) for name, layer in layers.items()}
        if large := [name for name, layer in layers.items() if layer.indexed and counts[name] > MANY_ROWS
                     and layer.shape != NO_SHAPE]:
            add_indexes(path, large)
    except (RuntimeError, sqlite3.Error) as error:
        raise Refusal(f"cannot write the GeoPackage: {error}") from error
