"""What --area names: a box, polygons of the user's, or a boundary in the map."""

import difflib
import math
import os
import re
import unicodedata
from collections import Counter
from typing import NamedTuple, Optional

from ..messages import Refusal, listed
from ..rules import Tags
from .boxes import METRES_PER_DEGREE, read_box
from .opl import RELATIONS, WAYS, MapFile
from .osm import RawMap, add_way, areas_in, complete_ways, long_id, read_tags, ways_in
from .source import Box, Source, find_source, is_dataset, is_there

NAME = re.compile(r"((official|alt|short|int|loc)_)?name(:[a-z]{2,3})?")
FILE = re.compile(r".*\.(geojson|json|gpkg|shp|zip|csv|kml|kmz|gml|fgb|poly|xlsx|ods)(:.*)?|[~.]?/.*", re.I)
MOST_LISTED = 8


class Area(NamedTuple):
    """With neither a box nor a file, the text is a name: of a table if there is one, and otherwise of a boundary."""

    text: str
    box: Optional[Box] = None
    srid: Optional[int] = None          # of the box, if it says
    source: Optional[Source] = None
    may_be_name: bool = False           # the source is a folder, which counts only if no boundary has its name


class Boundary(NamedTuple):
    tags: Tags
    ways: list[str]


def is_polygons_file(path: str) -> bool:
    """A file with no ending, such as a log that is named for a town, is one only if GDAL knows it."""
    return "." in os.path.basename(path) or os.path.isdir(path) or is_dataset(path)


def read_area(text: str, database: str) -> Area:
    path = os.path.expanduser(text)
    if is_there(path, "--area") and is_polygons_file(path):
        may_be_name = os.path.isdir(path) and "/" not in text
        return Area(text, source=find_source("--area", text, ""), may_be_name=may_be_name)
    if given := read_box(text):
        return Area(text, given.box, given.srid)
    has_layer = ":" in text and os.path.exists(path.rpartition(":")[0])
    if has_layer or (FILE.fullmatch(text) and not database):
        return Area(text, source=find_source("--area", text, ""))
    return Area(text)


def widened(box: Box, metres: float) -> Box:
    """Of longitudes and latitudes."""
    up = metres / METRES_PER_DEGREE
    across = up / max(math.cos(math.radians(max(abs(box[1]), abs(box[3])) + up)), 0.01)
    return max(box[0] - across, -180), max(box[1] - up, -90), min(box[2] + across, 180), min(box[3] + up, 90)


def folded(name: str) -> str:
    """Without its capitals, accents and hyphens."""
    letters = (letter for letter in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(letter))
    return " ".join("".join(letters).replace("-", " ").split())


def names_of(boundary: Boundary) -> set[str]:
    return {folded(name) for key, value in boundary.tags.items() if NAME.fullmatch(key) for name in value.split(";")}


def is_boundary(tags: str) -> bool:
    return "name=" in tags and ("boundary=" in tags or "place=" in tags) and "place=square" not in tags


def all_boundaries(file: MapFile) -> dict[str, Boundary]:
    """A closed way is one by itself, unless it is a part of one that has its name."""
    found = {relation: Boundary(read_tags(tags), [way for way, role in ways if role in ("", "outer", "inner")])
             for text in file.chunks(RELATIONS) for relation, (tags, ways) in areas_in(text) if is_boundary(tags)}
    parts = {(way, boundary.tags.get("name")) for boundary in found.values() for way in boundary.ways}
    for text in file.chunks(WAYS):
        for way, tags, members in ways_in(text):
            if is_boundary(tags) and members.partition(",")[0] == members.rpartition(",")[2] \
                    and (way, read_tags(tags).get("name")) not in parts:
                found[way] = Boundary(read_tags(tags), [way])
    return {key: boundary for key, boundary in found.items() if "name" in boundary.tags}


def choices(boundaries: dict[str, Boundary], keys: list[str]) -> str:
    def describe(key: str) -> str:
        tags = boundaries[key].tags
        kind = f"admin_level {tags['admin_level']}" if "admin_level" in tags else \
            tags.get("place") or tags.get("boundary")
        return f"{tags['name']} ({kind}, {long_id(key)})"

    rest = [f"{len(keys) - MOST_LISTED} more"] if len(keys) > MOST_LISTED else []
    return listed([*map(describe, keys[:MOST_LISTED]), *rest], "or")


def called(boundaries: dict[str, Boundary], name: str) -> list[str]:
    exactly = [key for key in boundaries if long_id(key) == name or boundaries[key].tags["name"] == name]
    return exactly or [key for key in boundaries if folded(name) in names_of(boundaries[key])]


def has_boundary(file: MapFile, name: str) -> bool:
    return bool(called(all_boundaries(file), name))


def choose_boundary(file: MapFile, name: str) -> Boundary:
    boundaries, wanted = all_boundaries(file), folded(name)
    keys = called(boundaries, name)
    if len(keys) > 1:
        raise Refusal(f"--area={name} could be {choices(boundaries, keys)}. Give one's id, as in "
                      f"--area={long_id(keys[0])}.")
    if keys:
        return boundaries[keys[0]]

    def likeness(key: str) -> float:
        return max((wanted in own) + difflib.SequenceMatcher(None, wanted, own).ratio()
                   for own in names_of(boundaries[key]))

    likely = sorted(boundaries, key=likeness, reverse=True)
    likely = [key for key in likely[:MOST_LISTED] if likeness(key) > 0.6] or likely
    raise Refusal(f"--area={name} is no file, and {file.name} has no boundary of that name. " + (
        f"Did you mean {choices(boundaries, likely)}?" if likely else
        "It has none at all. Give west,south,east,north."))


def boundary_lines(file: MapFile, name: str) -> str:
    """The lines of its rings, as WKT."""
    boundary, raw = choose_boundary(file, name), RawMap()
    wanted = set(boundary.ways)
    for text in file.chunks(WAYS):
        for way in ways_in(text):
            if way[0] in wanted:
                add_way(raw, *way)
    nodes = {node for way in raw.ways.values() for node in way.nodes}
    complete_ways(file, raw)
    ends = Counter(way.nodes[at] for way in raw.ways.values() for at in (0, -1))
    if not ends or len(raw.ways) < len(wanted) or any(times % 2 for times in ends.values()) \
            or not nodes <= raw.positions.keys():
        raise Refusal(f"{file.name} has only part of the boundary of {boundary.tags['name']}. Take a larger extract, "
                      "or give --area as a polygon or as west,south,east,north.")
    return "MULTILINESTRING(%s)" % ",".join(f"({','.join(raw.positions[node] for node in way.nodes)})"
                                            for way in raw.ways.values() if len(way.nodes) > 1)
