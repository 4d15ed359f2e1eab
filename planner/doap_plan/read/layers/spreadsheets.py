"""Reads rows of text that hold positions: a CSV as people save it, which GDAL's driver does not, or a sheet."""

import codecs
import csv
import io
import re
from typing import Iterable, Iterator

from ...base import Notes, Refusal
from .features import Fields, Layer, Wanted, number

LONGITUDE = "(stop_)?lon|long|lng|longitude"
LATITUDE = "(stop_)?lat|latitude"
NO_POSITIONS = "has no column named like wkt, geom or shape, and no columns lon and lat, or x and y. " \
               "Give its columns such names."
TITLE_ROWS = 50     # the most that may stand above the header

Row = tuple[str, list[str]]     # where it is, for messages, and its cells

csv.field_size_limit(2**30)


def decode_mixed(data: bytes) -> str:
    """Bytes that are not UTF-8 are most likely from Windows."""
    def from_windows(stray: re.Match[str]) -> str:
        return stray[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")

    return re.sub("[\udc80-\udcff]+", from_windows, data.decode("utf-8-sig", errors="surrogateescape"))


def decode(name: str, data: bytes, notes: Notes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    if b"\0" in data:
        raise Refusal(f"{name} is not plain text. Save it in UTF-8.")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        notes.add(f"What is not UTF-8 in {name} is read as Windows-1252. If names look wrong, save it in UTF-8.")
        return decode_mixed(data)


def position_columns(row: list[str]) -> list[int]:
    """If the row is a header, its column of shapes or its two of coordinates."""
    for patterns in ([r"\w*wkt\w*|(the_)?geom(etry)?"], [LONGITUDE, LATITUDE],
                     ["x|easting", "y|northing"], [r"\w*geom\w*|shape"]):
        found = [[i for i, cell in enumerate(row) if re.fullmatch(pattern, cell.strip(), re.I)]
                 for pattern in patterns]
        if all(found):
            return [columns[0] for columns in found]
    return []


def find_header(name: str, lines: list[str]) -> tuple[int, str]:
    """The index of the header, which may be below a title, and the delimiter."""
    for index, line in enumerate(lines[:TITLE_ROWS]):
        for delimiter in sorted(";,\t|", key=line.count, reverse=True):
            if position_columns(next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])):
                return index, delimiter
    raise Refusal(f"{name} {NO_POSITIONS}")


def split_lines(name: str, lines: list[str], start: int, delimiter: str) -> Iterator[Row]:
    # A space after a closing quote is harmless. Anything else there means that a quote was left open.
    tidy = (re.sub(f'" +(?={re.escape(delimiter)}|$)', '"', line) for line in lines[start:])
    reader = csv.reader(tidy, delimiter=delimiter, skipinitialspace=True, strict=True)
    place = f"{name}, line {start + 1}"
    try:
        for cells in reader:
            yield place, [cell.strip() for cell in cells]
            place = f"{name}, line {start + reader.line_num + 1}"
    except csv.Error as error:
        raise Refusal(f"{place} has a quote that is not closed where its cell ends.") from error


def read_csv(name: str, data: bytes, notes: Notes) -> tuple[list[Row], bool]:
    """The rows from the header on, and whether a comma in a number may be a decimal mark."""
    lines = list(io.StringIO(decode(name, data, notes), newline=None))
    start, delimiter = find_header(name, lines)
    return list(split_lines(name, lines, start, delimiter)), delimiter != ","


def layer_of_rows(file: str, name: str, header: list[str], rows: Iterable[Row], wanted: Wanted,
                  decimal_comma: bool = False) -> Layer:
    columns = position_columns(header)
    fields = Fields(file, header, wanted, decimal_comma)
    in_degrees = re.fullmatch(LONGITUDE, header[columns[0]], re.I)
    layer = Layer(name, 4326 if in_degrees else None, [])

    for place, cells in rows:
        row = cells + ["" for _ in header[len(cells):]]
        if not any(row) or row[:len(header)] == header:
            continue
        if any(row[len(header):]):
            raise Refusal(f"{place} has more columns than the header. Put quotes around text that has a separator.")
        if not any(row[column] for column in columns):
            layer.shapeless += 1
            continue
        shape = row[columns[0]]
        if len(columns) == 2:
            x, y = (number(row[column], f"{place}: {header[column]}", True) for column in columns)
            if in_degrees and (abs(x) > 360 or abs(y) > 90):
                raise Refusal(f"{place}: {x:g}, {y:g} is not a longitude and a latitude.")
            shape = f"POINT({x} {y})"
        layer.features.append(fields.feature(shape, row.__getitem__, len(layer.features) + layer.shapeless + 1, place))
    return layer
