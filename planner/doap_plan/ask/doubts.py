"""What to check on the ground, where the map cannot tell whether a row is needed."""

from typing import Optional

from ..database import Database, near
from ..ground.model import MainRoads, Town, TownWays
from ..profiles import CROSSING

SHORT_LINK = 25     # metres; a gap that is no wider is often a path that nobody has mapped
AT_JUNCTION = 30    # metres


def is_at_busy_junction(db: Database, roads: MainRoads, geom: str) -> bool:
    """Whether three arms of main roads meet near it."""
    return bool(db.value(f"""
        SELECT EXISTS (
            SELECT FROM {roads} r,
                 LATERAL (VALUES (source, ST_StartPoint(geom)), (target, ST_EndPoint(geom))) ends (vertex, tip)
            WHERE ST_DWithin(r.geom, %(row)s::geometry, {AT_JUNCTION})
              AND ST_DWithin(tip, %(row)s::geometry, {AT_JUNCTION})
            GROUP BY vertex HAVING count(*) >= 3)""", row=geom))


def is_at_crossroads(db: Database, ways: TownWays, geom: str) -> bool:
    """Whether a street with a name of its own leads away from it on both sides."""
    return bool(db.value(f"""
        SELECT EXISTS (
            SELECT FROM (SELECT %s::geometry AS crossing) c, {near(ways, "crossing", str(AT_JUNCTION))} w
            WHERE kerbed AND NOT main_road AND name IS NOT NULL AND ST_DWithin(w.geom, crossing, {AT_JUNCTION / 2})
            GROUP BY name HAVING count(*) FILTER (WHERE ST_Length(w.geom) > {AT_JUNCTION / 2}) >= 2)""", geom))


def doubt_scheme(db: Database, town: Town, kinds: list[str], geom: str) -> str:
    roads = town.hindrances.roads
    if CROSSING in kinds and roads and (is_at_busy_junction(db, roads, geom) or is_at_crossroads(db, town.ways, geom)):
        return "Check whether this junction has signals or a crossing that the map lacks."
    return ""


def doubt_link(town: Town, length: float, crosses: Optional[list[str]]) -> str:
    if town.frame.has_ids and not town.proposals and length <= SHORT_LINK and not crosses:
        return "Check whether there is a way here that the map lacks, or a wall or a drop."
    return ""
