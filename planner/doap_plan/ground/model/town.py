"""The tables that a question can be put to, and what is known of them."""

from dataclasses import dataclass
from typing import NamedTuple, Optional

from ...base import Noun
from ...profiles import LINK
from .brief import Purpose
from .tables import (Barriers, Crossings, Destinations, Doors, Entrances, Errands, Homes, MainRoads, MapOutline,
                     MarkedCrossings, Network, Origins, Proposals, Purposes, Shapes, Sites, Terrain, TownWays,
                     Uncounted, Verdicts)


class Frame(NamedTuple):
    """Where the streets lie, and how they join."""

    srid: int                   # that lengths are measured in
    srid_of_data: int
    has_ids: bool               # they have source and target, as those from OpenStreetMap do
    tolerance: float            # for lines that have none
    box: tuple[float, float, float, float]      # west, south, east and north


class Coverage(NamedTuple):
    """How well a map has the town's homes."""

    homes: int
    streets: int
    too_small: int              # buildings that might have been homes
    smallest: float             # square metres; what those are under
    is_large: bool              # enough to tell that houses are missing from it
    lacks_homes: bool           # hardly any are there
    is_patchy: bool             # most residential streets have no buildings


class Mapped(NamedTuple):
    """What the map has besides its ways."""

    shapes: Shapes
    homes: Homes
    coverage: Coverage
    outline: Optional[MapOutline]


class Starts(NamedTuple):
    origins: Origins
    noun: Noun
    weighted: bool = False      # the weights count people
    groups: tuple[str, ...] = ()    # the names of those that the origins have shares of


class Ends(NamedTuple):
    destinations: Destinations
    sites: Sites
    noun: Noun
    unit: str = ""              # what their weights count, such as jobs
    purposes: tuple[Purpose, ...] = ()


class Everyday(NamedTuple):
    """The purposes that have trips, and those trips."""

    purposes: list[Purpose]
    table: Purposes
    errands: Errands


class Hindrances(NamedTuple):
    """What the traveller is up against, and what may be built."""

    kinds: list[str]        # link if links are allowed, and those kinds of work that are allowed and that there are
    some_closed: bool
    costed: bool            # some ways do not cost their length, today or once they are improved
    roads: Optional[MainRoads]
    crossings: Optional[MarkedCrossings]

    @property
    def works(self) -> list[str]:
        return [kind for kind in self.kinds if kind != LINK]


class Routable(NamedTuple):
    """What trips are measured on."""

    network: Network
    directed: bool
    doors: Optional[Doors]              # None if trips start at every junction
    entrances: Optional[Entrances]      # None if they end where they start


class Obstacles(NamedTuple):
    barriers: Barriers
    barrier_kinds: list[str]
    crossings: Crossings
    crossing_kinds: list[str]


@dataclass(frozen=True)
class Town:
    frame: Frame
    ways: TownWays
    hindrances: Hindrances
    starts: Optional[Starts]    # None if trips start at every junction
    ends: Optional[Ends]        # None if trips go between the origins
    few_trips: bool             # so few that they can all be summed, with no horizon
    everyday: Optional[Everyday]    # None if trips have no purposes
    routable: Routable
    obstacles: Obstacles
    terrain: Optional[Terrain]
    proposals: Optional[Proposals]
    shapes: Shapes
    verdicts: Optional[Verdicts]
    uncounted: Optional[Uncounted]
