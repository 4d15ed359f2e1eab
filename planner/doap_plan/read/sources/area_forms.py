"""What --area names: a box, polygons of the user's, or a boundary in the map."""

import os
import re
from typing import NamedTuple, Optional

from .boxes import parse_box
from .source import Box, Source, find_source, is_dataset, is_there

FILE = re.compile(r".*\.(geojson|json|gpkg|shp|zip|csv|kml|kmz|gml|fgb|poly|xlsx|ods)(:.*)?|[~.]?/.*", re.I)


class Area(NamedTuple):
    """With neither a box nor a file, the text is a name: of a table if there is one, and otherwise of a boundary."""

    text: str
    box: Optional[Box] = None
    srid: Optional[int] = None          # of the box, if it says
    source: Optional[Source] = None
    may_be_name: bool = False           # the source is a folder, which counts only if no boundary has its name


def is_polygons_file(path: str) -> bool:
    """A file with no ending, such as a log that is named for a town, is one only if GDAL knows it."""
    return "." in os.path.basename(path) or os.path.isdir(path) or is_dataset(path)


def read_area(text: str, database: str) -> Area:
    path = os.path.expanduser(text)
    if is_there(path, "--area") and is_polygons_file(path):
        may_be_name = os.path.isdir(path) and "/" not in text
        return Area(text, source=find_source("--area", text, ""), may_be_name=may_be_name)
    if given := parse_box(text):
        return Area(text, given.box, given.srid)
    has_layer = ":" in text and os.path.exists(path.rpartition(":")[0])
    if has_layer or (FILE.fullmatch(text) and not database):
        return Area(text, source=find_source("--area", text, ""))
    return Area(text)
