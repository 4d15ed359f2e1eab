"""Which sides of a street have a sidewalk, and what each is like."""

from ...profiles import Tags, as_mapped
from .traffic import first_of, values_in

SIDES = ("left", "right")
BY_SIDE = ["sidewalk:both", "sidewalk:left", "sidewalk:right"]

# What a sidewalk may say of itself. If it has any of the first, the street's say nothing of it.
PAVING = ["surface", "smoothness", "tracktype"]
QUALITIES = [*PAVING, "width", "est_width", "incline", "wheelchair"]
SIDEWALK_KEYS = {"sidewalk", "footway", *BY_SIDE,
                 *(f"{prefix}:{quality}" for prefix in ("sidewalk", "footway", *BY_SIDE) for quality in QUALITIES)}

YES, NO, SEPARATE, UNKNOWN = "yes", "no", "separate", ""
STATES = {"yes": YES, "both": YES, "lane": YES, "no": NO, "none": NO, "separate": SEPARATE, "mapped": SEPARATE,
          "use_sidepath": SEPARATE}


def qualities_of(tags: Tags, prefixes: list[str]) -> Tags:
    found = {quality: first_of(tags, [f"{prefix}:{quality}" for prefix in prefixes]) for quality in QUALITIES}
    return {quality: value for quality, value in found.items() if value}


def sidewalk_qualities(tags: Tags, side: str) -> Tags:
    return qualities_of(tags, [f"sidewalk:{side}", "sidewalk:both", "sidewalk"])


def state_of(tags: Tags, side: str) -> str:
    if own := STATES.get(first_of(tags, [f"sidewalk:{side}", "sidewalk:both"])):
        return own
    # On a street, footway=left and its like are the old spelling.
    general = values_in(first_of(tags, ["sidewalk", "footway"]))
    if side in general:
        return YES
    for word, state in STATES.items():
        if word in general:
            return state
    if not general.isdisjoint(SIDES):
        return NO
    return YES if sidewalk_qualities(tags, side) else UNKNOWN


def summary_of(left: str, right: str) -> str:
    """Whoever drew one sidewalk as a way of its own would have drawn or tagged the other."""
    if left == right == YES:
        return "both"
    if YES in (left, right):
        return "left" if left == YES else "right"
    if SEPARATE in (left, right):
        return SEPARATE
    return NO if left == right == NO else UNKNOWN


def sidewalk_facts(tags: Tags) -> Tags:
    """sidewalk is both, left, right, separate or no. sidewalk:left and sidewalk:right are yes, separate or no."""
    if SIDEWALK_KEYS.isdisjoint(tags):
        return {}
    left, right = (state_of(tags, side) for side in SIDES)
    facts = {"sidewalk": summary_of(left, right), "sidewalk:left": left, "sidewalk:right": right,
             "sidewalk:both": left if left == right else UNKNOWN}
    facts = {key: value for key, value in facts.items() if value != UNKNOWN}
    if not any(key in tags for key in BY_SIDE):
        facts |= as_mapped(tags, "sidewalk")
    return facts


def tags_of_side(tags: Tags, side: str) -> Tags:
    """The tags as if they spoke of one side only."""
    own = dict(tags)
    for key, value in tags.items():
        if value in (*SIDES, "both") and key != "driving_side":
            own[key] = YES if value in (side, "both") else NO
    for part in (":both", f":{side}"):
        own |= {key.replace(part, ""): value for key, value in tags.items() if part in key}
    # A side that nothing is said of is not known to lack a sidewalk.
    if f"sidewalk:{side}" not in tags:
        own.pop("sidewalk", None)
    return own


def with_qualities(tags: Tags, qualities: Tags) -> Tags:
    if any(key in qualities for key in PAVING):
        tags = {key: value for key, value in tags.items() if key not in PAVING}
    return tags | qualities


def tags_underfoot(tags: Tags, sides: tuple[str, ...] = SIDES) -> list[Tags]:
    """The tags as a walker finds them: on each of some sides that has a sidewalk, or else on the way itself."""
    paved = [side for side in sides if tags.get(f"sidewalk:{side}") == YES]
    if not paved:
        return [with_qualities(tags, qualities_of(tags, ["footway"]))]
    return [with_qualities(tags, sidewalk_qualities(tags, side)) for side in paved]
