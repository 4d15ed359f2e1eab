"""Sets apart the origins that are too near the edge of an extract to be judged.

One that can leave the map within the horizon may have a destination just beyond it. A link for it would be for nothing.
If trips go to the nearest, that matters only where the way off the map is shorter than the trip. If they
have purposes, each is judged by itself, and an origin keeps those that are in no doubt.
"""

from typing import NamedTuple, Optional, Union

from ...base import Notes, capitalised, counted, distance, listed
from ...database import Database, Table, near
from ...read.tags import STUMP
from ..model import (PASSABLE, Doors, Ends, Errands, Everyday, MapOutline, Mapped, Origins, Purposes, Routable, Starts,
                     TownWays, Uncounted)
from .errands import keep_to_errands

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


class NearTheEdge(Table):
    """The errands whose origins can leave the map within their horizons."""

    columns = Errands.columns + """
        way_out float8"""


class Doubtful(Table):
    """The origins that may have a destination beyond the edge, or the errands."""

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


def trips_to(db: Database, routable: Routable, doors: str, ends: Table, horizon: Union[float, Purposes]) -> TripCosts:
    """Where there are purposes, those have the horizons."""
    option, limit = ("trips", horizon.name) if isinstance(horizon, Purposes) else ("horizon", horizon)
    return db.make(TripCosts, f"""
        SELECT id, before AS cost
        FROM doap_plan_effect(%s, built => %s, objective => 'mean', {option} => %s, origins => %s, destinations => %s,
                              nearest => true, directed => %s)""",
                   routable.network.name, "SELECT NULL::text[] AS works WHERE false", limit, doors, ends.name,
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


def off_the_map(origins: Origins, doors: Doors, outline: MapOutline) -> str:
    """A query for the origins that have no door, and are no nearer to knowing as they lie off the map."""
    return f"""SELECT id FROM {origins} WHERE id NOT IN (SELECT id FROM {doors})
               AND NOT ST_Intersects((SELECT geom FROM {outline}), geom)"""


def may_leave_out(risk: str, share_left: float, doubt: Doubt, notes: Notes) -> bool:
    """If not, the user is warned."""
    if doubt.counts_all:
        notes.warn(f"{risk}. All are counted, so gains near the edge may be too high.")
    elif share_left < LEAST_SHARE:
        notes.warn(f"The map is too small: {risk}. All are counted, so gains may be too high. Take a larger extract.",
                   first=True)
    return not doubt.counts_all and share_left >= LEAST_SHARE


def trim_edge(db: Database, edge: MapEdge, routable: Routable, starts: Starts, ends: Ends, doubt: Doubt,
              notes: Notes) -> Optional[Uncounted]:
    (exits, outline), doors = edge, routable.doors
    if not (doors and db.count(exits)):
        return None
    doubtful = find_doubtful(db, routable, doors, exits, doubt.horizon, not doubt.to_all)
    if outline:
        db.change(doubtful, f"INSERT INTO {doubtful} {off_the_map(starts.origins, doors, outline)}")
    if not (count := db.count(doubtful)):
        return None
    risk = f"{counted(count, *starts.noun)} can leave the map within {distance(doubt.horizon)}, and may have " \
           f"{'' if doubt.to_all else 'nearer '}{ends.noun.many} just beyond it"
    left = db.count(doors, f"id NOT IN (SELECT id FROM {doubtful})")
    if not may_leave_out(risk, left / db.count(doors), doubt, notes):
        return None
    notes.add(f"Not counted, and drawn grey: {risk}. A larger extract with --area would count them.")
    return set_apart(db, starts.origins, doors, doubtful)


def find_doubtful_errands(db: Database, routable: Routable, doors: Doors, exits: Exits, everyday: Everyday) -> Doubtful:
    """Those for which the way off the map is shorter than both the trip and its horizon."""
    ways_out = trips_to(db, routable, doors.name, exits, max(purpose.horizon for purpose in everyday.purposes))
    near_the_edge = db.make(NearTheEdge, f"""
        SELECT e.*, way_out.cost AS way_out FROM {everyday.errands} e JOIN {ways_out} way_out ON way_out.id = origin
        WHERE way_out.cost < horizon * {SURELY}""")
    if not (routable.entrances and db.count(near_the_edge)):
        return db.create(Doubtful)
    trips = trips_to(db, routable, near_the_edge.name, routable.entrances, everyday.table)
    return db.make(Doubtful, f"SELECT id FROM {near_the_edge} JOIN {trips} USING (id) WHERE way_out < cost * %s",
                   SURELY)


def trim_errands(db: Database, edge: MapEdge, routable: Routable, starts: Starts, everyday: Everyday, doubt: Doubt,
                 notes: Notes) -> tuple[Everyday, Optional[Uncounted]]:
    """An origin is set apart only if none of its errands is left."""
    (exits, outline), doors, errands = edge, routable.doors, everyday.errands
    if not (doors and routable.entrances and db.count(exits)):
        return everyday, None
    doubtful = find_doubtful_errands(db, routable, doors, exits, everyday)
    if outline:
        db.change(doubtful, f"INSERT INTO {doubtful} SELECT id FROM {errands} "
                            f"WHERE origin IN ({off_the_map(starts.origins, doors, outline)})")
    counts = db.pairs(f"SELECT purpose, count(*) FROM {errands} JOIN {doubtful} USING (id) GROUP BY purpose")
    if not counts:
        return everyday, None
    trips = [f"to {purpose.to} from {counts[purpose.name]:,}"
             for purpose in everyday.purposes if purpose.name in counts]
    risk = f"some trips may have a nearer end just beyond the edge of the map: of the " \
           f"{counted(db.count(starts.origins), *starts.noun)}, those {listed(trips)}"
    if not may_leave_out(capitalised(risk) if doubt.counts_all else risk, 1 - sum(counts.values()) / db.count(errands),
                         doubt, notes):
        return everyday, None
    notes.add(f"Not counted, as {risk}. A larger extract with --area would count them.")
    db.change(errands, f"DELETE FROM {errands} WHERE id IN (SELECT id FROM {doubtful})")
    idle = db.make(Doubtful, f"SELECT id FROM {starts.origins} EXCEPT SELECT origin FROM {errands}")
    uncounted = set_apart(db, starts.origins, doors, idle) if db.count(idle) else None
    return keep_to_errands(db, everyday, doors, routable.entrances), uncounted
