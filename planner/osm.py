"""Sorts an OpenStreetMap file into streets, homes, destinations and barriers."""

from dataclasses import dataclass, field
from typing import Optional

from . import tags as meaning
from .features import Feature
from .files import read_osm
from .settings import Source
from .tags import DESTINATIONS, Destination


@dataclass
class Extract:
    streets: list[Feature] = field(default_factory=list)
    homes: list[Feature] = field(default_factory=list)
    barriers: list[Feature] = field(default_factory=list)
    destinations: dict[Destination, list[Feature]] = field(default_factory=dict)


def read_extract(source: Source, wanted: Optional[Destination]) -> Extract:
    """Finds the wanted kind of destination, or else every kind that has a name."""
    extract = Extract(destinations={kind: [] for kind in ([wanted] if wanted else DESTINATIONS.values())})
    keys = {key for kind in extract.destinations for key, _ in kind.tags}

    for feature, tags, dimension in read_osm(source):
        if dimension > 0 and meaning.is_walkable(tags):
            extract.streets.append(feature._replace(kind="bridge" if meaning.is_off_the_ground(tags) else None))
        elif dimension > 0 and (barrier := meaning.barrier_kind(tags)):
            extract.barriers.append(feature._replace(kind=barrier))
        if dimension != 1 and meaning.may_be_home(tags):
            extract.homes.append(feature)
        if not keys.isdisjoint(tags):
            for kind, places in extract.destinations.items():
                if kind.matches(tags):
                    places.append(feature)
    return extract
