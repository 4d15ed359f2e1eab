"""Plane geometry for lines that are walked along, and for rays that are cast at them."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from itertools import accumulate, product
from typing import Generic, Iterable, Iterator, NamedTuple, TypeVar

Point = tuple[float, float]
Owner = TypeVar("Owner")

CELL = 40       # metres


def moved(point: Point, angle: float, distance: float) -> Point:
    """Angles are in radians, anticlockwise from east."""
    return point[0] + distance * math.cos(angle), point[1] + distance * math.sin(angle)


def angle_from(start: Point, end: Point) -> float:
    return math.atan2(end[1] - start[1], end[0] - start[0])


def as_wkt(points: Iterable[Point]) -> str:
    return f"LINESTRING({','.join(f'{x!r} {y!r}' for x, y in points)})"


class Line:
    """A position on it is its distance from the start, and is called along."""

    def __init__(self, points: list[Point]) -> None:
        self.points = points
        self.alongs = [0.0, *accumulate(map(math.dist, points, points[1:]))]
        self.length = self.alongs[-1]

    def at(self, along: float) -> Point:
        """Beyond an end, that end."""
        if not 0 < along < self.length:
            return self.points[0 if along <= 0 else -1]
        i = bisect_left(self.alongs, along)
        (x, y), (to_x, to_y) = self.points[i - 1:i + 1]
        share = (along - self.alongs[i - 1]) / (self.alongs[i] - self.alongs[i - 1])
        return x + share * (to_x - x), y + share * (to_y - y)

    def heading(self, along: float, reach: float) -> float:
        """The angle of the chord from so far behind to so far ahead."""
        return angle_from(self.at(along - reach), self.at(along + reach))

    def bends(self, start: float, end: float) -> list[float]:
        """The positions of its points that lie between two others."""
        return self.alongs[bisect_right(self.alongs, start):bisect_left(self.alongs, end)]


class Hit(NamedTuple):
    distance: float     # from the start of the ray
    along: float
    heading: float      # of the line there


class Targets(Generic[Owner]):
    """Lines that a ray may hit, each of which belongs to something."""

    def __init__(self, lines: Iterable[tuple[Owner, Line]]) -> None:
        self.cells: dict[tuple[int, int], list[tuple[Owner, float, Point, Point]]] = defaultdict(list)
        for owner, line in lines:
            for along, start, end in zip(line.alongs, line.points, line.points[1:]):
                for cell in self.cells_under(start, end):
                    self.cells[cell].append((owner, along, start, end))

    @staticmethod
    def cells_under(start: Point, end: Point) -> Iterator[tuple[int, int]]:
        columns, rows = (range(int(min(pair) // CELL), int(max(pair) // CELL) + 1) for pair in zip(start, end))
        return product(columns, rows)

    def hits(self, origin: Point, angle: float, reach: float) -> list[tuple[Hit, Owner]]:
        """The nearest first. One may be there twice."""
        found = []
        dx, dy = math.cos(angle), math.sin(angle)
        for cell in self.cells_under(origin, moved(origin, angle, reach)):
            for owner, along, start, end in self.cells.get(cell, ()):
                ex, ey, ox, oy = end[0] - start[0], end[1] - start[1], start[0] - origin[0], start[1] - origin[1]
                turn = dx * ey - dy * ex
                if turn and -1e-9 <= (share := (ox * dy - oy * dx) / turn) <= 1 + 1e-9 \
                        and 0 <= (distance := (ox * ey - oy * ex) / turn) <= reach:
                    found.append((Hit(distance, along + share * math.hypot(ex, ey), math.atan2(ey, ex)), owner))
        return sorted(found, key=lambda pair: pair[0])
