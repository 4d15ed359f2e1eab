"""Finds a boundary in the map by its name."""

import difflib
import re
import unicodedata
from collections import Counter
from typing import NamedTuple

from ...base import Refusal, listed
from ...profiles import Tags
from ..facts import first_of
from .objects import RawMap, add_way, areas_in, complete_ways, long_id, read_tags, ways_in
from .opl import RELATIONS, WAYS, MapFile

NAME = re.compile(r"((official|alt|short|int|loc)_)?name(:[a-z]{2,3})?")
MOST_LISTED = 8


class Boundary(NamedTuple):
    tags: Tags
    ways: list[str]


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
        kind = first_of(tags, ["place", "boundary"])
        if "admin_level" in tags:
            kind = f"admin_level {tags['admin_level']}"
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
