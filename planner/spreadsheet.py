"""Reads a CSV as people and spreadsheets save it, which GDAL's driver does not."""

import codecs
import csv
import io
import re
from typing import Iterator, Optional

from .features import Layer
from .fields import Fields, number
from .messages import Notes, Refusal
from .settings import Source

SUFFIXES = (".csv", ".tsv", ".txt")
LONGITUDE = "lon|long|lng|longitude"
LATITUDE = "lat|latitude"

csv.field_size_limit(2**30)


def decode(source: Source, notes: Notes) -> str:
    data = source.path.read_bytes()
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    if b"\0" in data:
        raise Refusal(f"{source.name} is not plain text. Save it as CSV in UTF-8.")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        notes.add(f"{source.name} is not in UTF-8, so its names are read as Windows-1252.")
        return data.decode("cp1252", errors="replace")


def position_columns(row: list[str]) -> list[int]:
    """If the row is a header, its column of shapes or its two of coordinates."""
    for patterns in ([r"\w*wkt\w*|(the_)?geom(etry)?"], [LONGITUDE, LATITUDE],
                     ["x|easting", "y|northing"], [r"\w*geom\w*|shape"]):
        found = [[i for i, cell in enumerate(row) if re.fullmatch(pattern, cell.strip(), re.I)]
                 for pattern in patterns]
        if all(found):
            return [columns[0] for columns in found]
    return []


def find_header(source: Source, lines: list[str]) -> tuple[int, str]:
    """The index of the header, which may be below a title, and the delimiter."""
    for index, line in enumerate(lines[:50]):
        for delimiter in sorted(";,\t|", key=line.count, reverse=True):
            if position_columns(next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])):
                return index, delimiter
    raise Refusal(f"{source.name} has no column named like wkt, geom or shape, and no columns lon and lat, "
                  "or x and y. Give its columns such names.")


def read_rows(source: Source, lines: list[str], start: int, delimiter: str) -> Iterator[tuple[str, list[str]]]:
    """Where each row from the start is, for messages, and its cells."""
    # A space after a closing quote is harmless. Anything else there means that a quote was left open.
    tidy = (re.sub(f'" +(?={re.escape(delimiter)}|$)', '"', line) for line in lines[start:])
    reader = csv.reader(tidy, delimiter=delimiter, skipinitialspace=True, strict=True)
    place = f"{source.name}, line {start + 1}"
    try:
        for cells in reader:
            yield place, [cell.strip() for cell in cells]
            place = f"{source.name}, line {start + reader.line_num + 1}"
    except csv.Error as error:
        raise Refusal(f"{place} has a quote that is not closed where its cell ends.") from error


def read_spreadsheet(source: Source, weight: Optional[str], notes: Notes) -> tuple[Layer, list[list[str]]]:
    """The features, and the header and rows that they came from."""
    lines = list(io.StringIO(decode(source, notes), newline=None))
    start, delimiter = find_header(source, lines)
    rows = read_rows(source, lines, start, delimiter)
    _, header = next(rows)
    columns = position_columns(header)
    decimal_comma = delimiter != ","
    fields = Fields(source.name, header, weight, decimal_comma)
    in_degrees = re.fullmatch(LONGITUDE, header[columns[0]], re.I)
    layer = Layer(source.path.stem, 4326 if in_degrees else None, [])
    table = [header]

    for place, cells in rows:
        row = cells + [""] * (len(header) - len(cells))
        if not any(row):
            continue
        if any(row[len(header):]):
            raise Refusal(f"{place} has more columns than the header. Put quotes around text with a {delimiter!r}.")
        if not any(row[column] for column in columns):
            layer.shapeless += 1
            continue
        shape = row[columns[0]]
        if len(columns) == 2:
            x, y = (number(row[column], f"{place}: {header[column]}", True) for column in columns)
            if in_degrees and (abs(x) > 360 or abs(y) > 90):
                raise Refusal(f"{place}: {x:g}, {y:g} is not a longitude and a latitude.")
            shape = f"POINT({x} {y})"
        layer.features.append(fields.feature(shape, row.__getitem__, len(table) + layer.shapeless, place))
        table.append(row[:len(header)])
    return layer, table
