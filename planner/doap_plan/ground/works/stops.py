"""Closes the ways that a node or the heights put a stop to. Those that their own tags close come closed."""

from collections import defaultdict
from concurrent.futures import Future
from typing import NamedTuple

import numpy as np

from ...base import Notes, counted, distance, listed
from ...database import Database, Table, near
from ...profiles import Stop
from ...read.rasters import Heights, heights_at
from ...read.tags import KERB, KERB_LINE, NO_WAY
from ..model import Shapes, Ways
from ..ways import cut_ways

NODE = 0.6          # metres of each way at a node that are closed in its place
PIXELS = 3          # over which a slope is measured; over fewer it is mostly noise
SHORTEST_RUN = 10   # metres
COARSE = 20         # metres; pixels this wide show roofs, trees and noise as slopes
SAME_KERB = 2       # metres from the line of a kerb within which a node on a way says what it is like there


class StoppedArms(Table):
    """The ends of ways that a node closes."""

    columns = """
        way int
        vertex int
        id text
        stop text
        kind text"""


class KerbPoints(Table):
    """Where paths meet the lines of kerbs that are stops."""

    columns = """
        way int
        fraction float8
        stop text"""


class SteepPoints(Table):
    """The middles of the stretches that are too steep."""

    columns = "geom geometry"


class WayEnd(NamedTuple):
    vertex: int
    n: int
    id: str
    marking: int
    is_street: bool


def arms_stopped(arms: list[WayEnd], at_roadside: bool) -> list[WayEnd]:
    """A node on a junction closes a path and not a street, and the way that ends there and not the one that passes.

    A kerb closes the crossing, if that is mapped.
    """
    paths = [arm for arm in arms if not arm.is_street]
    arms = paths if paths or at_roadside else arms
    if at_roadside and (across := [arm for arm in arms if arm.marking]):
        return across
    ending = [arm for arm in arms if sum(other.id == arm.id for other in arms) == 1]
    return ending or arms


def stops_at_kerb_lines(db: Database, ways: Ways, shapes: Shapes, stops: list[str]) -> dict[int, str]:
    """Put a vertex wherever a path meets such a line, with or without a node. Returns the stop at each.

    A path that runs along a kerb does not meet it.
    """
    points = db.make(KerbPoints, f"""
        SELECT n AS way, ST_LineLocatePoint(w.geom, met.geom) AS fraction, s.stop
        FROM unnest(%(stops)s::text[]) s (stop) JOIN {shapes} line ON %(line)s || ' ' || s.stop = ANY (line.roles),
             {near(ways, "line.geom")} w, ST_Dump(ST_Intersection(w.geom, line.geom)) met
        WHERE NOT ((kerbed AND NOT sidewalk) OR main_road OR off_ground) AND ST_Length(w.geom) > 0
          AND ST_Dimension(met.geom) = 0 AND NOT ST_IsEmpty(met.geom)
          AND NOT EXISTS (SELECT FROM {near(shapes, "met.geom", str(SAME_KERB))} node
                          WHERE %(kerb)s = ANY (node.roles) AND ST_DWithin(node.geom, met.geom, {SAME_KERB}))""",
                     stops=stops, line=KERB_LINE, kerb=KERB)
    cuts = cut_ways(db, ways, f"SELECT way, fraction FROM {points}")
    return db.pairs(f"SELECT vertex, stop FROM {points} JOIN {cuts} USING (way, fraction) ORDER BY 1, 2")


def close_at_nodes(db: Database, ways: Ways, stops: dict[int, str], rules: dict[str, Stop]) -> None:
    """A short piece of each way that a node stops is closed in its place."""
    at_vertex = defaultdict(list)
    for arm in db.fetch(WayEnd, f"""SELECT vertex, n, id, marking, kerbed OR main_road
                                    FROM {ways}, unnest(ARRAY[source, target]) AS vertex
                                    WHERE vertex = ANY (%s::int[]) ORDER BY vertex, n""", [*stops]):
        at_vertex[arm.vertex].append(arm)
    stopped = db.store(StoppedArms, [
        (arm.n, vertex, arm.id, stops[vertex], rules[stops[vertex]].work) for vertex, arms in at_vertex.items()
        for arm in arms_stopped(arms, rules[stops[vertex]].at_roadside)])
    cut_ways(db, ways, f"""
        SELECT n, CASE vertex WHEN source THEN {NODE} / ST_Length(geom) ELSE 1 - {NODE} / ST_Length(geom) END
        FROM {stopped} JOIN {ways} ON n = way WHERE ST_Length(geom) > {3 * NODE}""")
    # A cut makes new rows, so the ways are known again by their ids.
    db.change(ways, f"""
        WITH ends AS MATERIALIZED (SELECT n, id, unnest(ARRAY[source, target]) AS vertex FROM {ways})
        UPDATE {ways} w SET forward = {NO_WAY}, backward = {NO_WAY}, stop = s.stop, kind = s.kind
        FROM (SELECT DISTINCT ON (n) n, stop, kind FROM {stopped} JOIN ends USING (vertex, id)
              ORDER BY n, kind NULLS FIRST, stop) s
        WHERE s.n = w.n AND (w.stop IS NULL OR s.kind IS NULL)""")


def close_at_stops(db: Database, ways: Ways, shapes: Future[Shapes], at_nodes: dict[int, str],
                   rules: dict[str, Stop]) -> None:
    """The shapes are waited for only if a line may be a stop."""
    at_lines = {}
    if kerbs := [name for name, stop in rules.items() if stop.at_roadside]:
        at_lines = stops_at_kerb_lines(db, ways, shapes.result(), kerbs)
    close_at_nodes(db, ways, at_lines | at_nodes, rules)


def close_steep_ways(db: Database, ways: Ways, heights: Heights, stop: str, steepest: float, srid: int) -> None:
    """Close the ways on which some stretch of a few pixels rises too much.

    A slope is measured along a way, and also on from one way to the next of its name.
    """
    run = max(PIXELS * heights.pixel, SHORTEST_RUN)
    judged = "NOT off_ground AND NOT uneven AND NOT vouched AND stop IS NULL"
    points = np.array(db.rows(f"""
        SELECT ST_X(a) AS x, ST_Y(a) AS y, ST_X(b) AS to_x, ST_Y(b) AS to_y, ST_X(m) AS mid_x, ST_Y(m) AS mid_y
        FROM (SELECT DISTINCT (ST_Dump(ST_LineMerge(ST_Collect(geom)))).geom FROM {ways}
              WHERE {judged} AND ST_Length(geom) > 0 GROUP BY GROUPING SETS (id, name)) lines,
             ST_Length(geom) length, ceil((length - %(run)s) / (%(run)s / 3)) steps, generate_series(0, steps::int) i,
             LATERAL (SELECT (length - %(run)s) * i / greatest(steps, 1) / length, %(run)s / length) s (start, share),
             ST_LineInterpolatePoint(geom, least(1, greatest(0, start))) a,
             ST_LineInterpolatePoint(geom, least(1, greatest(0, start + share / 2))) m,
             ST_LineInterpolatePoint(geom, least(1, greatest(0, start + share))) b
        WHERE length >= %(run)s""", run=run)).reshape(-1, 6)
    rises = abs(heights_at(heights, points[:, :2]) - heights_at(heights, points[:, 2:4]))
    steep = db.store(SteepPoints, ([f"SRID={srid};POINT({x} {y})"]
                                   for x, y in points[rises > steepest * run, 4:].tolist()))

    # A long way is first cut, so that its level parts stay open.
    found = f"""SELECT DISTINCT n, ST_Length(w.geom) AS length FROM {steep} p, {near(ways, "p.geom", "1e-3")} w
                WHERE {judged} AND ST_Distance(w.geom, p.geom) < 1e-3"""
    cut_ways(db, ways, f"""SELECT n, i / parts FROM ({found}) steep, ceil(length / {max(run, 30)}) parts,
                                                   generate_series(1, parts::int - 1) i""")
    db.change(ways, f"""UPDATE {ways} SET forward = {NO_WAY}, backward = {NO_WAY}, kind = NULL, stop = %s
                        WHERE n IN (SELECT n FROM ({found}) steep)""", stop)


def doubt_heights(pixel: float, closed: int, notes: Notes) -> None:
    if pixel >= COARSE:
        notes.warn(f"The heights have pixels of {distance(pixel)}, which is so coarse that they close level streets "
                   f"too. They closed {counted(closed, 'way')}, of which half or more may not be steep. Give finer "
                   "heights, such as from lidar, or leave out --terrain.", first=True)


def count_stopped(db: Database, ways: Ways, stop: str) -> int:
    return int(db.value(f"SELECT count(DISTINCT id) FROM {ways} WHERE stop = %s", stop))


def note_stops(db: Database, ways: Ways, stops: dict[str, Stop], who: str, has_heights: bool, notes: Notes) -> None:
    counts = db.pairs(f"SELECT stop, count(DISTINCT id) FROM {ways} WHERE stop IS NOT NULL GROUP BY stop")
    if counts:
        notes.add(f"Closed to {who}: " + listed([
            f"{counted(counts[name], 'way')} ({stop.words})" for name, stop in stops.items()
            if name in counts]) + ".")
    if not has_heights and any(stop.steepest for stop in stops.values()):
        notes.add("With no --terrain, a way is known to be steep only by its tags, which few have.")
