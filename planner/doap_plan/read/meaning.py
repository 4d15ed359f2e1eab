"""What a feature's tags make it, by the rules of a profile."""

from dataclasses import dataclass, fields, replace
from typing import NamedTuple, Optional

from ..profile import CLOSED, PRIVATE, PUBLIC, Destination, Profile
from ..rules import Rules, Tags
from . import facts
from .facts import CONDITIONAL, SIDES, on_a_weekday_morning, with_facts
from .facts.traffic import first_of
from .going import (Going, Marking, Road, describe_road, flow_of, going_along, is_busy, marking_of, riding_access,
                    road_of, stop_of)

# The roles of a shape, besides being an obstacle or a destination.
HOME, POSSIBLE_HOME, OTHER_LAND, PARK = "home", "possible home", "other land", "park"
LAND = "land"               # and then its entry in the profile
SQUARE, CAR_PARK = "square", "car park"
CONCOURSE = "concourse"     # a square that is indoors, or above or below the ground
ENTRANCE, DEAD_END, SHUT_GATE, CUT_OFF = "entrance", "dead end", "shut gate", "cut off"
STUMP = "stump"             # where a way stops for lack of its nodes
KERB_LINE = "kerb line"     # and then the entry of the profile that it is a stop of
KERB = "kerb"               # a node that says what the kerb is like just there
WINDING = "winding"         # a road whose hairpin bends mark a hillside

# Obstacles of the profile that the program also places by itself.
BUILDING, ROAD, GARDEN, PLOTS, PRIVATE_WAY = "building", "road", "garden", "plots", "private way"
MOTORWAY = "motorway"
TRAIL = "trail"     # a way that only links keep off
WALL = "wall"   # a kind

SIGNALS_FACE = ["traffic_signals:direction", "direction"]


class Path(NamedTuple):
    """How a way is travelled. The table of ways explains the fields."""

    private: bool = False
    off_ground: bool = False
    covered: bool = False
    main_road: bool = False
    sidewalk: bool = False
    kerbed: bool = False
    uneven: bool = False
    has_homes: bool = False
    layer: str = "0 0"
    divided: bool = False
    expressway: bool = False
    road: Optional[int] = None
    traffic: Optional[str] = None
    marking: int = 0
    vouched: bool = False
    forward: float = 1
    backward: float = 1
    kind: Optional[str] = None
    stop: Optional[str] = None

    @property
    def is_closed_road(self) -> bool:
        return self.private and self.road is not None


@dataclass(frozen=True)
class Meaning:
    path: Optional[Path]
    gate: str                   # who may pass it, if it is a node on a way
    stop: Optional[str]         # the entry of the profile that closes it then
    marking: Marking
    signals: Optional[int]      # the direction of the way that they face, 0 if that is not known, or None for none
    point_roles: tuple[str, ...]
    line_roles: tuple[str, ...]
    area_roles: tuple[str, ...]
    line_obstacle: Optional[str]    # the names of their entries in the profile
    area_obstacle: Optional[str]
    destinations: tuple[int, ...]   # the numbers of the kinds that it is
    is_shut_by_hours: bool = False  # as a way or as a gate


def keys_of(section: object) -> set[str]:
    values = [getattr(section, key.name) for key in fields(section)]
    return {key for rules in values if isinstance(rules, Rules) for key in rules.keys}


class Interpreter:
    """Few sets of the tags that matter are distinct, so each meaning is worked out once."""

    def __init__(self, profile: Profile, destinations: list[Destination]) -> None:
        self.profile = profile
        self.destinations = destinations
        self.keys = {"layer", "level", *facts.KEYS}.union(*map(keys_of, [
            profile.walking, profile.gates, profile.gaps, profile.homes, profile.links, *destinations,
            *profile.obstacles.values(), *profile.land.values()]),
            profile.roads.one_way.keys, profile.roads.reversed.keys)
        if profile.is_hindered:
            own = set().union(*map(keys_of, [profile.roads, profile.riding, *profile.stops.values(),
                                             *profile.works.values()]))
            self.keys |= own | set(SIGNALS_FACE)
            self.keys |= {f"{first}:{side}{colon}{rest}" for side in (*SIDES, "both")
                          for first, colon, rest in (key.partition(":") for key in own)}
        self.roads: list[Road] = []
        self.keys |= {key + CONDITIONAL for key in self.keys}
        self.known: dict[tuple[tuple[str, str], ...], Meaning] = {}

    def __call__(self, tags: Tags) -> Meaning:
        key = tuple([pair for pair in tags.items() if pair[0] in self.keys])
        if key not in self.known:
            self.known[key] = self.as_in_the_morning(dict(key))
        return self.known[key]

    def as_in_the_morning(self, mapped: Tags) -> Meaning:
        tags = on_a_weekday_morning(mapped)
        meaning = self.work_out(with_facts(tags))
        if tags == mapped:
            return meaning
        timeless = {key: value for key, value in mapped.items() if key != "opening_hours"}
        return replace(meaning, is_shut_by_hours=self.is_public(timeless) and not self.is_public(tags))

    def is_public(self, mapped: Tags) -> bool:
        profile, tags = self.profile, with_facts(mapped)
        if profile.gates.access(tags) != PUBLIC:
            return False
        return not profile.walking.ways(tags) or PUBLIC in (profile.walking.access(tags), riding_access(profile, tags))

    def signals(self, tags: Tags) -> Optional[int]:
        roads = self.profile.roads
        if not roads.signals(tags) or roads.unmarked(tags):
            return None
        faces = first_of(tags, SIGNALS_FACE)
        return {"forward": 1, "backward": -1}.get(faces, 0)

    def line_roles(self, tags: Tags, stop: Optional[str]) -> tuple[str, ...]:
        """stop is what the tags would be on a node."""
        profile, roles = self.profile, []
        if profile.links.hillside and profile.links.winding(tags):
            roles.append(WINDING)
        if stop and profile.stops[stop].at_roadside and "highway" not in tags and tags.get("barrier") == KERB:
            roles.append(f"{KERB_LINE} {stop}")
        return tuple(roles)

    def obstacle(self, tags: Tags, walked: bool, as_area: bool) -> Optional[str]:
        if self.profile.links.hidden(tags):
            return None
        return next((name for name, entry in self.profile.obstacles.items()
                     if (entry.areas if as_area else entry.lines)(tags) and not (walked and entry.unless_walked)), None)

    def path(self, tags: Tags, on_foot: str, riding: str, main_road: bool) -> Optional[Path]:
        """A main road that is closed has a path too, as it still has to be crossed. That one is private."""
        profile, walking = self.profile, self.profile.walking
        access = PUBLIC if PUBLIC in (on_foot, riding) else PRIVATE if PRIVATE in (on_foot, riding) else CLOSED
        has_sides = access != PRIVATE and walking.ways(tags) and profile.roads.is_main(tags)
        if access == CLOSED and not has_sides:
            return None
        if has_sides:
            self.roads.append(road_of(profile, tags, on_foot, riding))
        return Path(access != PUBLIC, walking.off_ground(tags), walking.covered(tags), main_road or has_sides,
                    walking.sidewalks(tags), profile.gaps.streets(tags), profile.gaps.uneven(tags),
                    profile.homes.streets(tags), f"{tags.get('layer', 0)} {tags.get('level', 0)}",
                    (main_road or profile.links.divided(tags)) and flow_of(profile, tags) != 0,
                    profile.obstacles[MOTORWAY].lines(tags),
                    len(self.roads) - 1 if has_sides else None,
                    describe_road(tags) if has_sides or is_busy(profile, tags) else None,
                    int(marking_of(profile, tags)),
                    any(stop.steepest and stop.unless(tags) for stop in profile.stops.values()),
                    *(Going() if has_sides else going_along(profile, tags, on_foot != CLOSED, riding == access)))

    def work_out(self, tags: Tags) -> Meaning:
        profile = self.profile
        walking, homes = profile.walking, profile.homes
        on_foot, riding, gate = walking.access(tags), riding_access(profile, tags), profile.gates.access(tags)
        is_open, off_ground = PUBLIC in (on_foot, riding), walking.off_ground(tags)
        line = self.obstacle(tags, is_open, as_area=False)
        if not line and is_open and profile.roads.is_main(tags) and not profile.links.hidden(tags):
            line = ROAD
        path = self.path(tags, on_foot, riding, line is not None and profile.obstacles[line].kind == ROAD)
        is_square = on_foot == PUBLIC and walking.squares(tags) and not (path and path.stop)
        home = {HOME: homes.certain(tags), POSSIBLE_HOME: homes.possible(tags) and not homes.other_use(tags)}
        on_points = {**home, ENTRANCE: profile.gates.entrances(tags), DEAD_END: profile.gaps.dead_ends(tags),
                     SHUT_GATE: gate != PUBLIC,
                     KERB: bool(profile.stops) and (tags.get("kerb", "yes") != "yes" or "kerb:height" in tags)}
        on_areas = {**home, OTHER_LAND: homes.other_land(tags), PARK: profile.links.parks(tags),
                    SQUARE: is_square and not off_ground, CONCOURSE: is_square and off_ground,
                    CAR_PARK: walking.car_parks(tags) and not profile.links.hidden(tags),
                    **{f"{LAND} {name}": land.areas(tags) for name, land in profile.land.items()}}
        stop = stop_of(profile, tags, is_node=True)
        return Meaning(path, gate, stop, marking_of(profile, tags), self.signals(tags),
                       tuple(role for role in on_points if on_points[role]),
                       self.line_roles(tags, stop),
                       tuple(role for role in on_areas if on_areas[role]),
                       line, self.obstacle(tags, is_open, as_area=True),
                       tuple(number for number, kind in enumerate(self.destinations) if kind.tags(tags)))
