"""Takes the main roads out of the ways, and ends the ways that met them at their corners."""

import math
from collections import defaultdict
from typing import NamedTuple, Optional

from ...database import Database, Table, near
from ...profiles import BUILDING
from ...read.tags import Road
from ..model import MainRoads, Shapes, SortedWays, Ways
from .carriageways import MEDIAN, Carriageway, Layout
from .lines import Line, Point, angle_from, as_wkt

POINTS = "ST_AsGeoJSON({}, 15, 0)::json -> 'coordinates'"
SAME_WAY = "least(source, target), greatest(source, target), least(geom, ST_Reverse(geom))"


class MovedWays(Table):
    """The ways that met a main road, and now end at one of its corners."""

    columns = """
        n int
        source int
        target int
        geom geometry"""


class SideWay(NamedTuple):
    """A way at or near a vertex of a main road."""

    n: int
    source: int
    target: int
    marking: int
    private: bool
    added: Optional[str]
    points: list[list[float]]

    def turned(self) -> "SideWay":
        return self._replace(source=self.target, target=self.source, points=self.points[::-1])

    def leaving(self, vertex: int) -> "SideWay":
        return self if self.source == vertex else self.turned()


def set_aside_closed_roads(db: Database, ways: Ways) -> MainRoads:
    """Until the sides are made, they are no ways."""
    roads = db.create(MainRoads)
    db.change(ways, f"""WITH closed AS (DELETE FROM {ways} WHERE private AND road IS NOT NULL RETURNING *)
                        INSERT INTO {roads} SELECT * FROM closed""")
    return roads


def as_line(points: list[list[float]]) -> Line:
    return Line([(x, y) for x, y in points])


def lay_out(db: Database, ways: SortedWays, roads: MainRoads, shapes: Shapes, kinds: list[Road]) -> Layout:
    """This moves the main roads out of the ways. One of no length is left, as any other way."""
    last_vertex = max(db.value(f"SELECT max(greatest(source, target)) FROM {table}") or 0 for table in (ways, roads))
    db.change(ways, f"""WITH main AS (DELETE FROM {ways} WHERE road IS NOT NULL AND zone IS NULL AND ST_Length(geom) > 0
                                      RETURNING *)
                        INSERT INTO {roads} SELECT * FROM main""")
    # A road that is drawn twice over the same nodes counts once.
    carriageways = [
        Carriageway(n, source, target, as_line(points), kinds[road], off_ground, layer if covered else None)
        for n, source, target, road, off_ground, covered, layer, points in db.rows(f"""
            SELECT n, source, target, road, off_ground, covered, layer, {POINTS.format("geom")}
            FROM (SELECT DISTINCT ON ({SAME_WAY}) *
                  FROM {roads} WHERE ST_Length(geom) > 0 ORDER BY {SAME_WAY}, private, n) roads
            ORDER BY n""")]
    met = db.value(f"""SELECT ARRAY(SELECT unnest(ARRAY[source, target]) FROM {roads}
                                    INTERSECT SELECT unnest(ARRAY[source, target]) FROM {ways})""")
    buildings = db.values(f"""
        SELECT {POINTS.format("ST_ExteriorRing(ST_OrientedEnvelope(geom))")} AS points
        FROM (SELECT DISTINCT s.geom FROM {roads} r, {near(shapes, "r.geom", str(MEDIAN))} s
              WHERE divided AND NOT private AND obstacle = %s AND ST_Area(s.geom) > 50
                AND ST_DWithin(s.geom, r.geom, {MEDIAN / 2})) buildings""", BUILDING)
    return Layout(carriageways, [as_line(points) for points in buildings], set(met), last_vertex + 1)


def leaving_angle(way: SideWay, at_vertex: dict[int, list[SideWay]]) -> float:
    """From its source. A gate or a gap may have no length, and then goes the way of what is behind it."""
    for one in [way, *(other.leaving(way.target) for other in at_vertex[way.target])]:
        line = as_line(one.points)
        if line.length > 0.01:
            return angle_from(line.at(0), line.at(0.5))
    return 0


def move_start(points: list[Point], corner: Point) -> list[Point]:
    """The bends that are nearer to the middle of the road than the corner is go too."""
    middle, width, rest = points[0], math.dist(points[0], corner), points[1:]
    while len(rest) > 1 and math.dist(rest[0], middle) < width:
        del rest[0]
    return [corner, *rest]


def move_arms(db: Database, ways: SortedWays, layout: Layout) -> tuple[dict[int, list[SideWay]], set[int]]:
    """End each way that meets a main road at the corner that it lies in.

    Returns the ways at each vertex, as they were, and the corners that now have any.
    """
    side_ways = db.fetch(SideWay, f"""
        WITH main AS MATERIALIZED (SELECT unnest(%s::int[]) AS vertex),
        reached AS MATERIALIZED (
            SELECT vertex FROM main
            UNION SELECT unnest(ARRAY[source, target]) FROM {ways}
            WHERE (source IN (SELECT vertex FROM main) OR target IN (SELECT vertex FROM main))
              AND ST_Length(geom) <= 0.01)
        SELECT n, source, target, marking, private, added, {POINTS.format("ST_Points(geom)")}
        FROM {ways} WHERE source IN (SELECT vertex FROM reached) OR target IN (SELECT vertex FROM reached)
        ORDER BY n""", [*layout.arms])
    at_vertex: dict[int, list[SideWay]] = defaultdict(list)
    for way in side_ways:
        for vertex in {way.source, way.target}:
            at_vertex[vertex].append(way)

    changes, taken = [], set()
    for way in side_ways:
        source, target, points = way.source, way.target, as_line(way.points).points
        if len(points) == 1:
            points = [points[0], points[0]]
        if way.source in layout.arms:
            source, corner = layout.corner_toward(way.source, leaving_angle(way, at_vertex))
            points = move_start(points, corner)
            taken.add(source)
        if way.target in layout.arms:
            target, corner = layout.corner_toward(way.target, leaving_angle(way.turned(), at_vertex))
            points = move_start(points[::-1], corner)[::-1]
            taken.add(target)
        if (source, target) != (way.source, way.target):
            changes.append((way.n, source, target, as_wkt(points)))
    db.change(ways, f"""UPDATE {ways} w SET source = m.source, target = m.target,
                                            geom = ST_SetSRID(m.geom, ST_SRID(w.geom))
                        FROM {db.store(MovedWays, changes)} m WHERE m.n = w.n""")
    return at_vertex, taken
