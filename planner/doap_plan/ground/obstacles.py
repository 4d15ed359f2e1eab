"""What stands in a link's way: the barriers that it may not touch, and the crossings that it pays for."""

from typing import Optional

from ..database import Database
from ..messages import Notes, Refusal, listed
from ..profile import Profile
from ..read.layer import Wanted
from ..read.meaning import (BUILDING, CUT_OFF, GARDEN, MOTORWAY, PARK, PLOTS, PRIVATE_WAY, ROAD, SHUT_GATE, SQUARE,
                            STUMP, WINDING)
from ..read.source import Source
from ..settings import Settings
from ..table import Table, near
from .implied import empty_blocks, hillsides, kerbs, verges
from .layers import load_layer
from .overpasses import Banks, find_banks
from .tables import (Barriers, Crossings, DoorBarriers, GivenCrossings, Homes, MainRoads, MapOutline, Prices, RatedWays,
                     Shapes, TownWays, Verdicts)
from .town import Coverage, Frame, Hindrances, Obstacles

GIVEN = "barrier"       # the kind of the user's own barriers
UNBUILT = 35            # metres; a residential street with no building this near lacks its houses
ON_THE_ROAD = 0.6       # metres
BANK = 3                # the ground is taken to be steep for so many times the length of steps on each side of them
WIDEST_BANK = 80        # metres
OFF_THE_PATH = 2        # metres
OFF_THE_STUMP = 10      # metres; a link from where a way is cut off would most likely be the rest of that way

# Lines end flat, so that a link can pass the end of a wall. Few corners keep the shapes small.
WIDENED = """CASE WHEN margin = 0 THEN geom
                  WHEN margin > 3 THEN ST_Buffer(ST_Simplify(geom, margin / 10, true), margin, 'quad_segs=2')
                  WHEN ST_Dimension(geom) = 1 THEN ST_Buffer(geom, margin, 'endcap=flat join=mitre mitre_limit=2')
                  ELSE ST_Buffer(geom, margin, 'join=mitre mitre_limit=2') END"""

# A river that is cut off goes on unseen, most likely in a cone ahead of its last stretch.
AHEAD = """CASE WHEN ST_Length(geom) = 0 THEN ST_Buffer(geom, %(blind)s / 2, 4) ELSE ST_ConvexHull(ST_Collect(
    ST_Buffer(ST_EndPoint(geom), 25, 2),
    ST_Buffer(ST_Translate(ST_EndPoint(geom), %(blind)s * sin(ST_Azimuth(ST_StartPoint(geom), ST_EndPoint(geom))),
                           %(blind)s * cos(ST_Azimuth(ST_StartPoint(geom), ST_EndPoint(geom)))),
              %(blind)s / 2, 4))) END"""


class Widened(Table):
    """Obstacles with their margins."""

    columns = Crossings.columns + """
        closed boolean
        priced boolean      -- a proposal is scored whatever it meets, and pays for that where there is a price"""


def list_prices(db: Database, settings: Settings) -> Prices:
    return db.store(Prices, [
        (GIVEN, GIVEN, True, 0, 0, 0, False),
        *((name, entry.kind, entry.closed and entry.kind not in settings.cross, entry.margin, entry.price,
           entry.price_per_metre, entry.bridged) for name, entry in settings.profile.obstacles.items())])


def add_barriers(db: Database, shapes: Shapes, source: Optional[Source], frame: Frame, notes: Notes) -> Shapes:
    """Put the user's barriers among the shapes."""
    if source:
        db.change(shapes, f"""INSERT INTO {shapes} (geom, id, name, obstacle)
                              SELECT geom, id, name, %s FROM {load_layer(db, "barriers", source, frame, notes)}""",
                  GIVEN)
    return shapes


def load_crossings(db: Database, settings: Settings, frame: Frame, notes: Notes) -> GivenCrossings:
    if not settings.crossings:
        return db.create(GivenCrossings)
    given = load_layer(db, "crossings", settings.crossings, frame, notes, Wanted(prices=True))
    unpriced = "build_cost IS NULL AND build_cost_per_length IS NULL"
    for row in db.rows(f"SELECT kind, min(id) AS id FROM {given} WHERE {unpriced} GROUP BY kind"):
        entry = settings.profile.of_kind((row.kind or "").lower())
        if not entry or not (entry.price or entry.price_per_metre):
            kinds = [*{entry.kind: None for entry in settings.profile.obstacles.values() if entry.price}]
            raise Refusal(f"crossing {row.id} in {settings.crossings.name} has no price. Give it a column "
                          f"build_cost or build_cost_per_length, or a kind that is {listed(kinds, 'or')}.")
        db.change(given, f"""UPDATE {given} SET kind = %s, build_cost = %s, build_cost_per_length = %s
                             WHERE kind = %s AND {unpriced}""",
                  entry.kind, entry.price, entry.price_per_metre, row.kind)
    return db.make(GivenCrossings, f"""
        SELECT id, coalesce(kind, name, 'crossing ' || id) AS kind, build_cost, build_cost_per_length, geom,
               coalesce(bridged, lower(kind) = ANY (%s), false) AS bridged
        FROM {given}""", [entry.kind for entry in settings.profile.obstacles.values() if entry.bridged])


def find_door_barriers(db: Database, shapes: Shapes, given: GivenCrossings, roads: Optional[MainRoads],
                       profile: Profile) -> DoorBarriers:
    stopping = {name: entry.kind for name, entry in profile.obstacles.items() if entry.stops_doors}
    return db.make(DoorBarriers, f"""SELECT geom FROM {shapes} WHERE obstacle = ANY (%s)
                                     UNION ALL SELECT geom FROM {given} WHERE lower(kind) = ANY (%s)
                                     {f"UNION ALL SELECT geom FROM {roads} WHERE NOT off_ground" if roads else ""}""",
                   [GIVEN, *stopping], [*stopping.values()])


def widen(db: Database, obstacles: str, prices: Prices, settings: Settings, **parameters: object) -> Widened:
    return db.make(Widened, f"""
        SELECT id, kind, price AS build_cost, price_per_metre AS build_cost_per_length, {WIDENED} AS geom, closed,
               bridged, NOT closed OR %(proposals)s AND price > 0 AS priced
        FROM ({obstacles}) obstacles (id, obstacle, geom) JOIN {prices} USING (obstacle)""",
                   proposals=settings.proposals is not None, **parameters)


def widen_shapes(db: Database, shapes: Shapes, homes: Homes, prices: Prices, settings: Settings) -> Widened:
    return widen(db, f"SELECT id, obstacle, geom FROM {shapes} UNION ALL SELECT id, %(garden)s, geom FROM {homes}",
                 prices, settings, garden=GARDEN)


def widen_ways(db: Database, ways: RatedWays, shapes: Shapes, prices: Prices, coverage: Coverage,
               settings: Settings) -> Widened:
    """The obstacles that the map does not have, but that its ways imply.

    A link that ends on a one-way main road, as of a roundabout or a dual carriageway, pays as one that crosses it.
    """
    margin = settings.profile.obstacles[PLOTS].margin
    is_unmapped = coverage.is_large and (coverage.lacks_homes or coverage.is_patchy)
    return widen(db, f"""
        SELECT id, %(plots)s, ST_Simplify(geom, 2, true) FROM {ways} w
        WHERE %(large)s AND (has_homes OR %(unmapped)s AND (kerbed OR main_road)) AND NOT off_ground AND NOT EXISTS (
            SELECT FROM {near(shapes, "w.geom", str(UNBUILT))} s
            WHERE obstacle = %(building)s AND ST_DWithin(s.geom, w.geom, {UNBUILT}))
        {f"UNION ALL SELECT 'block', %(plots)s, geom FROM ({empty_blocks(ways, shapes, margin)}) blocks" * is_unmapped}
        UNION ALL SELECT id, %(private)s, geom FROM {ways} WHERE zone IS NOT NULL AND NOT private AND NOT off_ground
        UNION ALL SELECT id, %(motorway)s, geom FROM {ways} WHERE expressway AND NOT covered
        UNION ALL SELECT id, %(road)s, geom FROM ({verges(ways)}) verges
        UNION ALL SELECT id, %(road)s, ST_Buffer(geom, {ON_THE_ROAD}, 2) FROM {ways}
                  WHERE divided AND main_road AND NOT off_ground AND zone IS NULL""", prices, settings,
                 plots=PLOTS, large=coverage.is_large, unmapped=is_unmapped, park=PARK, building=BUILDING,
                 private=PRIVATE_WAY, road=ROAD, motorway=MOTORWAY)


def more_barriers(ways: TownWays, shapes: Shapes, hindrances: Hindrances, outline: Optional[MapOutline],
                  verdicts: Optional[Verdicts], banks: Optional[Banks], settings: Settings) -> str:
    """More rows for the barriers.

    A main road with sides is crossed only by a crossing. A link near steps would climb the same bank. One from a
    sidewalk to its street would only lead a wheelchair into the traffic. And a link for riders neither ends on a way
    that they push along, nor merely runs beside one.
    """
    profile, reach = settings.profile, settings.profile.links.hillside
    rows = [(bool(outline), f"'edge of the map', ST_Difference(ST_Expand(geom, 1e5), ST_Buffer(geom, 0.5)) "
                            f"FROM (SELECT 'edge' AS id, geom FROM {outline}) map"),
            (bool(verdicts), f"'review', barrier FROM {verdicts} WHERE barrier IS NOT NULL"),
            (bool(banks), f"'bank', geom FROM {banks}"),
            (reach > 0 and not settings.terrain, f"'hillside', geom FROM ({hillsides(shapes, reach)}) hillsides"),
            (bool(hindrances.roads), f"'main road', geom FROM {hindrances.roads} WHERE NOT covered"),
            (hindrances.some_closed, f"""
                'stop', ST_Buffer(ST_Simplify(geom, 1, true), greatest(%(clearance)s, least(
                    {WIDEST_BANK}, {BANK} * uneven::int * sum(ST_Length(geom)) OVER (PARTITION BY id))), 2)
                FROM {ways} WHERE stop IS NOT NULL AND NOT covered AND NOT main_road"""),
            (profile.gaps.level, f"""
                'kerb', ST_Buffer(geom, {ON_THE_ROAD}, 'endcap=square') FROM ({kerbs(ways, profile.gaps.kerb)}) k"""),
            (profile.riding.pushing > 1, f"""
                'footway', ST_Buffer(ST_Simplify(geom, 0.5), {OFF_THE_PATH}, 'endcap=flat join=bevel')
                FROM {ways} WHERE least(forward, backward) > 1 AND NOT covered""")]
    return "".join(f"UNION ALL SELECT id, {rest} " for wanted, rest in rows if wanted)


def make_obstacles(db: Database, ways: TownWays, hindrances: Hindrances, shapes: Shapes, mapped: Widened,
                   implied: Widened, given: GivenCrossings, outline: Optional[MapOutline], verdicts: Optional[Verdicts],
                   settings: Settings) -> Obstacles:
    rules, banks = settings.profile.links, None
    if rules.headroom and rules.steepest:
        banks = find_banks(db, ways, min(rules.headroom / rules.steepest, settings.longest_link))
    widened = f"(TABLE {mapped} UNION ALL TABLE {implied}) widened"
    drawn = "NOT ST_IsEmpty(geom) AND (ST_Dimension(geom) <> 1 OR ST_Length(geom) > 0)"
    crossings = db.make(Crossings, f"""
        SELECT * FROM (SELECT {", ".join(Crossings.names())} FROM {widened} WHERE priced
                       UNION ALL TABLE {given}) crossings WHERE {drawn}""")

    # A shut gate between two open ways has a fence, mapped or not.
    barriers = db.make(Barriers, f"""SELECT * FROM (
        SELECT id, kind, geom FROM {widened} WHERE closed
        UNION ALL SELECT id, 'square', ST_Buffer(geom, -0.1) FROM {shapes} WHERE %(square)s = ANY (roles)
        UNION ALL SELECT id, 'street', geom FROM {ways} WHERE island IS NOT NULL AND NOT private AND NOT covered
        UNION ALL SELECT id, 'edge of the map', {AHEAD} FROM {shapes} WHERE %(cut_off)s = ANY (roles)
        UNION ALL SELECT id, 'edge of the map', ST_Buffer(geom, {OFF_THE_STUMP}, 2) FROM {shapes}
                  WHERE %(stump)s = ANY (roles)
        UNION ALL SELECT id, 'gate', ST_Buffer(geom, %(clearance)s, 4) FROM {shapes} gate
                  WHERE %(gate)s = ANY (roles) AND 1 < (
                      SELECT count(DISTINCT CASE WHEN ST_StartPoint(geom) ~= gate.geom THEN source ELSE target END)
                      FROM {near(ways, "gate.geom")} w WHERE zone IS NULL AND ST_Distance(geom, gate.geom) = 0)
        {more_barriers(ways, shapes, hindrances, outline, verdicts, banks, settings)}
        OFFSET 0) barriers WHERE {drawn}""",
                       square=SQUARE, cut_off=CUT_OFF, blind=settings.longest_link, gate=SHUT_GATE, stump=STUMP,
                       winding=WINDING, clearance=settings.profile.gates.clearance)

    def kinds(table: Table) -> list[str]:
        return [row.kind for row in db.rows(f"SELECT DISTINCT kind FROM {table} ORDER BY 1")]

    return Obstacles(barriers, kinds(barriers), crossings, kinds(crossings))
