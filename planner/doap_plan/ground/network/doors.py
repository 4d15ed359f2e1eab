"""Joins places to the network: where each does, and what the way there costs."""

from typing import Optional

from ...base import Notes, counted, distance
from ...database import Database, near
from ...read.tags import ENTRANCE
from ..model import Doors, Ends, Entrances, Joints, Origins, RatedWays, Shapes, Sites, Starts, TownWays
from .joining import Joiner, Unjoined, WayNumbers
from .stranded import Joined, leave_out_far, leave_out_shut_in

AT_OUTLINE = 2      # metres within which a gate or the end of a way is at the outline of some grounds
ALONG = 25          # metres within which a street runs along them
OUTLINE_STEP = 20


def join_origins(joiner: Joiner, origins: Origins, shapes: Shapes) -> Doors:
    """No home has a key to a school's drive. An island is taken in for homes that can reach nothing else."""
    db, rules = joiner.db, joiner.rules
    doors, places = db.create(Doors), f"SELECT * FROM {origins}"
    inside = db.make(WayNumbers, f"""
        SELECT n FROM {shapes} land, {near(joiner.ways, "land.geom")} w
        WHERE obstacle = ANY (%s) AND private AND ST_Intersects(land.geom, ST_Centroid(w.geom))""", rules.closed_land)
    joiner.join(doors, places, f"island IS NULL AND n NOT IN (SELECT n FROM {inside})", rules.snap)
    if rules.several:
        joiner.join_islands(doors, places)
    return doors


def find_gates(db: Database, sites: Sites, ways: RatedWays, shapes: Shapes) -> Unjoined:
    """The ways into grounds: their gates, the points where ways lead in, and the dead ends at their outlines.

    A street that only runs along the outline has none.
    """
    return db.make(Unjoined, f"""
        WITH grounds AS MATERIALIZED (
            SELECT id, ST_Boundary(geom) AS outline, ST_Buffer(geom, -0.5) AS inside
            FROM {sites} WHERE ST_Dimension(geom) = 2),
        near AS MATERIALIZED (
            SELECT grounds.*, n, geom FROM grounds, {near(ways, "outline", "%(reach)s")} w
            WHERE island IS NULL AND (NOT off_ground OR added IS NOT NULL) AND ST_Distance(geom, outline) <= %(reach)s)
        SELECT grounds.id, 1 AS weight, s.geom FROM grounds, {near(shapes, "outline", "%(reach)s")} s
        WHERE %(entrance)s = ANY (roles) AND ST_Distance(s.geom, outline) <= %(reach)s
        UNION
        SELECT id, 1, point.geom FROM near, ST_DumpPoints(ST_Intersection(near.geom, outline)) AS point
        WHERE ST_Intersects(near.geom, inside)
        UNION
        SELECT id, 1, tip FROM near, LATERAL (VALUES (ST_StartPoint(geom)), (ST_EndPoint(geom))) ends (tip)
        WHERE ST_DWithin(tip, outline, %(reach)s)
          AND NOT EXISTS (SELECT FROM {near(ways, "tip")} other
                          WHERE other.n <> near.n AND ST_Distance(other.geom, tip) = 0)""",
                   reach=AT_OUTLINE, entrance=ENTRANCE)


def join_destinations(joiner: Joiner, ends: Ends, shapes: Shapes) -> Entrances:
    """Each is entered at its gates, or else from the streets along it, or else from its middle."""
    db, rules, sites = joiner.db, joiner.rules, ends.sites
    found = db.create(Joints)
    centres = f"SELECT id, 1 AS weight, ST_Centroid(geom) AS geom FROM {sites}"
    # Trips to all destinations need one vertex for each, which lines with no ids cannot be given.
    if rules.has_ids or not rules.to_all:
        joiner.join(found, f"SELECT * FROM {find_gates(db, sites, joiner.ways, shapes)}", "island IS NULL", ALONG)
        joiner.join(found, f"""
            SELECT id, 1 AS weight, point.geom
            FROM {sites} s, ST_DumpPoints(ST_Segmentize(ST_Simplify(s.geom, 2, true), {OUTLINE_STEP})) AS point
            WHERE ST_Dimension(s.geom) > 0""", "island IS NULL AND zone IS NULL", ALONG)
    joiner.join(found, centres, "island IS NULL", rules.snap)
    if rules.several:
        joiner.join_islands(found, centres)
    # A station may be mapped between its tracks.
    joiner.join(found, centres, "island IS NULL", min(ALONG * 2, rules.snap), barred=False)
    entrances = db.create(Entrances)
    db.change(entrances, f"""INSERT INTO {entrances} (id, weight, join_cost, geom, purpose)
                             SELECT DISTINCT ON (id, d.purpose, e.geom) id, d.weight, join_cost, e.geom, d.purpose
                             FROM {found} e JOIN {ends.destinations} d USING (id)
                             ORDER BY id, d.purpose, e.geom, join_cost""")
    return entrances


def note_islands(db: Database, ways: TownWays, has_ids: bool, notes: Notes) -> None:
    """A place joins the nearest street. If that were a stray footpath, the best link would only mend the map."""
    (pieces, length, total), = db.rows(f"""
        SELECT count(DISTINCT island), sum(ST_Length(geom)) FILTER (WHERE island > 0), sum(ST_Length(geom))
        FROM {ways} WHERE NOT private""")
    if pieces:
        cure = "" if has_ids else " If ends nearly meet, join them with --tolerance=0.5 or so."
        notes.add(f"Left out: {counted(pieces, 'piece')} of the network cut off from the rest, "
                  f"{distance(length)} of {distance(total)}.{cure}")


def join_places(joiner: Joiner, shapes: Shapes, starts: Optional[Starts], ends: Optional[Ends],
                notes: Notes) -> tuple[TownWays, Optional[Doors], Optional[Entrances]]:
    """Places that are too far from every street are taken out of their tables."""
    db, rules = joiner.db, joiner.rules
    doors = join_origins(joiner, starts.origins, shapes) if starts else None
    entrances = join_destinations(joiner, ends, shapes) if ends else None
    ways = joiner.ways.now(TownWays)
    note_islands(db, ways, rules.has_ids, notes)
    if starts and doors:
        origins = Joined(starts.origins, doors, starts.noun, may_lack_route=rules.several)
        leave_out_far(db, origins, ways, rules.snap, notes)
        notes.add(f"The way from the middle of each {starts.noun.one} to its street is counted. "
                  "It crosses no water, railway or motorway that is known.")
        if rules.some_closed:
            leave_out_shut_in(db, origins, ways, rules, notes)
    if ends and entrances:
        destinations = Joined(ends.destinations, entrances, ends.noun, may_lack_route=False)
        leave_out_far(db, destinations, ways, rules.snap, notes)
        if rules.some_closed:
            leave_out_shut_in(db, destinations, ways, rules, notes)
        if db.count(ends.sites, "ST_Dimension(geom) = 2"):
            notes.add("Grounds are entered at their gates and where ways lead in, or else from the streets along them.")
    return ways, doors, entrances
