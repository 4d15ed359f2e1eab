"""Finds the pairs of ways whose boxes are near each other. A grid does that many times as fast as an index."""

import math

import numpy as np
from numpy.typing import NDArray

from ...database import Database, Table
from ...profiles import Gaps
from ..model import Ways

CELL_SIDE = 100     # metres

Numbers = NDArray[np.int64]
Boxes = NDArray[np.float64]     # a row of west, south, east and north for each


class WayPairs(Table):
    """Pairs of ways, by their numbers."""

    columns = """
        a int
        b int
        reach float8    -- within which they would be joined
        meet boolean    -- they share a vertex"""


def laid_end_to_end(lengths: Numbers) -> tuple[Numbers, Numbers]:
    """For runs of some lengths, laid end to end: the run that each place is in, and how far into it."""
    run = np.repeat(np.arange(len(lengths)), lengths)
    return run, np.arange(len(run)) - (np.cumsum(lengths) - lengths)[run]


def overlapping(boxes: Boxes) -> tuple[Numbers, Numbers]:
    """The indexes of the two boxes of each pair that overlap or touch."""
    if not len(boxes):
        return np.empty(0, np.int64), np.empty(0, np.int64)
    # A few long ways, as of a ferry, must not make the grid vast.
    side = max(CELL_SIDE, math.sqrt(np.prod(boxes[:, 2:] - boxes[:, :2], axis=1).mean()))
    west, south, east, north = np.floor(boxes / side).astype(np.int64).T
    width = east - west + 1
    box, place = laid_end_to_end(width * (north - south + 1))
    column, row = west[box] + place % width[box], south[box] + place // width[box]
    order = np.lexsort((row, column))
    box, column, row = box[order], column[order], row[order]

    # Each entry is paired with those after it in its cell.
    starts_a_cell = np.append(True, (np.diff(column) != 0) | (np.diff(row) != 0))
    cell_ends = np.append(np.flatnonzero(starts_a_cell)[1:], len(box))[np.cumsum(starts_a_cell) - 1]
    entry, ahead = laid_end_to_end(cell_ends - np.arange(len(box)) - 1)
    one, other = box[entry], box[entry + 1 + ahead]

    # Boxes that share several cells count in the most south-westerly.
    counts = column[entry] == np.maximum(west[one], west[other])
    counts &= row[entry] == np.maximum(south[one], south[other])
    one, other = one[counts], other[counts]
    touch = gap_between(boxes[one], boxes[other]) <= 0
    return one[touch], other[touch]


def gap_between(ones: Boxes, others: Boxes) -> NDArray[np.float64]:
    """The greater of the gaps from west to east and from south to north. It is negative if they overlap."""
    gaps: NDArray[np.float64] = np.maximum(ones[:, :2] - others[:, 2:], others[:, :2] - ones[:, 2:]).max(axis=1)
    return gaps


def store_pairs(db: Database, a: Numbers, b: Numbers, reach: NDArray[np.float64], meet: NDArray[np.bool_]) -> WayPairs:
    return db.store(WayPairs, zip(a.tolist(), b.tolist(), reach.tolist(), meet.tolist()))


def find_neighbours(db: Database, ways: Ways, rules: Gaps) -> tuple[WayPairs, WayPairs]:
    """Of the level public ways on one layer: the pairs that may come close, and those that may cross.

    A sidewalk comes first in a pair that may come close, and reaches its street from farther off. It is the only kind
    of way that is paired with those that it meets. No main road is, and nothing crosses a motorway or the like.
    """
    rows = np.array(db.rows(f"""
        SELECT n, source, target, dense_rank() OVER (ORDER BY layer), sidewalk, kerbed, main_road,
               expressway OR ST_Length(geom) = 0, ST_XMin(geom), ST_YMin(geom), ST_XMax(geom), ST_YMax(geom)
        FROM {ways} WHERE NOT (private OR off_ground OR uneven) ORDER BY sidewalk, n"""), np.float64).reshape(-1, 12)
    n, source, target, layer = rows[:, :4].astype(np.int64).T
    sidewalk, kerbed, main_road, uncrossed = rows[:, 4:8].astype(bool).T
    boxes = rows[:, 8:]

    one, other = overlapping(boxes + np.array([-1, -1, 1, 1]) * rules.kerb / 2)
    on_one_layer = layer[one] == layer[other]
    a, b = np.maximum(one, other)[on_one_layer], np.minimum(one, other)[on_one_layer]
    gap = gap_between(boxes[a], boxes[b])
    meet = (source[a] == source[b]) | (source[a] == target[b]) | (target[a] == source[b]) | (target[a] == target[b])
    reach = np.where(sidewalk[a] & kerbed[b] & ~sidewalk[b], rules.kerb, rules.width)

    close = (gap <= reach) & ~main_road[a] & ~main_road[b] & (sidewalk[a] | ~meet)
    across = (gap < 0) & ~uncrossed[a] & ~uncrossed[b]
    later, earlier = np.maximum(n[a], n[b]), np.minimum(n[a], n[b])
    return (store_pairs(db, n[a][close], n[b][close], reach[close], meet[close]),
            store_pairs(db, later[across], earlier[across], reach[across], meet[across]))
