"""Joins places to the network. The tables doors and entrances say where, and what the way there costs."""

from ..database import Database, near
from ..messages import Notes, Noun, Refusal, counted, distance
from ..read.meaning import ENTRANCE
from ..settings import Settings
from .town import Town

AT_OUTLINE = 2      # metres within which a gate or the end of a way is at the outline of some grounds
ALONG = 25          # metres within which a street runs along them
OUTLINE_STEP = 20
FEW = 100_000       # places times their reach; for fewer, picking out the ways near them is quicker than reading all

# Gates, the places where ways lead in, and dead ends. A street that only runs along the outline is none of these.
GATES = f"""
    WITH grounds AS MATERIALIZED (
        SELECT id, ST_Boundary(geom) AS outline, ST_Buffer(geom, -0.5) AS inside
        FROM sites WHERE ST_Dimension(geom) = 2),
    near AS MATERIALIZED (
        SELECT grounds.*, n, geom FROM grounds, {near("ways", "outline", "%(reach)s")} w
        WHERE island IS NULL AND (NOT off_ground OR added IS NOT NULL) AND ST_Distance(geom, outline) <= %(reach)s)
    SELECT grounds.id, s.geom FROM grounds, {near("shapes", "outline", "%(reach)s")} s
    WHERE %(entrance)s = ANY (roles) AND ST_Distance(s.geom, outline) <= %(reach)s
    UNION
    SELECT id, point.geom FROM near, ST_DumpPoints(ST_Intersection(near.geom, outline)) point
    WHERE ST_Intersects(near.geom, inside)
    UNION
    SELECT id, tip FROM near, LATERAL (VALUES (ST_StartPoint(geom)), (ST_EndPoint(geom))) ends (tip)
    WHERE ST_DWithin(tip, outline, %(reach)s)
      AND NOT EXISTS (SELECT FROM {near("ways", "tip")} other
                      WHERE other.n <> near.n AND ST_Distance(other.geom, tip) = 0)"""

OUTLINES = f"""
    SELECT id, point.geom
    FROM sites, ST_DumpPoints(ST_Segmentize(ST_Simplify(sites.geom, 2, true), {OUTLINE_STEP})) point
    WHERE ST_Dimension(sites.geom) > 0"""


# doap_join tries only the nearest point of each edge, and a long one may have a clear way to another of its bends.
# The ids save it the work of finding where lines meet.
STRETCHES = """
    WITH open AS NOT MATERIALIZED (SELECT geom, ST_Length(geom) > 150 AS long FROM ways WHERE NOT off_ground AND {})
    SELECT row_number() OVER () AS source, -row_number() OVER () AS target, geom
    FROM (SELECT geom FROM open WHERE NOT long
          UNION ALL SELECT (ST_DumpSegments(geom)).geom FROM open WHERE long) parts"""


def join(db: Database, table: str, places: str, ways: str, most: float, barred: bool = True) -> None:
    """Add rows to a table, for those of some places that it does not have yet."""
    count = db.make("joining", f"SELECT * FROM ({places}) places WHERE id NOT IN (SELECT id FROM {table})")
    if count * most < FEW:
        db.make("nearby", f"SELECT DISTINCT n FROM joining p, {near('ways', 'p.geom', '%s')} w", most)
        ways += " AND n IN (TABLE nearby)"
    if count and db.count(f"(SELECT FROM ways WHERE NOT off_ground AND {ways} LIMIT 1) any_way"):
        db.run(f"INSERT INTO {table} SELECT * FROM doap_join(%s, 'joining', %s, %s)", STRETCHES.format(ways),
               "door_barriers" if barred else None, most)


def join_islands(db: Database, table: str, places: str, most: float) -> None:
    """The islands that places join become part of the town."""
    join(db, table, places, "island IS NOT NULL AND zone IS NULL", most)
    db.run(f"""UPDATE ways SET island = NULL WHERE island IN (
                   SELECT island FROM {table} p JOIN joining USING (id), {near("ways", "p.geom", "1e-6")} w
                   WHERE ST_Distance(p.geom, w.geom) < 1e-6)""")


def make_table(db: Database, table: str) -> None:
    db.store(table, "id text, weight float8, join_cost float8, geom geometry, leg geometry", [], "vertex int")


def join_origins(db: Database, settings: Settings, several: bool) -> None:
    """No home has a key to a school's drive. An island is taken in for homes that can reach nothing else."""
    make_table(db, "doors")
    db.make("inside", f"""SELECT n FROM shapes land, {near("ways", "land.geom")} w
                          WHERE obstacle = ANY (%s) AND private AND ST_Intersects(land.geom, ST_Centroid(w.geom))""",
            [name for name, entry in settings.profile.obstacles.items() if entry.closed and not entry.price])
    places = "SELECT id, weight, geom FROM origins"
    join(db, "doors", places, "island IS NULL AND n NOT IN (TABLE inside)", settings.snap)
    if several:
        join_islands(db, "doors", places, settings.snap)


def join_destinations(db: Database, settings: Settings, town: Town, several: bool) -> None:
    make_table(db, "entrances")
    db.make("gates", GATES, reach=AT_OUTLINE, entrance=ENTRANCE)
    centres = "SELECT id, ST_Centroid(geom) AS geom FROM sites"
    # Trips to all destinations need one vertex for each, which lines with no ids cannot be given.
    if town.has_ids or not settings.to_all:
        join(db, "entrances", "TABLE gates", "island IS NULL", ALONG)
        join(db, "entrances", OUTLINES, "island IS NULL AND zone IS NULL", ALONG)
    join(db, "entrances", centres, "island IS NULL", settings.snap)
    if several:
        join_islands(db, "entrances", centres, settings.snap)
    # A station may be mapped between its tracks.
    join(db, "entrances", centres, "island IS NULL", min(ALONG * 2, settings.snap), barred=False)
    db.make("entrances", """SELECT DISTINCT ON (id, e.geom) id, d.weight, join_cost, e.geom, leg, vertex
                            FROM entrances e JOIN destinations d USING (id) ORDER BY id, e.geom, join_cost""")


def leave_out(db: Database, settings: Settings, places: str, joined: str, noun: Noun, keep_barred: bool,
              notes: Notes) -> None:
    """A place that is near a street but barred from it has no route, and may stay as such."""
    unjoined = f"{places} p WHERE id NOT IN (SELECT id FROM {joined})"
    far = db.run(f"""DELETE FROM {unjoined} AND NOT EXISTS (
                         SELECT FROM {near("ways", "p.geom", "%(snap)s")} w
                         WHERE island IS NULL AND ST_Distance(w.geom, ST_Centroid(p.geom)) <= %(snap)s)""",
                 snap=settings.snap)
    if not db.count(joined):
        raise Refusal(f"none of the {noun.many} has a way of at most {distance(settings.snap)} to a street. "
                      "Check their coordinates, or allow more with --snap=metres.")
    if far:
        notes.add(f"Left out: {counted(far, *noun)} more than {distance(settings.snap)} from any street.")
    if barred := db.count(unjoined) if keep_barred else db.run(f"DELETE FROM {unjoined}"):
        notes.add(f"{'No route' if keep_barred else 'Left out'}: {counted(barred, *noun)} that water, a railway or "
                  "another barrier cuts off from every street.")


def note_islands(db: Database, town: Town, notes: Notes) -> None:
    """A place joins the nearest street. If that were a stray footpath, the best link would only mend the map."""
    lost = db.rows("""SELECT count(DISTINCT island) AS pieces, sum(ST_Length(geom)) FILTER (WHERE island > 0) AS length,
                             sum(ST_Length(geom)) AS total FROM ways WHERE NOT private""")[0]
    if lost.pieces:
        notes.add(f"Left out: {counted(lost.pieces, 'piece')} of the network cut off from the rest, "
                  f"{distance(lost.length)} of {distance(lost.total)}."
                  + " If ends nearly meet, join them with --tolerance=0.5 or so." * (not town.has_ids))


def join_places(db: Database, settings: Settings, town: Town, several: bool, notes: Notes) -> None:
    """several says whether the town may be in pieces that have no routes between them."""
    if town.origins:
        join_origins(db, settings, several)
    if town.destinations:
        join_destinations(db, settings, town, several)
    note_islands(db, town, notes)
    if town.origins:
        leave_out(db, settings, "origins", "doors", town.origins, several, notes)
        notes.add(f"The way from the middle of each {town.origins.one} to its street is counted. "
                  "It crosses no water, railway or motorway that is known.")
    if town.destinations:
        leave_out(db, settings, "destinations", "entrances", town.destinations, False, notes)
        if db.count("sites WHERE ST_Dimension(geom) = 2"):
            notes.add("Grounds are entered at their gates and where ways lead in, or else from the streets along them.")
