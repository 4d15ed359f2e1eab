"""The options, checked before any work is done."""

import argparse
import math
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from .messages import Refusal, listed
from .profile import Destination, Profile, read_profile
from .read.source import Source, file_source, find_source
from .rules import Rules

FILES = ("origins", "destinations", "barriers", "crossings", "proposals")
LENGTH = 200


@dataclass(frozen=True)
class Settings:
    """None stands for an option that was left out, and whose default depends on the data."""

    data: Source
    srid: Optional[int]
    tolerance: float
    page: Path
    geopackage: Path
    database: str
    schema: str
    profile: Profile
    objective: Optional[str]
    length: Optional[float]
    horizon: Optional[float]
    links: Optional[int]
    budget: Optional[float]
    alone: bool
    to_all: bool
    spacing: Optional[float]
    snap: float
    to: Optional[Destination]
    cross: list[str]
    weight: str
    destination_weight: str
    origins: Optional[Source]
    destinations: Optional[Source]
    barriers: Optional[Source]
    crossings: Optional[Source]
    proposals: Optional[Source]
    terrain: Optional[Source]

    @property
    def longest_link(self) -> float:
        return self.length or LENGTH

    @property
    def gap_width(self) -> float:
        return self.tolerance or self.profile.gaps.width

    def objective_for(self, few_trips: bool) -> str:
        return self.objective or ("mean" if few_trips and self.horizon is None else "reach")


def number(name: str, text: str, zero_allowed: bool = False, what: str = "number of metres, such as 150"
           ) -> Optional[float]:
    if not text:
        return None
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not (0 < value < 1e15 or (zero_allowed and value == 0)):
        raise Refusal(f"--{name}={text} must be a positive {what}.")
    return value


def whole_number(name: str, text: str, least: int, most: int) -> Optional[int]:
    if not text:
        return None
    if not re.fullmatch("[0-9]{1,9}", text) or not least <= int(text) <= most:
        raise Refusal(f"--{name}={text} must be a whole number from {least} to {most}.")
    return int(text)


def one_of(name: str, word: str, allowed: list[str]) -> str:
    """The allowed word that the user means, who may have typed a capital or a plural."""
    for spelling in (word, word.lower(), word.lower().removesuffix("s")):
        if spelling in allowed:
            return spelling
    raise Refusal(f"--{name} cannot be {word}. Choose from {listed(allowed, 'or')}.")


def other_source(name: str, options: argparse.Namespace) -> Optional[Source]:
    if not getattr(options, name):
        return None
    source = find_source(f"--{name}", getattr(options, name), options.database)
    if source.osm_format and not source.layer:
        raise Refusal(f"--{name}={source.name} is an OpenStreetMap file, which holds all sorts of things. "
                      "Give it as DATA, or pick out what is meant with ogr2ogr.")
    return source


def destination(text: str, profile: Profile) -> Optional[Destination]:
    key, _, value = text.partition("=")
    if key and value:
        return Destination(f"place tagged {text}", f"places tagged {text}", Rules.exactly(key, value))
    return profile.destinations[one_of("to", text, [*profile.destinations])] if text else None


def output(out: str, suffix: str, inputs: list[Optional[Source]]) -> Path:
    stem = os.path.expanduser(re.sub(r"\.(html|gpkg)$", "", out or "doap-plan"))
    path = Path(stem + "doap-plan" * stem.endswith("/") + suffix).absolute()
    if path.is_dir() or not path.parent.is_dir() or not os.access(path.parent, os.W_OK):
        raise Refusal(f"cannot write {path}. Choose another place with --out=name.")
    if path.exists() and any(source and source.path and path.samefile(source.path) for source in inputs):
        raise Refusal(f"{path} is an input, and would be overwritten. Choose another name with --out=name.")
    return path


def check_combination(options: argparse.Namespace, objective: str, data: Source) -> None:
    for wrong, message in [
            (objective == "longest" and options.horizon,
             "--horizon goes with --objective=reach or mean, not with --objective=longest."),
            (objective == "longest" and options.all, "--all goes with --objective=reach or mean."),
            (options.to and options.destinations, "--to and --destinations both say where trips end. Give one."),
            (options.weight and not options.origins, "--weight names a column of --origins, and there is none."),
            (options.destination_weight and not (options.destinations and options.all),
             "--destination-weight names a column of --destinations, and counts only with --all."),
            (options.budget and options.alone, "--budget chooses links that go together, and --alone ranks each by "
                                               "itself. Give one."),
            (options.schema and not options.database, "--schema needs --database, as the private cluster goes away."),
            (len(options.schema.encode()) > 63, "--schema must be a name of at most 63 bytes."),
            (data.osm_format and options.srid not in ("", "4326"),
             "an OpenStreetMap file is in longitude and latitude. Leave out --srid."),
            ((options.to or options.cross) and not data.osm_format,
             f"--{'to' if options.to else 'cross'} needs an OpenStreetMap file as DATA. For other data, give files as "
             "--destinations, --barriers and --crossings.")]:
        if wrong:
            raise Refusal(message)


def read_settings(options: argparse.Namespace) -> Settings:
    if not options.data:
        raise Refusal("name the town's file as DATA, such as town.osm.pbf.")
    data = find_source("DATA", options.data, options.database, options.layer, options.where)
    files = {name: other_source(name, options) for name in FILES}
    terrain = None
    if options.terrain:
        terrain = find_source("--terrain", options.terrain, options.database) if options.database else \
            file_source("--terrain", options.terrain)
    objective = options.objective and one_of("objective", options.objective, ["reach", "mean", "longest"])
    check_combination(options, objective, data)
    profile = read_profile(options.profile)
    inputs = [data, terrain, *files.values()]

    return Settings(
        data=data,
        srid=whole_number("srid", options.srid, 0, 998999),
        tolerance=number("tolerance", options.tolerance, zero_allowed=True) or 0,
        page=output(options.out, ".html", inputs),
        geopackage=output(options.out, ".gpkg", inputs),
        database=options.database,
        schema=options.schema,
        profile=profile,
        objective=objective or None,
        length=number("length", options.length),
        horizon=number("horizon", options.horizon),
        links=whole_number("links", options.links, 1, 1000),
        budget=number("budget", options.budget, what="sum with no separators, such as 500000"),
        alone=options.alone,
        to_all=options.all,
        spacing=number("spacing", options.spacing, zero_allowed=True),
        snap=number("snap", options.snap) or 500,
        to=destination(options.to, profile),
        cross=[one_of("cross", word, profile.crossable()) for word in options.cross.replace(",", " ").split()],
        weight=options.weight,
        destination_weight=options.destination_weight,
        terrain=terrain,
        **files)
