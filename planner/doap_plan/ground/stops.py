"""Closes the ways that a node or the heights put a stop to. Those that their own tags close come closed."""

from collections import defaultdict
from typing import Any

import numpy as np

from ..database import Database
from ..messages import Notes, counted, distance, listed
from ..profile import Profile
from ..read.going import NO_WAY
from ..read.heights import Heights, heights_at
from ..read.meaning import KERB, KERB_LINE
from ..table import Table, near
from .tables import Shapes, Ways
from .ways import cut_ways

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


def arms_stopped(arms: list[Any], at_roadside: bool) -> list[Any]:
    """A node on a junction closes a path and not a street, and the way that ends there and not the one that passes.

    A kerb closes the crossing, if that is mapped.
    """
    paths = [arm for arm in arms if not arm.is_street]
    arms = paths if paths or at_roadside else arms
    if at_roadside and (across := [arm for arm in arms if arm.marking]):
        return across
    ending = [arm for arm in arms if sum(other.id == arm.id for other in arms) == 1]
    return ending or arms


def stops_at_kerb_lines(db: Database, ways: Ways, shapes: Shapes, profile: Profile) -> dict[int, str]:
    """Put a vertex wherever a path meets such a line, with or without a node. Returns the stop at each.

    A path that runs along a kerb does not meet it.
    """
    stops = [name for name, stop in profile.stops.items() if stop.at_roadside]
    points = db.make(KerbPoints, f"""
        SELECT n AS way, ST_LineLocatePoint(w.geom, met.geom) AS fraction, s.stop
        FROM unnest(%(stops)s::text[]) s (stop) JOIN {shapes} line ON %(line)s || ' ' || s.stop = ANY (line.roles),
             {near(ways, "line.geom")} w, ST_Dump(ST_Intersection(w.geom, line.geom)) met
        WHERE NOT (kerbed AND NOT sidewalk OR main_road OR off_ground) AND ST_Length(w.geom) > 0
          AND ST_Dimension(met.geom) = 0 AND NOT ST_IsEmpty(met.geom)
          AND NOT EXISTS (SELECT FROM {near(shapes, "met.geom", str(SAME_KERB))} node
                          WHERE %(kerb)s = ANY (node.roles) AND ST_DWithin(node.geom, met.geom, {SAME_KERB}))""",
                     stops=stops, line=KERB_LINE, kerb=KERB)
    cuts = cut_ways(db, ways, f"SELECT way, fraction FROM {points}")
    return dict(db.rows(f"SELECT vertex, stop FROM {points} JOIN {cuts} USING (way, fraction) ORDER BY 1, 2"))


def close_at_nodes(db: Database, ways: Ways, stops: dict[int, str], profile: Profile) -> None:
    at_vertex = defaultdict(list)
    for arm in db.rows(f"""SELECT vertex, n, id, marking, kerbed OR main_road AS is_street
                           FROM {ways}, unnest(ARRAY[source, target]) vertex
                           WHERE vertex = ANY (%s::int[]) ORDER BY vertex, n""", [*stops]):
        at_vertex[arm.vertex].append(arm)
    stopped = db.store(StoppedArms, [
        (arm.n, vertex, stops[vertex], profile.stops[stops[vertex]].work) for vertex, arms in at_vertex.items()
        for arm in arms_stopped(arms, profile.stops[stops[vertex]].at_roadside)])
    # A cut makes new rows, so the ways are known again by their ids.
    arms = db.rows(f"SELECT vertex, id, s.stop, s.kind FROM {stopped} s JOIN {ways} ON n = way")
    cut_ways(db, ways, f"""
        SELECT n, CASE vertex WHEN source THEN {NODE} / ST_Length(geom) ELSE 1 - {NODE} / ST_Length(geom) END
        FROM {stopped} JOIN {ways} ON n = way WHERE ST_Length(geom) > {3 * NODE}""")
    db.change(ways, f"""
        UPDATE {ways} w SET forward = {NO_WAY}, backward = {NO_WAY}, stop = s.stop, kind = nullif(s.kind, '')
        FROM (SELECT n, s.* FROM unnest(%s::int[], %s::text[], %s::text[], %s::text[]) s (vertex, id, stop, kind)
              JOIN (SELECT n, id, unnest(ARRAY[source, target]) AS vertex FROM {ways}) ends USING (vertex, id)) s
        WHERE s.n = w.n AND (w.stop IS NULL OR s.kind IS NULL)""", *([arm[i] for arm in arms] for i in range(4)))


def close_steep_ways(db: Database, ways: Ways, heights: Heights, stop: str, steepest: float, srid: int) -> None:
    """A slope is measured along a way, and also on from one way to the next of its name."""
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


def doubt_heights(db: Database, ways: Ways, pixel: float, stop: str, closed_before: int, notes: Notes) -> None:
    if pixel >= COARSE:
        notes.warn(f"The heights have pixels of {distance(pixel)}, which is so coarse that they close level streets "
                   f"too. They closed {counted(count_stopped(db, ways, stop) - closed_before, 'way')}, of which half "
                   "or more may not be steep. Give finer heights, such as from lidar, or leave out --terrain.",
                   first=True)


def count_stopped(db: Database, ways: Ways, stop: str) -> int:
    return int(db.value(f"SELECT count(DISTINCT id) FROM {ways} WHERE stop = %s", stop))


def note_stops(db: Database, ways: Ways, profile: Profile, has_heights: bool, notes: Notes) -> None:
    counts = dict(db.rows(f"SELECT stop, count(DISTINCT id) FROM {ways} WHERE stop IS NOT NULL GROUP BY stop"))
    if counts:
        notes.add(f"Closed to {profile.traveller.who}: " + listed([
            f"{counted(counts[name], 'way')} ({stop.words})" for name, stop in profile.stops.items()
            if name in counts]) + ".")
    if not has_heights and any(stop.steepest for stop in profile.stops.values()):
        notes.add("With no --terrain, a way is known to be steep only by its tags, which few have.")
