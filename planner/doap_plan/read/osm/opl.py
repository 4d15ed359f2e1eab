"""Streams an OpenStreetMap file as lines of text, in libosmium's OPL format.

Taking those apart with a few regular expressions is several times as fast as a call into Python for each object.
libosmium writes them from a process of its own, so nothing need hold the whole file.
"""

import os
import re
import shutil
import signal
from itertools import count, pairwise
from pathlib import Path
from typing import IO, Any, Iterator, Optional

import osmium

from ...base import Refusal, die_with_parent, is_out_of_memory, is_out_of_space
from ..sources import DAMAGED, Box, Source

BUFFER_BYTES = 1 << 22
TEXT_FORMAT = "opl,add_metadata=false,locations_on_ways=true"
CHUNK = 1 << 16
XML_CHUNK = 1 << 22
NODES, WAYS, RELATIONS = (getattr(osmium.osm.osm_entity_bits, name) for name in ("NODE", "WAY", "RELATION"))
EVERYTHING = osmium.osm.osm_entity_bits.ALL
LONGEST_REPORT = 4000   # bytes, which any pipe holds
NO_MEMORY = 2           # an exit status

# What Overpass adds for "out geom" and "out center", and libosmium does not know.
MEMBER_WITH_SHAPE = re.compile(rb'(<member type="way" ref="(-?\d+)"[^>]*[^/])>(.*?)</member>', re.S)
MEMBER_POINT = re.compile(rb'<nd lat="([-\d.]+)" lon="([-\d.]+)"')
DELETED = re.compile(rb"""<(?:node|way|relation)\s[^>]*\bvisible=["']false""")
OBJECT = re.compile(rb"""<(node|way|relation)\s(?=(?:[^>]*\s)?id=["'](-?\d+))(?:[^>]*\s)?version=["'](\d+)""")
HISTORY = "it holds the map's history. Pick one moment with osmium time-filter"
CENTRE = re.compile(rb"<center [^>]*/>")


def whole_objects(file: IO[bytes]) -> Iterator[bytes]:
    """The XML of a file, in parts that end between objects."""
    rest = b""
    while more := file.read(XML_CHUNK):
        rest += more
        end = max(0, *(rest.rfind(start) for start in (b"<node ", b"<way ", b"<relation ")))
        yield rest[:end]
        rest = rest[end:]
    yield rest


def copy_xml(source: Source, file: IO[bytes], copy: IO[bytes]) -> None:
    """Make ways of their own from the shapes that Overpass puts inside a relation's members."""
    ways: list[bytes] = []
    numbers: dict[tuple[bytes, bytes], int] = {}
    unused = count(-2**50, -1)

    def lift(member: re.Match[bytes]) -> bytes:
        points = b"".join(b'<nd ref="%d" lat="%s" lon="%s"/>' % (numbers.setdefault(point, next(unused)), *point)
                          for point in MEMBER_POINT.findall(member[3]))
        ways.append(b'<way id="%s">%s</way>' % (member[2], points))
        return member[1] + b"/>"

    versions: list[tuple[bytes, bytes, bytes]] = []
    for data in whole_objects(file):
        # Only a header in PBF says that a file has history. The versions of an object follow one another.
        versions = versions[-1:] + OBJECT.findall(data)
        has_several = any(one[:2] == other[:2] and one != other for one, other in pairwise(versions))
        if has_several or (b"false" in data and DELETED.search(data)):
            raise Refusal(f"cannot read {source.name}: {HISTORY}.")
        if b"action=" in data and re.search(rb"<(node|way|relation) [^>]*action=.delete", data):
            raise Refusal(f"{source.name} still holds what was deleted in an editor. Purge that, and save it again.")
        if b"</member>" in data:
            data = MEMBER_WITH_SHAPE.sub(lift, data)
        copy.write(CENTRE.sub(b"", data.replace(b"</osm>", b"".join(ways) + b"</osm>")))


def text_writer() -> Any:
    """To standard output. From pyosmium 4 on the ordinary writer is a handler, and in 4.3 only a File has a format."""
    if not hasattr(osmium, "FileProcessor"):
        return osmium.WriteHandler("-", BUFFER_BYTES, TEXT_FORMAT)
    try:
        return osmium.SimpleWriter(osmium.io.File("-", TEXT_FORMAT))
    except TypeError:
        return osmium.SimpleWriter("-", filetype=TEXT_FORMAT)


class MapFile:
    """Can be gone through many times. libosmium goes by a file's name, so it is given one with the right ending."""

    def __init__(self, source: Source, scratch: Path) -> None:
        assert source.path
        self.name = source.name
        self.path = scratch / f"map.{source.osm_format}"
        self.bounds: Optional[Box] = None       # as the file gives them, once it has been gone through
        if source.osm_format == "pbf" and not source.packing:
            self.path.symlink_to(source.path)
            return
        try:
            with self.path.open("wb") as copy, source.open() as file:
                if source.osm_format == "osm":
                    copy_xml(source, file, copy)
                else:
                    shutil.copyfileobj(file, copy)
        except DAMAGED as error:
            if is_out_of_space(error):
                raise
            raise Refusal(f"cannot read {self.name}: {error}.") from error

    def write_text(self, kinds: Any) -> str:
        """Returns the bounds."""
        reader = osmium.io.Reader(str(self.path), kinds)
        if reader.header().has_multiple_object_versions:
            raise Refusal(HISTORY)
        box, writer = reader.header().box(), text_writer()
        try:
            osmium.apply(reader, writer)
        finally:
            writer.close()
        return " ".join(f"{corner.lon} {corner.lat}" for corner in (box.bottom_left, box.top_right)) \
            if box.valid() and box.size() > 0 else ""

    def start_writing(self, kinds: Any, pipe: tuple[int, int], report: tuple[int, int]) -> int:
        """The process reports the bounds, or else what went wrong."""
        if child := os.fork():
            os.close(pipe[1])
            os.close(report[1])
            return child
        status = 1
        try:
            die_with_parent(signal.SIGKILL)
            os.close(pipe[0])
            os.dup2(pipe[1], 1)
            os.write(report[1], self.write_text(kinds).encode())
            status = 0
        except Exception as error:
            os.write(report[1], (str(error) or type(error).__name__).encode(errors="replace")[:LONGEST_REPORT])
            status = NO_MEMORY if is_out_of_memory(error) else 1
        finally:
            os._exit(status)

    def chunks(self, kinds: Any = EVERYTHING) -> Iterator[str]:
        """Whole lines, each with a line break before it.

        A node is "n1 Ttags x1.5 2.5", and a way "w1 Ttags Nn1xy,n2xy", or with positions after its x and y.
        """
        pipe, report, status = os.pipe(), os.pipe(), None
        child = self.start_writing(kinds, pipe, report)
        try:
            with open(pipe[0], encoding="utf-8", errors="replace", newline="\n") as file:
                while text := file.read(CHUNK):
                    yield "\n" + (text + file.readline()).replace(" y", " ")
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
            reported = os.read(report[0], LONGEST_REPORT).decode(errors="replace")
        finally:
            os.close(report[0])
            if status is None:
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)
        # That is how the system and C++ end a process that has run out of memory.
        if status in (NO_MEMORY, -signal.SIGKILL, -signal.SIGABRT):
            raise MemoryError
        if status:
            raise Refusal(f"cannot read {self.name}: {reported or f'libosmium died of signal {-status}'}.")
        if numbers := [float(word) for word in reported.split()]:
            self.bounds = numbers[0], numbers[1], numbers[2], numbers[3]
