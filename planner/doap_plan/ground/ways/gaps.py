"""Joins ways that nearly meet, where the map knows no short way round and has nothing between them.

gap_lines.py proposes the gaps. They are taken from the narrowest up, each only if it is still needed.
"""

from typing import NamedTuple

from ...base import Notes, counted, distance
from ...database import Database, near
from ...profiles import GARDEN, PIER, ROAD, TRAIL, Gaps, Obstacle
from ...read.tags import DEAD_END, SHUT_GATE
from ..model import Shapes, Ways
from .cutting import NewLines, add_lines
from .gap_lines import TOUCHING, GapLines
from .graph import Foot, Graph, Pieces, fetch_ways

ROUND_A_STOP = 300  # metres; if every route this short has steps or the like, the ground is not level


class Gap(NamedTuple):
    """A row of the gap lines."""

    line: int
    a: int
    a_at: float
    b: int
    b_at: float
    on_main_road: bool
    length: float

    @property
    def feet(self) -> tuple[Foot, Foot]:
        return (self.a, self.a_at), (self.b, self.b_at)


def clear_lines(db: Database, lines: GapLines, numbers: list[int], shapes: Shapes,
                obstacles: dict[str, Obstacle]) -> set[int]:
    """Those of some lines that have nothing in their way.

    A line may end on a road, or where a way that is not walked begins, but not cross the one or follow the other.
    """
    harmless = [name for name, entry in obstacles.items() if entry.kind in (GARDEN, TRAIL, PIER)]
    ways = [name for name, entry in obstacles.items() if entry.kind == ROAD or entry.unless_walked]
    return set(db.values(f"""
        WITH tried AS MATERIALIZED (
            SELECT line, geom, ST_LineSubstring(geom, 0.1, 0.9) AS middle
            FROM {lines} JOIN unnest(%(numbers)s::int[]) AS line USING (line))
        SELECT line FROM tried
        WHERE NOT EXISTS (
            SELECT FROM {near(shapes, "tried.geom", "1")} s
            WHERE CASE
                WHEN s.roles && ARRAY[%(gate)s, %(dead_end)s] THEN ST_Distance(s.geom, tried.geom) < 1
                WHEN s.obstacle IS NULL OR s.obstacle = ANY (%(harmless)s) THEN false
                WHEN s.obstacle = ANY (%(ways)s)
                    THEN ST_Distance(s.geom, middle) < least(0.5, ST_Length(tried.geom) / 20)
                ELSE ST_DWithin(s.geom, tried.geom, 0.05) END)""",
                         numbers=numbers, gate=SHUT_GATE, dead_end=DEAD_END, harmless=harmless, ways=ways))


def is_needed(graph: Graph, gap: Gap, detour: float) -> bool:
    """A way that crossed a main road without meeting it would be as good as a bridge."""
    return gap.on_main_road or not graph.has_route(*gap.feet, gap.length + detour)


def choose_gaps(db: Database, ways: Ways, proposed: GapLines, shapes: Shapes, rules: Gaps,
                obstacles: dict[str, Obstacle]) -> list[Gap]:
    edges = fetch_ways(db, ways)
    graph = Graph(way for way in edges if not way.private)
    public = Pieces((way.source, way.target) for way in graph.ways.values())
    whole = Pieces((public(way.source), public(way.target)) for way in edges if way.private)
    level = Graph(fetch_ways(db, ways, "stop IS NULL AND NOT private")) if rules.level else None

    def skirts_a_gate(gap: Gap) -> bool:
        """Where only a private way joins two pieces there is a fence, mapped or not."""
        a, b = public(graph.ways[gap.a].source), public(graph.ways[gap.b].source)
        return a != b and whole(a) == whole(b)

    def skirts_a_stop(gap: Gap) -> bool:
        if level is None:
            return False
        return graph.has_route(*gap.feet, ROUND_A_STOP) and not level.has_route(*gap.feet, ROUND_A_STOP)

    gaps = db.fetch(Gap, f"""SELECT line, a, a_at, b, b_at, on_main_road, ST_Length(geom) AS length
                             FROM {proposed} ORDER BY length, a, a_at, b, b_at""")
    gaps = [gap for gap in gaps
            if is_needed(graph, gap, rules.detour) and not skirts_a_gate(gap) and not skirts_a_stop(gap)]
    clear = clear_lines(db, proposed, [gap.line for gap in gaps], shapes, obstacles)

    chosen = []
    for gap in gaps:
        if gap.line in clear and is_needed(graph, gap, rules.detour):
            graph.add_line(*gap.feet, gap.length)
            chosen.append(gap)
    return chosen


def meet_main_roads(db: Database, ways: Ways) -> None:
    """Where a way crosses a main road, give it the road's own vertex, so that each half ends at its own side."""
    on_roads = f"SELECT unnest(ARRAY[source, target]) FROM {ways} WHERE road IS NOT NULL"
    pairs = db.rows(f"""
        SELECT source, target, target IN ({on_roads}) AS ends_on_road FROM {ways}
        WHERE added = 'gap' AND ST_Length(geom) < {TOUCHING} AND (source IN ({on_roads}) OR target IN ({on_roads}))
        ORDER BY n""")
    merged: dict[int, int] = {}
    for source, target, ends_on_road in pairs:
        own, roads = (source, target) if ends_on_road else (target, source)
        if own not in merged.values() and roads not in merged:
            merged.setdefault(own, roads)
    for end in ("source", "target"):
        db.change(ways, f"""UPDATE {ways} SET {end} = roads FROM unnest(%s::int[], %s::int[]) merged (own, roads)
                            WHERE {end} = own""", [*merged], [*merged.values()])


def add_gaps(db: Database, ways: Ways, proposed: GapLines, shapes: Shapes, rules: Gaps,
             obstacles: dict[str, Obstacle], notes: Notes) -> None:
    gaps = choose_gaps(db, ways, proposed, shapes, rules, obstacles)
    if gaps:
        notes.add(f"Taken as joined: {counted(len(gaps), 'gap')} of up to {distance(rules.width)} between ways, or "
                  f"{distance(rules.kerb)} to the middle of a street. The layer gaps has them, to check.")
    add_lines(db, ways, db.store(NewLines, ([gap.a, gap.a_at, gap.b, gap.b_at, "gap"] for gap in gaps)), "gap")
    if any(gap.on_main_road for gap in gaps):
        meet_main_roads(db, ways)
