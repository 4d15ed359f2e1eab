"""How a traveller fares on a way or at a node, by its tags: what it costs, what stops them, and what would mend it."""

from enum import IntEnum
from typing import NamedTuple, Optional

from ...base import with_article
from ...profiles import AS_MAPPED, CLOSED, CONTRAFLOW, CROSSING, PAVEMENT, PUBLIC, SHARED_PATH, TRACK, Profile, Tags
from ..facts import SIDES, direction_in, tags_of_side, tags_underfoot

NO_WAY = -1.0


class Marking(IntEnum):
    """What a node or a way says of crossing a road there. Of several, the greatest counts."""

    NONE = 0
    LIKELY = 1
    UNMARKED = 2
    MARKED = 3


class Going(NamedTuple):
    """For a way, or one side of a main road."""

    forward: float = 1              # the cost of a metre, or NO_WAY
    backward: float = 1
    kind: Optional[str] = None      # of the work that would make both 1
    stop: Optional[str] = None      # the entry of the profile that closes it


class Road(NamedTuple):
    """A main road that has two sides."""

    left: Optional[Going]           # None if nobody may go along it
    right: Optional[Going]
    flow: int                       # see flow_of
    roundabout: bool
    crossable: bool                 # a crossing could be built


def flow_of(profile: Profile, tags: Tags) -> int:
    """1 if all traffic goes as the way is drawn, -1 if against that, and otherwise 0."""
    return -1 if profile.roads.reversed(tags) else int(profile.roads.one_way(tags))


def marking_of(profile: Profile, tags: Tags) -> Marking:
    roads = profile.roads
    if roads.marked(tags):
        return Marking.MARKED
    if roads.unmarked(tags):
        return Marking.UNMARKED
    return Marking.LIKELY if roads.crossings(tags) else Marking.NONE


def stop_of(profile: Profile, tags: Tags, is_node: bool) -> Optional[str]:
    """Of several, one that no work would open comes first. A crossing that is a way may have the tags of its kerbs."""
    is_crossing = not is_node and tags.get("cars") == "no" and profile.roads.crossings(tags)
    found = []
    for name, stop in profile.stops.items():
        holds = stop.nodes(tags) if is_node else stop.ways(tags)
        if (holds or (is_crossing and stop.at_roadside and stop.nodes(tags))) and not stop.unless(tags):
            found.append(name)
    return min(found, key=lambda name: bool(profile.stops[name].work)) if found else None


def stop_on_foot(profile: Profile, tags: Tags, sides: tuple[str, ...] = SIDES) -> Optional[str]:
    """A walker takes the better of some sides."""
    stops = [stop_of(profile, own, is_node=False) for own in tags_underfoot(tags, sides)]
    return stops[0] if all(stops) else None


def riding_flow(profile: Profile, tags: Tags) -> int:
    """As flow_of, but for a rider."""
    riding = profile.riding
    if riding.both_ways(tags):
        return 0
    if riding.reversed(tags):
        return -1
    return 1 if riding.one_way(tags) else flow_of(profile, tags)


def is_busy(profile: Profile, tags: Tags) -> bool:
    return profile.riding.busy(tags) and not profile.roads.quiet(tags)


def work_for(profile: Profile, tags: Tags, *kinds: str) -> Optional[str]:
    """The first of some kinds that this traveller has, and that could be built on a way."""
    return next((kind for kind in kinds if kind in profile.traveller.works and profile.works[kind].suits(tags)), None)


def may_ride(profile: Profile, tags: Tags) -> bool:
    riding = profile.riding
    return (riding.ways(tags) or riding.allowed(tags)) and not riding.never(tags)


def riding_access(profile: Profile, tags: Tags) -> str:
    """What is said of walkers does not bind a rider, who is otherwise let in where they are."""
    if not may_ride(profile, tags):
        return CLOSED
    others = {key: value for key, value in tags.items() if key != "foot"}
    return profile.walking.access({**others, "foot": "yes"} if profile.riding.allowed(tags) else others)


def one_way(flow: int, against: float, kind: Optional[str] = None) -> Going:
    """Ridden with a flow. against is what the other direction costs."""
    return Going(1, against, kind) if flow > 0 else Going(against, 1, kind)


def going_beside(profile: Profile, tags: Tags, side: str, walked: bool) -> Going:
    """On one side of a road that is too busy to share."""
    own = tags_of_side(tags, side)
    has_pavement = walked and not profile.roads.no_pavement(own)
    pushing = profile.riding.pushing
    if profile.riding.tracks(own):
        flow = direction_in(own.get("cycleway:oneway", ""))
        return one_way(flow, pushing if has_pavement else NO_WAY) if flow else Going()
    if has_pavement:
        return Going(pushing, pushing, work_for(profile, own, TRACK) if pushing > 1 else None)
    return Going(NO_WAY, NO_WAY, work_for(profile, own, TRACK, PAVEMENT))


def going_on_either_side(left: Going, right: Going) -> Going:
    """Along a road that may be crossed anywhere."""
    def cheaper(one: float, other: float) -> float:
        return max(one, other) if NO_WAY in (one, other) else min(one, other)

    forward, backward = cheaper(left.forward, right.forward), cheaper(left.backward, right.backward)
    if forward == backward == 1:
        return Going()
    if 1 in (forward, backward):
        return Going(forward, backward, left.kind or right.kind)
    kinds = [going.kind for going in (left, right) if going.forward == forward]
    return Going(forward, backward, kinds[0] if all(kinds) else None)


def going_along(profile: Profile, tags: Tags, walked: bool, ridden: bool) -> Going:
    pushing = profile.riding.pushing
    stop = stop_of(profile, tags, is_node=False) if ridden else stop_on_foot(profile, tags)
    if stop:
        return Going(NO_WAY, NO_WAY, work_for(profile, tags, profile.stops[stop].work), stop)
    if is_busy(profile, tags):
        return going_on_either_side(*(going_beside(profile, tags, side, walked) for side in SIDES))
    if not ridden:
        return Going(pushing, pushing, work_for(profile, tags, SHARED_PATH) if pushing > 1 else None)
    if flow := riding_flow(profile, tags):
        return one_way(flow, pushing if walked else NO_WAY, work_for(profile, tags, CONTRAFLOW))
    return Going()


def road_of(profile: Profile, tags: Tags, on_foot: str, riding: str) -> Road:
    """on_foot and riding say who may go along it."""
    def going_on(side: str) -> Optional[Going]:
        if PUBLIC not in (on_foot, riding):
            return None
        if stop := stop_on_foot(profile, tags, (side,)):
            return Going(NO_WAY, NO_WAY, None, stop)
        return going_beside(profile, tags, side, on_foot == PUBLIC)

    left, right = map(going_on, SIDES)
    roundabout = profile.roads.roundabouts(tags)
    has_room = not (roundabout or profile.walking.off_ground(tags))
    return Road(left, right, flow_of(profile, tags), roundabout,
                crossable=has_room and work_for(profile, tags, CROSSING) is not None)


def describe_road(tags: Tags) -> str:
    """Such as "a primary road, 50 km/h"."""
    kind = tags.get("highway", "main").replace("_link", " slip").replace("_", " ")
    words = with_article(kind if kind == "motorway" else f"{kind} road")
    signed = tags.get(AS_MAPPED + "maxspeed", "")
    if signed.endswith("mph"):
        return f"{words}, {signed}"
    if signed == "none":
        return f"{words}, with no speed limit"
    return f"{words}, {tags['maxspeed']} km/h" if "maxspeed" in tags else words
