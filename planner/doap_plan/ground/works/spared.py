"""Takes the offer of a work from ways on which no planner would build it."""

from ...database import Database, near
from ...profiles import BUILDING, CONTRAFLOW, SHARED_PATH
from ..model import Shapes, SortedWays
from .grouping import SHORTEST

BESIDE = 20         # metres from a sidewalk to the middle of its road
ALONGSIDE = 5       # metres from a sidewalk to its track
FRONTAGE = 8        # metres from a sidewalk to a building whose doors open onto it
ZIGZAG = 1.6        # times the distance between its ends; a path round one corner is shorter
HEADING = "ST_Azimuth(ST_StartPoint({0}.geom), ST_EndPoint({0}.geom))"


def spare_footways(db: Database, ways: SortedWays, shapes: Shapes, closed_land: list[str]) -> None:
    """A pavement stays for walkers if its street can be ridden or has a track, or if buildings front onto it.

    So does a path in a cemetery, and one that zigzags, as up a bank.
    """
    has_busy_road = f"""EXISTS (SELECT FROM {near(ways, "middle", str(BESIDE))} w
                                WHERE traffic IS NOT NULL AND ST_DWithin(w.geom, middle, {BESIDE}))"""
    has_track = f"""EXISTS (SELECT FROM {near(ways, "middle", str(ALONGSIDE))} w
                            WHERE 1 IN (forward, backward) AND NOT kerbed AND added IS NULL
                              AND ST_DWithin(w.geom, middle, {ALONGSIDE}))"""
    has_frontage = f"""EXISTS (SELECT FROM {near(shapes, "path.geom", str(FRONTAGE))} s
                               WHERE obstacle = '{BUILDING}' AND ST_DWithin(s.geom, path.geom, {FRONTAGE}))"""
    db.change(ways, f"""
        UPDATE {ways} SET kind = NULL WHERE n IN (
            SELECT n FROM {ways} path, ST_LineInterpolatePoint(geom, 0.5) AS middle
            WHERE kind = %s AND (
                ST_Length(geom) > greatest({SHORTEST}, {ZIGZAG} * ST_Distance(ST_StartPoint(geom), ST_EndPoint(geom)))
                OR EXISTS (SELECT FROM {near(shapes, "middle")} land
                           WHERE obstacle = ANY (%s) AND ST_Intersects(land.geom, middle))
                OR (sidewalk AND (NOT {has_busy_road} OR {has_track} OR {has_frontage}))))""",
              SHARED_PATH, closed_land)


def spare_lanes(db: Database, ways: SortedWays) -> None:
    """No contraflow on one half of a divided street, as the other half is one. Nor on a slip lane, with no name."""
    db.change(ways, f"""
        UPDATE {ways} SET kind = NULL WHERE n IN (
            SELECT n FROM {ways} half, ST_LineInterpolatePoint(geom, 0.5) AS middle
            WHERE kind = %s AND ((name IS NULL AND NOT has_homes) OR EXISTS (
                SELECT FROM {near(ways, "middle", str(BESIDE))} w
                WHERE w.name = half.name AND w.forward <> w.backward AND ST_DWithin(w.geom, middle, {BESIDE})
                  AND cos({HEADING.format("w")} - {HEADING.format("half")})
                      * (w.forward - w.backward) * (half.forward - half.backward) < 0)))""", CONTRAFLOW)
