"""Proposes the lines that might be gaps in the map: where ways come close, cross, or end near another."""

from dataclasses import replace

from ...database import Database, Table, near
from ...profiles import Gaps, Profile
from ..model import Ways

TOUCHING = 0.5      # metres

# Conditions on a way, whose name in the query goes in the braces.
ON_THE_GROUND = "NOT {0}.private AND NOT {0}.off_ground"
MAY_BE_NEAR = ON_THE_GROUND + " AND NOT {0}.main_road AND NOT {0}.uneven"
MAY_CROSS = ON_THE_GROUND + " AND NOT {0}.uneven AND NOT {0}.expressway AND ST_Length({0}.geom) > 0"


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


def where_ways_come_close(ways: Ways) -> str:
    """The nearest point of two ways that do not meet, and points at steps along those that are long.

    Of ways that meet, only a sidewalk is looked at. It reaches its street from farther off.
    """
    return f"""
        WITH pairs AS MATERIALIZED (
            SELECT a.n AS a, b.n AS b, a.geom AS first, b.geom AS second, reach, meet
            FROM {ways} a, {near(ways, "a.geom", "CASE WHEN a.sidewalk THEN %(kerb)s ELSE %(width)s END")} b,
                 LATERAL (SELECT CASE WHEN a.sidewalk AND b.kerbed AND NOT b.sidewalk THEN %(kerb)s
                                      ELSE %(width)s END AS reach,
                                 a.source IN (b.source, b.target) OR a.target IN (b.source, b.target) AS meet) pair
            WHERE {MAY_BE_NEAR.format("a")} AND {MAY_BE_NEAR.format("b")}
              AND (a.sidewalk, a.n) > (b.sidewalk, b.n) AND a.layer = b.layer
              AND CASE WHEN meet THEN a.sidewalk ELSE ST_DWithin(a.geom, b.geom, reach) END)
        SELECT a, b, first, second, ST_ClosestPoint(first, second) AS point, reach, false AS on_main_road
        FROM pairs WHERE NOT meet
        UNION ALL
        SELECT a, b, first, second, ST_LineInterpolatePoint(first, (i - 0.5) / parts), reach, false
        FROM pairs, ceil(ST_Length(first) / %(step)s) AS parts, generate_series(1, parts::int) AS i
        WHERE least(ST_Length(first), ST_Length(second)) > %(step)s"""


def where_ways_cross(ways: Ways) -> str:
    """The points where ways on the ground cross, away from the ends of the first."""
    return f"""
        WITH firsts AS MATERIALIZED (
            SELECT n, layer, road, geom, ST_LineSubstring(geom, 0.001, 0.999) AS middle
            FROM {ways} a WHERE {MAY_CROSS.format("a")}),
        pairs AS MATERIALIZED (
            SELECT a.n AS a, b.n AS b, a.geom AS first, b.geom AS second,
                   a.road IS NOT NULL OR b.road IS NOT NULL AS on_main_road
            FROM firsts a, {near(ways, "a.geom")} b
            WHERE CASE WHEN a.n > b.n AND a.layer = b.layer AND {MAY_CROSS.format("b")}
                       THEN ST_LineCrossingDirection(middle, b.geom) <> 0 END)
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
    add_gap_lines(db, lines, where_ways_come_close(ways), rules)
    add_gap_lines(db, lines, where_ways_cross(ways), rules)
    add_gap_lines(db, lines, where_ways_end(ways), rules, from_dead_end=True)
    if rules.level:
        keep_level_lines(db, ways, lines)
    return lines
