"""Where an input comes from: a file, or a table or query in the user's database."""

import bz2
import errno
import gzip
import lzma
import os
import re
import zlib
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import IO, Any, Callable, Optional

from osgeo import gdal

from ...base import Refusal

Box = tuple[float, float, float, float]     # west, south, east and north

PACKINGS: dict[bytes, Callable[[Path], Any]] = {
    b"\x1f\x8b": gzip.GzipFile, b"BZh": bz2.BZ2File, b"\xfd7zXZ": lzma.LZMAFile}
DAMAGED = (OSError, EOFError, zlib.error, lzma.LZMAError)
QUERY = re.compile(r"[\s(]*(select|with|table|values)[\s(*]|\s*(--|/\*)", re.I)


@dataclass(frozen=True)
class Source:
    path: Optional[Path]        # None if it is in the database
    layer: str = ""
    where: str = ""
    sql: str = ""               # a table's name, or a query

    @property
    def is_query(self) -> bool:
        return bool(QUERY.match(self.sql))

    @property
    def name(self) -> str:
        """A query is never shown, as it may hold a password."""
        if self.path:
            return os.fsencode(self.path.name).decode(errors="replace")
        return "the query" if self.is_query else self.sql

    @cached_property
    def packing(self) -> Optional[Callable[[Path], Any]]:
        if not self.path or not self.path.is_file():
            return None
        with self.path.open("rb") as file:
            start = file.read(8)
        return next((opener for mark, opener in PACKINGS.items() if start.startswith(mark)), None)

    def open(self) -> IO[bytes]:
        """For the file's contents, unpacked."""
        assert self.path
        file: IO[bytes] = self.packing(self.path) if self.packing else self.path.open("rb")
        return file

    @property
    def gdal_path(self) -> str:
        return f"/vsigzip/{self.path}" if self.packing else str(self.path)

    def read_bytes(self, most: int = -1) -> bytes:
        try:
            with self.open() as file:
                return bytes(file.read(most))
        except DAMAGED as error:
            raise Refusal(f"cannot read {self.name}: {error}.") from error

    @cached_property
    def osm_format(self) -> str:
        """pbf or osm, by how the file starts: downloads come with all sorts of names. Otherwise empty."""
        start = self.read_bytes(1024) if self.path and self.path.is_file() else b""
        if b"OSMHeader" in start[:32]:
            return "pbf"
        return "osm" if re.search(rb"<osm[\s>]", start) else ""

    @property
    def means_osm_ways(self) -> bool:
        """And not another of the layers that GDAL sees in such a file."""
        return bool(self.osm_format) and self.layer.lower() in ("", "lines")


def is_there(path: str, option: str) -> bool:
    """A path that may not be looked at is refused. A bare name may well be a table's, wherever the user is."""
    try:
        os.stat(path)
    except OSError as error:
        is_absent = error.errno in (errno.ENOENT, errno.ENOTDIR, errno.ENAMETOOLONG)
        if not is_absent and "/" in path and not QUERY.match(path):
            raise Refusal(f"{option}={path} cannot be looked at: {error.strerror}.") from error
        return False
    return True


def is_dataset(path: str) -> bool:
    """Whether GDAL takes a file or a folder for one of features. It takes any folder for one of shapefiles."""
    if os.path.isdir(path) and not path.lower().rstrip("/").endswith(".gdb"):
        return any(name.lower().endswith((".shp", ".tab", ".mif", ".csv")) for name in os.listdir(path))
    return gdal.IdentifyDriverEx(path, gdal.OF_VECTOR) is not None


def file_source(option: str, file: str) -> Source:
    if not is_there(path := os.path.expanduser(file), option):
        raise Refusal(f"{option}={file} does not exist. A relative path starts from {Path.cwd()}.")
    if os.path.isfile(path) and os.path.getsize(path) == 0:
        raise Refusal(f"{option}={file} is empty.")
    return Source(Path(path).absolute())


def find_source(option: str, text: str, database: str, layer: str = "", where: str = "") -> Source:
    """text is a file, or file:layer. Failing those it is looked for in the database, if there is one."""
    file = text
    if ":" in text and not is_there(os.path.expanduser(text), option):
        file, layer = text.rsplit(":", 1)
    path = os.path.expanduser(file)
    is_stray_folder = os.path.isdir(path) and "/" not in file and option != "--terrain" and not is_dataset(path)
    if database and (is_stray_folder or not is_there(path, option)):
        return Source(None, where=where, sql=text)
    return replace(file_source(option, file), layer=layer, where=where)
