"""The variables of make plan, read from the environment and checked before any work is done."""

import math
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from .messages import Refusal, listed
from .tags import BARRIERS, DESTINATIONS, Destination


@dataclass(frozen=True)
class Source:
    """A file, and which of its features to read."""

    path: Path
    layer: str = ""
    where: str = ""

    @property
    def name(self) -> str:
        return os.fsencode(self.path.name).decode(errors="replace")

    @property
    def osm_format(self) -> str:
        """pbf or osm, by how the file starts: downloads come with all sorts of names. Otherwise empty."""
        if not self.path.is_file():
            return ""
        with self.path.open("rb") as file:
            start = file.read(1024)
        return "pbf" if b"OSMHeader" in start[:32] else "osm" if re.search(rb"<osm[\s>]", start) else ""

    @property
    def is_osm(self) -> bool:
        return self.osm_format != ""


@dataclass(frozen=True)
class Settings:
    """None stands for a variable that was left out, and whose default depends on the data."""

    data: Source
    srid: Optional[int]
    tolerance: float
    page: Path
    geopackage: Path
    objective: Optional[str]
    length: Optional[float]
    horizon: Optional[float]
    links: Optional[int]
    spacing: Optional[float]
    snap: float
    to: Optional[Destination]
    cross: list[str]
    weight: str
    origins: Optional[Source]
    destinations: Optional[Source]
    barriers: Optional[Source]
    proposals: Optional[Source]


def text(name: str) -> str:
    return os.environ.get(name, "").strip()


def length(name: str, zero_allowed: bool = False) -> Optional[float]:
    if not text(name):
        return None
    try:
        value = float(text(name))
    except ValueError:
        value = math.nan
    if not (0 < value < math.inf or (zero_allowed and value == 0)):
        raise Refusal(f"{name}={text(name)} must be a positive number of metres, such as 150.")
    return value


def whole_number(name: str, least: int, most: int) -> Optional[int]:
    if not text(name):
        return None
    if not re.fullmatch("[0-9]{1,9}", text(name)) or not least <= int(text(name)) <= most:
        raise Refusal(f"{name}={text(name)} must be a whole number from {least} to {most}.")
    return int(text(name))


def one_of(name: str, word: str, allowed: list[str]) -> str:
    """The allowed word that the user means, who may have typed a capital or a plural."""
    for spelling in (word.lower(), word.lower().removesuffix("s")):
        if spelling in allowed:
            return spelling
    raise Refusal(f"{name} cannot be {word}. Choose from {listed(allowed, 'or')}.")


def existing(name: str, file: str) -> Path:
    if not os.path.exists(path := os.path.expanduser(file)):
        raise Refusal(f"{name}={file} does not exist. A relative path starts from {Path.cwd()}.")
    if os.path.isfile(path) and os.path.getsize(path) == 0:
        raise Refusal(f"{name}={file} is empty.")
    if path.lower().endswith((".gz", ".bz2", ".xz")):
        raise Refusal(f"{name}={file} is compressed. Unpack it first.")
    return Path(path).absolute()


def data_source() -> Source:
    # The Makefile renames DATA, which means something else to PGXS.
    if not text("DOAP_DATA"):
        raise Refusal("name the town's file, as in: make plan DATA=town.osm.pbf OUT=town")
    return Source(existing("DATA", text("DOAP_DATA")), text("LAYER"), text("WHERE"))


def other_source(name: str) -> Optional[Source]:
    """A variable of the form file or file:layer."""
    file, layer = text(name), ""
    if not file:
        return None
    if ":" in file and not os.path.exists(os.path.expanduser(file)):
        file, layer = file.rsplit(":", 1)
    source = Source(existing(name, file), layer)
    if source.is_osm and not layer:
        raise Refusal(f"{name}={file} is an OpenStreetMap file, which holds all sorts of things. "
                      "Give it as DATA, or pick out what is meant with ogr2ogr.")
    return source


def destination() -> Optional[Destination]:
    if not text("TO"):
        return None
    key, _, value = text("TO").partition("=")
    if key and value:
        return Destination(f"place tagged {key}={value}", f"places tagged {key}={value}", ((key, value),))
    return DESTINATIONS[one_of("TO", text("TO"), [*DESTINATIONS])]


def output(suffix: str, inputs: list[Optional[Source]]) -> Path:
    stem = os.path.expanduser(re.sub(r"\.(html|gpkg)$", "", text("OUT") or "doap-plan"))
    path = Path(stem + "doap-plan" * stem.endswith("/") + suffix).absolute()
    if path.is_dir() or not path.parent.is_dir() or not os.access(path.parent, os.W_OK):
        raise Refusal(f"cannot write {path}. Choose another place with OUT=name.")
    if path.exists() and any(source and path.samefile(source.path) for source in inputs):
        raise Refusal(f"{path} is an input, and would be overwritten. Choose another name with OUT=name.")
    return path


def read_settings() -> Settings:
    data = data_source()
    origins, destinations, barriers, proposals = others = [
        other_source(name) for name in ("ORIGINS", "DESTINATIONS", "BARRIERS", "PROPOSALS")]
    objective = text("OBJECTIVE") and one_of("OBJECTIVE", text("OBJECTIVE"), ["reach", "mean", "longest"])

    if objective == "longest" and text("HORIZON"):
        raise Refusal("HORIZON goes with OBJECTIVE=reach or mean, not with OBJECTIVE=longest.")
    if text("TO") and destinations:
        raise Refusal("TO and DESTINATIONS both say where trips end. Give one of them.")
    if text("WEIGHT") and not origins:
        raise Refusal("WEIGHT names a column of the ORIGINS file, and there is none.")
    if data.is_osm and text("SRID") not in ("", "4326"):
        raise Refusal("an OpenStreetMap file is in longitude and latitude. Leave out SRID.")
    for name in ("TO", "CROSS"):
        if text(name) and not data.is_osm:
            raise Refusal(f"{name} needs an OpenStreetMap file as DATA. "
                          "For other data, give files as DESTINATIONS and BARRIERS.")

    return Settings(
        data=data,
        srid=whole_number("SRID", 0, 998999),
        tolerance=length("TOLERANCE", zero_allowed=True) or 0,
        page=output(".html", [data, *others]),
        geopackage=output(".gpkg", [data, *others]),
        objective=objective or None,
        length=length("LENGTH"),
        horizon=length("HORIZON"),
        links=whole_number("LINKS", 1, 1000),
        spacing=length("SPACING", zero_allowed=True),
        snap=length("SNAP") or 500,
        to=destination(),
        cross=[one_of("CROSS", word, BARRIERS) for word in text("CROSS").replace(",", " ").split()],
        weight=text("WEIGHT"),
        origins=origins, destinations=destinations, barriers=barriers, proposals=proposals)
