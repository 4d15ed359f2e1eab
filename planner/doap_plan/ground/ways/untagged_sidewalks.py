"""Finds the paths that are sidewalks by where they lie, though their tags do not say so."""

from ...database import Database, near
from ..model import Ways

STEP = 40           # metres between the points of a path that are looked at
REACH = 4           # metres behind and ahead of each of them
DRIFT = 2.5         # the most metres by which those two differ in their distance from a street that it runs along


def find_sidewalks(db: Database, ways: Ways, kerb: float) -> None:
    """Mark each path most of whose points have a street beside them, within so many metres and nearly parallel."""
    runs_along = f"""
        SELECT 2 * count(*) FILTER (WHERE EXISTS (
                   SELECT FROM {near(ways, "behind", "%(kerb)s")} street
                   WHERE (kerbed OR main_road) AND NOT off_ground AND layer = path.layer
                     AND geom <-> behind <= %(kerb)s AND geom <-> ahead <= %(kerb)s
                     AND abs((geom <-> behind) - (geom <-> ahead)) <= {DRIFT})) > count(*)
        FROM ST_Length(path.geom) length, ceil(length / {STEP}) parts, generate_series(1, parts::int) i,
             ST_LineInterpolatePoint(path.geom, (i - 0.5) / parts - {REACH} / length) behind,
             ST_LineInterpolatePoint(path.geom, (i - 0.5) / parts + {REACH} / length) ahead"""
    db.change(ways, f"""
        UPDATE {ways} path SET sidewalk = true
        WHERE CASE WHEN NOT (sidewalk OR kerbed OR main_road OR uneven OR private OR off_ground)
                        AND ST_Length(geom) > {2 * REACH} THEN ({runs_along}) END""", kerb=kerb)
