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
from .opl import RELATIONS, WAYS, MapFile
from .osm import RawMap, add_way, areas_in, complete_ways, long_id, read_tags, ways_in
from .source import Box, Source, find_source

METRES_PER_DEGREE = 111_000
NAME = re.compile(r"((official|alt|short|int|loc)_)?name(:[a-z]{2,3})?")
FILE = re.compile(r".*\.(geojson|json|gpkg|shp|zip|csv|kml|kmz|gml|fgb|poly|xlsx|ods)(:.*)?|[~.]?/.*", re.I)
MOST_LISTED = 8


class Area(NamedTuple):
    """With neither a box nor a file, the text is a name: of a table if there is one, and otherwise of a boundary."""

    text: str
    box: Optional[Box] = None
    source: Optional[Source] = None


class Boundary(NamedTuple):
    tags: Tags
    ways: list[str]


def read_area(text: str, database: str) -> Area:
    if os.path.exists(os.path.expanduser(text)) or FILE.fullmatch(text) and not database or \
            ":" in text and os.path.exists(os.path.expanduser(text.rpartition(":")[0])):
        return Area(text, source=find_source("--area", text, ""))
    if not re.fullmatch(r"[-−+\d.,;\s()\[\]]+", text) or not re.search("[,; ]", text):
        return Area(text)
    try:
        west, south, east, north = map(float, re.split(r"\s*[,;\s]\s*", text.replace("−", "-").strip("()[] ")))
    except ValueError:
        raise Refusal(f"--area={text} is not four numbers. Write west,south,east,north, with decimal points.") from None
    if not (west < east and south < north):
        raise Refusal(f"--area={text} holds nothing. Write west,south,east,north, in that order.")
    return Area(text, (west, south, east, north))


def in_degrees(box: Box) -> bool:
    return max(abs(box[0]), abs(box[2])) <= 180 and max(abs(box[1]), abs(box[3])) <= 90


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


def choose_boundary(file: MapFile, name: str) -> Boundary:
    boundaries, wanted = all_boundaries(file), folded(name)
    keys = [key for key in boundaries if long_id(key) == name or boundaries[key].tags["name"] == name] or \
        [key for key in boundaries if wanted in names_of(boundaries[key])]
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
