"""Reads the nodes, ways and relations of an OpenStreetMap file, in whatever order they come.

Positions stay text, for WKT.
"""

import math
import re
from dataclasses import dataclass, field
from functools import cache
from itertools import compress, groupby
from pathlib import Path
from typing import Container, Iterator, NamedTuple, Optional

import numpy as np
from numpy.typing import NDArray

from ...base import Refusal
from ...profiles import Tags
from ..sources import Box, Source
from .opl import NODES, RELATIONS, WAYS, MapFile

MOST_NODES = 5_000_000
MOST_BYTES = 150e6      # of a packed file; that is some three times what so many nodes take

ESCAPE = re.compile(r"%([0-9a-f]+)%")
# A class that leaves out just one letter is several times as fast as \S.
POSITION_OF = r"\n({}) T[^ ]* x(-?\d.*)"
POSITION = re.compile(POSITION_OF.format("n[^ ]+"))
TAGGED_NODE = re.compile(r"\n(n[^ ]+) T([^ ]+)")
WAY = re.compile(r"\n(w[^ ]+) T([^ ]*) N(.*)")
WAY_NODE = re.compile(r"(n[-\d]+)x([-\d.]+)y([-\d.]+)")
RELATION = re.compile(r"\n(r\S+) T(\S+) M(\S*)", re.A)
KINDS = {"n": "node", "w": "way", "r": "relation"}
ONLY_NUMBERS = str.maketrans("nxy,", "    ")

Numbers = NDArray[np.int64]


class RawWay(NamedTuple):
    tags: str           # as OPL has them; see read_tags
    nodes: list[str]


class Relation(NamedTuple):
    tags: str
    ways: list[tuple[str, str]]     # the id and the role of each


@dataclass
class RawMap:
    """Ids are as in OPL: n12, w7, r3."""

    positions: dict[str, str] = field(default_factory=dict)     # "longitude latitude"
    nodes: dict[str, str] = field(default_factory=dict)         # the tags of those that have any
    ways: dict[str, RawWay] = field(default_factory=dict)
    relations: dict[str, Relation] = field(default_factory=dict)


def long_id(short: str) -> str:
    return f"{KINDS[short[0]]}/{short[1:]}"


def unescape(text: str) -> str:
    return ESCAPE.sub(lambda found: chr(int(found[1], 16) or 32), text)


def read_tags(text: str, keys: Optional[Container[str]] = None) -> Tags:
    """Only those with some keys, if any are given."""
    parts = text.replace("=", ",").split(",")
    pairs = zip(parts[::2], parts[1::2])
    if "%" not in text:
        return {key: value for key, value in pairs if keys is None or key in keys}
    return {key: unescape(value) if "%" in value else value for raw, value in pairs
            if (key := unescape(raw) if "%" in raw else raw) and (keys is None or key in keys)}


def ways_in(text: str, numbers: Optional[Numbers] = None) -> list[tuple[str, str, str]]:
    """The id, the tags and the nodes of each. Those have an x only if they have positions.

    Given the numbers of some nodes, in order, ways that have neither any of those nor positions may be left out.
    """
    ways = WAY.findall(text)
    if numbers is not None and len(numbers):
        members = [way[2] for way in ways]
        joined = " ".join(members)
        if 0 < joined.count("n") == joined.count("xy"):
            nodes = np.fromstring(joined.translate(ONLY_NUMBERS), np.int64, sep=" ")
            known = np.append(0, np.cumsum(numbers.take(numbers.searchsorted(nodes), mode="clip") == nodes))
            ways = [*compress(ways, np.diff(known[np.cumsum([0, *(own.count("n") for own in members)])]).tolist())]
    return [(way, tags, members.replace("xy", "")) for way, tags, members in ways]


def add_way(raw: RawMap, way: str, tags: str, members: str) -> None:
    """An object may be there twice, once without its tags. A way may bring the positions of its nodes."""
    if "x" in members:
        raw.positions.update((node, f"{x} {y}") for node, x, y in WAY_NODE.findall(members))
        members = re.sub(r"x[^,]*", "", members)
    if tags or way not in raw.ways:
        raw.ways[way] = RawWay(tags, members.split(","))


def areas_in(text: str) -> Iterator[tuple[str, Relation]]:
    for relation, tags, members in RELATION.findall(text):
        if "type=multipolygon" in tags or "type=boundary" in tags:
            yield relation, Relation(tags, re.findall(r"(?:^|,)(w[-\d]+)@([^,]*)", members))


def too_large(name: str, is_narrowed: bool) -> Refusal:
    culprit, cure = ("--area", "a smaller one") if is_narrowed else (name, "a town in it with --area")
    return Refusal(f"{culprit} has more than {MOST_NODES:,} nodes, which would take minutes and several GB. "
                   f"Choose {cure}, or go on all the same with --no-limit.")


def check_size(source: Source) -> None:
    """Some files are too large even to count their nodes."""
    assert source.path
    if source.path.stat().st_size > MOST_BYTES * (10 if source.osm_format == "osm" and not source.packing else 1):
        raise too_large(source.name, False)


def check_nodes(file: MapFile) -> None:
    """Counting them takes a small part of the time and none of the memory that reading them would."""
    if file.path.stat().st_size <= MOST_NODES:
        return
    nodes = 0
    for text in file.chunks(NODES):
        nodes += text.count("\nn")
        if nodes > MOST_NODES:
            raise too_large(file.name, False)

    # After osmium add-locations-to-ways, most nodes are only in their ways.
    known, new = np.empty(0, np.int64), []
    for text in file.chunks(WAYS):
        if not (located := WAY_NODE.findall(text)):
            return
        new += [int(node[1:]) for node, _, _ in located]
        if len(new) > MOST_NODES // 5:
            known, new = np.union1d(known, new), []
            if len(known) > MOST_NODES:
                raise too_large(file.name, False)


def read_whole_map(file: MapFile, is_limited: bool) -> RawMap:
    raw = RawMap()
    for text in file.chunks():
        raw.positions.update(POSITION.findall(text))
        raw.nodes.update(TAGGED_NODE.findall(text))
        for way in ways_in(text):
            add_way(raw, *way)
        raw.relations.update(areas_in(text))
        if is_limited and len(raw.positions) > MOST_NODES:
            raise too_large(file.name, False)
    return raw


def read_file(source: Source, scratch: Path, is_limited: bool) -> tuple[RawMap, Optional[Box]]:
    """All of it, and the bounds that it gives."""
    if is_limited:
        check_size(source)
    file = MapFile(source, scratch)
    if is_limited:
        check_nodes(file)
    return read_whole_map(file, is_limited), file.bounds


def near_to(low: float, high: float) -> str:
    """A pattern for the degrees between two, as OPL writes them, and for those in the same tenths."""
    patterns = set()
    for tenth in range(math.floor(low * 10) - 1, math.floor(high * 10) + 2):
        text = f"{(tenth + 0.5) / 10:.2f}"[:-1]     # cut short, and not rounded
        patterns.add(rf"{text[:-2]}(?:\.0\d*)?" if text.endswith("0") else rf"{re.escape(text)}\d*")
    return "|".join(sorted(patterns))


def any_of(words: list[str]) -> str:
    """A pattern for some words, which are in order. As it branches letter by letter, it is quick for any number."""
    branches = [first + any_of([word[1:] for word in group]) if first else ""
                for first, group in groupby(words, lambda word: word[:1])]
    return branches[0] if len(branches) == 1 else f"(?:{'|'.join(branches)})"


def complete_ways(file: MapFile, raw: RawMap) -> None:
    """Fetch the positions that the ways lack, if the file has them."""
    if lacking := {node for way in raw.ways.values() for node in way.nodes if node} - raw.positions.keys():
        pattern = re.compile(POSITION_OF.format(any_of(sorted(lacking))))
        for text in file.chunks(NODES):
            raw.positions.update(pattern.findall(text))


def read_box(file: MapFile, box: Box, is_limited: bool) -> RawMap:
    """The nodes in a box, the whole of each way that has any of them, and the areas that have such a way."""
    raw, (west, south, east, north) = RawMap(), box
    pattern = re.compile(rf" x({near_to(west, east)}) ({near_to(south, north)})\n")

    def is_inside(x: str, y: str) -> bool:
        return west <= float(x) <= east and south <= float(y) <= north

    def add_nodes(text: str) -> None:
        for found in pattern.finditer(text):
            if is_inside(x := found[1], y := found[2]):
                node, _, tags = text[text.rfind("\n", 0, found.start()) + 1:found.start()].partition(" T")
                raw.positions[node] = f"{x} {y}"
                if tags:
                    raw.nodes[node] = tags

    @cache
    def node_numbers() -> Numbers:
        return np.sort(np.fromiter((int(node[1:]) for node in raw.positions), np.int64))

    def add_ways(text: str) -> None:
        for way, tags, members in ways_in(text, node_numbers()):
            if "x" in members:
                is_near = any(is_inside(x, y) for _, x, y in WAY_NODE.findall(members))
            else:
                is_near = not raw.positions.keys().isdisjoint(members.split(","))
            if is_near:
                add_way(raw, way, tags, members)

    def add_areas(text: str) -> None:
        raw.relations.update(pair for pair in areas_in(text) if any(way in raw.ways for way, _ in pair[1].ways))

    # Most files have their nodes, then their ways and then their relations. Any other is gone through again.
    latest, is_in_order = 0, True
    for text in file.chunks():
        for rank, (start, add) in enumerate((("\nn", add_nodes), ("\nw", add_ways), ("\nr", add_areas))):
            if start in text:
                latest, is_in_order = max(latest, rank), is_in_order and rank >= latest
                add(text)
        if is_limited and len(raw.positions) > MOST_NODES:
            raise too_large(file.name, True)
    if not is_in_order:
        node_numbers.cache_clear()
        for text in file.chunks(WAYS):
            add_ways(text)
        for text in file.chunks(RELATIONS):
            add_areas(text)
    complete_ways(file, raw)
    return raw
