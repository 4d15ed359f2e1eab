"""The speed limit of a road in km/h, from numbers, codes and zones."""

import math
import re
from typing import Optional

from ...profiles import Tags, as_mapped, number_in
from .traffic import DIRECTIONS, flow_of_cars

SIGNED = ["maxspeed:lanes", "maxspeed"]
IMPLIED = ["zone:maxspeed", "maxspeed:type", "source:maxspeed", "zone:traffic"]     # the most exact first
SPEED_KEYS = {key + ending for key in SIGNED + IMPLIED for ending in ("", ":forward", ":backward")}

# Nobody drives at the limit of the land round these, so only a maxspeed of their own counts.
SLOW_BY_NATURE = {"track", "service"}
QUIET = 30

WORDS = {"none": 130, "walk": 7, "national": 95}
CODE = re.compile(r"(?P<region>(?P<country>[a-z]{2})(?:-[a-z0-9]+)?):(?P<kind>.+)")
NUMBERED_ZONE = re.compile(r"(?:(?:zone|urban|rural)[:_ ]?)?(\d+ ?(?:mph)?)(?:[:_ ]?zone)?")
IN_MILES = {"gb", "uk", "us", "im", "gg", "je"}

# The limits in built-up areas. Only in these countries is a code trusted to make a road slow.
URBAN = {
    **dict.fromkeys("""at au ba be bg ca ch cy cz de dk ee es fi fr gb gr hr hu ie il is it kr li lt lu lv md me mk mt
                       nl no nz pl pt ro rs se si sk tr ua uk""".split(), 50),
    **dict.fromkeys("am az by ge jp kg kz ru uz za".split(), 60),
    **dict.fromkeys("ar ph".split(), 40),
    "be-bru": 30}
SLOW_KINDS = {"living_street": 20, "pedestrian_zone": 20, "walk": 7, "bicycle_road": 30, "cyclestreet": 30,
              "school": 30, "zone": 30}
FAST_KINDS = {"rural": 90, "trunk": 100, "motorroad": 100, "expressway": 110, "motorway": 120, "urban_trunk": 80,
              "urban_motorway": 80, "nsl_single": 95, "nsl_dual": 115, "national": 95, "nsl": 95}
RURAL = {**dict.fromkeys("at au de nz za".split(), 100),
         **dict.fromkeys("ca ch dk fi fr ie li nl no ph".split(), 80),
         **dict.fromkeys("be-bru be-vlg se".split(), 70),
         **dict.fromkeys("gb uk".split(), 95),
         "jp": 60}
OTHER_CODES = {"gb:nsl_restricted": 50, "uk:nsl_restricted": 50, "gb-wls:nsl_restricted": 30}


def speed_of_code(code: re.Match[str]) -> Optional[float]:
    region, country, kind = code["region"], code["country"], code["kind"]
    if zone := NUMBERED_ZONE.fullmatch(kind):
        lacks_miles = country in IN_MILES and not zone[1].endswith("mph")
        return number_in(zone[1] + "mph" if lacks_miles else zone[1])
    if kind == "urban":
        return URBAN.get(region) or URBAN.get(country)
    if kind == "rural":
        return RURAL.get(region) or RURAL.get(country) or FAST_KINDS[kind]
    if kind in SLOW_KINDS:
        return SLOW_KINDS[kind] if country in URBAN else None
    return FAST_KINDS.get(kind) or OTHER_CODES.get(code[0]) or OTHER_CODES.get(f"{country}:{kind}")


def speed_of_value(value: str) -> Optional[float]:
    if code := CODE.fullmatch(value):
        return speed_of_code(code)
    if math.isnan(number := number_in(value)):
        return WORDS.get(value) or FAST_KINDS.get(value)
    return number if number > 0 else None


def speed_in(text: str) -> Optional[float]:
    """Of several, as for each lane, the highest. One that cannot be read may be higher than any that is quiet."""
    speeds = [speed_of_value(value.strip()) for value in re.split("[;|]", text.lower()) if value.strip()]
    return highest(speeds)


def highest(speeds: list[Optional[float]]) -> Optional[float]:
    known = [speed for speed in speeds if speed is not None]
    if not known or (len(known) < len(speeds) and max(known) <= QUIET):
        return None
    return max(known)


def speed_towards(tags: Tags, direction: str) -> Optional[float]:
    keys = SIGNED if tags["highway"] in SLOW_BY_NATURE else SIGNED + IMPLIED
    for key in keys:
        for text in (tags.get(f"{key}:{direction}", ""), tags.get(key, "")):
            # The source of a limit may be a date or the name of a survey.
            if key == "source:maxspeed" and ":" not in text:
                continue
            if speed := speed_in(text):
                return speed
    return None


def speed_facts(tags: Tags) -> Tags:
    """maxspeed is that of the faster direction, and is left out if it is not known."""
    if SPEED_KEYS.isdisjoint(tags):
        return {}
    directions = {1: ["forward"], -1: ["backward"], 0: DIRECTIONS}[flow_of_cars(tags)]
    facts = as_mapped(tags, "maxspeed")
    if speed := highest([speed_towards(tags, direction) for direction in directions]):
        facts["maxspeed"] = f"{speed:g}"
    return facts
