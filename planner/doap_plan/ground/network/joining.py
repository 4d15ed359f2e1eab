"""Joins points to the nearest of some ways, by a straight line that crosses no barrier."""

from typing import NamedTuple, Optional

from ...database import Database, Table, near
from ...profiles import Obstacle
from ..model import GIVEN_BARRIER, PASSABLE, DoorBarriers, GivenCrossings, Joints, MainRoads, RatedWays, Shapes

OPEN_NEARBY = 30    # metres within which a place joins an open way, though a closed one is nearer
FEW = 100_000       # places times their reach; for fewer, picking out the ways near them is quicker than reading all
LONG_WAY = 150      # metres
ON = 1e-6           # metres within which a joint is on a way


class Unjoined(Table):
    """The points of some places that have not joined the network yet."""

    columns = """
        id text
        weight float8
        geom geometry"""


class WayNumbers(Table):
    """Some of the ways."""

    columns = "n int"


class Joining(NamedTuple):
    """The rules by which places join."""

    snap: float             # metres; a place that is farther from every street is left out
    several: bool           # the town may be in pieces that have no routes between them
    some_closed: bool       # of the ways
    has_ids: bool
    to_all: bool            # trips go to every destination, and not only to the nearest
    who: str
    closed_land: list[str]  # the obstacles whose private ways are for no home


def find_door_barriers(db: Database, shapes: Shapes, given: GivenCrossings, roads: Optional[MainRoads],
                       obstacles: dict[str, Obstacle]) -> DoorBarriers:
    stopping = {name: entry.kind for name, entry in obstacles.items() if entry.stops_doors}
    parts = [f"SELECT geom FROM {shapes} WHERE obstacle = ANY (%s)",
             f"SELECT geom FROM {given} WHERE lower(kind) = ANY (%s)"]
    if roads:
        parts.append(f"SELECT geom FROM {roads} WHERE NOT off_ground")
    return db.make(DoorBarriers, " UNION ALL ".join(parts), [GIVEN_BARRIER, *stopping], [*stopping.values()])


class Joiner(NamedTuple):
    db: Database
    ways: RatedWays
    barriers: DoorBarriers
    rules: Joining

    def join(self, joints: Joints, places: str, condition: str, most: float, barred: bool = True) -> Unjoined:
        """Add joints for those of a query's places that have none, to the ways that meet a condition."""
        if not self.rules.some_closed:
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
            condition += f" AND n IN (SELECT n FROM {nearby})"

        # doap_join tries only the nearest point of each edge, and a long one may have a clear way to another of its
        # bends. Made-up ids save it the work of finding where lines meet.
        stretches = f"""
            WITH open AS NOT MATERIALIZED (
                SELECT geom, ST_Length(geom) > {LONG_WAY} AS long FROM {ways} WHERE NOT off_ground AND {condition})
            SELECT row_number() OVER () AS source, -row_number() OVER () AS target, geom
            FROM (SELECT geom FROM open WHERE NOT long
                  UNION ALL SELECT (ST_DumpSegments(geom)).geom FROM open WHERE long) parts"""
        if db.value(f"SELECT EXISTS (SELECT FROM {ways} WHERE NOT off_ground AND {condition})"):
            db.change(joints, f"""INSERT INTO {joints} (id, weight, join_cost, geom)
                                  SELECT id, weight, join_cost, geom FROM doap_join(%s, %s, %s, %s)""",
                      stretches, unjoined.name, self.barriers.name if barred else None, most)
        return unjoined

    def join_islands(self, joints: Joints, places: str) -> None:
        """The islands that places join become part of the town."""
        tried = self.join(joints, places, "island IS NOT NULL AND zone IS NULL", self.rules.snap)
        if not self.db.count(tried):
            return
        islands = self.db.values(f"""
            WITH new AS MATERIALIZED (SELECT geom FROM {joints} WHERE id IN (SELECT id FROM {tried}))
            SELECT DISTINCT island FROM new, {near(self.ways, "new.geom", str(ON))} w
            WHERE ST_Distance(new.geom, w.geom) < {ON} AND island IS NOT NULL""")
        if islands:
            self.db.change(self.ways, f"UPDATE {self.ways} SET island = NULL WHERE island = ANY (%s)", islands)
