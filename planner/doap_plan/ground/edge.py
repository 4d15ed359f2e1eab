"""Sets apart the origins that are too near the edge of an extract to be judged.

One that can leave the map within the horizon may have a destination just beyond it. A link for it would be for nothing.
If trips go to the nearest, that matters only where the way off the map is shorter than the trip.
"""

from typing import Optional

from ..database import Database
from ..messages import Notes, counted, distance
from ..read.meaning import STUMP
from ..settings import Settings
from ..table import Table, near
from .tables import PASSABLE, Doors, MapOutline, Origins, Shapes, TownWays, Uncounted
from .town import Ends, Frame, Routable, Starts

LEAST_SHARE = 0.2   # of the origins, that must be left
SURELY = 1 - 1e-9   # of a cost; anything under that is less by more than rounding
TO_A_SIDE = 5       # metres from the middle of a main road
AT_THE_EDGE = 30    # metres within which a dead end may go on beyond it


class Exits(Table):
    """The points at which ways leave the map."""

    columns = "geom geometry"


class TripCosts(Table):
    """What it costs each origin to get to the nearest of some places, or else the horizon."""

    columns = """
        id text
        cost float8"""


class Doubtful(Table):
    """The origins that can get to one."""

    columns = "id text"


def place_outline(db: Database, polygon: Optional[str], frame: Frame) -> Optional[MapOutline]:
    """Bounds may be those of the whole world, which no zone of UTM can hold."""
    if not polygon:
        return None
    return db.make(MapOutline, """
        SELECT ST_Transform(ST_Segmentize(ST_Intersection(ST_GeomFromText(%s, 4326), ST_Expand(
            ST_Transform(ST_MakeEnvelope(%s, %s, %s, %s, %s), 4326), 0.02)), 0.01), %s) AS geom""",
                   polygon, *frame.box, frame.srid, frame.srid)


def find_exits(db: Database, ways: TownWays, shapes: Shapes, outline: Optional[MapOutline]) -> Exits:
    is_walked = f"{PASSABLE} AND island IS NULL AND zone IS NULL"
    exits = db.make(Exits, f"""
        SELECT DISTINCT ST_ClosestPoint(w.geom, point) AS geom
        FROM (SELECT geom FROM {shapes} WHERE %s = ANY (roles)) stumps (point), {near(ways, "point", str(TO_A_SIDE))} w
        WHERE {is_walked} AND ST_DWithin(w.geom, point, CASE WHEN road IS NULL THEN 1 ELSE {TO_A_SIDE} END)""",
                    STUMP)
    if outline:
        db.change(exits, f"""
            WITH map AS MATERIALIZED (SELECT geom AS whole, ST_Buffer(geom, -{AT_THE_EDGE}) AS middle FROM {outline}),
            outer_ways AS MATERIALIZED (SELECT source, target, geom FROM {ways}
                                        WHERE {is_walked} AND NOT ST_Covers((SELECT middle FROM map), geom))
            INSERT INTO {exits}
            SELECT ST_GeometryN(ST_Points(part.geom), i)
            FROM outer_ways, map, ST_Dump(ST_Difference(geom, whole)) part, unnest(ARRAY[1, ST_NPoints(part.geom)]) i
            WHERE NOT ST_IsEmpty(part.geom)
            UNION
            SELECT min(tip::text)::geometry
            FROM outer_ways, map,
                 LATERAL (VALUES (source, ST_StartPoint(geom)), (target, ST_EndPoint(geom))) e (vertex, tip)
            WHERE NOT ST_Covers(middle, tip) GROUP BY vertex HAVING count(*) = 1""")
    return exits


def trips_to(db: Database, routable: Routable, doors: Doors, ends: Table, horizon: float) -> TripCosts:
    return db.make(TripCosts, """
        SELECT id, before AS cost
        FROM doap_plan_effect(%s, built => %s, objective => 'mean', horizon => %s, origins => %s, destinations => %s,
                              nearest => true, directed => %s)""",
                   routable.network.name, "SELECT NULL::text[] AS works WHERE false", horizon, doors.name, ends.name,
                   routable.directed)


def find_doubtful(db: Database, routable: Routable, doors: Doors, exits: Exits, horizon: float,
                  to_nearest: bool) -> Doubtful:
    ways_out = trips_to(db, routable, doors, exits, horizon)
    if not (to_nearest and routable.entrances):
        return db.make(Doubtful, f"SELECT id FROM {ways_out} WHERE cost < %s", horizon * SURELY)
    trips = trips_to(db, routable, doors, routable.entrances, horizon)
    return db.make(Doubtful, f"""SELECT id FROM {ways_out} way_out JOIN {trips} trip USING (id)
                                 WHERE way_out.cost < trip.cost * %s""", SURELY)


def set_apart(db: Database, origins: Origins, doors: Doors, doubtful: Doubtful) -> Uncounted:
    uncounted = db.make(Uncounted, f"SELECT * FROM {origins} WHERE id IN (TABLE {doubtful})")
    for table in (origins, doors):
        db.change(table, f"DELETE FROM {table} WHERE id IN (TABLE {doubtful})")
    return uncounted


def trim_edge(db: Database, shapes: Shapes, outline: Optional[MapOutline], ways: TownWays, routable: Routable,
              starts: Starts, ends: Ends, settings: Settings, notes: Notes) -> Optional[Uncounted]:
    exits, horizon = find_exits(db, ways, shapes, outline), settings.horizon or settings.profile.traveller.horizon
    if not (routable.doors and db.count(exits)):
        return None
    doubtful = find_doubtful(db, routable, routable.doors, exits, horizon, not settings.to_all)
    # One that has no door is no nearer to knowing, if it lies off the map.
    if outline:
        db.change(doubtful, f"""INSERT INTO {doubtful} SELECT id FROM {starts.origins}
                                WHERE id NOT IN (SELECT id FROM {routable.doors})
                                  AND NOT ST_Intersects((SELECT geom FROM {outline}), geom)""")
    count, left = db.count(doubtful), db.count(routable.doors, f"id NOT IN (TABLE {doubtful})")
    if not count:
        return None

    risk = f"{counted(count, *starts.noun)} can leave the map within {distance(horizon)}, and may have " \
           f"{'' if settings.to_all else 'nearer '}{ends.noun.many} just beyond it"
    if settings.origins or settings.proposals:
        notes.warn(f"{risk}. All are counted, so gains near the edge may be too high.")
        return None
    if left < LEAST_SHARE * db.count(routable.doors):
        notes.warn(f"The map is too small: {risk}. All are counted, so gains may be too high. Take a larger extract.",
                   first=True)
        return None
    notes.add(f"Not counted, and drawn grey: {risk}. A larger extract with --area would count them.")
    return set_apart(db, starts.origins, routable.doors, doubtful)
