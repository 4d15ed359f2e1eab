"""The options, checked before any work is done, and sorted by the stage that they are for."""

import argparse
import math
import os
import re
import shlex
from pathlib import Path
from typing import NamedTuple, Optional

from ..ask import Listing
from ..base import Refusal, console, may_hold_password
from ..ground.model import Brief, LinksBrief, PlacesBrief, StreetsBrief, TerrainBrief, TripsBrief, purpose_named
from ..profiles import Destination, Profile, Rules, read_profile
from ..read.rasters import metres_in
from ..read.sources import QUERY, Source, find_source, read_area
from ..write import Outputs
from .options import TAKES_VALUE
from .values import check_combination, large_number, one_of, positive_number, whole_number, words_in

EVERYDAY = "everyday"
FAR_TRIP = 5            # times the profile's horizon: how far trips are taken to go if there is none
ROOM_TO_SEE = 300       # metres that are read beyond the trips of an area, to see where the map was cut
FARTHEST = 99_999       # metres; nobody means a length of more
WIDE_TOLERANCE = 20     # metres; ends that are farther apart are hardly a slip in the drawing


class Settings(NamedTuple):
    """Only run.py sees these whole."""

    brief: Brief        # for the ground
    listing: Listing    # for the question
    outputs: Outputs
    database: str
    doubts: list[str]   # of values that can be used, but are hardly what was meant


def other_source(name: str, text: str, database: str) -> Source:
    source = find_source(f"--{name}", text, database)
    if source.osm_format and not source.layer:
        raise Refusal(f"--{name}={source.name} is an OpenStreetMap file, which holds all sorts of things. "
                      "Give it as DATA, or pick out what is meant with ogr2ogr.")
    return source


def optional_source(options: argparse.Namespace, name: str) -> Optional[Source]:
    text = getattr(options, name)
    return other_source(name, text, options.database) if text else None


def read_origins(options: argparse.Namespace) -> Optional[PlacesBrief]:
    source = optional_source(options, "origins")
    groups = {name.strip().lower(): name.strip() for name in options.count.split(",") if name.strip()}
    return PlacesBrief(source, options.weight, groups=tuple(groups.values())) if source else None


def read_destinations(options: argparse.Namespace) -> Optional[PlacesBrief]:
    source = optional_source(options, "destinations")
    return PlacesBrief(source, options.destination_weight, options.purpose) if source else None


def destination(text: str, profile: Profile) -> Optional[Destination]:
    key, _, value = text.partition("=")
    if key and value:
        return Destination(f"place tagged {text}", f"places tagged {text}", Rules.exactly(key, value))
    return profile.destinations[one_of("to", text, [*profile.destinations, EVERYDAY])] if text else None


def means_everyday(word: str, profile: Profile) -> bool:
    """Not if a profile has a kind of place of that name."""
    return word.lower() == EVERYDAY and EVERYDAY not in profile.destinations


def purposes_of_word(word: str, profile: Profile) -> list[str]:
    if not means_everyday(word, profile):
        return [one_of("to", word, [*profile.destinations])]
    if names := [name for name, errand in profile.everyday.items() if errand.weight]:
        return sorted(names, key=lambda name: -profile.everyday[name].weight)
    raise Refusal("the profile's [everyday] gives no purpose a weight. Give it one, or name some with --to.")


def purposes_in(text: str, profile: Profile) -> list[str]:
    """The names of those that --to asks for. One kind of place alone is none, and nor is a tag."""
    before_tag, is_tag, _ = text.partition("=")
    if is_tag and "," in before_tag:
        raise Refusal(f"--to={text} has a tag in a list. Give the tag a name under [destinations] in a --profile, "
                      "and list that.")
    if is_tag or not (means_everyday(text, profile) or "," in text):
        return []
    if not (names := [name for word in words_in(text) for name in purposes_of_word(word, profile)]):
        raise Refusal(f"--to={text} names no kind of place. Try --to={EVERYDAY}.")
    return [*dict.fromkeys(names)]


def read_trips(options: argparse.Namespace, objective: Optional[str], profile: Profile) -> TripsBrief:
    horizon, names = large_number("horizon", options.horizon, FARTHEST), purposes_in(options.to, profile)
    by_purpose = bool(names or options.purpose)
    if by_purpose and options.all:
        raise Refusal("trips with purposes go to the nearest place for each. Leave out --all.")
    if by_purpose and objective == "longest":
        raise Refusal("trips with purposes go with --objective=mean or reach, not with --objective=longest.")
    return TripsBrief(objective=objective, horizon=horizon, to=None if names else destination(options.to, profile),
                      to_all=options.all, snap=large_number("snap", options.snap, FARTHEST) or 500,
                      purposes=[purpose_named(name, profile, horizon) for name in names], by_purpose=by_purpose)


def read_links(options: argparse.Namespace, profile: Profile) -> LinksBrief:
    return LinksBrief(length=large_number("length", options.length, FARTHEST),
                      spacing=large_number("spacing", options.spacing, FARTHEST / 10, zero_allowed=True),
                      cross=[one_of("cross", word, profile.crossable()) for word in words_in(options.cross)],
                      barriers=optional_source(options, "barriers"), crossings=optional_source(options, "crossings"),
                      proposals=optional_source(options, "proposals"))


def farthest_trip(trips: TripsBrief, profile: Profile) -> float:
    if trips.horizon:
        return trips.horizon
    if trips.by_purpose:
        # Those of a file are not known yet, and may be any of the profile's, or another.
        possible = trips.purposes or [purpose_named(name, profile, None) for name in [*profile.everyday, ""]]
        return max(purpose.horizon for purpose in possible)
    if trips.objective in (None, "reach"):
        return profile.traveller.horizon
    return FAR_TRIP * profile.traveller.horizon


def read_streets(options: argparse.Namespace, data: Source, farthest: float, longest_link: float) -> StreetsBrief:
    tolerance = positive_number("tolerance", options.tolerance, zero_allowed=True) or 0
    if data.osm_format and tolerance > WIDE_TOLERANCE and tolerance >= longest_link:
        raise Refusal(f"--tolerance={options.tolerance} would take gaps as wide as the longest link for paths that "
                      "exist. It is in metres, and slips in a map need 1 to 5.")
    return StreetsBrief(data=data, srid=whole_number("srid", options.srid, 0, 998999), tolerance=tolerance,
                        is_limited=not options.no_limit,
                        area=read_area(options.area, options.database) if options.area else None,
                        margin=farthest + longest_link + ROOM_TO_SEE)


def read_terrain(options: argparse.Namespace) -> Optional[TerrainBrief]:
    sources = [find_source("--terrain", text, options.database) for text in options.terrain if text]
    unit = metres_in(options.terrain_unit)
    if options.terrain_unit and not (sources and unit):
        raise Refusal("--terrain-unit goes with --terrain, and is m, ft, us-ft, dm, cm or mm.")
    return TerrainBrief(sources, unit) if sources else None


def kinds_of_work(text: str, data: Source, profile: Profile) -> list[str]:
    """The kinds of a user's own streets are not known until those are read."""
    if not data.osm_format:
        return [word.strip() for word in text.split(",") if word.strip()]
    return [one_of("works", word, profile.traveller.works) for word in words_in(text)]


def read_brief(options: argparse.Namespace) -> Brief:
    if not options.data:
        raise Refusal("name the town's file as DATA, such as town.osm.pbf.")
    data = find_source("DATA", options.data, options.database, options.layer, options.where)
    objective = one_of("objective", options.objective, ["reach", "mean", "longest"]) if options.objective else None
    check_combination(options, objective, data)
    profile = read_profile(options.profile)
    trips, links = read_trips(options, objective, profile), read_links(options, profile)
    return Brief(
        profile=profile,
        streets=read_streets(options, data, farthest_trip(trips, profile), links.longest),
        origins=read_origins(options),
        destinations=read_destinations(options),
        trips=trips,
        links=links,
        terrain=read_terrain(options),
        works=kinds_of_work(options.works, data, profile),
        review=[other_source("review", text, options.database) for text in options.review if text])


def output_path(out: str, suffix: str) -> Path:
    stem = os.path.expanduser(re.sub(r"\.(html|gpkg)$", "", out or "doap-plan"))
    if stem.endswith("/"):
        stem += "doap-plan"
    path = Path(stem + suffix).absolute()
    if path.is_dir() or not path.parent.is_dir() or not os.access(path.parent, os.W_OK):
        raise Refusal(f"cannot write {path}. Choose another place with --out=name.")
    return path


def next_command(options: argparse.Namespace, review: str) -> str:
    """The same run with a review. A connection string or a query may hold a password, so the user fills those in."""
    def quoted(name: str, text: str) -> str:
        is_query = bool(options.database and QUERY.match(text))
        is_secret = name == "database" or is_query or may_hold_password(text)
        return shlex.quote("..." if is_secret else os.fsencode(text).decode(errors="replace"))

    given = {**vars(options), "review": review}
    command = "make plan DATA=" if console.state.spellings else "doap-plan "
    words = [command + quoted("data", options.data)]
    for name, takes_value in TAKES_VALUE.items():
        values = given[name.replace("-", "_")]
        for value in values if isinstance(values, list) else [values]:
            if value:
                option = console.worded(f"--{name}")
                words.append(f"{option}={quoted(name, value)}" if takes_value else option)
    return " ".join(words)


def read_outputs(options: argparse.Namespace, inputs: list[Source]) -> Outputs:
    page = output_path(options.out, ".html")
    review = f"{page.stem}-review.geojson"
    return Outputs(page=page, geopackage=output_path(options.out, ".gpkg"), schema=options.schema,
                   overwrite=options.overwrite, inputs=inputs, review_name=review,
                   next_command=next_command(options, review))


def find_doubts(longest_link: float, tolerance: float, repeated: list[str]) -> list[str]:
    doubts = []
    if longest_link < 1:
        doubts.append(f"With --length={longest_link:g}, links are under a metre long.")
    if tolerance > WIDE_TOLERANCE:
        doubts.append(f"With --tolerance={tolerance:g}, ways that are {tolerance:g} m apart count as joined already. "
                      "Slips in a map need 1 to 5.")
    return doubts + [f"--{name} is given more than once, and only the last counts." for name in repeated]


def read_settings(options: argparse.Namespace) -> Settings:
    brief = read_brief(options)
    budget = large_number("budget", options.budget, math.inf, what="sum with no separators, such as 500000")
    listing = Listing(rows=whole_number("links", options.links, 1, 1000), budget=budget, alone=options.alone)
    return Settings(brief, listing, read_outputs(options, brief.sources), options.database,
                    find_doubts(brief.links.longest, brief.streets.tolerance, options.repeated))
