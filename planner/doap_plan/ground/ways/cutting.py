"""Cuts ways where something is to join them, and adds lines between such cuts."""

from ...database import Database, Table
from ..model import TRAITS, Ways

CUTS_PER_METRE = 10


class Cuts(Table):
    """The vertex that has been put at each of some points of the ways."""

    columns = """
        way int             -- its n before it was cut
        fraction float8     -- of its length, as it was asked for
        along float8        -- the same, rounded to a step
        geom geometry
        vertex int"""


class NewLines(Table):
    """Straight lines that are to become ways, each from a fraction of way a to one of way b."""

    columns = """
        a int
        a_at float8
        b int
        b_at float8
        id text
        name text"""


def place_cuts(db: Database, ways: Ways, feet: str, above: int) -> Cuts:
    """Each foot is moved to the nearest step along its way. At an end it has that vertex, and otherwise a new one."""
    return db.make(Cuts, f"""
        WITH stepped AS (
            SELECT way, fraction, source, target, geom, greatest(1, round(ST_Length(geom) * %s)) AS steps
            FROM (SELECT DISTINCT * FROM ({feet}) given) feet (way, fraction) JOIN {ways} ON n = way),
        rounded AS (SELECT *, round(fraction * steps) / steps AS along FROM stepped)
        SELECT way, fraction, along, ST_LineInterpolatePoint(geom, along) AS geom,
               CASE along WHEN 0 THEN source WHEN 1 THEN target
                          ELSE (SELECT max(greatest(source, target, {above})) FROM {ways})
                               + dense_rank() OVER (ORDER BY way, along)::int END AS vertex
        FROM rounded""", CUTS_PER_METRE)


def replace_by_pieces(db: Database, ways: Ways, cuts: Cuts) -> None:
    """Each way that has a cut inside it gives way to its pieces, from one cut or end to the next.

    Their ends are set to the very same points, so that a GIS finds them joined.
    """
    db.change(ways, f"""
        WITH inner_cuts AS (SELECT DISTINCT way, along, vertex, geom FROM {cuts} WHERE along > 0 AND along < 1),
        whole AS (DELETE FROM {ways} WHERE n IN (SELECT way FROM inner_cuts) RETURNING *),
        stops AS (
            SELECT * FROM inner_cuts
            UNION ALL SELECT n, 0, source, ST_StartPoint(geom) FROM whole
            UNION ALL SELECT n, 1, target, ST_EndPoint(geom) FROM whole),
        pieces AS (
            SELECT way, along AS start, vertex AS first, geom AS first_point,
                   lead(along) OVER w AS finish, lead(vertex) OVER w AS last, lead(geom) OVER w AS last_point
            FROM stops WINDOW w AS (PARTITION BY way ORDER BY along))
        INSERT INTO {ways} (geom, source, target, {TRAITS})
        SELECT ST_SetPoint(ST_SetPoint(ST_LineSubstring(geom, start, finish), 0, first_point), -1, last_point),
               first, last, {TRAITS}
        FROM pieces JOIN whole ON n = way WHERE finish IS NOT NULL ORDER BY way, start""")


def cut_ways(db: Database, ways: Ways, feet: str, above: int = 0) -> Cuts:
    """Put a vertex at each way and fraction of a query. New ones are numbered from above all that are known."""
    cuts = place_cuts(db, ways, feet, above)
    replace_by_pieces(db, ways, cuts)
    return cuts


def add_lines(db: Database, ways: Ways, lines: NewLines, kind: str) -> None:
    cuts = cut_ways(db, ways, f"SELECT a, a_at FROM {lines} UNION ALL SELECT b, b_at FROM {lines}")
    db.change(ways, f"""INSERT INTO {ways} (geom, source, target, id, name, added, off_ground, covered)
                        SELECT ST_MakeLine(p.geom, q.geom), p.vertex, q.vertex, id, name, %s, true, true
                        FROM {lines} JOIN {cuts} p ON (p.way, p.fraction) = (a, a_at)
                                     JOIN {cuts} q ON (q.way, q.fraction) = (b, b_at)
                        ORDER BY p.vertex, q.vertex""", kind)
