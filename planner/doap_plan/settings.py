"""The options, checked before any work is done."""

import argparse
import math
import os
import re
import shlex
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

from . import console
from .messages import Refusal, listed, may_be_thousands
from .options import TAKES_VALUE
from .profile import Destination, Profile
from .profile_file import read_profile
from .read.area import Area, read_area
from .read.source import QUERY, Source, find_source
from .read.units import metres_in
from .rules import Rules
from .secrecy import may_hold_password

FILES = ("origins", "destinations", "barriers", "crossings", "proposals")
LENGTH = 200
FAR_TRIP = 5            # times the profile's horizon: how far trips are taken to go if there is none
FARTHEST = 99_999       # metres; nobody means a length of more
WIDE_TOLERANCE = 20     # metres; ends that are farther apart are hardly a slip in the drawing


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
    works: list[str]    # the kinds that may be built, or none for all
    weight: str
    destination_weight: str
    origins: Optional[Source]
    destinations: Optional[Source]
    barriers: Optional[Source]
    crossings: Optional[Source]
    proposals: Optional[Source]
    review: list[Source]
    area: Optional[Area]
    is_limited: bool    # in the size of the map
    terrain: list[Source]
    terrain_unit: Optional[float]   # in metres
    overwrite: bool
    repeated: list[str]     # the options that take one file, and were given several
    next_command: str   # the same run, with the review that the page saves

    @property
    def inputs(self) -> list[Source]:
        return [self.data, *self.terrain, *self.review, *filter(None, (getattr(self, name) for name in FILES)),
                *filter(None, [self.area and self.area.source])]

    @property
    def longest_link(self) -> float:
        return self.length or LENGTH

    @property
    def gap_width(self) -> float:
        return self.tolerance or self.profile.gaps.width

    @property
    def margin(self) -> float:
        """How far beyond an area its trips may go, with room to see where the map was cut."""
        usual = self.profile.traveller.horizon * (1 if self.objective in (None, "reach") else FAR_TRIP)
        return (self.horizon or usual) + self.longest_link + 300

    def objective_for(self, few_trips: bool) -> str:
        return self.objective or ("mean" if few_trips and self.horizon is None else "reach")

    def doubts(self) -> list[str]:
        """Of values that can be used, but are hardly what was meant."""
        return [warning for doubtful, warning in [
            (self.longest_link < 1, f"With --length={self.longest_link:g}, links are under a metre long."),
            (self.tolerance > WIDE_TOLERANCE,
             f"With --tolerance={self.tolerance:g}, ways that are {self.tolerance:g} m apart count as joined already. "
             "Slips in a map need 1 to 5."),
            *((True, f"--{name} is given more than once, and only the last counts.") for name in self.repeated)]
            if doubtful]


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


def large_number(name: str, text: str, most: float, zero_allowed: bool = False,
                 what: str = "number of metres, such as 150") -> Optional[float]:
    """For a figure that may well be in the thousands, up to some most. Much of the world writes those as 1.200."""
    if may_be_thousands(text) and 1000 * float(text) <= most:
        raise Refusal(f"--{name}={text} may have a thousands separator or a decimal point. "
                      f"Write {text.replace('.', '')}, or {float(text):g}{'0' if text[-1] != '0' else ''}.")
    return number(name, text, zero_allowed, what)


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


def other_source(name: str, text: str, options: argparse.Namespace) -> Source:
    source = find_source(f"--{name}", text, options.database)
    if source.osm_format and not source.layer:
        raise Refusal(f"--{name}={source.name} is an OpenStreetMap file, which holds all sorts of things. "
                      "Give it as DATA, or pick out what is meant with ogr2ogr.")
    return source


def destination(text: str, profile: Profile) -> Optional[Destination]:
    key, _, value = text.partition("=")
    if key and value:
        return Destination(f"place tagged {text}", f"places tagged {text}", Rules.exactly(key, value))
    return profile.destinations[one_of("to", text, [*profile.destinations])] if text else None


def kinds_of_work(text: str, data: Source, profile: Profile) -> list[str]:
    """The kinds of a user's own streets are not known until those are read."""
    if not data.osm_format:
        return [word.strip() for word in text.split(",") if word.strip()]
    return [one_of("works", word, profile.traveller.works) for word in text.replace(",", " ").split()]


def output(out: str, suffix: str) -> Path:
    stem = os.path.expanduser(re.sub(r"\.(html|gpkg)$", "", out or "doap-plan"))
    path = Path(stem + "doap-plan" * stem.endswith("/") + suffix).absolute()
    if path.is_dir() or not path.parent.is_dir() or not os.access(path.parent, os.W_OK):
        raise Refusal(f"cannot write {path}. Choose another place with --out=name.")
    return path


def review_name(page: Path) -> str:
    return f"{page.stem}-review.geojson"


def next_command(options: argparse.Namespace, review: str) -> str:
    """A connection string or a query may hold a password, so the user is left to fill those in."""
    def quoted(name: str, text: str) -> str:
        is_secret = name == "database" or options.database and QUERY.match(text) or may_hold_password(text)
        return shlex.quote("..." if is_secret else os.fsencode(text).decode(errors="replace"))

    given: dict[str, Any] = {**vars(options), "review": review}
    words = [f"make plan DATA={quoted('', options.data)}" if console.state.variables else
             f"doap-plan {quoted('', options.data)}"]
    for name in TAKES_VALUE:
        values = given[name.replace("-", "_")]
        words += [console.worded(f"--{name}") + ("" if not TAKES_VALUE[name] else f"={quoted(name, value)}")
                  for value in (values if isinstance(values, list) else [values]) if value]
    return " ".join(words)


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
            (options.works and options.proposals, "--proposals scores drawn links only. Leave out --works."),
            (options.schema and not options.database, "--schema needs --database, as the private cluster goes away."),
            (len(options.schema.encode()) > 63, "--schema must be a name of at most 63 bytes."),
            (data.osm_format and options.srid not in ("", "4326"),
             "an OpenStreetMap file is in longitude and latitude. Leave out --srid."),
            ((options.to or options.cross) and not data.osm_format,
             f"--{'to' if options.to else 'cross'} needs an OpenStreetMap file as DATA. For other data, give files as "
             "--destinations, --barriers and --crossings.")]:
        if wrong:
            raise Refusal(message)


def check_for_passwords(options: argparse.Namespace) -> None:
    """A connection string in the wrong place must be refused before any message can repeat it."""
    for name, given in vars(options).items():
        for text in given if isinstance(given, list) else [given]:
            if isinstance(text, str) and name not in ("database", "where", "to") and may_hold_password(text) \
                    and not os.path.exists(os.path.expanduser(text)) and not (options.database and QUERY.match(text)):
                raise Refusal(f"{'DATA' if name == 'data' else '--' + name.replace('_', '-')} cannot be a connection "
                              "string. Give that as --database, in quotes, and then name a table.")


def read_settings(options: argparse.Namespace) -> Settings:
    if not options.data:
        raise Refusal("name the town's file as DATA, such as town.osm.pbf.")
    data = find_source("DATA", options.data, options.database, options.layer, options.where)
    files = {name: other_source(name, text, options) if (text := getattr(options, name)) else None for name in FILES}
    terrain = [find_source("--terrain", text, options.database) for text in options.terrain if text]
    objective = options.objective and one_of("objective", options.objective, ["reach", "mean", "longest"])
    check_combination(options, objective, data)
    profile = read_profile(options.profile)
    tolerance = number("tolerance", options.tolerance, zero_allowed=True) or 0
    length = large_number("length", options.length, FARTHEST)
    if data.osm_format and tolerance > WIDE_TOLERANCE and tolerance >= (length or LENGTH):
        raise Refusal(f"--tolerance={options.tolerance} would take gaps as wide as the longest link for paths that "
                      "exist. It is in metres, and slips in a map need 1 to 5.")
    if options.terrain_unit and not (terrain and metres_in(options.terrain_unit)):
        raise Refusal("--terrain-unit goes with --terrain, and is m, ft, us-ft, dm, cm or mm.")

    return Settings(
        data=data,
        srid=whole_number("srid", options.srid, 0, 998999),
        tolerance=tolerance,
        page=output(options.out, ".html"),
        geopackage=output(options.out, ".gpkg"),
        database=options.database,
        schema=options.schema,
        profile=profile,
        objective=objective or None,
        length=length,
        horizon=large_number("horizon", options.horizon, FARTHEST),
        links=whole_number("links", options.links, 1, 1000),
        budget=large_number("budget", options.budget, math.inf, what="sum with no separators, such as 500000"),
        alone=options.alone,
        to_all=options.all,
        spacing=large_number("spacing", options.spacing, FARTHEST / 10, zero_allowed=True),
        snap=large_number("snap", options.snap, FARTHEST) or 500,
        to=destination(options.to, profile),
        cross=[one_of("cross", word, profile.crossable()) for word in options.cross.replace(",", " ").split()],
        works=kinds_of_work(options.works, data, profile),
        weight=options.weight,
        destination_weight=options.destination_weight,
        area=read_area(options.area, options.database) if options.area else None,
        is_limited=not options.no_limit,
        next_command=next_command(options, review_name(output(options.out, ".html"))),
        terrain=terrain,
        terrain_unit=metres_in(options.terrain_unit),
        overwrite=options.overwrite,
        repeated=options.repeated,
        review=[other_source("review", text, options) for text in options.review if text],
        **files)
