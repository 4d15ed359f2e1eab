"""What OpenStreetMap's tags mean to someone on foot."""

from dataclasses import dataclass
from typing import Optional

Tags = dict[str, str]


@dataclass(frozen=True)
class Destination:
    """A kind of place: its name for one and for many, and the tags of which it has any."""

    one: str
    many: str
    tags: tuple[tuple[str, str], ...]

    def matches(self, tags: Tags) -> bool:
        return any(value in tags.get(key, "").split(";") for key, value in self.tags)


# If a file has none of the first kind, the next that it has is used.
DESTINATIONS = {
    "school": Destination("school", "schools", (("amenity", "school"),)),
    "schoolhouse": Destination("school building", "school buildings", (("building", "school"),)),
    "shop": Destination("food shop", "food shops", (("shop", "supermarket"), ("shop", "convenience"))),
    "stop": Destination("bus or tram stop", "bus or tram stops", (("highway", "bus_stop"), ("railway", "tram_stop"))),
    "station": Destination("station", "stations", (("railway", "station"), ("railway", "halt"))),
    "kindergarten": Destination("kindergarten", "kindergartens", (("amenity", "kindergarten"),)),
    "playground": Destination("playground", "playgrounds", (("leisure", "playground"),)),
    "park": Destination("park", "parks", (("leisure", "park"),)),
    "doctor": Destination("doctor", "doctors", (("amenity", "doctors"), ("amenity", "clinic"))),
    "pharmacy": Destination("pharmacy", "pharmacies", (("amenity", "pharmacy"),)),
}

BARRIERS = ["building", "water", "railway", "motorway", "cliff"]

WALKABLE = set("""bridleway corridor cycleway footway living_street path pedestrian platform primary primary_link
    residential road secondary secondary_link service steps tertiary tertiary_link track trunk trunk_link
    unclassified""".split())
HOMES = set("""apartments bungalow detached dormitory farm house houseboat residential semidetached_house
    static_caravan terrace""".split())
RAILWAYS = {"rail", "light_rail", "narrow_gauge", "subway", "funicular", "preserved"}
WATERWAYS = {"river", "stream", "canal", "riverbank", "dock"}


def has(tags: Tags, key: str) -> bool:
    return tags.get(key, "no") != "no"


def is_motorway(tags: Tags) -> bool:
    return tags.get("highway") in ("motorway", "motorway_link") or has(tags, "motorroad")


def is_walkable(tags: Tags) -> bool:
    if "highway" not in tags or tags.get("foot") in ("no", "private"):
        return False
    if tags.get("foot") in ("yes", "designated", "permissive"):
        return tags["highway"] not in ("proposed", "construction", "abandoned")
    return tags["highway"] in WALKABLE and not is_motorway(tags) and tags.get("access") not in ("no", "private")


def is_off_the_ground(tags: Tags) -> bool:
    return has(tags, "bridge") or tags.get("tunnel") == "yes"


def is_outline(tags: Tags) -> bool:
    """Is it only a line, even if closed? The land within a coast is no water."""
    return tags.get("natural") in ("coastline", "cliff")


def may_be_home(tags: Tags) -> bool:
    """Most buildings are tagged only building=yes. Those count unless they have some other use."""
    other_use = any(key in tags for key in ("amenity", "shop", "man_made", "power", "leisure", "tourism"))
    return tags.get("building") in HOMES or (tags.get("building") == "yes" and not other_use)


def barrier_kind(tags: Tags) -> Optional[str]:
    if has(tags, "tunnel") or tags.get("location") == "underground":
        return None
    if has(tags, "building"):
        return "building"
    if (tags.get("natural") in ("water", "coastline") or tags.get("waterway") in WATERWAYS
            or tags.get("landuse") in ("reservoir", "basin")):
        return "water"
    if tags.get("railway") in RAILWAYS:
        return "railway"
    if tags.get("natural") == "cliff":
        return "cliff"
    return "motorway" if is_motorway(tags) else None
