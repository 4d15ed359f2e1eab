"""What becomes of the files that are where the outputs go.

A file that doap-plan did not write is replaced only with --overwrite. In an earlier GeoPackage its own layers are
replaced, and all else is kept.
"""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Iterable, NamedTuple

from ..base import Refusal, listed
from .layers import ANSWER_NAMES, COLUMNS, MARK
from .outputs import Outputs

PAGE_MARK = b"<summary>Made with doap and Leaflet</summary>"
REGISTERS = ["gpkg_spatial_ref_sys", "gpkg_contents", "gpkg_geometry_columns", "gpkg_ogr_contents", "gpkg_extensions"]
BOOKKEEPING = ("gpkg_", "rtree_", "sqlite_")

# Releases before 0.4.0 left no mark on their layers, which are known by their columns.
FIRST_LINKS = {"seq", "candidate", "before", "after", "gain", "length", "summary", "place"}
UNMARKED = set("""links tradeoff effect gains streets private_ways gaps origins destinations network doors entrances
    barriers crossings proposals""".split())


class Contents(NamedTuple):
    """The tables of a GeoPackage, by their names in small letters."""

    own: dict[str, list[str]]   # those that doap-plan wrote, each with any columns that were added to it
    others: set[str]


def columns_of(file: sqlite3.Connection, table: str) -> set[str]:
    """Only for tables that may be doap-plan's. A view of the user's may call functions that only GDAL has."""
    return {name for name, in file.execute("SELECT name FROM pragma_table_xinfo(?)", [table])} - {"fid", "geom"}


def read_contents(path: Path) -> Contents:
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=rw", uri=True, timeout=10)) as file:
        kinds = {name.lower(): kind for name, kind in file.execute(
            "SELECT name, type FROM sqlite_master WHERE type IN ('table', 'view')")}
        if "gpkg_contents" not in kinds:
            return Contents({}, set())
        marks = {name.lower(): text == MARK for name, text in file.execute("SELECT table_name, description "
                                                                           "FROM gpkg_contents")}
        tables = {name: columns_of(file, name) for name in COLUMNS if kinds.get(name) == "table"}
        own = {name for name in marks if marks[name] and name in COLUMNS and kinds.get(name) != "view"}
        if not own and FIRST_LINKS <= tables.get("links", set()) and "tradeoff" in tables:
            own = {name for name in UNMARKED & set(marks) & set(tables)
                   if name in ANSWER_NAMES or set() < tables[name] <= COLUMNS[name]}
            if file.execute("SELECT count(*) > count(candidate) FROM links").fetchone()[0]:
                own.discard("proposals")
    others = {name for name in kinds if not name.startswith(BOOKKEEPING)} - own
    return Contents({name: sorted(tables.get(name, set()) - COLUMNS[name]) for name in own}, others)


def contents_of(path: Path, overwrite: bool) -> Contents:
    """Nothing, if the file is no GeoPackage. One that cannot be read may hold anything."""
    try:
        return read_contents(path) if path.exists() else Contents({}, set())
    except sqlite3.Error as error:
        code = error.sqlite_errorcode & 0xFF
        if code == sqlite3.SQLITE_NOTADB or (code == sqlite3.SQLITE_CORRUPT and overwrite):
            return Contents({}, set())
        if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            raise Refusal(f"{path} is locked by another program. Save its edits there, and try again.") from error
        raise Refusal(f"{path} is there already, and cannot be read: {error}. It may hold layers of yours, so move it "
                      "away, or choose another name with --out=name.") from error


def check_outputs(outputs: Outputs, layers: Iterable[str] = ANSWER_NAMES) -> Contents:
    """Refuses if anything of the user's would be lost when these layers are written."""
    page, geopackage = outputs.page, outputs.geopackage
    contents = contents_of(geopackage, outputs.overwrite)
    cure = "another name with --out=name, or add --overwrite."
    for source in outputs.inputs:
        for path in (page, geopackage):
            if source.path and path.exists() and path.samefile(source.path) and not (
                    contents.own and source.layer.lower() in contents.others - set(layers)):
                raise Refusal(f"{path} is an input, and would be overwritten. Choose another name with --out=name.")
    if outputs.overwrite:
        return contents

    for path in (page, geopackage):
        if path.exists() and path.stat().st_size:
            is_own = PAGE_MARK in page.read_bytes() if path == page else bool(contents.own)
            if not is_own:
                raise Refusal(f"{path} is there already, and doap-plan did not write it. Choose {cure}")
    if taken := sorted(contents.others.intersection(layers)):
        raise Refusal(f"{geopackage} has a layer {taken[0]} that doap-plan did not write, and it needs that name. "
                      f"Rename the layer. Or choose {cure}")
    for name, added in sorted(contents.own.items()):
        if added:
            raise Refusal(f"the layer {name} of {geopackage} has been given {listed(added)}, which would be lost. "
                          f"Save it as a layer of another name, and remove that from this one. Or choose {cure}")
    return contents


def drop_layers(file: sqlite3.Connection, names: set[str]) -> None:
    registers = [name for name, in file.execute("""
        SELECT name FROM main.sqlite_master tables WHERE type = 'table' AND name GLOB 'gpkg_*'
        AND 'table_name' IN (SELECT name FROM pragma_table_info(tables.name, 'main'))""").fetchall()]
    for name in names:
        for table in (name, f"rtree_{name}_geom"):
            for kind, in file.execute("SELECT type FROM main.sqlite_master WHERE lower(name) = ? "
                                      "AND type IN ('table', 'view')", [table]).fetchall():
                file.execute(f"DROP {kind} main.{table}")
        for register in registers:
            file.execute(f'DELETE FROM main."{register}" WHERE lower(table_name) = ?', [name])


def copy_layers(file: sqlite3.Connection, names: set[str]) -> None:
    """From the database new. Triggers come last, as they call functions that only GDAL has."""
    tables = [*REGISTERS, *names, *(f"rtree_{name}_geom" for name in names)]
    present = {name for name, in file.execute("SELECT name FROM main.sqlite_master")}
    parts = file.execute("SELECT type, tbl_name, sql FROM new.sqlite_master WHERE sql IS NOT NULL "
                         "ORDER BY type <> 'table'").fetchall()
    for kind, table, statement in (part for part in parts if part[1] in tables):
        if table not in present:
            file.execute(statement)
        if kind == "table":
            columns = ", ".join(f'"{row[1]}"' for row in file.execute(f"PRAGMA new.table_info({table})"))
            file.execute(f"INSERT OR IGNORE INTO main.{table} ({columns}) SELECT {columns} FROM new.{table}")


def replace_layers(path: Path, stale: set[str], new: Path, layers: set[str]) -> None:
    """All at once or not at all, which GDAL's copying of layers is not."""
    try:
        with closing(sqlite3.connect(path, timeout=10, isolation_level=None)) as file:
            file.execute("ATTACH ? AS new", [str(new)])
            file.execute("BEGIN IMMEDIATE")
            drop_layers(file, stale | layers)
            copy_layers(file, layers)
            file.execute("COMMIT")
    except sqlite3.Error as error:
        raise Refusal(f"cannot replace the layers of {path}: {error}.") from error


def replace_file(path: Path, new: Path) -> None:
    """It keeps its permissions, and a symbolic link keeps pointing at it."""
    if path.exists():
        shutil.copymode(path, new)
    shutil.move(new, path.resolve())


def publish(outputs: Outputs, page: Path, geopackage: Path) -> None:
    """Put both files in their places. What is there may have changed while the work went on."""
    layers = set(read_contents(geopackage).own)
    earlier = check_outputs(outputs, layers)
    if earlier.own and earlier.others:
        replace_layers(outputs.geopackage, set(earlier.own), geopackage, layers)
    else:
        # A program that has the old file open keeps a log beside it, which SQLite would apply to the new one.
        # Once unlinked, the log stays with the old file for as long as that is open.
        for suffix in ("-wal", "-shm", "-journal"):
            Path(f"{outputs.geopackage.resolve()}{suffix}").unlink(missing_ok=True)
        replace_file(outputs.geopackage, geopackage)
    replace_file(outputs.page, page)
