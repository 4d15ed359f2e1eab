"""Reads the nodes, ways and relations of an OpenStreetMap file, in whatever order they come.

libosmium reads the file once, and writes it as lines of text in its OPL format. Taking those apart with a few
regular expressions is several times as fast as a call into Python for each object. Positions stay text, for WKT.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import osmium

from ..messages import Refusal
from ..rules import Tags
from .source import Source

BUFFER_BYTES = 1 << 22
TEXT_FORMAT = "opl,add_metadata=false,locations_on_ways=true"
CHUNK = 1 << 16
ESCAPE = re.compile(r"%([0-9a-f]+)%")

# What Overpass adds for "out geom" and "out center", and libosmium does not know.
MEMBER_WITH_SHAPE = re.compile(rb'(<member type="way" ref="(-?\d+)"[^>]*[^/])>(.*?)</member>', re.S)
MEMBER_POINT = re.compile(rb'<nd lat="([-\d.]+)" lon="([-\d.]+)"')
CENTRE = re.compile(rb"<center [^>]*/>")


class Way(NamedTuple):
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
    ways: dict[str, Way] = field(default_factory=dict)
    relations: dict[str, Relation] = field(default_factory=dict)


def unescape(text: str) -> str:
    return ESCAPE.sub(lambda found: chr(int(found[1], 16) or 32), text)


def read_tags(text: str) -> Tags:
    parts = text.replace("=", ",").split(",")
    if "%" in text:
        parts = [unescape(part) if "%" in part else part for part in parts]
    return dict(zip(parts[::2], parts[1::2]))


def plain_xml(source: Source, data: bytes) -> bytes:
    """Make ways of their own from the shapes that Overpass puts inside a relation's members."""
    ways: list[bytes] = []
    numbers: dict[tuple[bytes, bytes], int] = {}

    def lift(member: re.Match[bytes]) -> bytes:
        points = b"".join(b'<nd ref="%d" lat="%s" lon="%s"/>'
                          % (numbers.setdefault(point, -2**50 - len(numbers)), *point)
                          for point in MEMBER_POINT.findall(member[3]))
        ways.append(b'<way id="%s">%s</way>' % (member[2], points))
        return member[1] + b"/>"

    if b"action=" in data and re.search(rb"<(node|way|relation) [^>]*action=.delete", data):
        raise Refusal(f"{source.name} still holds what was deleted in an editor. Purge that, and save it again.")
    if b"</member>" in data:
        data = MEMBER_WITH_SHAPE.sub(lift, data).replace(b"</osm>", b"".join(ways) + b"</osm>")
    return CENTRE.sub(b"", data)


def text_writer(path: Path) -> Any:
    """From pyosmium 4 on the ordinary writer is a handler, and in 4.3 only a File can name its format."""
    if not hasattr(osmium, "FileProcessor"):
        return osmium.WriteHandler(str(path), BUFFER_BYTES, TEXT_FORMAT)
    try:
        return osmium.SimpleWriter(osmium.io.File(str(path), TEXT_FORMAT))
    except TypeError:
        return osmium.SimpleWriter(str(path), filetype=TEXT_FORMAT)


def as_text(source: Source, scratch: Path) -> Path:
    """libosmium goes by a file's name, so it is given a copy with the right one."""
    copy, text = scratch / f"map.{source.osm_format}", scratch / "map.opl"
    data = source.read_bytes()
    copy.write_bytes(plain_xml(source, data) if source.osm_format == "osm" else data)
    try:
        reader = osmium.io.Reader(str(copy))
        if reader.header().has_multiple_object_versions:
            raise Refusal(f"{source.name} holds the map's history. Pick one moment with: osmium time-filter")
        writer = text_writer(text)
        try:
            osmium.apply(reader, writer)
        finally:
            writer.close()
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        raise Refusal(f"cannot read {source.name}: {error}.") from error
    return text


def add_objects(raw: RawMap, text: str) -> None:
    """An object may be there twice, once without its tags. A way may bring the positions of its nodes."""
    text = "\n" + text.replace("xy,", ",").replace(" y", " ")
    raw.positions.update(re.findall(r"\n(n\S+) T\S* x(\S+ \S+)", text, re.A))
    raw.nodes.update(re.findall(r"\n(n\S+) T(\S+)", text, re.A))
    for way, tags, members in re.findall(r"\n(w\S+) T(\S*) N(\S*)", text, re.A):
        members = members.removesuffix("xy")
        if "x" in members:
            raw.positions.update((node, f"{x} {y}") for node, x, y in re.findall(r"(n[-\d]+)x([^y]+)y([^,]+)", members))
            members = re.sub(r"x[^,]*", "", members)
        if tags or way not in raw.ways:
            raw.ways[way] = Way(tags, members.split(","))
    for relation, tags, members in re.findall(r"\n(r\S+) T(\S+) M(\S*)", text, re.A):
        if "type=multipolygon" in tags or "type=boundary" in tags:
            raw.relations[relation] = Relation(tags, re.findall(r"(?:^|,)(w[-\d]+)@([^,]*)", members))


def read_raw_map(source: Source, scratch: Path) -> RawMap:
    raw = RawMap()
    with as_text(source, scratch).open(encoding="utf-8", errors="replace") as file:
        while text := file.read(CHUNK):
            add_objects(raw, text + file.readline())
    return raw
