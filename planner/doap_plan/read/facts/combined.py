"""All the facts of one feature."""

from ...profiles import Tags
from .cycling import CYCLING_KEYS, cycling_facts
from .kerbs import KERB_KEYS, kerb_facts, wheelchair_facts
from .sidewalks import SIDEWALK_KEYS, sidewalk_facts
from .speed import SPEED_KEYS, speed_facts
from .traffic import TRAFFIC_KEYS, traffic_facts

FACT_KEYS = TRAFFIC_KEYS | SPEED_KEYS | SIDEWALK_KEYS | CYCLING_KEYS | KERB_KEYS


def with_facts(tags: Tags) -> Tags:
    facts = tags | kerb_facts(tags) | wheelchair_facts(tags)
    if "highway" not in tags:
        return facts
    facts |= traffic_facts(tags)
    facts |= sidewalk_facts(tags)
    facts |= cycling_facts(tags)
    # A limit that cannot be read must count as none.
    facts.pop("maxspeed", None)
    facts |= speed_facts(tags)
    return facts
