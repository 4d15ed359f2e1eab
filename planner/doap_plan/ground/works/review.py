"""Applies the user's verdicts: what is there though the map lacks it, and what cannot be built."""

from typing import NamedTuple, Optional

from ...base import Notes, Refusal, counted, first_few
from ...database import Database, Table, near
from ...profiles import CROSSING, LINK
from ...read.layers import EXISTS, IMPOSSIBLE, Wanted
from ...read.sources import Source
from ..inputs import load_layer
from ..model import PASSABLE, Frame, MainRoads, SortedWays, Verdicts
from ..ways import cut_ways
from .grouping import drop_works

NEAR = 25           # metres from a point to the work that it means, and from the end of a line to its street
EXACT, BY_HAND = 2, 8   # metres from a line to the works that it follows, if the page saved it and if it was drawn
LONGEST_CROSSING = 60
VARIANT = 100       # metres along a road within which a crossing is a mere variant of another
WIDE = 50           # metres to either side within which a link is


class Junctions(Table):
    """Where a line that exists meets the ways."""

    columns = """
        at float8       -- the fraction of the line
        way int
        fraction float8
        zone int
        island int"""


class Verdict(NamedTuple):
    """A row of the verdicts, and how it lies."""

    id: str
    name: Optional[str]
    kind: Optional[str]
    verdict: str
    geom: str
    length: float
    crosses_road: bool
    follows_ways: bool      # that could be improved
    is_near_ways: bool


class NearWork(NamedTuple):
    """A work that a verdict may be about."""

    work: str
    kind: str
    names: list[Optional[str]]
    distance: float
    middle: str
    off: float              # the distance of that middle
    is_followed: bool


def load_verdicts(db: Database, sources: list[Source], frame: Frame, notes: Notes) -> Verdicts:
    verdicts = db.create(Verdicts)
    for number, source in enumerate(sources, 1):
        given = load_layer(db, "review", source, frame, notes, Wanted(verdict=True))
        if areas := db.values(f"SELECT id FROM {given} WHERE ST_Dimension(geom) = 2 LIMIT 1"):
            raise Refusal(f"{source.name}: feature {areas[0]} is a polygon, and --review takes lines and points. "
                          "For land that no link may touch, use --barriers.")
        if blank := db.count(given, "verdict IS NULL"):
            notes.warn(f"Left out: {counted(blank, 'row')} of {source.name} with no verdict.")
        db.change(verdicts, f"""INSERT INTO {verdicts} SELECT id || %s, name, lower(kind), verdict, geom FROM {given}
                                WHERE verdict IS NOT NULL""", f" of review {number}" if len(sources) > 1 else "")
    return verdicts


def works_within(db: Database, ways: SortedWays, verdict: Verdict, kinds: list[str], width: float) -> list[NearWork]:
    """kinds are those that it says it is about, if any. A point means the nearest work, and a line those along it."""
    works = db.fetch(NearWork, f"""
        WITH shape (geom) AS (SELECT %(shape)s::geometry),
             found AS (SELECT DISTINCT work FROM shape, {near(ways, "shape.geom", str(NEAR))} w
                       WHERE work IS NOT NULL AND (lower(kind) = ANY (%(kinds)s::text[]) OR %(any)s))
        SELECT work, min(kind) AS kind, array_agg(DISTINCT name) AS names, min(w.geom <-> shape.geom) AS distance,
               ST_Centroid(ST_Collect(w.geom)) AS middle, ST_Centroid(ST_Collect(w.geom)) <-> shape.geom AS off,
               sum(ST_Length(ST_Intersection(w.geom, ST_Buffer(shape.geom, %(width)s))))
               >= 0.6 * sum(ST_Length(w.geom)) AS is_followed
        FROM {ways} w JOIN found USING (work), shape GROUP BY work, shape.geom ORDER BY distance, off, work""",
                     shape=verdict.geom, kinds=kinds, any=not kinds, width=width)
    crossings = sorted((work for work in works if work.kind == CROSSING and work.off <= NEAR),
                       key=lambda work: work.off)
    if not verdict.length:
        # The sides of a road lie all along it, so a point on one is most likely about crossing it.
        return crossings[:1] or [work for work in works if work.distance <= NEAR][:1]
    if kinds and (followed := [work for work in works if work.is_followed and (work.kind != CROSSING or work.off < 1)]):
        return followed
    if crossings and (kinds or (verdict.crosses_road and verdict.length <= LONGEST_CROSSING)):
        return crossings[:1]
    return [work for work in works if work.is_followed and work.kind != CROSSING and verdict.follows_ways]


def add_path(db: Database, ways: SortedWays, verdict: Verdict, line: str) -> bool:
    """It joins the nearest way at each end, and those that it crosses. Returns whether that is two places or more."""
    open_ways = f"{PASSABLE} AND NOT off_ground"
    junctions = db.make(Junctions, f"""
        SELECT DISTINCT ON (round(at * ST_Length(line)))
               at, n AS way, ST_LineLocatePoint(geom, point) AS fraction, zone, island
        FROM (SELECT %(line)s::geometry) l (line), LATERAL (
            SELECT at, point, w.* FROM unnest(ARRAY[0, 1]) at, ST_LineInterpolatePoint(line, at) point,
                 LATERAL (SELECT * FROM {near(ways, "point", str(NEAR))} w
                          WHERE {open_ways} AND geom <-> point <= {NEAR}
                          ORDER BY round((geom <-> point)::numeric, 1), zone NULLS FIRST, n LIMIT 1) w
            UNION ALL
            SELECT ST_LineLocatePoint(line, p.geom), p.geom, w.*
            FROM {near(ways, "line")} w,
                 ST_DumpPoints(CASE WHEN ST_Crosses(w.geom, line) THEN ST_Intersection(w.geom, line)
                                    ELSE ST_ClosestPoint(w.geom, line) END) p
            WHERE {open_ways} AND ST_DWithin(w.geom, line, 0.1)) met
        ORDER BY round(at * ST_Length(line)), at NOT IN (0, 1), n""", line=line)
    if db.count(junctions) < 2:
        return False
    cuts = cut_ways(db, ways, f"SELECT way, fraction FROM {junctions}")
    # It may join islands to the town, or to each other.
    db.change(ways, f"""
        INSERT INTO {ways} (geom, source, target, id, name, layer, zone, island)
        SELECT ST_MakeLine(ARRAY[point, ST_LineSubstring(%(line)s::geometry, at, next_at), next_point]),
               vertex, next_vertex, 'review/' || %(id)s, NULL, '0 0', coalesce(zone, next_zone), island
        FROM (SELECT at, zone, island, vertex, geom AS point, lead(at) OVER w AS next_at,
                     lead(zone) OVER w AS next_zone, lead(vertex) OVER w AS next_vertex,
                     lead(geom) OVER w AS next_point
              FROM {junctions} JOIN {cuts} USING (way, fraction) WINDOW w AS (ORDER BY at)) pieces
        WHERE next_at IS NOT NULL;
        UPDATE {ways} SET island = (SELECT island FROM {junctions} ORDER BY island NULLS FIRST LIMIT 1)
        WHERE island IN (SELECT island FROM {junctions})""", line=line, id=verdict.id)
    return True


def take_as_built(db: Database, ways: SortedWays, verdict: Verdict, works: list[NearWork], is_link: bool) -> bool:
    if works:
        better = "CASE WHEN {0} < 0 OR new_{0} >= 0 AND new_{0} < {0} THEN new_{0} ELSE {0} END"
        db.change(ways, f"""
            UPDATE {ways} SET forward = {better.format("forward")}, backward = {better.format("backward")},
                              kind = NULL, work = NULL, price = NULL, stop = NULL
            WHERE work = ANY (%s)""", [work.work for work in works])
        return True
    if not is_link:
        return False
    lines = db.values("SELECT geom FROM ST_Dump(ST_LineMerge(ST_CollectionExtract(%s::geometry, 2)))", verdict.geom)
    added = [add_path(db, ways, verdict, line) for line in lines]
    return any(added)


def rule_out(db: Database, ways: SortedWays, verdicts: Verdicts, verdict: Verdict, works: list[NearWork],
             is_link: bool) -> bool:
    """Nor is the same kind of work offered on the other side of the road, or a crossing a little farther along it.

    A link's variants are kept out by a barrier along it, and one across its middle.
    """
    for work in works:
        variants = db.value(f"""
            SELECT ARRAY(SELECT work FROM {ways} WHERE kind = %(kind)s GROUP BY work
                         HAVING work = %(work)s OR bool_or(array_position(%(names)s::text[], name) IS NOT NULL)
                            AND bool_or(road IS NOT NULL)
                            AND ST_DWithin(ST_Centroid(ST_Collect(geom)), %(middle)s::geometry, %(reach)s))""",
                            kind=work.kind, work=work.work, names=work.names, middle=work.middle,
                            reach=VARIANT if work.kind == CROSSING else NEAR)
        drop_works(db, ways, "work = ANY (%(works)s::text[])", works=variants)
    if is_link:
        db.change(verdicts, f"""
            UPDATE {verdicts} SET barrier = (
                SELECT ST_Union(CASE ST_Dimension(part.geom) WHEN 0 THEN ST_Buffer(part.geom, {WIDE}, 4) ELSE ST_Union(
                    ST_Buffer(ST_LineSubstring(part.geom, 0.1, 0.9), {BY_HAND}, 'endcap=flat'),
                    ST_Buffer(ST_LineSubstring(part.geom, 0.45, 0.55), {WIDE}, 'endcap=flat')) END)
                FROM ST_Dump(geom) part) WHERE id = %s""", verdict.id)
    return bool(works) or (is_link and verdict.is_near_ways)


def fetch_verdicts(db: Database, ways: SortedWays, roads: Optional[MainRoads], verdicts: Verdicts) -> list[Verdict]:
    """What exists comes first, as it may be a variant of what is impossible."""
    crosses_road = "false"
    if roads:
        crosses_road = f"""EXISTS (SELECT FROM {near(roads, "v.geom")} r WHERE ST_Intersects(r.geom, v.geom)
                                   AND ST_Length(ST_Intersection(ST_Buffer(r.geom, 2), v.geom)) < 10)"""
    beside_works = f"""SELECT ST_Buffer(ST_Collect(w.geom), {BY_HAND}) FROM {near(ways, "v.geom", str(BY_HAND))} w
                       WHERE work IS NOT NULL AND ST_DWithin(w.geom, v.geom, {BY_HAND})"""
    return db.fetch(Verdict, f"""
        SELECT id, name, kind, verdict, geom, ST_Length(geom), {crosses_road},
               ST_Length(ST_Intersection(v.geom, ({beside_works}))) > 0.6 * ST_Length(v.geom),
               EXISTS (SELECT FROM {near(ways, "v.geom", str(VARIANT))} w WHERE ST_DWithin(w.geom, v.geom, {VARIANT}))
        FROM {verdicts} v ORDER BY verdict, id""")


def works_meant(db: Database, ways: SortedWays, verdict: Verdict, kinds: list[str]) -> list[NearWork]:
    """One that names its kinds has most likely been saved from the page, and follows its works exactly."""
    if kinds == [LINK]:
        return []
    if kinds and (exact := works_within(db, ways, verdict, kinds, EXACT)):
        return exact
    return works_within(db, ways, verdict, kinds, BY_HAND)


def apply_verdicts(db: Database, ways: SortedWays, roads: Optional[MainRoads], verdicts: Verdicts,
                   known_kinds: list[str], notes: Notes) -> None:
    """The works must have been named."""
    unmatched = []
    for verdict in fetch_verdicts(db, ways, roads, verdicts):
        kinds = [kind for kind in map(str.strip, (verdict.kind or "").split(",")) if kind in known_kinds]
        works = works_meant(db, ways, verdict, kinds)
        is_link = LINK in kinds or not (kinds or works)
        if verdict.verdict == EXISTS:
            is_matched = take_as_built(db, ways, verdict, works, is_link)
        else:
            is_matched = rule_out(db, ways, verdicts, verdict, works, is_link)
        if not is_matched:
            unmatched.append(verdict.name or verdict.id)

    exist, impossible = (db.count(verdicts, f"verdict = '{word}'") for word in (EXISTS, IMPOSSIBLE))
    notes.add(f"The review has {counted(exist, 'thing that is', 'things that are')} there already, and "
              f"{impossible} that cannot be built.")
    if unmatched:
        notes.warn(f"{counted(len(unmatched), 'verdict of the review matches', 'verdicts of the review match')} "
                   f"nothing on this map for this traveller: {first_few(unmatched)}.")
