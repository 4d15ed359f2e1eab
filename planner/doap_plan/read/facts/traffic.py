"""Whether cars may use a way, in how many lanes, and in which direction."""

import math

from ...profiles import Tags, number_in

CAR_ACCESS = ["motorcar", "motor_vehicle", "vehicle", "access"]     # the first that is there decides
LANES_BY_DIRECTION = ["lanes:forward", "lanes:backward", "lanes:both_ways"]
DIRECTIONS = ["forward", "backward"]
TRAFFIC_KEYS = {"highway", "oneway", "junction", "lanes", *CAR_ACCESS, *LANES_BY_DIRECTION}

NOT_FOR_CARS = set("""footway path cycleway bridleway steps pedestrian corridor platform elevator raceway proposed
    planned construction abandoned disused razed demolished dismantled""".split())
NOT_FOR_THE_PUBLIC = set("""no private permit agricultural forestry delivery emergency military official psv bus
    taxi""".split())


def first_of(tags: Tags, keys: list[str]) -> str:
    """The value of the first of some keys that is there, or else nothing."""
    for key in keys:
        if key in tags:
            return tags[key]
    return ""


def values_in(text: str) -> set[str]:
    return {value.strip() for value in text.split(";")}


def direction_in(value: str) -> int:
    """For the value of a oneway tag: 1 as the way is drawn, -1 against that, and otherwise 0."""
    if value in ("yes", "true", "1"):
        return 1
    if value in ("-1", "reverse"):
        return -1
    return 0


def flow_of_cars(tags: Tags) -> int:
    if "oneway" not in tags and tags.get("junction") in ("roundabout", "circular"):
        return 1
    return direction_in(tags.get("oneway", ""))


def has_cars(tags: Tags) -> bool:
    if tags["highway"] in NOT_FOR_CARS:
        return False
    return not values_in(first_of(tags, CAR_ACCESS)) <= NOT_FOR_THE_PUBLIC


def traffic_facts(tags: Tags) -> Tags:
    facts = {"cars": "yes" if has_cars(tags) else "no"}
    counts = [number_in(tags[key]) for key in LANES_BY_DIRECTION if key in tags]
    if counts and not any(map(math.isnan, counts)) and math.isnan(number_in(tags.get("lanes", ""))):
        # A direction that has traffic has a lane, whether or not that is tagged.
        untagged = sum(f"lanes:{direction}" not in tags for direction in DIRECTIONS)
        facts["lanes"] = f"{sum(counts) + (0 if flow_of_cars(tags) else untagged):g}"
    return facts
