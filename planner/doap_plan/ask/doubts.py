"""What to check on the ground, where the map cannot tell whether a row is needed, or can be built."""

from typing import NamedTuple, Optional

from ..base import distance
from ..database import Database, near
from ..ground.model import MainRoads, MarkedCrossings, Shapes, TownWays
from ..ground.obstacles import hillsides, winding_roads
from ..profiles import CROSSING, GARDEN, PLOTS, WALL
from .question import Question
from .tables import Gains, Links

# All in metres.
SHORT_LINK = 25     # a gap that is no wider is often a path that nobody has mapped
LOOSE_END = 50      # and so is one this wide from a dead end
BESIDE = 8          # a link that is never farther from a way is most likely its pavement or its verge
BLANK = 25          # round a longer link, with no building and no kind of land on the map
NEAR_STEPS = 80
NEAR_HAIRPINS = 400
LONG_FLIGHT = 30    # of steps, which may rise by 10 m
NEAR_JUNCTION = 80
AT_JUNCTION = 30

FEW_STRANDED = 10   # origins; so few are more likely to have a door that is not mapped than no way out

MAY_EXIST = "Check whether there is a way here that the map lacks, or a wall or a drop."
WALLED = "Check whose land is behind the wall or fence, and whether that holds up a bank."
UNMAPPED_HOUSES = "Check whether there are houses here that the map lacks."
UNMAPPED_LAND = "Check what stands on this land: the map shows nothing."
STEPS_NEARBY = "Check the slope: there are steps or a bank close by."
ON_A_HILLSIDE = "Check the slope: roads near here climb in hairpin bends, so it may need steps."
STRANDED = "Check whether they have another way out: by the map they have no route at all."


class Row(NamedTuple):
    """What the doubts need of a row of the links."""

    seq: int
    length: float
    kinds: list[str]    # that a link crosses, or of the works of a scheme
    has_slope: bool
    works: Optional[list[str]]
    geom: str


def starts_at_dead_end(db: Database, ways: TownWays, link: Row) -> bool:
    return bool(db.value(f"""
        SELECT EXISTS (
            SELECT FROM ST_DumpPoints(%s::geometry) tip, {near(ways, "tip.geom", "0.01")} w
            WHERE ST_DWithin(w.geom, tip.geom, 0.01)
            GROUP BY tip.path
            HAVING count(*) = 1 AND bool_and(ST_DWithin(ST_Boundary(w.geom), tip.geom, 0.01)))""", link.geom))


def keeps_beside_ways(db: Database, ways: TownWays, link: Row) -> bool:
    return bool(db.value(f"""
        SELECT bool_and(EXISTS (SELECT FROM {near(ways, "point.geom", str(BESIDE))} w
                                WHERE ST_DWithin(w.geom, point.geom, {BESIDE})))
        FROM ST_DumpPoints(ST_Segmentize(%s::geometry, {BESIDE})) point""", link.geom))


def is_on_blank_land(db: Database, shapes: Shapes, link: Row) -> bool:
    """For most of its length."""
    return bool(db.value(f"""
        SELECT avg((EXISTS (SELECT FROM {near(shapes, "point.geom", str(BLANK))} s
                            WHERE ST_Dimension(s.geom) = 2 AND ST_DWithin(s.geom, point.geom, {BLANK})))::int) < 0.5
        FROM ST_DumpPoints(ST_Segmentize(%s::geometry, {BESIDE})) point""", link.geom))


def may_exist(db: Database, ways: TownWays, link: Row) -> bool:
    """Any path between houses would pass what are taken for their gardens."""
    if any(kind != GARDEN for kind in link.kinds):
        return False
    if link.length <= SHORT_LINK or keeps_beside_ways(db, ways, link):
        return True
    return link.length <= LOOSE_END and starts_at_dead_end(db, ways, link)


def is_near_steps(db: Database, ways: TownWays, link: Row) -> bool:
    return bool(db.value(f"""
        SELECT EXISTS (SELECT FROM (SELECT %s::geometry AS line) l, {near(ways, "line", str(NEAR_STEPS))} w
                       WHERE uneven AND NOT covered AND ST_DWithin(w.geom, line, {NEAR_STEPS}))""", link.geom))


def links_on_hillsides(db: Database, question: Question, links: Links) -> list[int]:
    """Only where there are no heights, and the profile lets links onto hillsides."""
    town = question.town
    if town.terrain or question.rules.hillside:
        return []
    roads = f"""SELECT * FROM ({winding_roads(town.ways, town.hindrances.roads)}) roads
                WHERE EXISTS (SELECT FROM {links} l
                              WHERE works IS NULL AND roads.geom && ST_Expand(l.geom, {3 * NEAR_HAIRPINS}))"""
    return db.values(f"""SELECT DISTINCT seq FROM {links} l, ({hillsides(roads, NEAR_HAIRPINS)}) hill
                         WHERE works IS NULL AND ST_Intersects(l.geom, hill.geom)""")


def doubt_the_land(db: Database, question: Question, link: Row) -> str:
    town = question.town
    if question.profile.obstacles[PLOTS].kind in link.kinds:
        return UNMAPPED_HOUSES
    if WALL in link.kinds:
        return WALLED
    if may_exist(db, town.ways, link):
        return MAY_EXIST
    return UNMAPPED_LAND if link.length > LOOSE_END and is_on_blank_land(db, town.shapes, link) else ""


def doubt_the_slope(db: Database, ways: TownWays, link: Row, on_hillsides: list[int]) -> str:
    if link.has_slope:
        return ""
    if link.seq in on_hillsides:
        return ON_A_HILLSIDE
    return STEPS_NEARBY if is_near_steps(db, ways, link) else ""


def distance_to_bare_junction(db: Database, ways: TownWays, roads: MainRoads, marked: MarkedCrossings,
                              scheme: Row) -> Optional[float]:
    """To the nearest of a kind that mostly has signals, but for which the map has no crossing.

    Three arms of main roads meet there, or two streets with names lead away.
    """
    metres: Optional[float] = db.value(f"""
        WITH junctions AS (
            SELECT tip, count(*) AS arms
            FROM {roads} r,
                 LATERAL (VALUES (source, ST_StartPoint(geom)), (target, ST_EndPoint(geom))) ends (vertex, tip)
            WHERE r.geom && ST_Expand(%(row)s::geometry, {NEAR_JUNCTION})
              AND ST_DWithin(tip, %(row)s::geometry, {NEAR_JUNCTION})
            GROUP BY vertex, tip)
        SELECT min(tip <-> %(row)s::geometry) FROM junctions
        WHERE (ST_DWithin(tip, %(row)s::geometry, {AT_JUNCTION})
               OR NOT EXISTS (SELECT FROM {marked} m WHERE ST_DWithin(m.geom, tip, {AT_JUNCTION})))
          AND (arms >= 3 OR 2 <= (
              SELECT count(*) FROM {near(ways, "tip", str(AT_JUNCTION))} w
              WHERE kerbed AND NOT main_road AND name IS NOT NULL AND ST_DWithin(w.geom, tip, {AT_JUNCTION / 2})
                AND ST_Length(w.geom) > {AT_JUNCTION / 2}))""",
                                       row=scheme.geom)
    return metres


def doubt_crossing(db: Database, question: Question, scheme: Row) -> str:
    roads, marked = question.town.hindrances.roads, question.town.hindrances.crossings
    if CROSSING not in scheme.kinds or not roads or not marked:
        return ""
    metres = distance_to_bare_junction(db, question.town.ways, roads, marked, scheme)
    if metres is None:
        return ""
    junction = "this junction" if metres <= AT_JUNCTION else f"the junction {distance(metres)} away"
    return f"Check whether {junction} has signals or a crossing that the map lacks."


def doubt_ramp(db: Database, ways: TownWays, scheme: Row) -> str:
    flights = db.value(f"""SELECT sum(ST_Length(geom)) FROM {ways}
                           WHERE work = ANY (%s) AND uneven AND stop IS NOT NULL""", scheme.works)
    if flights is None or flights <= LONG_FLIGHT:
        return ""
    return f"Check the rise: {distance(flights)} of steps may need a lift, or more room than there is."


def rows_for_a_stranded_few(db: Database, question: Question, gains: Gains) -> list[int]:
    """Those that only open a way for a few places. With a user's own origins, each may be many people."""
    starts = question.town.starts
    if not starts or starts.weighted:
        return []
    return db.values(f"""SELECT link FROM {gains} GROUP BY link
                         HAVING bool_and(before IS NULL) AND count(DISTINCT id) <= {FEW_STRANDED}""")


def find_doubts(db: Database, question: Question, links: Links, gains: Gains) -> dict[int, str]:
    """By the number of the row. A user's own streets and proposals are taken as they are given."""
    town = question.town
    if not town.frame.has_ids or town.proposals or not db.count(links):
        return {}
    on_hillsides, stranded = links_on_hillsides(db, question, links), rows_for_a_stranded_few(db, question, gains)
    found = {}
    for row in db.fetch(Row, f"""SELECT seq, length, coalesce(crosses, '{{}}'), slope IS NOT NULL, works, geom
                                 FROM {links}"""):
        if row.works:
            doubts = [doubt_crossing(db, question, row), doubt_ramp(db, town.ways, row)]
        else:
            doubts = [doubt_the_land(db, question, row), doubt_the_slope(db, town.ways, row, on_hillsides)]
        if row.seq in stranded:
            doubts.append(STRANDED)
        found[row.seq] = " ".join(doubt for doubt in doubts if doubt)
    return found
