"""The table network, which trips are made on.

A private zone with one way out cannot be passed through, so its ways are simply there. One with several is there
twice, with one-way edges at its gates: a copy that can only be left, for the origins, and a copy that can only be
entered, for the destinations. The second has the negatives of the vertices.
"""

from ..database import Database, near
from ..settings import Settings
from .town import Town
from .ways import cut_ways

ON = 1e-6   # metres


def put_at_vertices(db: Database, table: str, everywhere: bool) -> None:
    """No place may join a through_only edge by its position, so those in private zones are given a vertex."""
    db.make(table, f"SELECT *, row_number() OVER () AS place FROM {table}")
    db.index(table)
    db.make("feet", f"""
        SELECT DISTINCT ON (place) place, n, ST_LineLocatePoint(w.geom, p.geom) AS fraction
        FROM ways w, {near(table, "w.geom", str(ON))} p
        WHERE (zone IS NOT NULL OR %s) AND island IS NULL AND NOT off_ground AND ST_Distance(w.geom, p.geom) < {ON}
        ORDER BY place, n""", everywhere)
    cut_ways(db, "SELECT n, fraction FROM feet")
    db.run(f"""UPDATE {table} p SET vertex = cuts.vertex, geom = cuts.geom
               FROM feet JOIN cuts ON (way, cuts.fraction) = (n, feet.fraction) WHERE p.place = feet.place""")


def find_zones(db: Database, town: Town) -> None:
    """The table behind has the ways of the zones that places lie in."""
    arrivals = "entrances" if town.destinations else "doors"
    db.make("behind", f"""
        WITH open (vertex) AS MATERIALIZED (SELECT unnest(ARRAY[source, target]) FROM ways WHERE zone IS NULL),
        zoned AS MATERIALIZED (
            SELECT zone, id, geom, source, target,
                   source IN (TABLE open) AS from_open, target IN (TABLE open) AS to_open
            FROM ways WHERE zone IS NOT NULL AND island IS NULL),
        zones AS (
            SELECT zone, count(DISTINCT vertex) FILTER (WHERE is_open) > 1 AS passable,
                   bool_or(NOT is_open AND vertex IN (SELECT vertex FROM doors)) AS has_origins,
                   bool_or(NOT is_open AND vertex IN (SELECT vertex FROM {arrivals})) AS has_destinations
            FROM zoned, LATERAL (VALUES (source, from_open), (target, to_open)) ends (vertex, is_open) GROUP BY zone)
        SELECT * FROM zoned JOIN zones USING (zone) WHERE has_origins OR has_destinations""")


def add_zones(db: Database, town: Town) -> None:
    db.run("""
        INSERT INTO network
        SELECT id, source, target, CASE WHEN passable AND from_open THEN -1 ELSE ST_Length(geom) END,
               CASE WHEN passable AND to_open THEN -1 ELSE ST_Length(geom) END, true, false, geom
        FROM behind WHERE has_origins OR NOT passable
        UNION ALL
        SELECT id, CASE WHEN from_open THEN source ELSE -source END, CASE WHEN to_open THEN target ELSE -target END,
               CASE WHEN to_open THEN -1 ELSE ST_Length(geom) END, CASE WHEN from_open THEN -1 ELSE ST_Length(geom) END,
               true, false, geom
        FROM behind WHERE passable AND has_destinations""")
    town.directed = db.count("behind WHERE passable") > 0
    if town.directed and not town.destinations:
        db.make("entrances", "TABLE doors")
        town.has_entrances = True
    if town.directed:
        # A trip from within the same zone changes from one copy to the other at its very end.
        db.run("""
            WITH moved AS (
                UPDATE entrances e SET vertex = -e.vertex
                FROM (SELECT DISTINCT vertex, has_origins
                      FROM behind, LATERAL (VALUES (source, from_open), (target, to_open)) ends (vertex, is_open)
                      WHERE passable AND NOT is_open) inner_vertices
                WHERE inner_vertices.vertex = e.vertex RETURNING e.vertex, e.geom, has_origins)
            INSERT INTO network
            SELECT DISTINCT 'arrival', -vertex, vertex, 0, -1, true, false, geom FROM moved WHERE has_origins""")


def unite_entrances(db: Database, town: Town) -> None:
    """A destination with several entrances must count once, so one-way edges lead from all of them to its middle."""
    db.make("middles", """
        SELECT id, weight, ST_Centroid(geom) AS geom,
               (SELECT max(greatest(source, target)) FROM ways) + row_number() OVER (ORDER BY id)::int AS vertex
        FROM destinations WHERE id IN (SELECT id FROM entrances GROUP BY id HAVING count(*) > 1)""")
    town.directed |= db.run("""
        WITH several AS (DELETE FROM entrances WHERE id IN (SELECT id FROM middles) RETURNING *)
        INSERT INTO network
        SELECT id, e.vertex, m.vertex, join_cost, -1, true, false, ST_MakeLine(e.geom, m.geom)
        FROM several e JOIN middles m USING (id)""") > 0
    db.run("INSERT INTO entrances (id, weight, join_cost, vertex, geom) "
           "SELECT id, weight, 0, vertex, geom FROM middles")


def make_network(db: Database, settings: Settings, town: Town) -> None:
    """Links end at a minor street, and do not jump it. Main roads are crossings, and have a price."""
    open_ways = "off_ground AS through_only, NOT covered AND NOT main_road AS stops_links, geom " \
                "FROM ways WHERE zone IS NULL AND island IS NULL ORDER BY n"
    town.has_entrances = town.destinations is not None
    if not town.has_ids:
        db.make("network", f"SELECT id, {open_ways}")
        return

    put_at_vertices(db, "doors", everywhere=False)
    if town.destinations:
        put_at_vertices(db, "entrances", everywhere=settings.to_all)
    db.make("network",
            f"SELECT id, source, target, ST_Length(geom) AS cost, ST_Length(geom) AS reverse_cost, {open_ways}")
    find_zones(db, town)
    add_zones(db, town)
    if town.destinations and settings.to_all:
        unite_entrances(db, town)
