"""Mappers have many ways to say one thing. Here each fact is worked out once, from all its spellings.

A fact is a tag like any other, so the rules of a profile can speak of it. The head of profiles/foot.toml lists them.
Each module has the KEYS that it reads, and a function that gives the tags that it sets.
"""

from ...rules import Tags
from . import cycling, kerbs, sidewalks, speed, traffic
from .conditions import CONDITIONAL, on_a_weekday_morning
from .sidewalks import SIDES, tags_of_side, tags_underfoot

__all__ = ["CONDITIONAL", "KEYS", "SIDES", "on_a_weekday_morning", "tags_of_side", "tags_underfoot", "with_facts"]

KEYS = traffic.KEYS | speed.KEYS | sidewalks.KEYS | cycling.KEYS | kerbs.KEYS


def with_facts(tags: Tags) -> Tags:
    facts = tags | kerbs.kerb_facts(tags) | kerbs.wheelchair_facts(tags)
    if "highway" not in tags:
        return facts
    facts |= traffic.traffic_facts(tags)
    facts |= sidewalks.sidewalk_facts(tags)
    facts |= cycling.cycling_facts(tags)
    # A limit that cannot be read must count as none.
    facts.pop("maxspeed", None)
    facts |= speed.speed_facts(tags)
    return facts
