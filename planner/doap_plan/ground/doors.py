"""Joins places to the network: where each does, and what the way there costs."""

from typing import NamedTuple, Optional

from ..database import Database
from ..messages import Notes, Noun, Refusal, amount, counted, distance
from ..read.meaning import ENTRANCE
from ..settings import Settings
from ..table import Table, near
from .access import large_pieces, lengths_by_piece
from .graph import Pieces
from .tables import (PASSABLE, USABLE, DoorBarriers, Doors, Entrances, Joints, Origins, Places, RatedWays, Shapes,
                     Sites, TownWays)
from .town import Ends, Frame, Starts

AT_OUTLINE = 2      # metres within which a gate or the end of a way is at the outline of some grounds
ALONG = 25          # metres within which a street runs along them
OUTLINE_STEP = 20
OPEN_NEARBY = 30    # metres within which a place joins an open way, though a closed one is nearer
FEW = 100_000       # places times their reach; for fewer, picking out the ways near them is quicker than reading all


class Unjoined(Table):
    """The points of some places that have not joined the network yet."""

    columns = """
        id text
        weight float8
        geom geometry"""


class WayNumbers(Table):
    """Some of the ways."""

    columns = "n int"


class Joiner(NamedTuple):
    db: Database
    ways: RatedWays
    barriers: DoorBarriers
    some_closed: bool

    def join(self, joints: Joints, places: str, condition: str, most: float, barred: bool = True) -> Unjoined:
        """Add joints for those of a query's places that have none, to the ways that meet a condition."""
        if not self.some_closed:
            return self.join_nearest(joints, places, condition, most, barred)
        unjoined = self.join_nearest(joints, places, f"{condition} AND {PASSABLE}", min(most, OPEN_NEARBY), barred)
        self.join_nearest(joints, places, condition, most, barred)
        return unjoined

    def join_nearest(self, joints: Joints, places: str, condition: str, most: float, barred: bool) -> Unjoined:
        db, ways = self.db, self.ways
        unjoined = db.make(Unjoined, f"SELECT * FROM ({places}) places WHERE id NOT IN (SELECT id FROM {joints})")
        if not (count := db.count(unjoined)):
            return unjoined
        if count * most < FEW:
            nearby = db.make(WayNumbers, f"SELECT DISTINCT n FROM {unjoined} p, {near(ways, 'p.geom', '%s')} w", most)
            condition += f" AND n IN (TABLE {nearby})"

        # doap_join tries only the nearest point of each edge, and a long one may have a clear way to another of its
        # bends. The ids save it the work of finding where lines meet.
        stretches = f"""
            WITH open AS NOT MATERIALIZED (
                SELECT geom, ST_Length(geom) > 150 AS long FROM {ways} WHERE NOT off_ground AND {condition})
            SELECT row_number() OVER () AS source, -row_number() OVER () AS target, geom
            FROM (SELECT geom FROM open WHERE NOT long
                  UNION ALL SELECT (ST_DumpSegments(geom)).geom FROM open WHERE long) parts"""
        if db.value(f"SELECT EXISTS (SELECT FROM {ways} WHERE NOT off_ground AND {condition})"):
            db.change(joints, f"INSERT INTO {joints} SELECT id, weight, join_cost, geom FROM doap_join(%s, %s, %s, %s)",
                      stretches, unjoined.name, self.barriers.name if barred else None, most)
        return unjoined

    def join_islands(self, joints: Joints, places: str, most: float) -> None:
        """The islands that places join become part of the town."""
        tried = self.join(joints, places, "island IS NOT NULL AND zone IS NULL", most)
        if self.db.count(tried) and (islands := self.db.value(f"""
                SELECT array_agg(DISTINCT island)
                FROM (SELECT geom FROM {joints} WHERE id IN (SELECT id FROM {tried}) OFFSET 0) p,
                     {near(self.ways, "p.geom", "1e-6")} w
                WHERE ST_Distance(p.geom, w.geom) < 1e-6 AND island IS NOT NULL""")):
            self.db.change(self.ways, f"UPDATE {self.ways} SET island = NULL WHERE island = ANY (%s)", islands)


def join_origins(joiner: Joiner, origins: Origins, shapes: Shapes, settings: Settings, several: bool) -> Doors:
    """No home has a key to a school's drive. An island is taken in for homes that can reach nothing else."""
    db = joiner.db
    doors = db.create(Doors)
    inside = db.make(WayNumbers, f"""
        SELECT n FROM {shapes} land, {near(joiner.ways, "land.geom")} w
        WHERE obstacle = ANY (%s) AND private AND ST_Intersects(land.geom, ST_Centroid(w.geom))""",
                     settings.profile.closed_land())
    joiner.join(doors, f"TABLE {origins}", f"island IS NULL AND n NOT IN (TABLE {inside})", settings.snap)
    if several:
        joiner.join_islands(doors, f"TABLE {origins}", settings.snap)
    return doors


def find_gates(db: Database, sites: Sites, ways: RatedWays, shapes: Shapes) -> Unjoined:
    """Gates, the places where ways lead in, and dead ends. A street that only runs along the outline has none."""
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
        SELECT id, 1, point.geom FROM near, ST_DumpPoints(ST_Intersection(near.geom, outline)) point
        WHERE ST_Intersects(near.geom, inside)
        UNION
        SELECT id, 1, tip FROM near, LATERAL (VALUES (ST_StartPoint(geom)), (ST_EndPoint(geom))) ends (tip)
        WHERE ST_DWithin(tip, outline, %(reach)s)
          AND NOT EXISTS (SELECT FROM {near(ways, "tip")} other
                          WHERE other.n <> near.n AND ST_Distance(other.geom, tip) = 0)""",
                   reach=AT_OUTLINE, entrance=ENTRANCE)


def join_destinations(joiner: Joiner, ends: Ends, shapes: Shapes, settings: Settings, frame: Frame,
                      several: bool) -> Entrances:
    db, sites = joiner.db, ends.sites
    found = db.create(Joints)
    centres = f"SELECT id, 1 AS weight, ST_Centroid(geom) AS geom FROM {sites}"
    # Trips to all destinations need one vertex for each, which lines with no ids cannot be given.
    if frame.has_ids or not settings.to_all:
        joiner.join(found, f"TABLE {find_gates(db, sites, joiner.ways, shapes)}", "island IS NULL", ALONG)
        joiner.join(found, f"""
            SELECT id, 1 AS weight, point.geom
            FROM {sites} s, ST_DumpPoints(ST_Segmentize(ST_Simplify(s.geom, 2, true), {OUTLINE_STEP})) point
            WHERE ST_Dimension(s.geom) > 0""", "island IS NULL AND zone IS NULL", ALONG)
    joiner.join(found, centres, "island IS NULL", settings.snap)
    if several:
        joiner.join_islands(found, centres, settings.snap)
    # A station may be mapped between its tracks.
    joiner.join(found, centres, "island IS NULL", min(ALONG * 2, settings.snap), barred=False)
    return db.make(Entrances, f"""SELECT DISTINCT ON (id, e.geom) id, d.weight, join_cost, e.geom
                                  FROM {found} e JOIN {ends.destinations} d USING (id)
                                  ORDER BY id, e.geom, join_cost""")


def leave_out(db: Database, places: Places, joints: Joints, ways: TownWays, noun: Noun, snap: float,
              keep_barred: bool, notes: Notes) -> None:
    """A place that is near a street but barred from it has no route, and may stay as such."""
    unjoined = f"id NOT IN (SELECT id FROM {joints})"
    total = f"SELECT coalesce(sum(weight), 0) FROM {places}"
    before = db.value(total)
    far = db.change(places, f"""
        DELETE FROM {places} p WHERE {unjoined} AND NOT EXISTS (
            SELECT FROM {near(ways, "p.geom", "%(snap)s")} w
            WHERE island IS NULL AND ST_Distance(w.geom, ST_Centroid(p.geom)) <= %(snap)s)""", snap=snap)
    if not db.count(joints):
        raise Refusal(f"none of the {noun.many} has a way of at most {distance(snap)} to a street. "
                      "Check their coordinates, or allow more with --snap=metres.")
    if far:
        lost = before - db.value(total)
        notes.add(f"Left out: {counted(far, *noun)} more than {distance(snap)} from any street."
                  + f" Their weights add up to {amount(lost)}." * (abs(lost - far) > 1e-6))
    barred = db.count(places, unjoined) if keep_barred else db.change(places, f"DELETE FROM {places} WHERE {unjoined}")
    if barred:
        notes.add(f"{'No route' if keep_barred else 'Left out'}: {counted(barred, *noun)} that water, a railway or "
                  "another barrier cuts off from every street.")


def shut_in(db: Database, joints: Joints, ways: TownWays, frame: Frame, several: bool) -> int:
    """Take out the joints on ways that nothing would open, and mark those on ways that a work would.

    Unless the town may be in several pieces, all must go that have no route to its longest one today. Returns how many
    places have lost their last joint.
    """
    usable = USABLE if several else PASSABLE
    if not several and frame.has_ids:
        rows = db.rows(f"SELECT n, source, target, ST_Length(geom) AS length FROM {ways} WHERE {PASSABLE}")
        pieces = Pieces((way.source, way.target) for way in rows)
        longest = large_pieces(lengths_by_piece(rows, pieces), several=False)
        usable = f"n IN (TABLE {db.store(WayNumbers, ([way.n] for way in rows if pieces(way.source) in longest))})"

    def on(condition: str) -> str:
        return f"""EXISTS (SELECT FROM {near(ways, "p.geom", "1e-6")} w
                           WHERE ST_Distance(p.geom, w.geom) < 1e-6 AND NOT off_ground AND {condition})"""

    had = db.value(f"SELECT count(DISTINCT id) FROM {joints}")
    db.index(joints)
    db.change(joints, f"""
        UPDATE {joints} SET closed = true WHERE ctid = ANY (ARRAY(
            SELECT p.ctid FROM (SELECT geom FROM {ways} WHERE NOT ({usable} AND {PASSABLE}) OFFSET 0) w,
                 LATERAL (SELECT ctid, geom FROM {joints} WHERE geom && ST_Expand(w.geom, 1e-6) OFFSET 0) p
            WHERE ST_Distance(p.geom, w.geom) < 1e-6));
        DELETE FROM {joints} p WHERE closed AND NOT {on(usable)};
        UPDATE {joints} p SET closed = false WHERE closed AND {on(f"{PASSABLE} AND zone IS NULL")}""")
    return int(had - db.value(f"SELECT count(DISTINCT id) FROM {joints}"))


def close_places(db: Database, places: Places, joints: Joints, ways: TownWays, noun: Noun, keep: bool,
                 settings: Settings, frame: Frame, several: bool, notes: Notes) -> None:
    """A place that the traveller cannot get to or from has no route, and may stay as such."""
    who = settings.profile.traveller.who
    if lost := shut_in(db, joints, ways, frame, several):
        if not db.count(joints) and not several:
            raise Refusal(f"today {who} cannot get between the {noun.many} and the rest of the town, so no trip has a "
                          "length. Give a --horizon, or use --objective=reach.")
        if not db.count(joints):
            raise Refusal(f"all the {noun.many} are on ways that are closed to {who}, and that no allowed work would "
                          "open. Allow more with --works, or change the rules with --profile.")
        if not keep:
            db.change(places, f"DELETE FROM {places} WHERE id NOT IN (SELECT id FROM {joints})")
        notes.add(f"{'No route' if keep else 'Left out'}: {counted(lost, *noun)} " + (
            f"on ways that are closed to {who}, and that no work would open." if several else
            f"that {who} cannot get to today. With a --horizon they would count."))


def note_islands(db: Database, ways: TownWays, frame: Frame, notes: Notes) -> None:
    """A place joins the nearest street. If that were a stray footpath, the best link would only mend the map."""
    lost = db.rows(f"""
        SELECT count(DISTINCT island) AS pieces, sum(ST_Length(geom)) FILTER (WHERE island > 0) AS length,
               sum(ST_Length(geom)) AS total FROM {ways} WHERE NOT private""")[0]
    if lost.pieces:
        notes.add(f"Left out: {counted(lost.pieces, 'piece')} of the network cut off from the rest, "
                  f"{distance(lost.length)} of {distance(lost.total)}."
                  + " If ends nearly meet, join them with --tolerance=0.5 or so." * (not frame.has_ids))


def join_places(joiner: Joiner, shapes: Shapes, starts: Optional[Starts], ends: Optional[Ends], settings: Settings,
                frame: Frame, several: bool, notes: Notes) -> tuple[TownWays, Optional[Doors], Optional[Entrances]]:
    """several says whether the town may be in pieces that have no routes between them.

    Places that are too far from every street are taken out of their tables.
    """
    db = joiner.db
    doors = join_origins(joiner, starts.origins, shapes, settings, several) if starts else None
    entrances = join_destinations(joiner, ends, shapes, settings, frame, several) if ends else None
    ways = joiner.ways.now(TownWays)
    note_islands(db, ways, frame, notes)
    if starts and doors:
        leave_out(db, starts.origins, doors, ways, starts.noun, settings.snap, several, notes)
        notes.add(f"The way from the middle of each {starts.noun.one} to its street is counted. "
                  "It crosses no water, railway or motorway that is known.")
        if joiner.some_closed:
            close_places(db, starts.origins, doors, ways, starts.noun, several, settings, frame, several, notes)
    if ends and entrances:
        leave_out(db, ends.destinations, entrances, ways, ends.noun, settings.snap, False, notes)
        if joiner.some_closed:
            close_places(db, ends.destinations, entrances, ways, ends.noun, False, settings, frame, several, notes)
        if db.count(ends.sites, "ST_Dimension(geom) = 2"):
            notes.add("Grounds are entered at their gates and where ways lead in, or else from the streets along them.")
    return ways, doors, entrances
