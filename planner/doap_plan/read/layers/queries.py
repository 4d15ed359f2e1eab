"""Reads a table or a query of the user's database."""

from typing import Optional

import psycopg2

from ...base import Refusal, listed
from ...database import Database, explain
from ..sources import Source
from .features import Fields, Layer, Wanted
from .spreadsheets import layer_of_rows, position_columns

NO_NAME = ("42601", "42602", "0A000")    # the SQLSTATEs for text that could not be the name of a table


def rows_of(db: Database, source: Source) -> Optional[str]:
    """For FROM. None if there is no such table. This must be called as the user."""
    if source.is_query:
        return f"({source.sql.rstrip().rstrip(';')}\n) given"
    try:
        with db.savepoint():
            name: Optional[str] = db.value("SELECT pg_catalog.to_regclass(%s)::pg_catalog.text", source.sql)
            return name
    except psycopg2.Error as error:
        if error.pgcode not in NO_NAME:
            raise
        return None


def is_table(db: Database, source: Source) -> bool:
    with db.as_user():
        return rows_of(db, source) is not None


def has_rasters(db: Database, source: Source) -> bool:
    try:
        with db.as_user():
            types = [column.type_oid for column in db.columns(as_query(db, source))]
    except psycopg2.Error as error:
        raise Refusal(f"cannot read {source.name}: {explain(error)}") from error
    return bool(db.value("SELECT count(*) FROM pg_catalog.pg_type WHERE typname = 'raster' AND oid = ANY (%s)", types))


def as_query(db: Database, source: Source) -> str:
    """A query for all the rows of a source."""
    if not (rows := rows_of(db, source)):
        raise Refusal(f"{source.name} is neither a file nor a table. Write a table's name as in SQL, "
                      "with double quotes if it has capitals.")
    return f"SELECT * FROM {rows} WHERE ({source.where}\n)" if source.where else f"SELECT * FROM {rows}"


def shape_column(db: Database, source: Source, header: list[str], types: list[int]) -> int:
    """The only geometry or geography, or of several the one named geom. -1 if there is none."""
    spatial = db.values("SELECT oid FROM pg_catalog.pg_type WHERE typname IN ('geometry', 'geography') "
                        "AND typtype = 'b'")
    found = [i for i, oid in enumerate(types) if oid in spatial]
    named = [i for i in found if header[i].lower() == "geom"] or found
    if len(named) > 1:
        raise Refusal(f"{source.name} has several geometries: {listed([header[i] for i in found])}. "
                      "Select one in a query.")
    return named[0] if named else -1


def read_table(db: Database, source: Source, wanted: Wanted) -> Layer:
    cursor = db.connection.cursor()
    try:
        with db.as_user():
            cursor.execute(as_query(db, source))
    except psycopg2.Error as error:
        raise Refusal(f"cannot read {source.name}: {explain(error)}") from error
    header, types = [column.name for column in cursor.description], [column[1] for column in cursor.description]
    rows = [(f"{source.name}, row {number}", ["" if cell is None else str(cell).strip() for cell in row])
            for number, row in enumerate(cursor, 1)]
    shape = shape_column(db, source, header, types)

    if shape < 0:
        if not position_columns(header):
            raise Refusal(f"{source.name} has no geometry. Its columns are: {listed(header)}.")
        return layer_of_rows(source.name, source.name, header, rows, wanted)
    fields = Fields(source.name, header, wanted)
    features = [fields.feature(cells[shape], cells.__getitem__, number, place)
                for number, (place, cells) in enumerate(rows, 1) if cells[shape]]
    return Layer(source.name, None, features, len(rows) - len(features))
