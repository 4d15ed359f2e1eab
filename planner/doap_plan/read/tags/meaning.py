"""What a feature's tags make it, by the rules of a profile."""

from dataclasses import dataclass, fields, replace
from typing import NamedTuple, Optional

from ...profiles import CLOSED, MOTORWAY, PRIVATE, PUBLIC, ROAD, Destination, Profile, Rules, Tags
from ..facts import CONDITIONAL, FACT_KEYS, SIDES, first_of, on_a_weekday_morning, with_facts
from .going import (Going, Marking, Road, describe_road, flow_of, going_along, is_busy, marking_of, riding_access,
                    road_of, stop_of)
from .roles import (CAR_PARK, CONCOURSE, DEAD_END, ENTRANCE, HOME, KERB, KERB_LINE, LAND, OTHER_LAND, PARK,
                    POSSIBLE_HOME, SHUT_GATE, SQUARE)

SIGNALS_FACE = ["traffic_signals:direction", "direction"]


class Traits(NamedTuple):
    """How a way is travelled. These are columns of the table of ways, in its order, and it explains them."""

    private: bool = False
    off_ground: bool = False
    covered: bool = False
    main_road: bool = False
    sidewalk: bool = False
    kerbed: bool = False
    uneven: bool = False
    has_homes: bool = False
    winding: bool = False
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
    path: Optional[Traits]      # if it is a way that is travelled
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

    @property
    def has_shape(self) -> bool:
        """Whether a way or a relation of this meaning is among the shapes."""
        return bool(self.line_obstacle or self.line_roles or self.area_obstacle or self.area_roles or self.destinations)


def keys_of(*sections: object) -> set[str]:
    values = [getattr(section, key.name) for section in sections for key in fields(section)]
    return {key for rules in values if isinstance(rules, Rules) for key in rules.keys}


def keys_that_matter(profile: Profile, destinations: list[Destination]) -> set[str]:
    keys = {"layer", "level"} | FACT_KEYS | profile.roads.one_way.keys | profile.roads.reversed.keys
    keys |= keys_of(profile.walking, profile.gates, profile.gaps, profile.homes, profile.links, *destinations,
                    *profile.obstacles.values(), *profile.land.values())
    if profile.is_hindered:
        own = keys_of(profile.roads, profile.riding, *profile.stops.values(), *profile.works.values())
        keys |= own | set(SIGNALS_FACE)
        for first, colon, rest in (key.partition(":") for key in own):
            keys |= {f"{first}:{side}{colon}{rest}" for side in (*SIDES, "both")}
    return keys | {key + CONDITIONAL for key in keys}


def most_open(on_foot: str, riding: str) -> str:
    return min(on_foot, riding, key=[PUBLIC, PRIVATE, CLOSED].index)


def those_that_hold(roles: dict[str, bool]) -> tuple[str, ...]:
    return tuple(role for role, holds in roles.items() if holds)


class Interpreter:
    """Few sets of the tags that matter are distinct, so each meaning is worked out once."""

    def __init__(self, profile: Profile, destinations: list[Destination]) -> None:
        self.profile = profile
        self.destinations = destinations
        self.keys = keys_that_matter(profile, destinations)
        self.roads: list[Road] = []     # which ways refer to by number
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

    def work_out(self, tags: Tags) -> Meaning:
        profile = self.profile
        on_foot, riding = profile.walking.access(tags), riding_access(profile, tags)
        is_open = PUBLIC in (on_foot, riding)
        line = self.obstacle(tags, is_open, as_area=False)
        if not line and is_open and profile.roads.is_main(tags) and not profile.links.hidden(tags):
            line = ROAD
        path = self.path(tags, on_foot, riding, main_road=line is not None and profile.obstacles[line].kind == ROAD)
        gate, stop = profile.gates.access(tags), stop_of(profile, tags, is_node=True)
        is_stopped = path is not None and path.stop is not None
        return Meaning(
            path=path, gate=gate, stop=stop, marking=marking_of(profile, tags), signals=self.signals(tags),
            point_roles=self.point_roles(tags, gate),
            line_roles=self.line_roles(tags, stop),
            area_roles=self.area_roles(tags, is_walked=on_foot == PUBLIC and not is_stopped),
            line_obstacle=line,
            area_obstacle=self.obstacle(tags, is_open, as_area=True),
            destinations=tuple(number for number, kind in enumerate(self.destinations) if kind.tags(tags)))

    def obstacle(self, tags: Tags, walked: bool, as_area: bool) -> Optional[str]:
        if self.profile.links.hidden(tags):
            return None
        for name, entry in self.profile.obstacles.items():
            rules = entry.areas if as_area else entry.lines
            if rules(tags) and not (walked and entry.unless_walked):
                return name
        return None

    def path(self, tags: Tags, on_foot: str, riding: str, main_road: bool) -> Optional[Traits]:
        """A main road that is closed has a path too, as it still has to be crossed. That one is private."""
        profile, walking = self.profile, self.profile.walking
        access = most_open(on_foot, riding)
        has_sides = access != PRIVATE and walking.ways(tags) and profile.roads.is_main(tags)
        if has_sides:
            road, going = len(self.roads), Going()
            self.roads.append(road_of(profile, tags, on_foot, riding))
        elif access != CLOSED:
            road, going = None, going_along(profile, tags, walked=on_foot != CLOSED, ridden=riding == access)
        else:
            return None
        return Traits(
            private=access != PUBLIC,
            off_ground=walking.off_ground(tags),
            covered=walking.covered(tags),
            main_road=main_road or has_sides,
            sidewalk=walking.sidewalks(tags),
            kerbed=profile.gaps.streets(tags),
            uneven=profile.gaps.uneven(tags),
            has_homes=profile.homes.streets(tags),
            winding=profile.links.winding(tags),
            layer=f"{tags.get('layer', 0)} {tags.get('level', 0)}",
            divided=(main_road or profile.links.divided(tags)) and flow_of(profile, tags) != 0,
            expressway=profile.obstacles[MOTORWAY].lines(tags),
            road=road,
            traffic=describe_road(tags) if has_sides or is_busy(profile, tags) else None,
            marking=int(marking_of(profile, tags)),
            vouched=any(stop.unless(tags) for stop in profile.stops.values() if stop.steepest),
            **going._asdict())

    def signals(self, tags: Tags) -> Optional[int]:
        roads = self.profile.roads
        if not roads.signals(tags) or roads.unmarked(tags):
            return None
        return {"forward": 1, "backward": -1}.get(first_of(tags, SIGNALS_FACE), 0)

    def home_roles(self, tags: Tags) -> dict[str, bool]:
        homes = self.profile.homes
        return {HOME: homes.certain(tags), POSSIBLE_HOME: homes.possible(tags) and not homes.other_use(tags)}

    def point_roles(self, tags: Tags, gate: str) -> tuple[str, ...]:
        profile = self.profile
        tells_of_kerb = tags.get("kerb", "yes") != "yes" or "kerb:height" in tags
        return those_that_hold({
            **self.home_roles(tags),
            ENTRANCE: profile.gates.entrances(tags),
            DEAD_END: profile.gaps.dead_ends(tags),
            SHUT_GATE: gate != PUBLIC,
            KERB: bool(profile.stops) and tells_of_kerb})

    def line_roles(self, tags: Tags, stop: Optional[str]) -> tuple[str, ...]:
        """stop is what the tags would be on a node."""
        if stop and self.profile.stops[stop].at_roadside and "highway" not in tags and tags.get("barrier") == KERB:
            return (f"{KERB_LINE} {stop}",)
        return ()

    def area_roles(self, tags: Tags, is_walked: bool) -> tuple[str, ...]:
        profile, walking = self.profile, self.profile.walking
        is_square = is_walked and walking.squares(tags)
        return those_that_hold({
            **self.home_roles(tags),
            OTHER_LAND: profile.homes.other_land(tags),
            PARK: profile.links.parks(tags),
            SQUARE: is_square and not walking.off_ground(tags),
            CONCOURSE: is_square and walking.off_ground(tags),
            CAR_PARK: walking.car_parks(tags) and not profile.links.hidden(tags),
            **{f"{LAND} {name}": land.areas(tags) for name, land in profile.land.items()}})
