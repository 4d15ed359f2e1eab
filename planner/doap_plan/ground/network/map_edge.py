"""Sets apart the origins that are too near the edge of an extract to be judged.

One that can leave the map within the horizon may have a destination just beyond it. A link for it would be for nothing.
If trips go to the nearest, that matters only where the way off the map is shorter than the trip.
"""

from typing import NamedTuple, Optional

from ...base import Notes, counted, distance
from ...database import Database, Table, near
from ...read.tags import STUMP
from ..model import PASSABLE, Doors, Ends, MapOutline, Mapped, Origins, Routable, Starts, TownWays, Uncounted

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


class MapEdge(NamedTuple):
    """Of the map."""

    exits: Exits
    outline: Optional[MapOutline]


class Doubt(NamedTuple):
    """When an origin is in doubt, and what becomes of it."""

    horizon: float
    to_all: bool
    counts_all: bool    # the origins are the user's own, or proposals are scored, so none is left out


def find_exits(db: Database, ways: TownWays, mapped: Mapped) -> MapEdge:
    """Where ways stop for lack of nodes, where they pass the outline, and the dead ends that are at it."""
    shapes, outline = mapped.shapes, mapped.outline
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
            SELECT (array_agg(tip))[1]
            FROM outer_ways, map,
                 LATERAL (VALUES (source, ST_StartPoint(geom)), (target, ST_EndPoint(geom))) e (vertex, tip)
            WHERE NOT ST_Covers(middle, tip) GROUP BY vertex HAVING count(*) = 1""")
    return MapEdge(exits, outline)


def trips_to(db: Database, routable: Routable, doors: str, ends: Table, horizon: float) -> TripCosts:
    return db.make(TripCosts, """
        SELECT id, before AS cost
        FROM doap_plan_effect(%s, built => %s, objective => 'mean', horizon => %s, origins => %s, destinations => %s,
                              nearest => true, directed => %s)""",
                   routable.network.name, "SELECT NULL::text[] AS works WHERE false", horizon, doors, ends.name,
                   routable.directed)


def find_doubtful(db: Database, routable: Routable, doors: Doors, exits: Exits, horizon: float,
                  to_nearest: bool) -> Doubtful:
    ways_out = trips_to(db, routable, doors.name, exits, horizon)
    near_the_edge = db.make(Doubtful, f"SELECT id FROM {ways_out} WHERE cost < %s", horizon * SURELY)
    if not (to_nearest and routable.entrances and db.count(near_the_edge)):
        return near_the_edge
    trips = trips_to(db, routable, f"SELECT * FROM {doors} WHERE id IN (SELECT id FROM {near_the_edge})",
                     routable.entrances, horizon)
    return db.make(Doubtful, f"""SELECT id FROM {ways_out} way_out JOIN {trips} trip USING (id)
                                 WHERE way_out.cost < trip.cost * %s""", SURELY)


def set_apart(db: Database, origins: Origins, doors: Doors, doubtful: Doubtful) -> Uncounted:
    uncounted = db.make(Uncounted, f"SELECT * FROM {origins} WHERE id IN (SELECT id FROM {doubtful})")
    for table in (origins, doors):
        db.change(table, f"DELETE FROM {table} WHERE id IN (SELECT id FROM {doubtful})")
    return uncounted


def trim_edge(db: Database, edge: MapEdge, routable: Routable, starts: Starts, ends: Ends, doubt: Doubt,
              notes: Notes) -> Optional[Uncounted]:
    (exits, outline), horizon = edge, doubt.horizon
    if not (routable.doors and db.count(exits)):
        return None
    doubtful = find_doubtful(db, routable, routable.doors, exits, horizon, not doubt.to_all)
    # One that has no door is no nearer to knowing, if it lies off the map.
    if outline:
        db.change(doubtful, f"""INSERT INTO {doubtful} SELECT id FROM {starts.origins}
                                WHERE id NOT IN (SELECT id FROM {routable.doors})
                                  AND NOT ST_Intersects((SELECT geom FROM {outline}), geom)""")
    count = db.count(doubtful)
    left = db.count(routable.doors, f"id NOT IN (SELECT id FROM {doubtful})")
    if not count:
        return None

    risk = f"{counted(count, *starts.noun)} can leave the map within {distance(horizon)}, and may have " \
           f"{'' if doubt.to_all else 'nearer '}{ends.noun.many} just beyond it"
    if doubt.counts_all:
        notes.warn(f"{risk}. All are counted, so gains near the edge may be too high.")
        return None
    if left < LEAST_SHARE * db.count(routable.doors):
        notes.warn(f"The map is too small: {risk}. All are counted, so gains may be too high. Take a larger extract.",
                   first=True)
        return None
    notes.add(f"Not counted, and drawn grey: {risk}. A larger extract with --area would count them.")
    return set_apart(db, starts.origins, routable.doors, doubtful)
