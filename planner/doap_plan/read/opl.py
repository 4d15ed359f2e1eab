"""Streams an OpenStreetMap file as lines of text, in libosmium's OPL format.

Taking those apart with a few regular expressions is several times as fast as a call into Python for each object.
libosmium writes them from a process of its own, so nothing need hold the whole file.
"""

import os
import re
import shutil
import signal
from itertools import count
from pathlib import Path
from typing import IO, Any, Iterator, Optional

import osmium

from ..messages import Refusal, is_out_of_memory
from ..supervisor import die_with_parent
from .source import DAMAGED, Box, Source

BUFFER_BYTES = 1 << 22
TEXT_FORMAT = "opl,add_metadata=false,locations_on_ways=true"
CHUNK = 1 << 16
XML_CHUNK = 1 << 22
NODES, WAYS, RELATIONS = (getattr(osmium.osm.osm_entity_bits, name) for name in ("NODE", "WAY", "RELATION"))
EVERYTHING = osmium.osm.osm_entity_bits.ALL
UNREADABLE = (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError)

# What Overpass adds for "out geom" and "out center", and libosmium does not know.
MEMBER_WITH_SHAPE = re.compile(rb'(<member type="way" ref="(-?\d+)"[^>]*[^/])>(.*?)</member>', re.S)
MEMBER_POINT = re.compile(rb'<nd lat="([-\d.]+)" lon="([-\d.]+)"')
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

    for data in whole_objects(file):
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
        self.report = scratch / "report"
        self.bounds: Optional[Box] = None       # as the file gives them, once it has been gone through
        if source.osm_format == "pbf" and not source.packing:
            self.path.symlink_to(source.path)
            return
        with self.path.open("wb") as copy:
            try:
                with source.open() as file:
                    if source.osm_format == "osm":
                        copy_xml(source, file, copy)
                    else:
                        shutil.copyfileobj(file, copy)
            except DAMAGED as error:
                raise Refusal(f"cannot read {self.name}: {error}.") from error

    def write_text(self, kinds: Any) -> str:
        """Returns the bounds."""
        reader = osmium.io.Reader(str(self.path), kinds)
        if reader.header().has_multiple_object_versions:
            raise Refusal("it holds the map's history. Pick one moment with osmium time-filter")
        box, writer = reader.header().box(), text_writer()
        try:
            osmium.apply(reader, writer)
        finally:
            writer.close()
        return " ".join(f"{corner.lon} {corner.lat}" for corner in (box.bottom_left, box.top_right)) \
            if box.valid() and box.size() > 0 else ""

    def start_writing(self, kinds: Any, pipe: tuple[int, int]) -> int:
        """The process leaves the bounds in the report, or else what went wrong."""
        if child := os.fork():
            os.close(pipe[1])
            return child
        status = 2
        try:
            die_with_parent(signal.SIGKILL)
            os.close(pipe[0])
            os.dup2(pipe[1], 1)
            self.report.write_text(self.write_text(kinds))
            status = 0
        except (Refusal, *UNREADABLE) as error:
            self.report.write_text(str(error))
            status = 2 if is_out_of_memory(error) else 1
        finally:
            os._exit(status)

    def chunks(self, kinds: Any = EVERYTHING) -> Iterator[str]:
        """Whole lines, each with a line break before it.

        A node is "n1 Ttags x1.5 2.5", and a way "w1 Ttags Nn1xy,n2xy", or with positions after its x and y.
        """
        child, status = self.start_writing(kinds, pipe := os.pipe()), None
        try:
            with open(pipe[0], encoding="utf-8", errors="replace", newline="\n") as file:
                while text := file.read(CHUNK):
                    yield "\n" + (text + file.readline()).replace(" y", " ")
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        finally:
            if status is None:
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)
        if status == 1:
            raise Refusal(f"cannot read {self.name}: {self.report.read_text()}.")
        if status:
            raise MemoryError
        if numbers := [float(word) for word in self.report.read_text().split()]:
            self.bounds = numbers[0], numbers[1], numbers[2], numbers[3]
