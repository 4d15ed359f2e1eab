"""Proposes the lines that might be gaps in the map: where ways come close, cross, or end near another."""

from dataclasses import replace

from ...database import Database, Table, near
from ...profiles import Gaps, Profile
from ..model import Ways
from .neighbours import WayPairs, find_neighbours

TOUCHING = 0.5      # metres

# A condition on a way, whose name in the query goes in the braces.
ON_THE_GROUND = "NOT {0}.private AND NOT {0}.off_ground"


class GapLines(Table):
    """Lines that might be gaps, each from a fraction of way a to one of a way b that is near."""

    columns = """
        line serial
        a int
        a_at float8
        b int
        b_at float8
        geom geometry
        from_dead_end boolean
        on_main_road boolean    -- the ways cross there, and one of them has sides"""


def gap_rules(profile: Profile, tolerance: float) -> Gaps:
    """Those of the profile, as --tolerance leaves them."""
    width = tolerance or profile.gaps.width
    return replace(profile.gaps, width=width, kerb=max(width, profile.gaps.kerb))


def add_gap_lines(db: Database, lines: GapLines, starts: str, rules: Gaps, from_dead_end: bool = False) -> None:
    """starts is a query for the ways a and b, their shapes first and second, a point of the first, and on_main_road.

    A line leads from each point to the second way, if that is within the query's reach.
    """
    db.change(lines, f"""
        INSERT INTO {lines} (a, a_at, b, b_at, geom, from_dead_end, on_main_road)
        SELECT a, ST_LineLocatePoint(first, point), b, ST_LineLocatePoint(second, point),
               ST_ShortestLine(point, second), %(from_dead_end)s, on_main_road
        FROM ({starts}) starts WHERE ST_DWithin(point, second, reach)""",
              from_dead_end=from_dead_end, width=rules.width, kerb=rules.kerb, half=rules.half_street,
              step=max(rules.detour, 10))


def where_ways_come_close(ways: Ways, neighbours: WayPairs) -> str:
    """The nearest point of two ways that do not meet, and points at steps along those that are long."""
    return f"""
        WITH pairs AS MATERIALIZED (
            SELECT a, b, p.geom AS first, q.geom AS second, reach, meet
            FROM {neighbours} JOIN {ways} p ON p.n = a JOIN {ways} q ON q.n = b
            WHERE meet OR ST_DWithin(p.geom, q.geom, reach))
        SELECT a, b, first, second, ST_ClosestPoint(first, second) AS point, reach, false AS on_main_road
        FROM pairs WHERE NOT meet
        UNION ALL
        SELECT a, b, first, second, ST_LineInterpolatePoint(first, (i - 0.5) / parts), reach, false
        FROM pairs, ceil(ST_Length(first) / %(step)s) AS parts, generate_series(1, parts::int) AS i
        WHERE least(ST_Length(first), ST_Length(second)) > %(step)s"""


def where_ways_cross(ways: Ways, neighbours: WayPairs) -> str:
    """The points where ways on the ground cross, away from the ends of the first."""
    return f"""
        WITH pairs AS MATERIALIZED (
            SELECT a, b, p.geom AS first, q.geom AS second, p.road IS NOT NULL OR q.road IS NOT NULL AS on_main_road
            FROM {neighbours} JOIN {ways} p ON p.n = a JOIN {ways} q ON q.n = b
            WHERE ST_LineCrossingDirection(ST_LineSubstring(p.geom, 0.001, 0.999), q.geom) <> 0)
        SELECT pairs.*, met.geom AS point, {TOUCHING} AS reach
        FROM pairs, ST_Dump(ST_Intersection(first, second)) AS met
        WHERE ST_Dimension(met.geom) = 0
          AND ST_Distance(met.geom, ST_Collect(ST_StartPoint(first), ST_EndPoint(first))) > 0"""


def where_ways_end(ways: Ways) -> str:
    """Each dead end, with each way that is near it. Only here is a main road joined, or a flight of steps."""
    return f"""
        WITH dead_ends AS (
            SELECT min(n) AS n, min(fraction) AS fraction
            FROM {ways}, LATERAL (VALUES (source, 0), (target, 1)) ends (vertex, fraction)
            GROUP BY vertex HAVING count(*) = 1)
        SELECT a.n AS a, b.n AS b, a.geom AS first, b.geom AS second, point, false AS on_main_road,
               %(width)s + CASE WHEN b.kerbed OR b.main_road THEN %(half)s ELSE 0 END AS reach
        FROM dead_ends JOIN {ways} a USING (n), ST_LineInterpolatePoint(a.geom, fraction) AS point,
             {near(ways, "point", "%(width)s + %(half)s")} b
        WHERE {ON_THE_GROUND.format("a")} AND {ON_THE_GROUND.format("b")} AND NOT b.uneven AND a.layer = b.layer
          AND a.n <> b.n"""


def keep_level_lines(db: Database, ways: Ways, lines: GapLines) -> None:
    """None ends on a stop. Unless the ways touch, each is from a dead end, and none is over a kerb."""
    db.change(lines, f"""
        DELETE FROM {lines} line USING {ways} p, {ways} q
        WHERE p.n = a AND q.n = b AND (
            p.stop IS NOT NULL OR q.stop IS NOT NULL
            OR (ST_Length(line.geom) > {TOUCHING} AND (
                NOT from_dead_end
                OR (p.sidewalk <> q.sidewalk AND (p.kerbed OR p.main_road OR q.kerbed OR q.main_road)))))""")


def propose_gaps(db: Database, ways: Ways, rules: Gaps) -> GapLines:
    lines = db.create(GapLines)
    close, across = find_neighbours(db, ways, rules)
    add_gap_lines(db, lines, where_ways_come_close(ways, close), rules)
    add_gap_lines(db, lines, where_ways_cross(ways, across), rules)
    add_gap_lines(db, lines, where_ways_end(ways), rules, from_dead_end=True)
    if rules.level:
        keep_level_lines(db, ways, lines)
    return lines
