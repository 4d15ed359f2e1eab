"""Joins ways that nearly meet, where the map knows no short way round and has nothing between them.

SQL proposes the gaps. They are taken from the narrowest up, each only if it is still needed.
"""

from typing import Any

from ..database import Database
from ..messages import Notes, counted, distance
from ..profile import Profile
from ..read.meaning import DEAD_END, GARDEN, ROAD, SHUT_GATE, TRAIL
from ..settings import Settings
from ..table import Table, near
from .graph import Graph, Pieces, fetch_ways
from .tables import Shapes, Ways
from .ways import NewLines, add_lines

ON_THE_GROUND = "NOT {0}.private AND NOT {0}.off_ground"
MAY_CROSS = ON_THE_GROUND + " AND NOT {0}.uneven AND NOT {0}.expressway AND ST_Length({0}.geom) > 0"
TOUCHING = 0.5      # metres
ROUND_A_STOP = 300  # metres; if every route this short has steps or the like, the ground is not level


class GapLines(Table):
    """Lines that might be gaps, each from a fraction of way a to one of a way b that is near."""

    columns = """
        line bigint
        a int
        a_at float8
        b int
        b_at float8
        on_main_road boolean    -- the ways cross there, and one of them has sides
        geom geometry"""


def propose_gaps(db: Database, ways: Ways, settings: Settings) -> GapLines:
    """A main road is joined only from a dead end, and steps only at one.

    Ways that cross on the ground have a gap there, unless one is a motorway or the like. If gaps must be level, all
    are from dead ends, but for ways that touch. None is over a kerb.
    """
    rules, width = settings.profile.gaps, settings.gap_width
    return db.make(GapLines, f"""
        WITH pairs AS MATERIALIZED (
            SELECT a.n AS a, b.n AS b, a.geom AS first, b.geom AS second, reach, meet
            FROM {ways} a, {near(ways, "a.geom", "CASE WHEN a.sidewalk THEN %(kerb)s ELSE %(width)s END")} b,
                 LATERAL (SELECT CASE WHEN a.sidewalk AND b.kerbed AND NOT b.sidewalk THEN %(kerb)s ELSE %(width)s END,
                                 a.source IN (b.source, b.target) OR a.target IN (b.source, b.target)) r (reach, meet)
            WHERE {ON_THE_GROUND.format("a")} AND NOT a.main_road AND NOT a.uneven
              AND {ON_THE_GROUND.format("b")} AND NOT b.main_road AND NOT b.uneven
              AND (a.sidewalk, a.n) > (b.sidewalk, b.n) AND a.layer = b.layer
              AND CASE WHEN meet THEN a.sidewalk ELSE ST_DWithin(a.geom, b.geom, reach) END),
        crossing AS MATERIALIZED (
            SELECT a.n AS a, b.n AS b, a.geom AS first, b.geom AS second
            FROM (SELECT *, ST_LineSubstring(geom, 0.001, 0.999) AS middle FROM {ways} a
                  WHERE {MAY_CROSS.format("a")} OFFSET 0) a, {near(ways, "a.geom")} b
            WHERE CASE WHEN a.n > b.n AND a.layer = b.layer AND {MAY_CROSS.format("b")}
                       THEN ST_LineCrossingDirection(middle, b.geom) <> 0 END),
        dead_ends AS (
            SELECT min(n) AS n, min(fraction) AS fraction
            FROM {ways}, LATERAL (VALUES (source, 0), (target, 1)) e (vertex, fraction)
            GROUP BY vertex HAVING count(*) = 1),
        starts AS (
            SELECT a, b, first, second, ST_ClosestPoint(first, second) AS point, reach, false AS from_dead_end,
                   false AS crosses
            FROM pairs WHERE NOT meet
            UNION ALL
            SELECT a, b, first, second, met.geom, {TOUCHING}, false, true
            FROM crossing, ST_Dump(ST_Intersection(first, second)) met
            WHERE ST_Dimension(met.geom) = 0
              AND ST_Distance(met.geom, ST_Collect(ST_StartPoint(first), ST_EndPoint(first))) > 0
            UNION ALL
            SELECT a, b, first, second, ST_LineInterpolatePoint(first, (i - 0.5) / parts), reach, false, false
            FROM pairs, ceil(ST_Length(first) / %(detour)s) parts, generate_series(1, parts::int) i
            WHERE least(ST_Length(first), ST_Length(second)) > %(detour)s
            UNION ALL
            SELECT a.n, b.n, a.geom, b.geom, point, %(width)s + %(half)s * (b.kerbed OR b.main_road)::int, true,
                   false
            FROM dead_ends JOIN {ways} a USING (n), ST_LineInterpolatePoint(a.geom, fraction) point,
                 {near(ways, "point", "%(width)s + %(half)s")} b
            WHERE {ON_THE_GROUND.format("a")} AND {ON_THE_GROUND.format("b")} AND NOT b.uneven AND a.layer = b.layer
              AND a.n <> b.n)
        SELECT row_number() OVER () AS line, a, ST_LineLocatePoint(first, point) AS a_at, b,
               ST_LineLocatePoint(second, point) AS b_at, ST_ShortestLine(point, second) AS geom,
               CASE WHEN crosses THEN EXISTS (SELECT FROM {ways} WHERE n IN (a, b) AND road IS NOT NULL)
                    ELSE false END AS on_main_road
        FROM starts WHERE ST_DWithin(point, second, reach) AND NOT (%(level)s AND EXISTS (
            SELECT FROM {ways} p, {ways} q WHERE p.n = a AND q.n = b AND (
                p.stop IS NOT NULL OR q.stop IS NOT NULL
                OR ST_Distance(point, second) > {TOUCHING} AND (
                    NOT from_dead_end
                    OR p.sidewalk <> q.sidewalk AND (p.kerbed OR p.main_road OR q.kerbed OR q.main_road)))))""",
                   level=rules.level, width=width, kerb=max(width, rules.kerb), half=rules.half_street,
                   detour=max(rules.detour, 10))


def clear_lines(db: Database, lines: GapLines, numbers: list[int], shapes: Shapes, profile: Profile) -> set[int]:
    """A line may end on a road, or where a way that is not walked begins, but not cross the one or follow the other."""
    return {row.line for row in db.rows(
        f"""SELECT line FROM (SELECT *, ST_LineSubstring(geom, 0.1, 0.9) AS middle
                              FROM {lines} JOIN unnest(%(numbers)s::int[]) line USING (line) OFFSET 0) m
            WHERE NOT EXISTS (
                SELECT FROM {near(shapes, "m.geom", "1")} s
                WHERE CASE
                    WHEN s.roles && ARRAY[%(gate)s, %(dead_end)s] THEN ST_Distance(s.geom, m.geom) < 1
                    WHEN s.obstacle IS NULL OR s.obstacle = ANY (%(harmless)s) THEN false
                    WHEN s.obstacle = ANY (%(ways)s)
                        THEN ST_Distance(s.geom, middle) < least(0.5, ST_Length(m.geom) / 20)
                    ELSE ST_DWithin(s.geom, m.geom, 0.05) END)""",
        numbers=numbers, gate=SHUT_GATE, dead_end=DEAD_END,
        harmless=[name for name, entry in profile.obstacles.items() if entry.kind in (GARDEN, TRAIL)],
        ways=[name for name, entry in profile.obstacles.items() if entry.kind == ROAD or entry.unless_walked])}


def is_needed(graph: Graph, line: Any, profile: Profile) -> bool:
    """A way that crossed a main road without meeting it would be as good as a bridge."""
    return line.on_main_road or not graph.has_route((line.a, line.a_at), (line.b, line.b_at),
                                                    line.length + profile.gaps.detour)


def choose_lines(db: Database, ways: Ways, proposed: GapLines, shapes: Shapes, profile: Profile) -> list[Any]:
    edges = fetch_ways(db, ways)
    graph = Graph(way for way in edges if not way.private)
    public = Pieces((way.source, way.target) for way in graph.ways.values())
    whole = Pieces((public(way.source), public(way.target)) for way in edges if way.private)
    level = Graph(fetch_ways(db, ways, "stop IS NULL AND NOT private")) if profile.gaps.level else None

    def skirts_a_gate(line: Any) -> bool:
        """Where only a private way joins two pieces there is a fence, mapped or not."""
        a, b = public(graph.ways[line.a].source), public(graph.ways[line.b].source)
        return a != b and whole(a) == whole(b)

    def skirts_a_stop(line: Any) -> bool:
        feet = (line.a, line.a_at), (line.b, line.b_at)
        return level is not None and graph.has_route(*feet, ROUND_A_STOP) and not level.has_route(*feet, ROUND_A_STOP)

    lines = [line for line in db.rows(f"""SELECT line, a, a_at, b, b_at, on_main_road, ST_Length(geom) AS length
                                          FROM {proposed} ORDER BY length, a, a_at, b, b_at""")
             if is_needed(graph, line, profile) and not skirts_a_gate(line) and not skirts_a_stop(line)]
    clear = clear_lines(db, proposed, [line.line for line in lines], shapes, profile)

    chosen = []
    for line in lines:
        if line.line in clear and is_needed(graph, line, profile):
            graph.add_line((line.a, line.a_at), (line.b, line.b_at), line.length)
            chosen.append(line)
    return chosen


def meet_main_roads(db: Database, ways: Ways) -> None:
    """Where a way crosses a main road, give it the road's own vertex, so that each half ends at its own side."""
    on_roads = f"SELECT unnest(ARRAY[source, target]) FROM {ways} WHERE road IS NOT NULL"
    pairs = db.rows(f"""
        SELECT source, target, target IN ({on_roads}) AS ends_on_road FROM {ways}
        WHERE added = 'gap' AND ST_Length(geom) < {TOUCHING} AND (source IN ({on_roads}) OR target IN ({on_roads}))
        ORDER BY n""")
    merged: dict[int, int] = {}
    for source, target, ends_on_road in pairs:
        own, roads = (source, target) if ends_on_road else (target, source)
        if own not in merged.values() and roads not in merged:
            merged.setdefault(own, roads)
    for end in ("source", "target"):
        db.change(ways, f"""UPDATE {ways} SET {end} = roads FROM unnest(%s::int[], %s::int[]) merged (own, roads)
                            WHERE {end} = own""", [*merged], [*merged.values()])


def add_gaps(db: Database, ways: Ways, proposed: GapLines, shapes: Shapes, settings: Settings, notes: Notes) -> Ways:
    gaps, width = choose_lines(db, ways, proposed, shapes, settings.profile), settings.gap_width
    if gaps:
        notes.add(f"Taken as joined: {counted(len(gaps), 'gap')} of up to {distance(width)} between ways, or "
                  f"{distance(max(width, settings.profile.gaps.kerb))} to the middle of a street. "
                  "The layer gaps has them, to check.")
    add_lines(db, ways, db.store(NewLines, ([gap.a, gap.a_at, gap.b, gap.b_at, "gap"] for gap in gaps)), "gap")
    if any(gap.on_main_road for gap in gaps):
        meet_main_roads(db, ways)
    return ways
