"""Where an extract was cut out of the map, whether or not its file says so.

An extract has every way that has a node inside it. So in any direction it reaches at least as far as the way whose
nearest node lies farthest out. If several ways run out past that line and stop, it was cut there.
"""

import math
from itertools import chain
from typing import Optional

import numpy as np

from ..sources import METRES_PER_DEGREE, Box
from .edges import Run

DIRECTIONS = 16
FEWEST_WAYS = 50        # fewer tell nothing of where they were cut
FEWEST_STUMPS = 3
SHORT_OF = 30           # metres; some programs cut a way at its last node inside

Point = tuple[float, float]


def clipped(ring: list[Point], across: float, up: float, most: float) -> list[Point]:
    """The part of a convex ring in which across * x + up * y is at most so much."""
    result = []
    for start, end in zip(ring, [*ring[1:], *ring[:1]]):
        first, second = (across * x + up * y - most for x, y in (start, end))
        if first <= 0:
            result.append(start)
        if first * second < 0:
            share = first / (first - second)
            result.append((start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])))
    return result


def corners(box: Box) -> list[Point]:
    return [(box[0], box[1]), (box[2], box[1]), (box[2], box[3]), (box[0], box[3])]


def find_outline(runs: list[Run], positions: dict[str, str], bounds: Optional[Box]) -> Optional[str]:
    """The bounds that a file gives may be only a box round the polygon that it was cut by."""
    runs = [run for run in runs if run.id.startswith("way/")]
    ring, is_known = corners(bounds) if bounds else [], bounds is not None
    if len(runs) >= FEWEST_WAYS:
        nodes = chain.from_iterable(run.nodes for run in runs)
        points = np.fromstring(" ".join(map(positions.__getitem__, nodes)), sep=" ").reshape(-1, 2)
        starts = np.cumsum([0, *(len(run.nodes) for run in runs)])
        tips = np.concatenate([starts[:-1], starts[1:] - 1])
        places = points @ (1, 1j)
        ordered = np.sort(places)
        dead_ends = points[tips[ordered.searchsorted(places[tips], "right") - ordered.searchsorted(places[tips]) == 1]]
        (west, south), (east, north) = points.min(axis=0) - 0.01, points.max(axis=0) + 0.01
        ring = ring or corners((west, south, east, north))
        for angle in np.arange(DIRECTIONS) * math.tau / DIRECTIONS:
            direction = math.cos(angle) * math.cos(math.radians((south + north) / 2)), math.sin(angle)
            reach = np.minimum.reduceat(points @ direction, starts[:-1]).max()
            if (dead_ends @ direction > reach - SHORT_OF / METRES_PER_DEGREE).sum() >= FEWEST_STUMPS:
                ring, is_known = clipped(ring, *direction, reach), True
    # Bounds that are wrong, and hold none of the map, leave no ring.
    if not is_known or len(ring) < 3:
        return None
    return f"POLYGON(({','.join(f'{x:.8f} {y:.8f}' for x, y in [*ring, ring[0]])}))"
