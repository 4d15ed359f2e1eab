"""Whether a bicycle may be ridden on a way, in which direction, and on which side a track lies."""

from ...profiles import Tags
from .sidewalks import SIDES
from .speed import IMPLIED
from .traffic import DIRECTIONS, NOT_FOR_THE_PUBLIC, direction_in, first_of, flow_of_cars, values_in

MODES = ["bicycle", "vehicle"]      # the first that is there decides
CYCLING_KEYS = {"driving_side", "oneway:bicycle", "oneway:vehicle", *MODES,
                *(f"{mode}:{direction}" for mode in MODES for direction in DIRECTIONS),
                *(f"cycleway{side}{ending}" for side in ("", ":both", ":left", ":right")
                  for ending in ("", ":oneway"))}

PERMITTED = {"yes", "designated", "permissive", "official", "destination"}
BARRED = (NOT_FOR_THE_PUBLIC - PERMITTED) | {"dismount", "use_sidepath", "customers"}
FOR_WALKERS = {"footway", "pedestrian", "steps", "corridor", "platform"}
NO_CYCLEWAY = {"no", "none", "separate"}
DRIVING_ON_THE_LEFT = tuple(f"{country}{mark}" for country in "AU CY GB IE IN JP MT NZ UK ZA".split() for mark in ":-")

SIGNS = {"forward": 1, "backward": -1}
ONE_WAY = {1: "yes", -1: "-1"}


def drives_on_the_left(tags: Tags) -> bool:
    """Few roads say so, but the code of a speed limit names its country."""
    if "driving_side" in tags:
        return tags["driving_side"] == "left"
    codes = [tags.get(key, "") for key in ["maxspeed", *IMPLIED]]
    return any(code.startswith(DRIVING_ON_THE_LEFT) for code in codes)


def side_going(tags: Tags, direction: int) -> str:
    """The side of the way on which traffic goes in a direction."""
    return "right" if (direction > 0) != drives_on_the_left(tags) else "left"


def cycleway_on(tags: Tags, side: str) -> Tags:
    """What the side has, and its oneway if that is known. Directions are those of the way."""
    flow = flow_of_cars(tags)
    kind = first_of(tags, [f"cycleway:{side}", "cycleway:both", "cycleway"])
    is_opposite = kind.startswith("opposite")
    against = -flow or -1
    if is_opposite and f"cycleway:{side}" not in tags and side != side_going(tags, against):
        return {f"cycleway:{side}": "no"}

    oneway = tags.get(f"cycleway:{side}:oneway")
    if oneway is None:
        oneway = first_of(tags, ["cycleway:both:oneway", "cycleway:oneway"])
        # Said of both sides of a two-way street, "yes" means that each goes with its own traffic.
        if oneway == "yes" and not flow:
            oneway = ONE_WAY[1 if side == side_going(tags, 1) else -1]
    if is_opposite and oneway != "no":
        oneway = ONE_WAY[against]
    facts = {f"cycleway:{side}": kind, f"cycleway:{side}:oneway": oneway}
    return {key: value for key, value in facts.items() if value}


def directions_by_lanes(tags: Tags) -> set[int]:
    """Those of the traffic, and any that a lane or a track adds. The tags must have the facts of both sides."""
    flow = flow_of_cars(tags)
    directions = {flow} if flow else {1, -1}
    for side in SIDES:
        oneway = tags.get(f"cycleway:{side}:oneway", "")
        if tags.get(f"cycleway:{side}") in NO_CYCLEWAY:
            continue
        if oneway == "no":
            directions |= {1, -1}
        elif direction_in(oneway):
            directions.add(direction_in(oneway))
    return directions


def directions_ridden(tags: Tags, access: str) -> set[int]:
    """access is what holds for both."""
    oneway = first_of(tags, ["oneway:bicycle", "oneway:vehicle"])
    if oneway in ("no", "opposite"):
        directions = {1, -1}
    elif direction_in(oneway):
        directions = {direction_in(oneway)}
    else:
        directions = directions_by_lanes(tags)
    if values_in(access) <= BARRED or (tags["highway"] in FOR_WALKERS and access not in PERMITTED):
        directions = set()

    for direction, sign in SIGNS.items():
        own = tags.get(f"bicycle:{direction}")
        if own is None and "bicycle" not in tags and oneway != "no":
            own = tags.get(f"vehicle:{direction}")
        if own in PERMITTED:
            directions.add(sign)
        elif own and values_in(own) <= BARRED:
            directions.discard(sign)
    return directions


def cycling_facts(tags: Tags) -> Tags:
    """bicycle, oneway:bicycle, and cycleway:left and cycleway:right with their own oneway."""
    if CYCLING_KEYS.isdisjoint(tags):
        return {}
    facts = cycleway_on(tags, "left") | cycleway_on(tags, "right")
    access = first_of(tags, MODES)
    directions = directions_ridden(tags | facts, access)
    is_by_direction = any(f"{mode}:{direction}" in tags for mode in MODES for direction in DIRECTIONS)

    if is_by_direction and not directions:
        access = "no"
    elif is_by_direction and access not in PERMITTED and (access or tags["highway"] in FOR_WALKERS):
        access = "yes"
    if access:
        facts["bicycle"] = access
    # A rider who goes as the traffic does is left to the profile's rules for that.
    flow = flow_of_cars(tags)
    if directions == ({flow} if flow else {1, -1}) and "oneway:bicycle" not in tags:
        return facts
    if len(directions) == 2:
        facts["oneway:bicycle"] = "no"
    elif directions:
        facts["oneway:bicycle"] = ONE_WAY[directions.pop()]
    return facts
