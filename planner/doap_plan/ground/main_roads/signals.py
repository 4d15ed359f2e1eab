"""Finds the junctions that signals control. A mapper often puts those at the stop line, some way before."""

from collections import defaultdict
from typing import NamedTuple

from ...database import Database
from ...read.tags import Road
from ..model import MainRoads, SortedWays


class Street(NamedTuple):
    """A street as it leaves a vertex."""

    far_end: int
    length: float
    direction: int      # 1 if that is as it is drawn, and -1 if against that
    flow: int           # of its traffic, if it is a main road
    is_main: bool


def arms_of_streets(db: Database, ways: SortedWays, closed: MainRoads, roads: list[Road]) -> dict[int, list[Street]]:
    arms = defaultdict(list)
    for source, target, length, road in db.rows(f"""
            SELECT source, target, ST_Length(geom) AS length, road
            FROM (SELECT * FROM {ways} UNION ALL SELECT * FROM {closed}) streets
            WHERE road IS NOT NULL OR kerbed AND NOT private ORDER BY n"""):
        is_main = road is not None
        flow = roads[road].flow if is_main else 0
        arms[source].append(Street(target, length, 1, flow, is_main))
        arms[target].append(Street(source, length, -1, flow, is_main))
    return arms


def junctions_along(arms: dict[int, list[Street]], start: int, arm: Street, reach: float) -> list[tuple[float, int]]:
    """The distance and the vertex of each, as far as the street plainly goes on. A main road passes side streets."""
    found, previous, distance = [], start, arm.length
    while distance <= reach:
        vertex = arm.far_end
        if len(arms[vertex]) > 2:
            found.append((distance, vertex))
        onward = [other for other in arms[vertex] if other.far_end != previous and (other.is_main or not arm.is_main)]
        if len(onward) != 1 or onward[0].length == 0:
            break
        previous, arm = vertex, onward[0]
        distance += arm.length
    return found


def signalled_junctions(db: Database, ways: SortedWays, closed: MainRoads, roads: list[Road], signals: dict[int, int],
                        reach: float) -> set[int]:
    """signals has the direction that each faces, or 0. One stands for the nearest junction ahead of it.

    If main roads meet a little farther on, it stands for that junction too.
    """
    if not signals:
        return set()
    arms = arms_of_streets(db, ways, closed, roads)
    junctions: set[int] = set()
    for vertex, faces in signals.items():
        if len(arms[vertex]) != 2:
            continue
        ahead = sorted(junction for arm in arms[vertex] if (faces or arm.flow) in (0, arm.direction)
                       for junction in junctions_along(arms, vertex, arm, reach))
        junctions.update(junction for place, (_, junction) in enumerate(ahead)
                         if place == 0 or sum(arm.is_main for arm in arms[junction]) > 2)
    return junctions
