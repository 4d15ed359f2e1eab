"""Reads the four numbers of --area, as people type them and as QGIS copies them."""

import math
import re
from typing import NamedTuple, Optional

from ...base import Refusal
from .source import Box

METRES_PER_DEGREE = 111_000
BOX = re.compile(r"(?P<numbers>[-−+\d.,;:\s()\[\]]+?)\s*(?:\[(?P<system>[^\[\]\d.,][^\[\]]*|)\])?")
DEGREES = ("EPSG:4326", "OGC:CRS84")

# In metres, a box that is wider than the first each way may be in QGIS's order, and one wider than the second is.
WIDE_FOR_A_TOWN, WIDER_THAN_ANY_TOWN = 30_000, 200_000


class GivenBox(NamedTuple):
    box: Box
    srid: Optional[int] = None      # if it names its reference system


def in_degrees(box: Box) -> bool:
    return max(abs(box[0]), abs(box[2])) <= 180 and max(abs(box[1]), abs(box[3])) <= 90


def sides_of(box: Box, in_metres: bool) -> list[float]:
    """Roughly, in metres. They are negative if it is inside out."""
    return sorted(side * (1 if in_metres else METRES_PER_DEGREE) for side in (box[2] - box[0], box[3] - box[1]))


def choose_order(text: str, usual: Box, of_qgis: Box) -> Box:
    """For bare numbers. In the wrong order a town's box is inside out, or else vast."""
    in_metres = not in_degrees(usual) and not in_degrees(of_qgis)
    narrowest = sides_of(usual, in_metres)[0]
    least, most = sides_of(of_qgis, in_metres)
    if least <= 0 or most > WIDER_THAN_ANY_TOWN:
        return usual
    if narrowest <= 0 or narrowest > max(WIDER_THAN_ANY_TOWN, 3 * most):
        return of_qgis
    if narrowest > max(WIDE_FOR_A_TOWN, 3 * most):
        raise Refusal(f"--area={text} may be west,south,east,north, or west,east,south,north as QGIS has it. "
                      "Write it as 'west,south : east,north'.")
    return usual


def srid_in(system: str, text: str) -> Optional[int]:
    if system.upper() in DEGREES:
        return 4326
    if found := re.fullmatch(r"(?:EPSG|ESRI):(\d{1,6})", system, re.I):
        return int(found[1])
    if system:
        raise Refusal(f"--area={text} is in {system}, which has no EPSG code. Copy the extent in EPSG:4326.")
    return None


def parse_box(text: str) -> Optional[GivenBox]:
    """None if the text is no list of numbers."""
    found = BOX.fullmatch(text)
    if not found or not re.search(r"\d[,;\s]", found["numbers"]):
        return None
    numbers = found["numbers"].replace("−", "-").strip("()[] ")
    try:
        a, b, c, d = map(float, re.split(r"\s*[,;:\s]\s*", numbers))
    except ValueError:
        raise Refusal(f"--area={text} is not four numbers. Write west,south,east,north, with decimal points.") from None

    if ":" in numbers:
        box = a, b, c, d
    elif found["system"] is not None:
        box = a, c, b, d
    else:
        box = choose_order(text, (a, b, c, d), (a, c, b, d))
    if not (box[0] < box[2] and box[1] < box[3]):
        order = "west,south,east,north" if found["system"] is None else "west,east,south,north before a system's name"
        raise Refusal(f"--area={text} holds nothing. Write {order}, in that order.")
    return GivenBox(box, srid_in(found["system"] or "", text))


def widened(box: Box, metres: float) -> Box:
    """Of longitudes and latitudes."""
    up = metres / METRES_PER_DEGREE
    across = up / max(math.cos(math.radians(max(abs(box[1]), abs(box[3])) + up)), 0.01)
    return max(box[0] - across, -180), max(box[1] - up, -90), min(box[2] + across, 180), min(box[3] + up, 90)
