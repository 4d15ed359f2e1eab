"""Sorts the ways into the town's open network, the private zones off it, and islands."""

from collections import defaultdict

from ...database import Database, Table
from ..model import Frame, JoinedWays, SortedWays
from .graph import Pieces, Way, fetch_ways

LARGE_SHARE = 0.1       # a component that is this long beside the longest is part of the town
LARGE_ESTATE = 5000     # metres; more public ways than this behind a gate are a district, and not an estate


class Vertices(Table):
    """Where a user's own lines meet or end."""

    columns = """
        component int
        geom geometry"""


class Apart(Table):
    """The ways that are on an island or in a zone."""

    columns = """
        n int
        island int
        zone int"""


def large_pieces(lengths: dict[int, float], several: bool) -> set[int]:
    longest = max(sorted(lengths), key=lengths.__getitem__)
    if not several:
        return {longest}
    return {piece for piece in lengths if lengths[piece] >= LARGE_SHARE * lengths[longest]}


def lengths_by_piece(ways: list[Way], pieces: Pieces) -> dict[int, float]:
    lengths: dict[int, float] = defaultdict(float)
    for way in ways:
        lengths[pieces(way.source)] += way.length
    return lengths


def sort_by_ids(ways: list[Way], several: bool) -> list[tuple[int, object, object]]:
    """The number, the island and the zone of each way that has either."""
    public_ways = [way for way in ways if not way.private]
    public = Pieces((way.source, way.target) for way in public_ways)
    whole = Pieces((public(way.source), public(way.target)) for way in ways if way.private)

    components: dict[int, dict[int, float]] = defaultdict(dict)
    for piece, length in lengths_by_piece(public_ways, public).items():
        components[whole(piece)][piece] = length
    town = large_pieces({key: max(lengths.values()) for key, lengths in components.items()}, several)
    open_pieces = {piece for lengths in components.values() for piece in large_pieces(lengths, several)
                   if lengths[piece] >= min(LARGE_ESTATE, max(lengths.values()))}

    # A zone is what hangs together without the open network. A way with both ends on that is a zone by itself.
    def is_open(vertex: int) -> bool:
        return public(vertex) in open_pieces

    behind = [way for way in ways if way.private or not is_open(way.source)]
    # Ways go by the negatives of their numbers here, to tell them from vertices.
    zones = Pieces((-way.n, end) for way in behind for end in (way.source, way.target) if not is_open(end))
    zone_of = {way.n: -zones(-way.n) for way in behind}
    apart: list[tuple[int, object, object]] = []
    for way in ways:
        component = whole(public(way.source))
        if component not in town or way.n in zone_of:
            apart.append((way.n, None if component in town else component, zone_of.get(way.n)))
    return apart


def sort_by_shared_points(db: Database, ways: JoinedWays, tolerance: float,
                          several: bool) -> list[tuple[int, object, object]]:
    vertices = db.make(Vertices, "SELECT * FROM doap_vertices(%s, %s)", f"SELECT geom FROM {ways}", tolerance or None)
    db.index(vertices)
    lines = db.rows(f"""SELECT n, ST_Length(geom) AS length,
                               (SELECT component FROM {vertices} v ORDER BY v.geom <-> ST_StartPoint(w.geom) LIMIT 1)
                        FROM {ways} w""")
    lengths: dict[int, float] = defaultdict(float)
    for _, length, component in lines:
        lengths[component] += length
    large = large_pieces(lengths, several)
    return [(n, component, None) for n, _, component in lines if component not in large]


def sort_ways(db: Database, ways: JoinedWays, frame: Frame, several: bool) -> SortedWays:
    """Unless the town may be in several pieces, it is only the longest."""
    apart = db.store(Apart, sort_by_ids(fetch_ways(db, ways), several) if frame.has_ids else
                     sort_by_shared_points(db, ways, frame.tolerance, several))
    db.change(ways, f"UPDATE {ways} w SET island = a.island, zone = a.zone FROM {apart} a WHERE a.n = w.n")
    return ways.now(SortedWays)
