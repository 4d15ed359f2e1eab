"""Writes layers as a GeoPackage, in a thread of its own so that the search need not wait.

GDAL cannot see temporary tables. It is handed each as CSV in memory, which is several times as fast as a call from
Python for each feature.
"""

from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Optional

from osgeo import gdal

from ..database import Database
from ..messages import Refusal
from .layers import MARK, Layer

FIELD_TYPES = {16: "Integer(Boolean)", 20: "Integer64", 23: "Integer", 25: "String", 701: "Real"}   # by type OID
MANY_ROWS = 50_000      # a GIS reads fewer in a moment, and their spatial index would take a tenth of a run


class GeoPackage:
    def __init__(self, db: Database, path: Path, srid: int) -> None:
        self.db = db
        self.path = path
        self.system = db.value("SELECT max(CASE auth_name WHEN 'EPSG' THEN 'EPSG:' || auth_srid ELSE srtext END) "
                               f"FROM {db.systems} WHERE srid = %s", srid)
        self.file: Optional[gdal.Dataset] = None
        self.writer = ThreadPoolExecutor(max_workers=1)
        self.writes: list[Future[None]] = []

    def write(self, name: str, layer: Layer, types: list[str], rows: bytes) -> None:
        if self.file is None:
            # Nobody sees the file until it is whole.
            for option, value in (("SYNCHRONOUS", "OFF"), ("JOURNAL", "MEMORY"), ("CACHE", "64")):
                gdal.SetThreadLocalConfigOption(f"OGR_SQLITE_{option}", value)
            self.file = gdal.GetDriverByName("GPKG").Create(str(self.path), 0, 0, 0, gdal.GDT_Unknown)
        gdal.FileFromMemBuffer(f"/vsimem/{name}.csv", rows)
        gdal.FileFromMemBuffer(f"/vsimem/{name}.csvt", ",".join([*types, "String"]))
        is_indexed = layer.indexed and rows.count(b"\n") > MANY_ROWS
        source = gdal.OpenEx(f"/vsimem/{name}.csv", gdal.OF_VECTOR, open_options=[
            "GEOM_POSSIBLE_NAMES=geom", "KEEP_GEOM_COLUMNS=NO", "EMPTY_STRING_AS_NULL=YES", "MAX_LINE_SIZE=-1"])
        gdal.VectorTranslate(self.file, source, options=[
            "-nlt", layer.shape, "-a_srs", self.system or "None", "-gt", "unlimited", "-lco", "GEOMETRY_NAME=geom",
            "-lco", f"DESCRIPTION={MARK}", "-lco", f"SPATIAL_INDEX={'YES' if is_indexed else 'NO'}"])
        self.file.FlushCache()      # or the index would be left until the end
        gdal.Unlink(f"/vsimem/{name}.csv")

    def add(self, layers: dict[str, Layer]) -> None:
        for name, layer in layers.items():
            self.db.run(f"SELECT {layer.columns} FROM {layer.rows} LIMIT 0")
            types = [FIELD_TYPES[column.type_code] for column in self.db.cursor.description]
            rows = self.db.as_csv(f"SELECT {layer.columns}, {layer.geom} AS geom FROM {layer.rows}")
            self.writes.append(self.writer.submit(self.write, name, layer, types, rows))

    def finish(self) -> None:
        try:
            for write in self.writes:
                write.result()
            self.file = None    # Letting go of it closes it.
        except RuntimeError as error:
            raise Refusal(f"cannot write the GeoPackage: {error}") from error
