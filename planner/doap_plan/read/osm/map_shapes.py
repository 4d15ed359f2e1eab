"""The shapes of a map: all that is an obstacle, a place or a kind of land, as rows in WKT."""

import re
from collections import Counter
from functools import cache
from itertools import pairwise
from typing import NamedTuple, Optional

from ...database import as_csv
from ...profiles import Profile
from ..tags import CUT_OFF, DESTINATION, STUMP
from .conditions_on_ways import quoted
from .features_of_map import Features, Tagged, rings_of, runs_of
from .objects import RawMap, long_id

MOST_FLATS = 5000
RINGS = "rings of "


class Shape(NamedTuple):
    """The columns of the table of shapes."""

    wkt: str
    rings: bool                 # the lines are to be built into an area
    id: str
    name: Optional[str]
    weight: float
    roles: str                  # as an array in SQL
    obstacle: Optional[str]


class MapShapes(NamedTuple):
    rows: str                   # as CSV
    found: Counter[int]         # how many of each kind of destination
    cut_ways: int               # that lack some of their nodes
    cut_areas: int              # obstacles that lack part of their outline


@cache
def as_array(words: tuple[str, ...]) -> str:
    """In SQL. Some roles have a name of the user's in them."""
    return "{" + ",".join(map(quoted, words)) + "}"


class Drawer:
    def __init__(self, raw: RawMap, profile: Profile) -> None:
        self.raw = raw
        self.profile = profile
        self.shapes: list[Shape] = []
        self.found: Counter[int] = Counter()
        self.cut_ways = 0
        self.cut_areas = 0

    def points(self, nodes: list[str]) -> str:
        return f"({','.join(map(self.raw.positions.__getitem__, nodes))})"

    def lines(self, runs: list[list[str]]) -> str:
        return f"MULTILINESTRING({','.join(map(self.points, runs))})"

    def add(self, wkt: str, feature: Tagged, roles: tuple[str, ...], obstacle: Optional[str] = None,
            destinations: tuple[int, ...] = ()) -> None:
        """An area that is no polygon yet comes as RINGS and the lines of those."""
        flats = feature.tags.get(self.profile.homes.count)
        weight = int(flats) if flats and re.fullmatch("[0-9]{1,4}", flats) and 0 < int(flats) <= MOST_FLATS else 1
        if destinations:
            self.found.update(destinations)
            roles += tuple(f"{DESTINATION} {number}" for number in destinations)
        self.shapes.append(Shape(wkt.removeprefix(RINGS), wkt.startswith(RINGS), long_id(feature.id),
                                 feature.tags.get("name"), weight, as_array(roles), obstacle))

    def add_mark(self, wkt: str, feature: Tagged, role: str) -> None:
        self.add(wkt, feature._replace(tags={}), (role,))

    def mark_cuts(self, feature: Tagged, obstacle: Optional[str], runs: list[list[str]], ends: list[str]) -> None:
        """Beyond the last known point of a river or a railway, the map is blind to it. Each mark leads up to one."""
        if ends and obstacle and self.profile.obstacles[obstacle].stops_doors:
            last = {stretch[1]: stretch for run in runs for stretch in (run[-2:], run[1::-1])}
            for node in ends:
                wkt = f"LINESTRING{self.points(last[node])}" if node in last else f"POINT{self.points([node])}"
                self.add_mark(wkt, feature, CUT_OFF)

    def add_node(self, node: Tagged) -> None:
        meaning = node.meaning
        if (meaning.point_roles or meaning.destinations) and node.id in self.raw.positions:
            self.add(f"POINT({self.raw.positions[node.id]})", node, meaning.point_roles, None, meaning.destinations)

    def add_shapes(self, feature: Tagged, runs: list[list[str]], area: Optional[str], cut_ends: list[str]) -> None:
        """area is there if the feature is a whole one."""
        meaning = feature.meaning
        if meaning.line_obstacle or meaning.line_roles:
            self.add(self.lines(runs), feature, meaning.line_roles, meaning.line_obstacle)
            self.mark_cuts(feature, meaning.line_obstacle, runs, cut_ends)
        if area and (meaning.area_roles or meaning.area_obstacle or meaning.destinations):
            self.add(area, feature, meaning.area_roles, meaning.area_obstacle, meaning.destinations)
        elif not area and (meaning.destinations or meaning.area_obstacle):
            # An extract's border cuts through lakes and bases. What it leaves of their outlines is still in the way.
            self.add(self.lines(runs), feature, (), meaning.area_obstacle, meaning.destinations)
            self.mark_cuts(feature, meaning.area_obstacle, runs, cut_ends)
            self.cut_areas += meaning.area_obstacle is not None

    def cut_ends(self, nodes: list[str]) -> list[str]:
        """The known nodes of a way that are next to missing ones."""
        has = self.raw.positions.__contains__
        return [a if has(a) else b for a, b in pairwise(nodes) if has(a) != has(b)]

    def add_way(self, way: Tagged) -> None:
        nodes = self.raw.ways[way.id].nodes
        runs = runs_of(self.raw, nodes)
        if runs == [nodes]:
            is_ring = len(nodes) > 3 and nodes[0] == nodes[-1]
            self.add_shapes(way, runs, f"POLYGON({self.points(nodes)})" if is_ring else None, [])
            return
        cut_ends = self.cut_ends(nodes)
        self.cut_ways += len(nodes) > 1
        if not runs:
            self.mark_cuts(way, way.meaning.line_obstacle, runs, cut_ends)
            return
        if way.path:
            for node in cut_ends:
                self.add_mark(f"POINT{self.points([node])}", way, STUMP)
        self.add_shapes(way, runs, None, cut_ends)

    def add_relation(self, relation: Tagged) -> None:
        outer = rings_of(self.raw, relation.id, inner=False)
        if runs := outer + rings_of(self.raw, relation.id, inner=True):
            ends = Counter(node for run in outer for node in (run[0], run[-1]))
            loose = [node for node, times in ends.items() if times % 2]
            self.add_shapes(relation, runs, RINGS + self.lines(runs) if outer and not loose else None, loose)


def draw_shapes(raw: RawMap, features: Features, profile: Profile) -> MapShapes:
    drawer = Drawer(raw, profile)
    for node in features.nodes:
        drawer.add_node(node)
    for way in features.ways:
        if way.path:
            drawer.add_way(way)
    for relation in features.relations:
        drawer.add_relation(relation)
    for way in features.ways:
        if not way.path and way.meaning.has_shape:
            drawer.add_way(way)
    return MapShapes(as_csv(drawer.shapes), drawer.found, drawer.cut_ways, drawer.cut_areas)
