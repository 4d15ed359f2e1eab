"""What a feature's tags make it, by the rules of a profile."""

from dataclasses import dataclass, fields
from typing import NamedTuple, Optional

from ..profile import CLOSED, PUBLIC, Destination, Profile
from ..rules import Rules, Tags
from .hours import CONDITIONAL, on_a_weekday_morning

# The roles of a shape, besides being an obstacle or a destination.
HOME, POSSIBLE_HOME, OTHER_LAND, PARK = "home", "possible home", "other land", "park"
SQUARE, CAR_PARK = "square", "car park"
CONCOURSE = "concourse"     # a square that is indoors, or above or below the ground
ENTRANCE, DEAD_END, SHUT_GATE, CUT_OFF = "entrance", "dead end", "shut gate", "cut off"

# Obstacles of the profile that the program also places by itself.
BUILDING, ROAD, GARDEN, PLOTS, PRIVATE_WAY = "building", "road", "garden", "plots", "private way"


class Path(NamedTuple):
    """How a way is walked."""

    private: bool = False
    off_ground: bool = False
    covered: bool = False
    main_road: bool = False
    sidewalk: bool = False
    kerbed: bool = False        # a street that a sidewalk may run along
    uneven: bool = False        # not at the level of what is beside it
    has_homes: bool = False     # a street of the kind that homes stand on
    layer: str = "0 0"          # and level


@dataclass(frozen=True)
class Meaning:
    path: Optional[Path]
    gate: str                   # who may pass it, if it is a node on a way
    point_roles: tuple[str, ...]
    area_roles: tuple[str, ...]
    line_obstacle: Optional[str]    # the names of their entries in the profile
    area_obstacle: Optional[str]
    destinations: tuple[int, ...]   # the numbers of the kinds that it is


def keys_of(section: object) -> set[str]:
    values = [getattr(section, key.name) for key in fields(section)]
    return {key for rules in values if isinstance(rules, Rules) for key in rules.keys}


class Interpreter:
    """Few sets of the tags that matter are distinct, so each meaning is worked out once."""

    def __init__(self, profile: Profile, destinations: list[Destination]) -> None:
        self.profile = profile
        self.destinations = destinations
        self.keys = {"layer", "level"}.union(*map(keys_of, [
            profile.walking, profile.gates, profile.gaps, profile.homes, profile.links, *destinations,
            *profile.obstacles.values()]))
        self.keys |= {key + CONDITIONAL for key in self.keys}
        self.known: dict[tuple[tuple[str, str], ...], Meaning] = {}

    def __call__(self, tags: Tags) -> Meaning:
        key = tuple([pair for pair in tags.items() if pair[0] in self.keys])
        if key not in self.known:
            self.known[key] = self.work_out(on_a_weekday_morning(dict(key)))
        return self.known[key]

    def obstacle(self, tags: Tags, walked: bool, as_area: bool) -> Optional[str]:
        if self.profile.links.hidden(tags):
            return None
        return next((name for name, entry in self.profile.obstacles.items()
                     if (entry.areas if as_area else entry.lines)(tags) and not (walked and entry.unless_walked)), None)

    def work_out(self, tags: Tags) -> Meaning:
        profile = self.profile
        walking, homes = profile.walking, profile.homes
        access, gate = walking.access(tags), profile.gates.access(tags)
        line = self.obstacle(tags, access == PUBLIC, as_area=False)
        path = Path(access != PUBLIC, walking.off_ground(tags), walking.covered(tags),
                    line is not None and profile.obstacles[line].kind == ROAD, walking.sidewalks(tags),
                    profile.gaps.streets(tags), profile.gaps.uneven(tags), homes.streets(tags),
                    f"{tags.get('layer', 0)} {tags.get('level', 0)}")
        home = {HOME: homes.certain(tags), POSSIBLE_HOME: homes.possible(tags) and not homes.other_use(tags)}
        on_points = {**home, ENTRANCE: profile.gates.entrances(tags), DEAD_END: profile.gaps.dead_ends(tags),
                     SHUT_GATE: gate != PUBLIC}
        on_areas = {**home, OTHER_LAND: homes.other_land(tags), PARK: profile.links.parks(tags),
                    SQUARE: access == PUBLIC and walking.squares(tags) and not path.off_ground,
                    CONCOURSE: access == PUBLIC and walking.squares(tags) and path.off_ground,
                    CAR_PARK: walking.car_parks(tags) and not profile.links.hidden(tags)}
        return Meaning(None if access == CLOSED else path, gate,
                       tuple(role for role in on_points if on_points[role]),
                       tuple(role for role in on_areas if on_areas[role]),
                       line, self.obstacle(tags, access == PUBLIC, as_area=True),
                       tuple(number for number, kind in enumerate(self.destinations) if kind.tags(tags)))
