"""Connected pieces and short routes, for deciding which ways the network is to have."""

from collections import defaultdict
from heapq import heappop, heappush
from typing import Iterable, NamedTuple

from ...database import Database
from ..model import Ways

Foot = tuple[int, float]    # a way, and the fraction of its length


class Way(NamedTuple):
    n: int
    source: int
    target: int
    length: float
    private: bool


def fetch_ways(db: Database, ways: Ways, where: str = "true") -> list[Way]:
    return db.fetch(Way, f"SELECT n, source, target, ST_Length(geom), private FROM {ways} WHERE {where} ORDER BY n")


class Pieces:
    """Which of some pairs of things are connected. Calling it gives the least thing of the same piece."""

    def __init__(self, pairs: Iterable[tuple[int, int]]) -> None:
        self.parents: dict[int, int] = {}
        for a, b in pairs:
            self.join(a, b)

    def join(self, a: int, b: int) -> None:
        a, b = self(a), self(b)
        if a != b:
            self.parents[max(a, b)] = min(a, b)

    def __call__(self, thing: int) -> int:
        parents = self.parents
        while thing in parents:
            grandparent = parents.get(parents[thing], parents[thing])
            parents[thing] = grandparent
            thing = grandparent
        return thing


class Graph:
    """Ways that can be walked in both directions, between which lines can be added."""

    def __init__(self, ways: Iterable[Way]) -> None:
        self.ways = {way.n: way for way in ways}
        self.added: dict[int, list[tuple[int, float]]] = defaultdict(list)   # each way's new vertices, by fraction
        self.neighbours: dict[int, list[tuple[int, float]]] = defaultdict(list)
        for way in self.ways.values():
            self.connect(way.source, way.target, way.length)
        self.last_vertex = max(self.neighbours, default=0)

    def connect(self, a: int, b: int, length: float) -> None:
        self.neighbours[a].append((b, length))
        self.neighbours[b].append((a, length))

    def around(self, foot: Foot) -> list[tuple[int, float]]:
        """The vertices on a foot's way, and how far each is."""
        way = self.ways[foot[0]]
        return [(vertex, abs(fraction - foot[1]) * way.length)
                for vertex, fraction in [(way.source, 0), (way.target, 1), *self.added.get(way.n, ())]]

    def add_line(self, start: Foot, end: Foot, length: float) -> None:
        for foot in (start, end):
            self.last_vertex += 1
            for vertex, distance in self.around(foot):
                self.connect(self.last_vertex, vertex, distance)
            self.added[foot[0]].append((self.last_vertex, foot[1]))
        self.connect(self.last_vertex - 1, self.last_vertex, length)

    def has_route(self, start: Foot, end: Foot, most: float) -> bool:
        if start[0] == end[0] and abs(start[1] - end[1]) * self.ways[start[0]].length <= most:
            return True
        return self.search(self.around(start), dict(sorted(self.around(end), key=lambda pair: -pair[1])), most)

    def joins(self, a: int, b: int, most: float) -> bool:
        return self.search([(a, 0)], {b: 0}, most)

    def search(self, starts: list[tuple[int, float]], goals: dict[int, float], most: float) -> bool:
        """Each start and each goal is a vertex, with a distance that is added."""
        queue = sorted((distance, vertex) for vertex, distance in starts)
        settled = set()
        while queue:
            distance, vertex = heappop(queue)
            if vertex in goals and distance + goals[vertex] <= most:
                return True
            if vertex not in settled:
                settled.add(vertex)
                for neighbour, length in self.neighbours[vertex]:
                    if distance + length <= most and neighbour not in settled:
                        heappush(queue, (distance + length, neighbour))
        return False
