"""Gathers the two tables that the search for links reads: the barriers, and the crossings."""

from typing import NamedTuple, Optional

from ...database import Database, near
from ...profiles import Profile
from ...read.tags import CUT_OFF, SHUT_GATE, SQUARE, STUMP
from ..model import Barriers, Crossings, Hindrances, Mapped, Obstacles, Shapes, TownWays, Verdicts
from .implied import hillsides, kerbs, winding_roads
from .margins import ON_THE_ROAD, Widenings
from .overpasses import find_banks

BANK = 3                # the ground is taken to be steep for so many times the length of steps on each side of them
WIDEST_BANK = 80        # metres
OFF_THE_PATH = 2        # metres
OFF_THE_STUMP = 10      # metres; a link from where a way is cut off would most likely be the rest of that way

# A river that is cut off goes on unseen, most likely in a cone ahead of its last stretch.
AHEAD = """CASE WHEN ST_Length(geom) = 0 THEN ST_Buffer(geom, %(blind)s / 2, 4) ELSE ST_ConvexHull(ST_Collect(
    ST_Buffer(ST_EndPoint(geom), 25, 2),
    ST_Buffer(ST_Translate(ST_EndPoint(geom), %(blind)s * sin(ST_Azimuth(ST_StartPoint(geom), ST_EndPoint(geom))),
                           %(blind)s * cos(ST_Azimuth(ST_StartPoint(geom), ST_EndPoint(geom)))),
              %(blind)s / 2, 4))) END"""

# The kinds of barrier that only keep out pointless links.
NO_OBSTACLES = ["square", "street", "edge of the map", "footway", "kerb"]
IS_DRAWN = "NOT ST_IsEmpty(geom) AND (ST_Dimension(geom) <> 1 OR ST_Length(geom) > 0)"


class LinkLimits(NamedTuple):
    profile: Profile
    longest: float
    has_heights: bool


def barriers_for_all(ways: TownWays, shapes: Shapes) -> list[str]:
    """Queries for an id, a kind and a shape. A shut gate between two open ways has a fence, mapped or not."""
    open_ways_at_gate = f"""
        SELECT count(DISTINCT CASE WHEN ST_StartPoint(geom) ~= gate.geom THEN source ELSE target END)
        FROM {near(ways, "gate.geom")} w WHERE zone IS NULL AND ST_Distance(geom, gate.geom) = 0"""
    return [
        f"SELECT id, 'square', ST_Buffer(geom, -0.1) FROM {shapes} WHERE %(square)s = ANY (roles)",
        f"SELECT id, 'street', geom FROM {ways} WHERE island IS NOT NULL AND NOT private AND NOT covered",
        f"SELECT id, 'edge of the map', {AHEAD} FROM {shapes} WHERE %(cut_off)s = ANY (roles)",
        f"""SELECT id, 'edge of the map', ST_Buffer(geom, {OFF_THE_STUMP}, 2) FROM {shapes}
            WHERE %(stump)s = ANY (roles)""",
        f"""SELECT id, 'gate', ST_Buffer(geom, %(clearance)s, 4) FROM {shapes} gate
            WHERE %(gate)s = ANY (roles) AND ({open_ways_at_gate}) > 1"""]


def barriers_of_the_land(mapped: Mapped, verdicts: Optional[Verdicts]) -> list[str]:
    queries = []
    if mapped.outline:
        queries.append(f"""SELECT 'edge', 'edge of the map', ST_Difference(ST_Expand(geom, 1e5), ST_Buffer(geom, 0.5))
                           FROM {mapped.outline}""")
    if verdicts:
        queries.append(f"SELECT id, 'review', barrier FROM {verdicts} WHERE barrier IS NOT NULL")
    return queries


def barriers_of_the_traveller(ways: TownWays, hindrances: Hindrances, limits: LinkLimits) -> list[str]:
    profile, queries = limits.profile, []
    if profile.links.hillside and not limits.has_heights:
        hills = hillsides(winding_roads(ways, hindrances.roads), profile.links.hillside)
        queries.append(f"SELECT id, 'hillside', geom FROM ({hills}) hillsides")
    # A main road with sides is crossed only by a crossing.
    if hindrances.roads:
        queries.append(f"SELECT id, 'main road', geom FROM {hindrances.roads} WHERE NOT covered")
    # A link near steps would climb the same bank.
    if hindrances.some_closed:
        bank = f"least({WIDEST_BANK}, {BANK} * sum(ST_Length(geom)) OVER (PARTITION BY id))"
        queries.append(f"""
            SELECT id, 'stop', ST_Buffer(ST_Simplify(geom, 1, true),
                                         greatest(%(clearance)s, CASE WHEN uneven THEN {bank} ELSE 0 END), 2)
            FROM {ways} WHERE stop IS NOT NULL AND NOT covered AND NOT main_road""")
    # One from a sidewalk to its street would only lead a wheelchair into the traffic.
    if profile.gaps.level:
        queries.append(f"""SELECT id, 'kerb', ST_Buffer(geom, {ON_THE_ROAD}, 'endcap=square')
                           FROM ({kerbs(ways, profile.gaps.kerb)}) kerbs""")
    # A link for riders neither ends on a way that they push along, nor merely runs beside one.
    if profile.riding.pushing > 1:
        queries.append(f"""
            SELECT id, 'footway', ST_Buffer(ST_Simplify(geom, 0.5), {OFF_THE_PATH}, 'endcap=flat join=bevel')
            FROM {ways} WHERE least(forward, backward) > 1 AND NOT covered""")
    return queries


def make_obstacles(db: Database, ways: TownWays, hindrances: Hindrances, mapped: Mapped, widened: Widenings,
                   verdicts: Optional[Verdicts], limits: LinkLimits) -> Obstacles:
    both = f"(SELECT * FROM {widened.of_shapes} UNION ALL SELECT * FROM {widened.of_ways}) widened"
    crossings = db.make(Crossings, f"""
        SELECT * FROM (SELECT {", ".join(Crossings.names())} FROM {both} WHERE priced
                       UNION ALL SELECT * FROM {widened.given}) crossings
        WHERE {IS_DRAWN}""")

    queries = [f"SELECT id, kind, geom FROM {both} WHERE closed",
               *barriers_for_all(ways, mapped.shapes),
               *barriers_of_the_land(mapped, verdicts),
               *barriers_of_the_traveller(ways, hindrances, limits)]
    barriers = db.make(
        Barriers, f"WITH found AS MATERIALIZED ({' UNION ALL '.join(queries)}) SELECT * FROM found WHERE {IS_DRAWN}",
        square=SQUARE, cut_off=CUT_OFF, blind=limits.longest, gate=SHUT_GATE, stump=STUMP,
        clearance=limits.profile.gates.clearance)
    return Obstacles(barriers, db.values(f"SELECT DISTINCT kind FROM {barriers} ORDER BY 1"),
                     crossings, db.values(f"SELECT DISTINCT kind FROM {crossings} ORDER BY 1"))


def bank_barriers(db: Database, ways: TownWays, limits: LinkLimits) -> Barriers:
    """These are found apart from the others, so that two sessions can share the work."""
    rules = limits.profile.links
    if not (rules.headroom and rules.steepest):
        return db.create(Barriers)
    banks = find_banks(db, ways, min(rules.headroom / rules.steepest, limits.longest))
    return db.make(Barriers, f"SELECT id, 'bank' AS kind, geom FROM {banks} WHERE {IS_DRAWN}")


def with_barriers(db: Database, obstacles: Obstacles, more: Barriers) -> Obstacles:
    db.change(obstacles.barriers, f"INSERT INTO {obstacles.barriers} SELECT * FROM {more}")
    return obstacles._replace(barrier_kinds=db.values(f"SELECT DISTINCT kind FROM {obstacles.barriers} ORDER BY 1"))
