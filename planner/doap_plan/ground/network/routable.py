"""Makes the network that trips are measured on.

A private zone with one way out cannot be passed through, so its ways are simply there. One with several is there
twice, with one-way edges at its gates: a copy that can only be left, for the origins, and a copy that can only be
entered, for the destinations. The second has the negatives of the vertices.
"""

from typing import Optional

from ...database import Database, Table, near
from ..model import USABLE, Destinations, Doors, Entrances, Joints, Network, Routable, TownWays
from ..ways import cut_ways
from .joining import ON

EDGE = "id, source, target, cost, reverse_cost, through_only, stops_links, geom"


class Feet(Table):
    """The way that each of some joints lies on."""

    columns = """
        joint int
        n int
        fraction float8"""


class ZoneWays(Table):
    """The ways of the private zones that places lie in."""

    columns = """
        id text
        geom geometry
        source int
        target int
        cost float8
        reverse_cost float8
        from_open boolean           -- its source is on the open network
        to_open boolean
        passable boolean            -- its zone has several ways out
        has_origins boolean
        has_destinations boolean"""


class Middles(Table):
    """A new vertex for each destination that has several entrances."""

    columns = """
        id text
        weight float8
        geom geometry
        vertex int
        closed boolean"""


def cost(rate: str) -> str:
    return f"CASE WHEN {rate} < 0 THEN -1 ELSE {rate} * ST_Length(geom) END"


def put_at_vertices(db: Database, joints: Joints, ways: TownWays, everywhere: bool) -> None:
    """No place may join a through_only edge by its position, so those in private zones are given a vertex."""
    db.index(joints)
    feet = db.make(Feet, f"""
        SELECT DISTINCT ON (joint) joint, n, ST_LineLocatePoint(w.geom, p.geom) AS fraction
        FROM {ways} w, {near(joints, "w.geom", str(ON))} p
        WHERE (zone IS NOT NULL OR %s) AND island IS NULL AND NOT off_ground AND {USABLE}
          AND ST_Distance(w.geom, p.geom) < {ON}
        ORDER BY joint, n""", everywhere)
    cuts = cut_ways(db, ways, f"SELECT n, fraction FROM {feet}")
    db.change(joints, f"""UPDATE {joints} p SET vertex = cuts.vertex, geom = cuts.geom
                          FROM {feet} feet JOIN {cuts} cuts ON (way, cuts.fraction) = (n, feet.fraction)
                          WHERE p.joint = feet.joint""")


def find_zones(db: Database, ways: TownWays, doors: Doors, arrivals: Joints) -> ZoneWays:
    """The ways of each zone that has a door or an arrival inside it, with how they and it meet the open network."""
    return db.make(ZoneWays, f"""
        WITH inside AS MATERIALIZED (SELECT * FROM {ways} WHERE zone IS NOT NULL AND island IS NULL AND {USABLE}),
        ends AS MATERIALIZED (SELECT unnest(ARRAY[source, target]) AS vertex FROM inside),
        open AS MATERIALIZED (
            SELECT unnest(ARRAY[source, target]) AS vertex FROM {ways}
            WHERE (source IN (SELECT vertex FROM ends) OR target IN (SELECT vertex FROM ends))
              AND zone IS NULL AND {USABLE}),
        zoned AS MATERIALIZED (
            SELECT zone, id, geom, source, target, {cost('forward')} AS cost, {cost('backward')} AS reverse_cost,
                   source IN (SELECT vertex FROM open) AS from_open, target IN (SELECT vertex FROM open) AS to_open
            FROM inside),
        zones AS MATERIALIZED (
            SELECT zone, count(DISTINCT vertex) FILTER (WHERE is_open) > 1 AS passable,
                   bool_or(NOT is_open AND vertex IN (SELECT vertex FROM {doors})) AS has_origins,
                   bool_or(NOT is_open AND vertex IN (SELECT vertex FROM {arrivals})) AS has_destinations
            FROM zoned, LATERAL (VALUES (source, from_open), (target, to_open)) ends (vertex, is_open) GROUP BY zone)
        SELECT * FROM zoned JOIN zones USING (zone) WHERE has_origins OR has_destinations""")


def has_one_ways(db: Database, network: Network) -> bool:
    return db.count(network, "cost <> reverse_cost OR new_cost <> new_reverse_cost") > 0


def add_zones(db: Database, network: Network, zones: ZoneWays, doors: Doors,
              entrances: Optional[Entrances]) -> Routable:
    """Add the copy of each zone that is left, and where it is needed the one that is entered."""
    db.change(network, f"""
        INSERT INTO {network} ({EDGE})
        SELECT id, source, target, CASE WHEN passable AND from_open THEN -1 ELSE cost END,
               CASE WHEN passable AND to_open THEN -1 ELSE reverse_cost END, true, false, geom
        FROM {zones} WHERE has_origins OR NOT passable
        UNION ALL
        SELECT id, CASE WHEN from_open THEN source ELSE -source END, CASE WHEN to_open THEN target ELSE -target END,
               CASE WHEN to_open THEN -1 ELSE cost END, CASE WHEN from_open THEN -1 ELSE reverse_cost END,
               true, false, geom
        FROM {zones} WHERE passable AND has_destinations""")
    if not db.count(zones, "passable"):
        return Routable(network, has_one_ways(db, network), doors, entrances)

    if not entrances:
        entrances = db.create(Entrances)
        db.change(entrances, f"INSERT INTO {entrances} SELECT * FROM {doors}")
    # A trip from within the same zone changes from one copy to the other at its very end.
    db.change(network, f"""
        WITH moved AS (
            UPDATE {entrances} e SET vertex = -e.vertex
            FROM (SELECT DISTINCT vertex, has_origins
                  FROM {zones}, LATERAL (VALUES (source, from_open), (target, to_open)) ends (vertex, is_open)
                  WHERE passable AND NOT is_open) inner_vertices
            WHERE inner_vertices.vertex = e.vertex RETURNING e.vertex, e.geom, has_origins)
        INSERT INTO {network} ({EDGE})
        SELECT DISTINCT 'arrival', -vertex, vertex, 0, -1, true, false, geom FROM moved WHERE has_origins""")
    return Routable(network, True, doors, entrances)


def unite_entrances(db: Database, routable: Routable, ways: TownWays, destinations: Destinations) -> Routable:
    """A destination with several entrances must count once, so one-way edges lead from all of them to its middle."""
    network, entrances = routable.network, routable.entrances
    assert entrances
    middles = db.make(Middles, f"""
        SELECT id, weight, ST_Centroid(geom) AS geom, id NOT IN (SELECT id FROM {entrances} WHERE NOT closed) AS closed,
               (SELECT max(greatest(source, target)) FROM {ways}) + row_number() OVER (ORDER BY id)::int AS vertex
        FROM {destinations} WHERE id IN (SELECT id FROM {entrances} GROUP BY id HAVING count(*) > 1)""")
    added = db.change(network, f"""
        WITH several AS (DELETE FROM {entrances} WHERE id IN (SELECT id FROM {middles}) RETURNING *)
        INSERT INTO {network} ({EDGE})
        SELECT id, e.vertex, m.vertex, join_cost, -1, true, false, ST_MakeLine(e.geom, m.geom)
        FROM several e JOIN {middles} m USING (id)""")
    db.change(entrances, f"INSERT INTO {entrances} SELECT id, weight, 0, geom, vertex, closed FROM {middles}")
    return routable._replace(directed=routable.directed or added > 0)


def open_network(db: Database, ways: TownWays) -> Network:
    """The edges of the ways that are open to all. Links end at a minor street, and do not jump it.

    The price of a work is shared among its edges in whole numbers, and the first has the rest. Those add up with no
    rounding, so that ten works of 100,000 fit in a budget of a million.
    """
    network, used = db.create(Network), f"{ways} WHERE zone IS NULL AND island IS NULL AND {USABLE}"
    db.change(network, f"""
        INSERT INTO {network} ({EDGE}, work, kind, new_cost, new_reverse_cost, build_cost)
        SELECT id, source, target, {cost("forward")}, {cost("backward")}, off_ground,
               NOT covered AND NOT main_road, geom, work, kind,
               CASE WHEN work IS NOT NULL THEN {cost("new_forward")} END,
               CASE WHEN work IS NOT NULL THEN {cost("new_backward")} END,
               CASE WHEN is_first THEN price - (edges - 1) * share ELSE share END
        FROM (SELECT *, 1::bigint AS edges, true AS is_first FROM {used} AND work IS NULL
              UNION ALL SELECT *, count(*) OVER own, n = min(n) OVER own FROM {used} AND work IS NOT NULL
              WINDOW own AS (PARTITION BY work)) ways,
             LATERAL (SELECT CASE WHEN price < edges THEN price / edges ELSE floor(price / edges) END AS share) s
        ORDER BY n""")
    return network


def make_network(db: Database, ways: TownWays, doors: Optional[Doors], entrances: Optional[Entrances],
                 all_of: Optional[Destinations], costed: bool, has_ids: bool) -> Routable:
    """This cuts the ways at the places that need a vertex. all_of are the destinations, if trips go to every one."""
    if not has_ids or not doors:
        network = open_network(db, ways)
        directed = has_one_ways(db, network)
        if not has_ids:
            db.change(network, f"ALTER TABLE {network} DROP source, DROP target")
        if not has_ids and not costed:
            db.change(network, f"ALTER TABLE {network} DROP cost, DROP reverse_cost")
        return Routable(network, directed, doors, entrances)
    put_at_vertices(db, doors, ways, everywhere=False)
    if entrances:
        put_at_vertices(db, entrances, ways, everywhere=all_of is not None)
    network = open_network(db, ways)
    routable = add_zones(db, network, find_zones(db, ways, doors, entrances or doors), doors, entrances)
    return unite_entrances(db, routable, ways, all_of) if all_of else routable
