"""Gathers the ways that could be improved into works, and gives each its name and its price."""

from collections import defaultdict
from typing import NamedTuple, Optional

from ...database import Database, Table
from ...profiles import CONTRAFLOW, CROSSING, SHARED_PATH, Profile
from ..model import PASSABLE, SortedWays
from ..ways import Graph, Pieces, Way

SHORTEST = 40       # metres; a shorter stretch is built with the one that continues it
WORTH_RIDING = 15   # metres; to push along a shorter one by itself is no hardship


class WorkWay(NamedTuple):
    """A row of the ways."""

    n: int
    source: int
    target: int
    length: float
    private: bool
    id: str
    added: Optional[str]
    kind: str               # empty if no work would improve it
    work: Optional[str]
    passable: bool


Group = list[WorkWay]


class Named(Table):
    """The work that each of some ways is a part of."""

    columns = """
        n int
        work text
        price float8"""


def drop_works(db: Database, ways: SortedWays, condition: str, **parameters: object) -> None:
    """A crossing that is not to be built is no way at all."""
    db.change(ways, f"""DELETE FROM {ways} WHERE added = '{CROSSING}' AND kind IS NOT NULL AND ({condition});
                        UPDATE {ways} SET kind = NULL, work = NULL, price = NULL
                        WHERE kind IS NOT NULL AND ({condition})""",
              **parameters)


def gather(ways: list[WorkWay], pieces: Pieces) -> list[Group]:
    groups = defaultdict(list)
    for way in ways:
        groups[pieces(way.n)].append(way)
    return [*groups.values()]


def length_of(group: Group) -> float:
    return float(sum(way.length for way in group))


def find_groups(ways: list[WorkWay], junctions: set[int], wholes: set[str]) -> list[Group]:
    """Those of some kinds are one work as far as they hang together. The others go from one junction to the next."""
    arms: dict[int, list[WorkWay]] = defaultdict(list)
    for way in ways:
        if way.kind or not (way.private or way.added):
            arms[way.source].append(way)
            arms[way.target].append(way)
    improvable = [way for way in ways if way.kind and way.kind != CROSSING]

    def neighbours(way: WorkWay) -> list[tuple[int, WorkWay]]:
        return [(vertex, other) for vertex in (way.source, way.target) for other in arms[vertex]
                if other.kind == way.kind and other is not way]

    def is_junction(vertex: int) -> bool:
        return vertex in junctions or sum(way.kind != CROSSING for way in arms[vertex]) > 2

    pieces = Pieces((way.n, other.n) for way in improvable for vertex, other in neighbours(way)
                    if way.kind in wholes or not is_junction(vertex))
    groups = gather(improvable, pieces)
    lengths = {pieces(group[0].n): length_of(group) for group in groups}
    for group in sorted(groups, key=length_of):
        own = pieces(group[0].n)
        choices = [(other.id != way.id, lengths[pieces(other.n)], pieces(other.n)) for way in group
                   for vertex, other in neighbours(way) if pieces(other.n) != own
                   and (other.id == way.id or sum(arm.kind == way.kind for arm in arms[vertex]) == 2)]
        if lengths[own] < SHORTEST and group[0].passable and choices:
            other = min(choices)[2]
            lengths[min(own, other)] = lengths[own] + lengths[other]
            pieces.join(own, other)
    return gather(improvable, pieces)


def ends_of(group: Group) -> set[int]:
    ends: set[int] = set()
    for way in group:
        ends ^= {way.source, way.target}
    return ends


def is_needed(group: Group, today: Graph, wholes: set[str], profile: Profile) -> bool:
    """Not if there is a short way round what it would open.

    Nor to save a few metres of pushing, or round a ring, or up a dead end.
    """
    first, ends, length = group[0], ends_of(group), length_of(group)
    if 0 < profile.works[first.kind].longest < length:
        return False
    if first.kind in wholes:
        return len(ends) != 2 or not today.joins(min(ends), max(ends), length + profile.links.least_saving)
    if not first.passable:
        return True
    is_dead_end = first.kind in (SHARED_PATH, CONTRAFLOW) and any(len(today.neighbours[end]) == 1 for end in ends)
    return length >= WORTH_RIDING and bool(ends) and not is_dead_end


def fetch_works(db: Database, ways: SortedWays) -> list[WorkWay]:
    return db.fetch(WorkWay, f"""SELECT n, source, target, ST_Length(geom), private, id, added, coalesce(kind, ''),
                                        work, {PASSABLE} FROM {ways} ORDER BY n""")


def whole_kinds(profile: Profile) -> set[str]:
    return {CROSSING, *(stop.work for stop in profile.stops.values())}


def name_works(db: Database, ways: SortedWays, junctions: set[int], profile: Profile) -> None:
    """Crossings have their names and prices already."""
    named = []
    for number, group in enumerate(find_groups(fetch_works(db, ways), junctions, whole_kinds(profile)), 1):
        rules = profile.works[group[0].kind]
        price = rules.price + rules.price_per_metre * max(round(length_of(group), 1), 0.1)
        named += [(way.n, f"{way.kind} {number}", price) for way in group]
    db.change(ways, f"""UPDATE {ways} w SET work = named.work, price = named.price
                        FROM {db.store(Named, named)} named WHERE named.n = w.n""")


def drop_needless_works(db: Database, ways: SortedWays, profile: Profile) -> None:
    rows, groups, wholes = fetch_works(db, ways), defaultdict(list), whole_kinds(profile)
    today = Graph(Way(way.n, way.source, way.target, way.length, way.private)
                  for way in rows if way.passable and not way.private)
    for way in rows:
        if way.work:
            groups[way.work].append(way)
    drop_works(db, ways, "work = ANY (%(works)s::text[])",
               works=[work for work, group in groups.items() if not is_needed(group, today, wholes, profile)])
