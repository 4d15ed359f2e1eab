"""Finds the buildings that people live in, and judges how well the map has them."""

from typing import Optional

from ...database import Database, near
from ...profiles import BUILDING
from ...read.tags import HOME, OTHER_LAND, POSSIBLE_HOME
from ..model import Coverage, Homes, MapOutline, Mapped, Shapes, Ways

MANY_STREETS = 200
STREETS_PER_HOME = 20   # with more than this, the map's homes are not the town's
UNBUILT = 35            # metres; a residential street with no building this near lacks its houses
LEAST_BUILT = 0.3       # if less of the residential streets has a building near, only part of the town has them
SAMPLE = 500            # of those streets


def find_homes(db: Database, shapes: Shapes, smallest: float) -> tuple[Homes, int]:
    """The buildings that are homes, or that may be and stand on no other land.

    Also returns how many of those that only may be are too small to count.
    """
    homes = db.make(Homes, f"""
        WITH elsewhere AS (
            SELECT home.id FROM {shapes} land, {near(shapes, "land.geom")} home
            WHERE %(land)s = ANY (land.roles) AND %(possible)s = ANY (home.roles)
              AND ST_Intersects(land.geom, ST_Centroid(home.geom)))
        SELECT id, name, geom,
               CASE WHEN %(home)s = ANY (roles) OR ST_Dimension(geom) = 0 OR ST_Area(geom) >= %(smallest)s
                    THEN weight END AS weight
        FROM {shapes}
        WHERE %(home)s = ANY (roles) OR (%(possible)s = ANY (roles) AND id NOT IN (SELECT id FROM elsewhere))""",
                    home=HOME, possible=POSSIBLE_HOME, land=OTHER_LAND, smallest=smallest)
    return homes, db.change(homes, f"DELETE FROM {homes} WHERE weight IS NULL")


def share_built(db: Database, ways: Ways, shapes: Shapes) -> Optional[float]:
    """Of the residential streets, by length, in a sample that is always the same. None if there are none."""
    share: Optional[float] = db.value(f"""
        SELECT sum(ST_Length(geom)) FILTER (WHERE EXISTS (
                   SELECT FROM {near(shapes, "middle", str(UNBUILT))} s
                   WHERE obstacle = %s AND ST_DWithin(s.geom, middle, {UNBUILT}))) / nullif(sum(ST_Length(geom)), 0)
        FROM (SELECT geom, ST_LineInterpolatePoint(geom, 0.5) AS middle FROM {ways}
              WHERE has_homes AND ST_Length(geom) > 0 ORDER BY md5(id), n LIMIT {SAMPLE}) streets""", BUILDING)
    return share


def survey_map(db: Database, ways: Ways, shapes: Shapes, outline: Optional[MapOutline], smallest: float,
               has_ids: bool) -> Mapped:
    homes, too_small = find_homes(db, shapes, smallest)
    number, streets = db.count(homes), db.value(f"SELECT count(DISTINCT id) FROM {ways} WHERE NOT private")
    is_large = streets >= MANY_STREETS
    has_too_few = number == 0 or (is_large and streets >= STREETS_PER_HOME * number)
    built = share_built(db, ways, shapes) if is_large else None
    return Mapped(shapes, homes, Coverage(number, streets, too_small, smallest, is_large,
                                          lacks_homes=has_ids and has_too_few,
                                          is_patchy=built is not None and built < LEAST_BUILT), outline)
