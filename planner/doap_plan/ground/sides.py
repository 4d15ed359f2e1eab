"""Puts two sides in the place of each main road, with the crossings between them."""

import math
from collections import defaultdict
from typing import Any, Iterator, NamedTuple, Optional

from ..database import Database
from ..messages import Notes, counted, distance
from ..profile import CROSSING, Profile
from ..read.extract import Extract
from ..read.going import NO_WAY, Going, Marking
from ..read.meaning import BUILDING, WALL
from ..table import Table, near
from .carriageways import LEFT, MEDIAN, RIGHT, Carriageway, Layout, Spot
from .crossings import Landing, Stretch, island_stretches, marked_stretches, offer_crossings
from .lines import Line, Point, angle_from, as_wkt, moved
from .signals import signalled_junctions
from .tables import MainRoads, MarkedCrossings, Shapes, SortedWays, Ways
from .ways import cut_ways

POINTS = "ST_AsGeoJSON({}, 15, 0)::json -> 'coordinates'"
SAME_WAY = "least(source, target), greatest(source, target), least(geom, ST_Reverse(geom))"
LONGEST_PIECE = 60      # metres of a side that are judged as one
ISLAND = "island"       # what is added between two marked crossings
PATH_REACH = 15         # metres from the middle of a road within which a crossing leads on to a mapped path


class NewWays(Table):
    """Sides and crossings, each with the road that it has its name from."""

    columns = """
        parent int
        source int
        target int
        geom geometry
        added text
        forward float8
        backward float8
        kind text
        stop text
        work text
        price float8"""


class Probes(Table):
    """Lines from the middle of a road through the end of a crossing."""

    columns = """
        parent int
        vertex int
        spot geometry
        geom geometry"""


class Steps(Table):
    """Where each probe first meets a path."""

    columns = Probes.columns + """
        way int
        fraction float8"""


class MovedWays(Table):
    """The ways that met a main road, and now end at one of its corners."""

    columns = """
        n int
        source int
        target int
        geom geometry"""


class Sides(NamedTuple):
    """What is left of the main roads."""

    roads: MainRoads
    crossings: MarkedCrossings
    junctions: set[int]     # the vertices of the sides where another way meets their road, or it can be crossed


def set_aside_closed_roads(db: Database, ways: Ways) -> MainRoads:
    """Until the sides are made, they are no ways."""
    roads = db.create(MainRoads)
    db.change(ways, f"""WITH closed AS (DELETE FROM {ways} WHERE private AND road IS NOT NULL RETURNING *)
                        INSERT INTO {roads} TABLE closed""")
    return roads


def as_line(points: list[list[float]]) -> Line:
    return Line([(x, y) for x, y in points])


def lay_out(db: Database, ways: SortedWays, roads: MainRoads, shapes: Shapes, extract: Extract) -> Layout:
    """This moves the main roads out of the ways. One of no length is left, as any other way."""
    last_vertex = db.value(f"SELECT max(greatest(source, target)) FROM (TABLE {ways} UNION ALL TABLE {roads}) ways")
    db.change(ways, f"""WITH main AS (DELETE FROM {ways} WHERE road IS NOT NULL AND zone IS NULL AND ST_Length(geom) > 0
                                      RETURNING *)
                        INSERT INTO {roads} TABLE main""")
    # A road that is drawn twice over the same nodes counts once.
    carriageways = [
        Carriageway(row.n, row.source, row.target, as_line(row.points), extract.roads[row.road], row.off_ground,
                    row.layer if row.covered else None)
        for row in db.rows(f"""
            SELECT *, {POINTS.format("geom")} AS points
            FROM (SELECT DISTINCT ON ({SAME_WAY}) *
                  FROM {roads} WHERE ST_Length(geom) > 0 ORDER BY {SAME_WAY}, private, n) roads
            ORDER BY n""")]
    met = db.value(f"""SELECT ARRAY(SELECT unnest(ARRAY[source, target]) FROM {roads}
                                    INTERSECT SELECT unnest(ARRAY[source, target]) FROM {ways})""")
    buildings = db.rows(f"""
        SELECT {POINTS.format("ST_ExteriorRing(ST_OrientedEnvelope(geom))")} AS points
        FROM (SELECT DISTINCT s.geom FROM {roads} r, {near(shapes, "r.geom", str(MEDIAN))} s
              WHERE divided AND NOT private AND obstacle = %s AND ST_Area(s.geom) > 50
                AND ST_DWithin(s.geom, r.geom, {MEDIAN / 2})) buildings""", BUILDING)
    return Layout(carriageways, [as_line(row.points) for row in buildings], set(met), last_vertex + 1)


def far_end(way: Any, vertex: int) -> int:
    return int(way.target if way.source == vertex else way.source)


def leaving_angle(way: Any, vertex: int, at_vertex: dict[int, list[Any]]) -> float:
    """A gate or a gap may have no length. It then goes the way of what is behind it."""
    for one, start in [(way, vertex), *((other, far_end(way, vertex)) for other in at_vertex[far_end(way, vertex)])]:
        line = as_line(one.points if one.source == start else one.points[::-1])
        if line.length > 0.01:
            return angle_from(line.at(0), line.at(0.5))
    return 0


def move_arms(db: Database, ways: SortedWays, layout: Layout) -> tuple[dict[int, list[Any]], set[int]]:
    """End each way that meets a main road at the corner that it lies in.

    Returns the ways at each vertex, as they were, and the corners that now have any.
    """
    at_vertex: dict[int, list[Any]] = defaultdict(list)
    rows = db.rows(f"""
        WITH main AS MATERIALIZED (SELECT unnest(%s::int[])),
             reached AS MATERIALIZED (
                 TABLE main UNION SELECT unnest(ARRAY[source, target]) FROM {ways}
                 WHERE (source IN (TABLE main) OR target IN (TABLE main)) AND ST_Length(geom) <= 0.01)
        SELECT n, source, target, marking, private, added, {POINTS.format("ST_Points(geom)")} AS points
        FROM {ways} WHERE source IN (TABLE reached) OR target IN (TABLE reached) ORDER BY n""", [*layout.arms])
    for way in rows:
        for vertex in {way.source, way.target}:
            at_vertex[vertex].append(way)

    changes, taken = [], set()
    for way in rows:
        ends, points = [way.source, way.target], [(x, y) for x, y in way.points * (1 + (len(way.points) == 1))]
        for end, vertex in enumerate((way.source, way.target)):
            if vertex in layout.arms:
                turned = way if end == 0 else \
                    way._replace(source=way.target, target=way.source, points=way.points[::-1])
                corner = layout.corner_toward(vertex, leaving_angle(turned, vertex, at_vertex))
                middle, width = points[0], math.dist(points[0], corner.point)
                while len(points) > 2 and math.dist(points[1], middle) < width:
                    del points[1]
                ends[end], points[0] = corner
                taken.add(corner.vertex)
            points.reverse()
        if ends != [way.source, way.target]:
            changes.append((way.n, *ends, as_wkt(points)))
    db.change(ways, f"""UPDATE {ways} w SET source = m.source, target = m.target,
                                            geom = ST_SetSRID(m.geom, ST_SRID(w.geom))
                        FROM {db.store(MovedWays, changes)} m WHERE m.n = w.n""")
    return at_vertex, taken


def side_rows(layout: Layout) -> Iterator[tuple[Carriageway, Spot, Spot, list[Point], Going]]:
    for way in layout.ways:
        if not (way.road.left or way.road.right):
            continue
        for start, end in zip(stations := sorted(way.stations), stations[1:]):
            for part in range(1, parts := math.ceil((end - start) / LONGEST_PIECE)):
                layout.station_near(way, start + (end - start) * part / parts)
        for start, end in zip(stations := sorted(way.stations), stations[1:]):
            for side in (LEFT, RIGHT):
                if (going := way.going(side)) and not layout.is_in_the_middle(way, (start + end) / 2, side):
                    first, last = way.stations[start][side], way.stations[end][side]
                    bends = way.line.bends(start + way.half_width, end - way.half_width)
                    # Where a main road ends its sides meet, and must part again at once.
                    if len(layout.corners[way.source]) == 1 and start == 0 and end > 3 * way.half_width:
                        bends.insert(0, way.half_width)
                    if len(layout.corners[way.target]) == 1 and end == way.line.length > start + 3 * way.half_width:
                        bends.append(end - way.half_width)
                    yield way, first, last, [first.point, *(way.beside(at, side) for at in bends), last.point], going


def crossing_row(stretch: Stretch, work: Optional[int] = None, price: Optional[float] = None,
                 added: str = CROSSING) -> tuple[object, ...]:
    going = Going() if work is None else Going(NO_WAY, NO_WAY, CROSSING)
    return (stretch.way.n, stretch.start.vertex, stretch.end.vertex, as_wkt([stretch.start.point, stretch.end.point]),
            added, *going, work and f"{CROSSING} {work}", price)


def solid_obstacles(profile: Profile) -> list[str]:
    """What no crossing passes through."""
    return [name for name, entry in profile.obstacles.items()
            if entry.kind in (BUILDING, WALL) or entry.stops_doors and not entry.unless_walked]


def step_onto_paths(db: Database, ways: SortedWays, new: NewWays, landings: list[Landing], shapes: Shapes,
                    profile: Profile, srid: int) -> None:
    """A pavement that is mapped as a way of its own is where a crossing really ends."""
    probes = db.store(Probes, [
        (one.way.n, one.spot.vertex, "SRID={};POINT({!r} {!r})".format(srid, *one.spot.point),
         f"SRID={srid};{as_wkt([one.middle, moved(one.middle, one.angle, PATH_REACH)])}") for one in landings])
    steps = db.make(Steps, f"""
        SELECT * FROM (
            SELECT DISTINCT ON (vertex) parent, vertex, spot, ST_MakeLine(ST_StartPoint(p.geom), met) AS geom, n AS way,
                   ST_LineLocatePoint(w.geom, met) AS fraction
            FROM {probes} p, {near(ways, "p.geom")} w,
                 ST_ClosestPoint(ST_Intersection(w.geom, p.geom), ST_StartPoint(p.geom)) met
            WHERE sidewalk AND NOT (off_ground OR private OR uneven) AND ST_Intersects(w.geom, p.geom)
              AND met <-> ST_StartPoint(p.geom) > 1
            ORDER BY vertex, met <-> spot, n) steps
        WHERE NOT EXISTS (SELECT FROM {near(shapes, "steps.geom")} s
                          WHERE obstacle = ANY (%s) AND ST_Intersects(s.geom, steps.geom))""", solid_obstacles(profile))
    cuts = cut_ways(db, ways, f"SELECT way, fraction FROM {steps}",
                    above=db.value(f"SELECT max(greatest(source, target)) FROM {new}") or 0)
    db.change(new, f"""INSERT INTO {new} (parent, source, target, geom, added, forward, backward)
                       SELECT parent, s.vertex, c.vertex, ST_MakeLine(spot, c.geom), 'kerb', 1, 1
                       FROM {steps} s JOIN {cuts} c USING (way, fraction) ORDER BY s.vertex""")


def add_new_ways(db: Database, ways: SortedWays, new: NewWays, roads: MainRoads, shapes: Shapes,
                 profile: Profile) -> None:
    """Nothing joins a crossing halfway. Nor does one lead through a wall or over a river between its carriageways."""
    db.change(ways, f"""
        WITH placed AS MATERIALIZED (
            SELECT new.*, ST_SetSRID(new.geom, ST_SRID(r.geom)) AS line, row_number() OVER () AS number
            FROM {new} new JOIN {roads} r ON n = parent),
        blocked AS (SELECT coalesce(work, number::text) FROM placed, {near(shapes, "line")} s
                    WHERE (work IS NOT NULL OR added = '{ISLAND}') AND obstacle = ANY (%s)
                      AND ST_Intersects(s.geom, line))
        INSERT INTO {ways} (geom, source, target, id, name, off_ground, covered, main_road, has_homes, layer, divided,
                            road, traffic, vouched, forward, backward, kind, stop, work, price, added, island)
        SELECT line, p.source, p.target, id, name, off_ground OR NOT is_side, covered OR NOT is_side, is_side,
               has_homes AND is_side, layer, divided AND is_side, road, traffic, vouched, p.forward, p.backward, p.kind,
               p.stop, p.work, p.price, p.added, island
        FROM placed p JOIN {roads} ON n = parent, LATERAL (SELECT p.added IS NULL) s (is_side)
        WHERE coalesce(p.work, number::text) NOT IN (TABLE blocked) ORDER BY p.source, p.target, number""",
              solid_obstacles(profile))


def note_crossings(db: Database, sides: Sides, profile: Profile, notes: Notes) -> None:
    length = db.value(f"SELECT sum(ST_Length(geom)) FROM {sides.roads} WHERE NOT private AND NOT covered")
    if not length:
        return
    count = db.count(sides.crossings)
    figures = f"The map has {counted(count, 'marked crossing')} on {distance(length)} of main road, " \
              f"or {1000 * count / length:.2g} for each km."
    if 1000 * count / length < profile.roads.few_crossings:
        notes.warn(f"{figures} That is very few, so some crossings in this list may be there already.")
    else:
        notes.add(figures)
    notes.add("A main road has two sides, and is crossed only at signals, a marked crossing, a bridge or a subway. "
              "A side has a pavement unless its tags say otherwise.")


def make_sides(db: Database, ways: SortedWays, roads: MainRoads, shapes: Shapes, extract: Extract, profile: Profile,
               srid: int, notes: Notes) -> Sides:
    signalled = signalled_junctions(db, ways, roads, extract.roads, extract.signals, profile.roads.signals_reach)
    layout = lay_out(db, ways, roads, shapes, extract)
    at_vertex, taken = move_arms(db, ways, layout)

    def is_marked(vertex: int) -> bool:
        markings = [extract.markings.get(vertex, Marking.NONE), *(way.marking for way in at_vertex[vertex])]
        if vertex in signalled:
            markings.append(Marking.LIKELY)
        return max(markings) in (Marking.LIKELY, Marking.MARKED)

    marked = {vertex for vertex, arms in layout.arms.items() if len(arms) > 1 and is_marked(vertex)}
    offers = offer_crossings(layout, marked, profile.works[CROSSING])

    new = db.store(NewWays, [
        *((way.n, start.vertex, end.vertex, as_wkt(points), None, *going, None, None)
          for way, start, end, points, going in side_rows(layout)),
        *map(crossing_row, marked_stretches(layout, marked)),
        *(crossing_row(stretch, added=ISLAND) for stretch in island_stretches(layout, marked)),
        *(crossing_row(stretch, number, offer.price) for number, offer in enumerate(offers, 1)
          for stretch in offer.stretches)])
    step_onto_paths(db, ways, new, [one for offer in offers for one in offer.landings if one.spot.vertex not in taken],
                    shapes, profile, srid)
    add_new_ways(db, ways, new, roads, shapes, profile)

    db.index(roads)
    crossings = db.make(MarkedCrossings, f"""
        SELECT DISTINCT ON (vertex) point AS geom
        FROM {roads}, LATERAL (VALUES (source, ST_StartPoint(geom)), (target, ST_EndPoint(geom))) ends (vertex, point)
        WHERE vertex = ANY (%s::int[]) ORDER BY vertex""", [*marked])
    result = Sides(roads, crossings, {
        spot.vertex for vertex, corners in layout.corners.items() for spot in corners
        if vertex in marked or len(corners) != 2 or any(not (way.private or way.added) for way in at_vertex[vertex])})
    note_crossings(db, result, profile, notes)
    return result
