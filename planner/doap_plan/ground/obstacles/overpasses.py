"""Keeps links from leading straight from one way up to another that passes over it.

Such a link would climb the bank of a bridge or a subway, so it must be as long as that climb needs. One that is any
shorter has a point that is within half that length of both levels. The barrier is the land that has such points.
"""

from collections import defaultdict
from heapq import heappop, heappush
from typing import NamedTuple

from ...database import Database, Table, near
from ..model import TownWays

SHORTEST_RAMP = 30      # metres; two ways that a shorter route without steps joins are on one level


class Passes(Table):
    """The points where a way that is off the ground crosses one on another level."""

    columns = """
        deck int            -- the way that is off the ground, which may also be a subway
        deck_at float8      -- metres along it
        other int
        other_at float8
        geom geometry"""


class Levels(Table):
    """The ways on the ground that lead to each way of a pass."""

    columns = """
        upper_ways int[]
        lower_ways int[]
        geom geometry"""


class Banks(Table):
    """The land between two such levels."""

    columns = """
        id text
        geom geometry"""


class Stretch(NamedTuple):
    n: int
    source: int
    target: int
    length: float
    off_ground: bool
    uneven: bool


def find_passes(db: Database, ways: TownWays) -> Passes:
    return db.make(Passes, f"""
        SELECT deck.n AS deck, ST_LineLocatePoint(deck.geom, point) * ST_Length(deck.geom) AS deck_at,
               other.n AS other, ST_LineLocatePoint(other.geom, point) * ST_Length(other.geom) AS other_at,
               point AS geom
        FROM (SELECT * FROM {ways} WHERE off_ground AND added IS NULL AND zone IS NULL AND ST_Length(geom) > 0) deck,
             {near(ways, "deck.geom")} other, ST_ClosestPoint(deck.geom, other.geom) point
        WHERE other.added IS NULL AND other.zone IS NULL AND ST_Length(other.geom) > 0
          AND (NOT other.off_ground OR other.layer > deck.layer)
          AND deck.source NOT IN (other.source, other.target) AND deck.target NOT IN (other.source, other.target)
          AND ST_Distance(deck.geom, other.geom) = 0""")


class Surroundings:
    """The ways near all passes."""

    def __init__(self, stretches: list[Stretch]) -> None:
        self.stretches = {stretch.n: stretch for stretch in stretches}
        self.arms: dict[int, list[Stretch]] = defaultdict(list)
        for stretch in stretches:
            if not stretch.uneven:
                self.arms[stretch.source].append(stretch)
                self.arms[stretch.target].append(stretch)

    def level_with(self, n: int, along: float, reach: float) -> dict[int, float]:
        """The ways that a route without steps gets to from a point of one, each with the length of that route."""
        start = self.stretches[n]
        found, settled = {n: 0.0}, set()
        queue = sorted([(along, start.source), (start.length - along, start.target)])
        while queue:
            distance, vertex = heappop(queue)
            if distance > reach or vertex in settled:
                continue
            settled.add(vertex)
            for arm in self.arms[vertex]:
                found.setdefault(arm.n, distance)
                heappush(queue, (distance + arm.length, arm.target if arm.source == vertex else arm.source))
        return found

    def on_the_ground(self, own: dict[int, float], others: dict[int, float]) -> list[int]:
        """Those of one level. A way that both get to may be on either."""
        return [n for n in own
                if (n not in others or own[n] == 0) and not (self.stretches[n].off_ground or self.stretches[n].uneven)]


def find_levels(db: Database, ways: TownWays, passes: Passes, reach: float) -> Levels:
    surroundings = Surroundings(db.fetch(Stretch, f"""
        SELECT DISTINCT n, source, target, ST_Length(w.geom) AS length, off_ground, uneven
        FROM {passes} p, {near(ways, "p.geom", "%s")} w WHERE added IS NULL ORDER BY n""", reach))
    levels = []
    for deck, deck_at, other, other_at, point in db.rows(f"SELECT * FROM {passes} ORDER BY geom, deck, other"):
        above = surroundings.level_with(deck, deck_at, reach)
        below = surroundings.level_with(other, other_at, reach)
        if above.get(other, SHORTEST_RAMP) + below.get(deck, SHORTEST_RAMP) < SHORTEST_RAMP:
            continue
        upper, lower = surroundings.on_the_ground(above, below), surroundings.on_the_ground(below, above)
        if upper and lower:
            levels.append((str(set(upper)), str(set(lower)), point))
    return db.store(Levels, levels)


def find_banks(db: Database, ways: TownWays, shortest: float) -> Banks:
    """shortest is the least length of a link that climbs from one level to the other."""
    levels = find_levels(db, ways, find_passes(db, ways), shortest)

    def beside(numbers: str) -> str:
        return f"""(SELECT ST_Buffer(ST_Simplify(ST_Collect(w.geom ORDER BY w.geom), 1, true), %(half)s, 4)
                    FROM {ways} w WHERE n = ANY ({numbers}))"""

    return db.make(Banks, f"""
        SELECT 'bank' AS id, ST_CollectionExtract(ST_Intersection(ST_Intersection(
                   {beside("upper_ways")}, {beside("lower_ways")}), ST_Buffer(l.geom, %(shortest)s, 4)), 3) AS geom
        FROM {levels} l""", half=shortest / 2, shortest=shortest)
