"""Chooses ways by --where, which is a condition on the columns that GDAL would give them."""

import re

from ...profiles import Tags
from ..layers import matching_rows
from .objects import RawMap

# The columns that GDAL gives a line, and the keys that make a closed way no line to it.
WHERE_COLUMNS = ["name", "highway", "waterway", "aerialway", "barrier", "man_made", "railway"]
AREA_KEYS = set("""aeroway amenity boundary building craft geological historic landuse leisure military natural office
    place shop sport tourism""".split())


def quoted(text: str) -> str:
    return '"' + re.sub(r'(["\\])', r"\\\1", text) + '"'


def ways_where(raw: RawMap, tagged: dict[str, Tags], where: str) -> set[str]:
    """The ways that meet a condition on the columns of GDAL's layer "lines"."""
    def is_area(way: str) -> bool:
        tags, nodes = tagged[way], raw.ways[way].nodes
        return nodes[0] == nodes[-1] and tags.get("area", "no" if AREA_KEYS.isdisjoint(tags) else "yes") == "yes"

    ways = [way for way in tagged if not is_area(way)]
    rows = [[way[1:], *(tagged[way].get(key, "") for key in WHERE_COLUMNS),
             ",".join(f"{quoted(key)}=>{quoted(value)}" for key, value in tagged[way].items()
                      if key not in WHERE_COLUMNS)] for way in ways]
    return {ways[index] for index in matching_rows("lines", ["osm_id", *WHERE_COLUMNS, "other_tags"], rows, where)}
