"""How high a kerb is, and whether a mapper vouches for a wheelchair."""

import math

from ...profiles import Tags, as_mapped, number_in

KINDS = ["kerb", "kerb:both", "kerb:left", "kerb:right", "curb"]
HEIGHTS = [f"{key}:height" for key in KINDS]
VOUCHERS = ["wheelchair", "ramp:wheelchair",
            *(f"{prefix}:wheelchair" for prefix in ("sidewalk", "sidewalk:both", "sidewalk:left", "sidewalk:right"))]
KERB_KEYS = {"barrier", "height", "sloped_curb", *KINDS, *HEIGHTS, *VOUCHERS}

HIGHEST_FIRST = ["raised", "regular", "normal", "rolled", "yes", "lowered", "flush", "no"]


def kerb_facts(tags: Tags) -> Tags:
    """kerb and kerb:height are those of the higher end of a crossing."""
    if KERB_KEYS.isdisjoint(tags):
        return {}
    facts = {}
    kinds = [kind for key in KINDS if key in tags for kind in tags[key].split(";")]
    if not kinds and "sloped_curb" in tags:
        kinds = ["raised" if tags["sloped_curb"] == "no" else "lowered"]
    if known := [kind for kind in HIGHEST_FIRST if kind in kinds]:
        facts["kerb"] = known[0]

    # Some give the height as the kind.
    texts = [*kinds, *(tags[key] for key in HEIGHTS if key in tags)]
    if tags.get("barrier") == "kerb" and "height" in tags:
        texts.append(tags["height"])
    if heights := [height for height in map(number_in, texts) if not math.isnan(height)]:
        facts["kerb:height"] = f"{max(heights):g}"
    return facts


def wheelchair_facts(tags: Tags) -> Tags:
    facts: Tags = {}
    for key in VOUCHERS:
        if tags.get(key) == "designated":
            facts |= {key: "yes", **as_mapped(tags, key)}
    return facts
