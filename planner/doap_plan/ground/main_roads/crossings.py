"""Finds where main roads are crossed today, and where a crossing could be built."""

import math
from collections import defaultdict
from itertools import combinations, product
from typing import Iterator, NamedTuple, Optional

from ...profiles import Work
from .carriageways import LEFT, RIGHT, Carriageway, Layout, Spot
from .lines import CELL, Point, angle_from

SPACING = 40        # metres between the crossings that are offered along a road
SET_BACK = 10       # metres from a junction of main roads to the crossing of each arm
STAGGER = 40        # the most metres that one walks on an island, from one marked crossing to the next
MOST_CARRIAGEWAYS = 4


class Stretch(NamedTuple):
    """A straight part of a crossing."""

    way: Carriageway    # that it crosses, or comes from
    start: Spot
    end: Spot


class Landing(NamedTuple):
    """An end of a crossing, from which a mapped path may be a few steps on."""

    way: Carriageway
    middle: Point
    angle: float
    spot: Spot


class Offer(NamedTuple):
    """A crossing of all the carriageways of a road."""

    stretches: list[Stretch]    # those that are not there today
    price: float
    landings: list[Landing]


class Passage(NamedTuple):
    """Where a line meets one carriageway."""

    way: Carriageway
    along: float
    far_side: int


def positions(layout: Layout, way: Carriageway) -> Iterator[float]:
    """At each vertex, or a little way back from it if main roads meet there, and evenly between."""
    length = way.line.length
    for vertex, end, inward in ((way.source, 0.0, 1), (way.target, length, -1)):
        arms = layout.arms[vertex]
        if len(arms) == 2 and next((arm.way for arm in arms if arm.way.road.crossable), way) is way:
            yield end
        elif len(arms) > 2 and length > 1.5 * SET_BACK:
            yield end + inward * SET_BACK
    parts = round(length / SPACING)
    yield from (length * i / parts for i in range(1, parts))


def passages_beyond(layout: Layout, start: Passage, angle: float) -> Optional[list[Passage]]:
    """The further carriageways up to the edge of the road. None if it has no clear one."""
    found = [start]
    while len(found) <= MOST_CARRIAGEWAYS:
        facing, is_clear = layout.look_out(found[-1].way, found[-1].along, angle)
        if not facing:
            return found[1:] if is_clear else None
        found.append(Passage(*facing))
    return None


def price_of_crossing(over_roads: list[Stretch], built: list[Stretch], is_divided: bool, rules: Work) -> float:
    """Each carriageway is paid for, and then each metre, those between the carriageways too.

    The halves of a divided road share their signals. A one-way street needs a whole set, like any other.
    """
    carriageways = sum(rules.price_one_way if is_divided and stretch.way.road.flow else rules.price
                       for stretch in over_roads)
    metres = sum(math.dist(stretch.start.point, stretch.end.point) for stretch in built)
    return carriageways + rules.price_per_metre * metres


def offer_at(layout: Layout, way: Carriageway, along: float, marked: set[int], rules: Work) -> Optional[Offer]:
    angle = way.outward(along, LEFT)
    ahead = passages_beyond(layout, Passage(way, along, LEFT), angle)
    behind = passages_beyond(layout, Passage(way, along, RIGHT), angle + math.pi)
    if ahead is None or behind is None:
        return None
    passages = [*(one._replace(far_side=-one.far_side) for one in reversed(behind)), Passage(way, along, LEFT), *ahead]
    if not all(one.way.road.crossable or one.way.vertex_at(one.along) in marked for one in passages):
        return None

    passages = [one._replace(along=layout.station_near(one.way, one.along)) for one in passages]
    across = [Stretch(one.way, *(one.way.stations[one.along][side * one.far_side] for side in (-1, 1)))
              for one in passages]
    new = [stretch for stretch, one in zip(across, passages) if one.way.vertex_at(one.along) not in marked]
    between = [Stretch(near.way, near.end, far.start) for near, far in zip(across, across[1:]) if near.end != far.start]
    first, last = passages[0], passages[-1]
    built = new + between if new else []
    return Offer(built, price_of_crossing(new, built, len(passages) > 1, rules),
                 [Landing(first.way, first.way.line.at(first.along), angle + math.pi, across[0].start),
                  Landing(last.way, last.way.line.at(last.along), angle, across[-1].end)])


def offer_crossings(layout: Layout, marked: set[int], rules: Work) -> list[Offer]:
    """One that is there in full has no stretches, but still has landings."""
    offers = {}
    for way in layout.ways:
        for along in positions(layout, way):
            if (way.road.crossable or way.vertex_at(along) in marked) \
                    and (offer := offer_at(layout, way, along, marked, rules)):
                offers[frozenset(landing.spot for landing in offer.landings)] = offer
    return [*offers.values()]


def marked_stretches(layout: Layout, marked: set[int]) -> Iterator[Stretch]:
    """At a marked vertex every arm can be crossed."""
    for vertex in sorted(marked):
        arms, corners = layout.arms[vertex], layout.corners[vertex]
        for i in range(len(arms) if len(arms) > 2 else len(arms) - 1):
            yield Stretch(arms[i].way, corners[i - 1], corners[i])


def island_stretches(layout: Layout, marked: set[int]) -> Iterator[Stretch]:
    """Each half of a crossing is often a node of its own, with no way drawn between them."""
    cells = defaultdict(list)
    for vertex in sorted(marked):
        for spot in layout.corners[vertex]:
            for cell in product(*({(value - STAGGER / 2) // CELL, (value + STAGGER / 2) // CELL}
                                  for value in spot.point)):
                cells[cell].append((vertex, spot))
    for (vertex, start), (other, end) in sorted({pair for own in cells.values() for pair in combinations(own, 2)}):
        way, opposite, length = layout.arms[vertex][0].way, layout.arms[other][0].way, math.dist(start.point, end.point)
        if vertex == other or not (way.road.flow or opposite.road.flow) or way.off_ground != opposite.off_ground:
            continue
        # The spots of two carriageways that lie very close may each be beyond the other's middle.
        if length <= STAGGER and not any(
                1 < hit.distance < length - 1 and (not crossed or crossed.level == way.level)
                for hit, crossed in layout.targets.hits(start.point, angle_from(start.point, end.point), length)):
            yield Stretch(way, start, end)
