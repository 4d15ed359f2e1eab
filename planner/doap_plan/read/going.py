"""How a traveller fares on a way or at a node, by its tags: what it costs, what stops them, and what would mend it."""

import math
from enum import IntEnum
from typing import NamedTuple, Optional

from ..profile import CLOSED, CONTRAFLOW, CROSSING, PAVEMENT, PUBLIC, SHARED_PATH, TRACK, Profile
from ..rules import Tags, number_in

NO_WAY = -1.0
SIDES = ("left", "right")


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
    return Marking.MARKED if roads.marked(tags) else Marking.UNMARKED if roads.unmarked(tags) else \
        Marking.LIKELY if roads.crossings(tags) else Marking.NONE


def stop_of(profile: Profile, tags: Tags, is_node: bool) -> Optional[str]:
    """Of several, one that no work would open comes first."""
    found = [name for name, stop in profile.stops.items()
             if (stop.nodes if is_node else stop.ways)(tags) and not stop.unless(tags)]
    return min(found, key=lambda name: bool(profile.stops[name].work)) if found else None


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


def tags_of_side(tags: Tags, side: str) -> Tags:
    """The tags as if they spoke of one side only."""
    own = {key: ("yes" if value in (side, "both") else "no") if value in (*SIDES, "both") else value
           for key, value in tags.items()}
    for part in (":both", f":{side}"):
        own.update({key.replace(part, ""): value for key, value in tags.items() if part in key})
    return own


def going_beside(profile: Profile, tags: Tags, side: str, walked: bool) -> Going:
    """On one side of a road that is too busy to share."""
    own = tags_of_side(tags, side)
    if profile.riding.tracks(own):
        return Going()
    if walked and not profile.roads.no_pavement(own):
        pushing = profile.riding.pushing
        return Going(pushing, pushing, work_for(profile, own, TRACK) if pushing > 1 else None)
    return Going(NO_WAY, NO_WAY, work_for(profile, own, TRACK, PAVEMENT))


def going_along(profile: Profile, tags: Tags, walked: bool, ridden: bool) -> Going:
    riding = profile.riding
    if stop := stop_of(profile, tags, is_node=False):
        return Going(NO_WAY, NO_WAY, work_for(profile, tags, profile.stops[stop].work), stop)
    if riding.busy(tags):
        return min((going_beside(profile, tags, side, walked) for side in SIDES),
                   key=lambda going: (going.forward == NO_WAY, going.forward, going.kind is not None))
    if not ridden:
        return Going(riding.pushing, riding.pushing,
                     work_for(profile, tags, SHARED_PATH) if riding.pushing > 1 else None)
    if riding.both_ways(tags) or not (flow := flow_of(profile, tags)):
        return Going()
    against = riding.pushing if walked else NO_WAY
    return Going(1 if flow > 0 else against, against if flow > 0 else 1, work_for(profile, tags, CONTRAFLOW))


def road_of(profile: Profile, tags: Tags, on_foot: str, riding: str) -> Road:
    """on_foot and riding say who may go along it."""
    left, right = (going_beside(profile, tags, side, on_foot == PUBLIC) if PUBLIC in (on_foot, riding) else None
                   for side in SIDES)
    if left and right and (stop := stop_of(profile, tags, is_node=False)):
        left = right = Going(NO_WAY, NO_WAY, None, stop)
    roundabout = profile.roads.roundabouts(tags)
    return Road(left, right, flow_of(profile, tags), roundabout,
                not (roundabout or profile.walking.off_ground(tags)) and bool(work_for(profile, tags, CROSSING)))


def describe_road(tags: Tags) -> str:
    """Such as "a primary road, 50 km/h"."""
    kind = tags.get("highway", "main").replace("_link", " slip").replace("_", " ")
    speed = tags.get("maxspeed", "")
    return f"{'an' if kind.startswith(tuple('aeiou')) else 'a'} {kind}{' road' * (kind != 'motorway')}" \
        + f", {speed}{' km/h' * speed[-1:].isdigit()}" * (not math.isnan(number_in(speed)))
