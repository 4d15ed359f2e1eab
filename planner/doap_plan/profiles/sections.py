"""A profile: who travels, what the tags of a map mean to them, and what links and works cost.

foot.toml explains every key.
"""

from dataclasses import dataclass, field
from typing import NewType, Optional

from .rules import Rules, Tags

Slope = NewType("Slope", float)     # rise over run

PUBLIC, PRIVATE, CLOSED = "public", "private", "closed"

# The kinds of thing to build that the program places by itself. Others come from the stops of a profile.
LINK, CROSSING, PAVEMENT, TRACK, SHARED_PATH, CONTRAFLOW = "link", "crossing", "pavement", "track", "path", "contraflow"

# Obstacles that the program also places by itself, and kinds of obstacle that it has rules for.
BUILDING, ROAD, MOTORWAY, WALL = "building", "road", "motorway", "wall"
GARDEN, PLOTS, PRIVATE_WAY = "garden", "plots", "private way"
TRAIL, PIER = "trail", "pier"   # ways that only links keep off


@dataclass(frozen=True)
class Traveller:
    who: str
    trip: str
    horizon: float
    works: list[str]
    span: float


@dataclass(frozen=True)
class Walking:
    ways: Rules
    never: Rules
    allowed: Rules
    needs_pavement: Rules
    pavement: Rules
    private: Rules
    closed: Rules
    off_ground: Rules
    covered: Rules
    sidewalks: Rules
    squares: Rules
    car_parks: Rules

    def access(self, tags: Tags) -> str:
        if self.never(tags) or not self.ways(tags):
            return CLOSED
        if self.allowed(tags):
            return PUBLIC
        if self.needs_pavement(tags) and not self.pavement(tags):
            return CLOSED
        if self.private(tags):
            return PRIVATE
        return CLOSED if self.closed(tags) else PUBLIC


@dataclass(frozen=True)
class Gates:
    never: Rules
    locked: Rules
    allowed: Rules
    private: Rules
    closed: Rules
    entrances: Rules
    clearance: float

    def access(self, tags: Tags) -> str:
        if self.never(tags):
            return CLOSED
        if self.allowed(tags) and not self.locked(tags):
            return PUBLIC
        if self.closed(tags) and not self.private(tags):
            return CLOSED
        return PRIVATE if self.locked(tags) or self.private(tags) else PUBLIC


@dataclass(frozen=True)
class Roads:
    main: Rules
    quiet: Rules
    no_pavement: Rules
    marked: Rules
    unmarked: Rules
    crossings: Rules
    signals: Rules
    signals_reach: float
    few_crossings: float
    one_way: Rules
    reversed: Rules
    roundabouts: Rules

    def is_main(self, tags: Tags) -> bool:
        return self.main(tags) and not self.quiet(tags)


@dataclass(frozen=True)
class Riding:
    pushing: float
    ways: Rules
    allowed: Rules
    never: Rules
    busy: Rules
    tracks: Rules
    both_ways: Rules
    one_way: Rules
    reversed: Rules


@dataclass(frozen=True)
class Stop:
    words: str
    ways: Rules = field(default_factory=Rules)
    nodes: Rules = field(default_factory=Rules)
    unless: Rules = field(default_factory=Rules)
    steepest: Slope = Slope(0)
    at_roadside: bool = False
    work: str = ""


@dataclass(frozen=True)
class Work:
    one: str
    many: str
    price: float
    by_length: bool = False
    of: str = "along"
    reason: str = ""
    longest: float = 0
    price_one_way: float = 0
    price_per_metre: float = 0
    ways: Rules = field(default_factory=Rules)
    never: Rules = field(default_factory=Rules)

    def suits(self, tags: Tags) -> bool:
        return (not self.ways or self.ways(tags)) and not self.never(tags)


@dataclass(frozen=True)
class Gaps:
    width: float
    kerb: float
    half_street: float
    detour: float
    streets: Rules
    uneven: Rules
    dead_ends: Rules
    level: bool


@dataclass(frozen=True)
class Homes:
    certain: Rules
    possible: Rules
    other_use: Rules
    other_land: Rules
    smallest: float
    count: str
    streets: Rules


@dataclass(frozen=True)
class Destination:
    one: str
    many: str
    tags: Rules
    to: str = ""


@dataclass(frozen=True)
class Errand:
    weight: float = 1
    horizon: float = 0


@dataclass(frozen=True)
class LinkRules:
    price: float
    price_per_metre: float
    currency: str
    spacing: float
    least_saving: float
    least_detour: float
    steepest: Slope
    headroom: float
    hillside: float
    winding: Rules
    least_gain: float
    grudged: list[str]
    divided: Rules
    hidden: Rules
    parks: Rules


@dataclass(frozen=True)
class Obstacle:
    words: str
    kind: str = ""
    lines: Rules = field(default_factory=Rules)
    areas: Rules = field(default_factory=Rules)
    unless_walked: bool = False
    closed: bool = False
    stops_doors: bool = False
    bridged: bool = False
    margin: float = 0
    price: float = 0
    price_per_metre: float = 0


@dataclass(frozen=True)
class Land:
    words: str
    areas: Rules


@dataclass(frozen=True)
class Profile:
    traveller: Traveller
    walking: Walking
    gates: Gates
    roads: Roads
    riding: Riding
    gaps: Gaps
    homes: Homes
    links: LinkRules
    destinations: dict[str, Destination]
    everyday: dict[str, Errand]
    obstacles: dict[str, Obstacle]
    land: dict[str, Land]
    stops: dict[str, Stop]
    works: dict[str, Work]

    @property
    def is_hindered(self) -> bool:
        """Whether some ways may be closed to this traveller, or cost more than their length."""
        return bool(self.roads.main or self.riding.ways or self.riding.allowed or self.stops)

    def crossable(self) -> list[str]:
        """The kinds that are closed, but have a price at which the user may open them."""
        return [*{entry.kind: None for entry in self.obstacles.values() if entry.closed and entry.price}]

    def closed_land(self) -> list[str]:
        """The obstacles that no price opens, such as school grounds."""
        return [name for name, entry in self.obstacles.items() if entry.closed and not entry.price]

    def of_kind(self, kind: str) -> Optional[Obstacle]:
        named = [self.obstacles[kind]] if kind in self.obstacles else []
        return next((entry for entry in [*named, *self.obstacles.values()] if entry.kind == kind), None)
