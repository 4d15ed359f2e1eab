"""Puts two sides in the place of each main road, with the crossings between them."""

import math
from typing import Iterator, NamedTuple, Optional

from ...base import Notes, counted, distance
from ...database import Database, Table, near
from ...profiles import BUILDING, CROSSING, WALL, Profile
from ...read.osm import Extract
from ...read.tags import NO_WAY, Going, Marking
from ..model import MainRoads, MarkedCrossings, Shapes, SortedWays
from ..ways import cut_ways
from .carriageways import LEFT, RIGHT, Carriageway, Layout, Spot
from .crossings import Landing, Stretch, island_stretches, marked_stretches, offer_crossings
from .laying_out import lay_out, move_arms
from .lines import Point, as_wkt, moved
from .signals import signalled_junctions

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


class Sides(NamedTuple):
    """What is left of the main roads."""

    roads: MainRoads
    crossings: MarkedCrossings
    junctions: set[int]     # the vertices of the sides where another way meets their road, or it can be crossed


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
            added, *going, None if work is None else f"{CROSSING} {work}", price)


def solid_obstacles(profile: Profile) -> list[str]:
    """What no crossing passes through."""
    return [name for name, entry in profile.obstacles.items()
            if entry.kind in (BUILDING, WALL) or (entry.stops_doors and not entry.unless_walked)]


def step_onto_paths(db: Database, ways: SortedWays, new: NewWays, landings: list[Landing], shapes: Shapes,
                    profile: Profile, srid: int) -> None:
    """Lead each crossing on to the first sidewalk beyond its end, if that is mapped and nothing solid is between."""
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
    """Put the sides and crossings among the ways, each with the traits of its road.

    Nothing joins a crossing halfway. Nor does one lead through a wall or over a river between its carriageways.
    """
    db.change(ways, f"""
        WITH placed AS MATERIALIZED (
            SELECT new.*, new.added IS NULL AS is_side, ST_SetSRID(new.geom, ST_SRID(r.geom)) AS line,
                   row_number() OVER () AS number
            FROM {new} new JOIN {roads} r ON n = parent),
        blocked AS (SELECT coalesce(work, number::text) FROM placed, {near(shapes, "line")} s
                    WHERE (work IS NOT NULL OR added = '{ISLAND}') AND obstacle = ANY (%s)
                      AND ST_Intersects(s.geom, line))
        INSERT INTO {ways} (geom, source, target, id, name, off_ground, covered, main_road, has_homes, layer, divided,
                            road, traffic, vouched, forward, backward, kind, stop, work, price, added, island)
        SELECT line, p.source, p.target, id, name, off_ground OR NOT is_side, covered OR NOT is_side, is_side,
               has_homes AND is_side, layer, divided AND is_side, road, traffic, vouched, p.forward, p.backward, p.kind,
               p.stop, p.work, p.price, p.added, island
        FROM placed p JOIN {roads} ON n = parent
        WHERE coalesce(p.work, number::text) NOT IN (SELECT * FROM blocked)
        ORDER BY p.source, p.target, number""",
              solid_obstacles(profile))


def note_crossings(db: Database, sides: Sides, few: float, notes: Notes) -> None:
    length = db.value(f"SELECT sum(ST_Length(geom)) FROM {sides.roads} WHERE NOT private AND NOT covered")
    if not length:
        return
    count = db.count(sides.crossings)
    figures = f"The map has {counted(count, 'marked crossing')} on {distance(length)} of main road, " \
              f"or {1000 * count / length:.2g} for each km."
    if 1000 * count / length < few:
        notes.warn(f"{figures} That is very few, so some crossings in this list may be there already.")
    else:
        notes.add(figures)
    notes.add("A main road has two sides, and is crossed only at signals, a marked crossing, a bridge or a subway. "
              "A side has a pavement unless its tags say otherwise.")


def make_sides(db: Database, ways: SortedWays, roads: MainRoads, shapes: Shapes, extract: Extract, profile: Profile,
               srid: int) -> Sides:
    signalled = signalled_junctions(db, ways, roads, extract.roads, extract.signals, profile.roads.signals_reach)
    layout = lay_out(db, ways, roads, shapes, extract.roads)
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
    junctions: set[int] = set()
    for vertex, corners in layout.corners.items():
        has_side_street = any(not (way.private or way.added) for way in at_vertex[vertex])
        if vertex in marked or len(corners) != 2 or has_side_street:
            junctions.update(spot.vertex for spot in corners)
    return Sides(roads, crossings, junctions)
