"""The main roads as a plane graph: the corners between them, the points beside them, and what faces each side.

Around a vertex, the arms that are main roads part the plane into corners. Each corner becomes a vertex, and the sides
of the roads run from one to the next. So there is no way from one side to the other but by a crossing.
"""

import math
from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple, Optional

from ...read.tags import Going, Road
from ..ways import Pieces
from .lines import Line, Point, Targets, angle_from, moved

LEFT, RIGHT = 1, -1
HALF_WIDTHS = {False: 4.0, True: 3.0}   # metres from the middle of a road to a side, by whether it is one-way
FARTHEST_CORNER = 8     # metres from its vertex
MEDIAN = 40             # the most metres between the middles of the two halves of a dual carriageway
WIDEST_ISLAND = 20      # the same for any other two, if one is one-way
PARALLEL = math.cos(math.radians(50))
SAME_SPOT = 3           # metres along a road


class Spot(NamedTuple):
    """A vertex of the sides."""

    vertex: int
    point: Point


@dataclass(eq=False)
class Carriageway:
    """A main road from one vertex to the next."""

    n: int
    source: int
    target: int
    line: Line
    road: Road
    off_ground: bool
    level: Optional[str]        # its layer, if it is below the ground or indoors
    inside: int = 0             # the side that faces the middle of its roundabout
    stations: dict[float, dict[int, Spot]] = field(default_factory=dict)    # by position, the spot on each side

    @property
    def half_width(self) -> float:
        return HALF_WIDTHS[self.road.flow != 0]

    def going(self, side: int) -> Optional[Going]:
        return self.road.left if side == LEFT else self.road.right

    def outward(self, along: float, side: int) -> float:
        return self.line.heading(along, self.half_width) + side * math.pi / 2

    def beside(self, along: float, side: int) -> Point:
        return moved(self.line.at(along), self.outward(along, side), self.half_width)

    def vertex_at(self, along: float) -> Optional[int]:
        return {0.0: self.source, self.line.length: self.target}.get(along)


class Arm(NamedTuple):
    angle: float        # in which it leaves its vertex
    way: Carriageway
    along: float        # the position of that vertex on it


class Facing(NamedTuple):
    """The carriageway that lies across a median or a traffic island."""

    way: Carriageway
    along: float
    far_side: int


class Layout:
    def __init__(self, ways: list[Carriageway], buildings: list[Line], met: set[int], first_vertex: int) -> None:
        """met has the vertices that other ways have too."""
        self.ways = ways
        self.numbers = count(first_vertex)
        self.targets: Targets[Optional[Carriageway]] = Targets([*((way, way.line) for way in ways),
                                                                *((None, outline) for outline in buildings)])
        self.arms: dict[int, list[Arm]] = defaultdict(list)
        for way in ways:
            line = way.line
            self.arms[way.source].append(Arm(angle_from(line.at(0), line.at(0.5)), way, 0))
            self.arms[way.target].append(Arm(angle_from(line.points[-1], line.at(line.length - 0.5)), way, line.length))
        self.corners = {vertex: self.make_corners(arms) if len(arms) > 1 or vertex in met else self.make_end(*arms)
                        for vertex, arms in self.arms.items()}
        self.find_insides()

    def make_corners(self, arms: list[Arm]) -> list[Spot]:
        """Puts the arms in anticlockwise order. Each corner comes after the arm of its own index."""
        arms.sort(key=lambda arm: arm.angle)
        middle, corners = arms[0].way.line.at(arms[0].along), []
        for arm, following in zip(arms, [*arms[1:], arms[0]]):
            half = (following.angle - arm.angle) % math.tau / 2
            width = max(arm.way.half_width, following.way.half_width)
            distance = width / max(math.sin(min(half, math.pi / 2)), width / FARTHEST_CORNER)
            point = moved(middle, arm.angle + half, distance) if len(arms) > 1 else middle
            corners.append(Spot(next(self.numbers), point))
        for i, arm in enumerate(arms):
            ahead = LEFT if arm.along == 0 else RIGHT
            arm.way.stations[arm.along] = {ahead: corners[i], -ahead: corners[i - 1]}
        return corners

    def make_end(self, arm: Arm) -> list[Spot]:
        """A main road that just stops has been cut off by the extract, so its sides do not meet."""
        spots = {side: Spot(next(self.numbers), arm.way.beside(arm.along, side)) for side in (LEFT, RIGHT)}
        arm.way.stations[arm.along] = spots
        return [*spots.values()]

    def find_insides(self) -> None:
        """A roundabout's middle is the mean of its points, of which the map may have only an arc."""
        ring_ways = [way for way in self.ways if way.road.roundabout]
        ring_of = Pieces((way.source, way.target) for way in ring_ways)
        points: dict[int, list[Point]] = defaultdict(list)
        for way in ring_ways:
            points[ring_of(way.source)] += way.line.points
        middles = {ring: (sum(x for x, _ in own) / len(own), sum(y for _, y in own) / len(own))
                   for ring, own in points.items()}
        for way in ring_ways:
            along, middle = way.line.length / 2, middles[ring_of(way.source)]
            way.inside = min(LEFT, RIGHT, key=lambda side: math.dist(way.beside(along, side), middle))

    def corner_toward(self, vertex: int, angle: float) -> Spot:
        return self.corners[vertex][bisect_right([arm.angle for arm in self.arms[vertex]], angle) - 1]

    def is_plain(self, vertex: Optional[int]) -> bool:
        """Whether just one main road passes through a vertex."""
        return vertex is None or len(self.arms[vertex]) == 2

    def station_near(self, way: Carriageway, along: float) -> float:
        """The position of a pair of spots, which is made if there is none near."""
        for known in sorted(way.stations, key=lambda known: abs(known - along))[:2]:
            if abs(known - along) <= SAME_SPOT and self.is_plain(way.vertex_at(known)):
                return known
        along = min(max(along, way.line.length / 1000), way.line.length * 0.999)
        way.stations[along] = {side: Spot(next(self.numbers), way.beside(along, side)) for side in (LEFT, RIGHT)}
        return along

    def look_out(self, way: Carriageway, along: float, angle: float) -> tuple[Optional[Facing], bool]:
        """What faces a road in some direction, and whether that or the road's own side is clear of other roads."""
        own = way.line.heading(along, way.half_width)
        for hit, other in self.targets.hits(way.line.at(along), angle, MEDIAN):
            if other is None:
                break
            if hit.distance < 0.01 or other.level != way.level:
                continue
            agreement = math.cos(hit.heading - own)
            is_twin = agreement * way.road.flow * other.road.flow < -PARALLEL
            is_other_half = is_twin and not (way.road.roundabout or other.road.roundabout)
            is_alongside = abs(agreement) > PARALLEL and hit.distance <= WIDEST_ISLAND
            if is_other_half or (is_alongside and (way.road.flow or other.road.flow)):
                return Facing(other, hit.along, LEFT if math.sin(angle - hit.heading) > 0 else RIGHT), True
            return None, hit.distance > way.half_width + 1
        return None, True

    def is_in_the_middle(self, way: Carriageway, along: float, side: int) -> bool:
        """Whether a side lies between carriageways, where nobody walks."""
        if way.inside:
            return side == way.inside
        facing = self.look_out(way, along, way.outward(along, side))[0]
        return facing is not None and not facing.way.road.roundabout
