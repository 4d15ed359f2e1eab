"""Sorts an OpenStreetMap file into the edges of a network and the shapes around them."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import groupby
from typing import Iterable, Iterator, NamedTuple, Optional

from ...base import Refusal
from ...profiles import CLOSED, PUBLIC, Destination, Profile, Tags
from ..facts import with_facts
from ..sources import Box, Source
from ..tags import CUT_OFF, DESTINATION, STUMP, Interpreter, Marking, Meaning, Road, Traits
from .conditions_on_ways import quoted, ways_where
from .edges import Edge, Run, make_edges
from .objects import RawMap, long_id, read_tags
from .outline import find_outline

MOST_FLATS = 5000
RINGS = "rings of "


class Shape(NamedTuple):
    wkt: str
    rings: bool                 # the lines are to be built into an area
    id: str
    name: Optional[str]
    weight: float
    roles: str                  # as an array in SQL
    obstacle: Optional[str]


@dataclass
class Extract:
    """The counts are whole only once the shapes have been gone through, which can be done once."""

    kinds: list[Destination]
    edges: list[Edge] = field(default_factory=list)
    shapes: Iterable[Shape] = ()
    roads: list[Road] = field(default_factory=list)         # which the edges refer to by number
    markings: dict[int, Marking] = field(default_factory=dict)      # by vertex
    stops: dict[int, str] = field(default_factory=dict)
    signals: dict[int, int] = field(default_factory=dict)           # the direction that each faces
    found: Counter[int] = field(default_factory=Counter)    # how many of each kind of destination
    outline: Optional[str] = None       # a polygon in WKT, if any side of the map's edge is known
    cut_ways: int = 0           # that lack some of their nodes
    opened_ways: int = 0        # that --where chooses, though the profile bars them
    timed_ways: int = 0         # that their hours close
    timed_gates: int = 0
    cut_areas: int = 0          # obstacles that lack part of their outline


@cache
def as_array(words: tuple[str, ...]) -> str:
    """In SQL. Some roles have a name of the user's in them."""
    return "{" + ",".join(map(quoted, words)) + "}"


class Sorter:
    def __init__(self, raw: RawMap, profile: Profile, kinds: list[Destination]) -> None:
        self.raw = raw
        self.profile = profile
        self.extract = Extract(kinds)
        self.interpret = Interpreter(profile, kinds)
        self.runs: list[Run] = []
        self.shapes: list[Shape] = []
        self.gates: dict[str, str] = {}
        self.markings: dict[str, Marking] = {}
        self.stops: dict[str, str] = {}
        self.signals: dict[str, int] = {}
        self.timed_gates: set[str] = set()

    def runs_of(self, nodes: list[str]) -> list[list[str]]:
        """The stretches of a way whose nodes are all in the file."""
        has = self.raw.positions.__contains__
        if all(map(has, nodes)):
            return [nodes] if len(nodes) > 1 else []
        return [run for present, group in groupby(nodes, has) if present and len(run := list(group)) > 1]

    def points(self, nodes: list[str]) -> str:
        return f"({','.join(map(self.raw.positions.__getitem__, nodes))})"

    def lines(self, runs: list[list[str]]) -> str:
        return f"MULTILINESTRING({','.join(map(self.points, runs))})"

    def add(self, wkt: str, osm_id: str, tags: Tags, roles: tuple[str, ...], obstacle: Optional[str] = None,
            destinations: tuple[int, ...] = ()) -> None:
        """An area that is no polygon yet comes as RINGS and the lines of those."""
        rings, wkt = wkt.startswith(RINGS), wkt.removeprefix(RINGS)
        count = tags.get(self.profile.homes.count)
        weight = int(count) if count and re.fullmatch("[0-9]{1,4}", count) and 0 < int(count) <= MOST_FLATS else 1
        if destinations:
            self.extract.found.update(destinations)
            roles += tuple(f"{DESTINATION} {number}" for number in destinations)
        self.shapes.append(Shape(wkt, rings, long_id(osm_id), tags.get("name"), weight, as_array(roles), obstacle))

    def mark_cuts(self, osm_id: str, obstacle: Optional[str], runs: list[list[str]], ends: list[str]) -> None:
        """Beyond the last known point of a river or a railway, the map is blind to it. Each mark leads up to one."""
        if ends and obstacle and self.profile.obstacles[obstacle].stops_doors:
            last = {stretch[1]: stretch for run in runs for stretch in (run[-2:], run[1::-1])}
            for node in ends:
                self.add(f"LINESTRING{self.points(last[node])}" if node in last else f"POINT{self.points([node])}",
                         osm_id, {}, (CUT_OFF,))

    def add_node(self, node: str, tags: Tags, meaning: Meaning) -> None:
        if meaning.gate != PUBLIC:
            self.gates[node] = meaning.gate
        if meaning.marking:
            self.markings[node] = meaning.marking
        if meaning.signals is not None and self.profile.roads.main:
            self.signals[node] = meaning.signals
        if meaning.is_shut_by_hours:
            self.timed_gates.add(node)
        if meaning.stop:
            self.stops[node] = meaning.stop
        if (meaning.point_roles or meaning.destinations) and node in self.raw.positions:
            self.add(f"POINT({self.raw.positions[node]})", node, tags, meaning.point_roles, None, meaning.destinations)

    def add_shapes(self, osm_id: str, tags: Tags, meaning: Meaning, runs: list[list[str]], area: Optional[str],
                   cut_ends: list[str]) -> None:
        """area is there if the feature is a whole one."""
        if meaning.line_obstacle or meaning.line_roles:
            self.add(self.lines(runs), osm_id, tags, meaning.line_roles, meaning.line_obstacle)
            self.mark_cuts(osm_id, meaning.line_obstacle, runs, cut_ends)
        if area and (meaning.area_roles or meaning.area_obstacle or meaning.destinations):
            self.add(area, osm_id, tags, meaning.area_roles, meaning.area_obstacle, meaning.destinations)
        elif not area and (meaning.destinations or meaning.area_obstacle):
            # An extract's border cuts through lakes and bases. What it leaves of their outlines is still in the way.
            self.add(self.lines(runs), osm_id, tags, (), meaning.area_obstacle, meaning.destinations)
            self.mark_cuts(osm_id, meaning.area_obstacle, runs, cut_ends)
            self.extract.cut_areas += meaning.area_obstacle is not None

    def add_way(self, way: str, tags: Tags, nodes: list[str], path: Optional[Traits], meaning: Meaning) -> None:
        if not (path or meaning.has_shape):
            return
        runs = self.runs_of(nodes)
        whole = runs == [nodes]
        self.extract.cut_ways += not whole and len(nodes) > 1
        if not runs:
            self.mark_cuts(way, meaning.line_obstacle, runs, self.cut_ends(nodes))
            return
        if path:
            name = tags.get("name")
            if not name and path.main_road:
                name = tags.get("ref")
            self.runs += [Run(f"way/{way[1:]}", name, path, run) for run in runs]
        area = f"POLYGON({self.points(nodes)})" if whole and len(nodes) > 3 and nodes[0] == nodes[-1] else None
        cut_ends = [] if whole else self.cut_ends(nodes)
        if path:
            for node in cut_ends:
                self.add(f"POINT{self.points([node])}", way, {}, (STUMP,))
        self.add_shapes(way, tags, meaning, runs, area, cut_ends)

    def cut_ends(self, nodes: list[str]) -> list[str]:
        """The known nodes of a way that are next to missing ones."""
        has = self.raw.positions.__contains__
        return [a if has(a) else b for a, b in zip(nodes, nodes[1:]) if has(a) != has(b)]

    def add_relation(self, relation: str, tags: Tags, members: list[tuple[str, str]], walk: bool) -> None:
        meaning = self.interpret({"area": "yes", **tags})
        if not (meaning.path or meaning.has_shape):
            return
        known = {way: role for way, role in members if way in self.raw.ways}
        by_role = {inner: [run for way, role in known.items() if (role == "inner") == inner
                           for run in self.runs_of(self.raw.ways[way].nodes)] for inner in (False, True)}
        runs = by_role[False] + by_role[True]
        if not runs:
            return
        ends = Counter(node for run in by_role[False] for node in (run[0], run[-1]))
        loose = [node for node, times in ends.items() if times % 2]
        if meaning.path and walk:
            self.runs += [Run(f"relation/{relation[1:]}", tags.get("name"), meaning.path, run) for run in runs]
        area = RINGS + self.lines(runs) if by_role[False] and not loose else None
        self.add_shapes(relation, tags, meaning, runs, area, loose)

    def all_shapes(self, more_ways: list[tuple[str, Tags, Meaning]]) -> Iterator[Shape]:
        """The ways that are not walked are sorted only now, while the database is at work on the others."""
        yield from self.shapes
        for way, tags, meaning in more_ways:
            self.shapes = []
            self.add_way(way, tags, self.raw.ways[way].nodes, None, meaning)
            yield from self.shapes

    def make_edges(self, with_gates: bool) -> None:
        extract = self.extract
        on_roads = {node: self.markings[node] for run in self.runs if run.path.road is not None
                    for node in run.nodes if node in self.markings}
        extract.edges, vertices = make_edges(self.runs, self.gates if with_gates else {},
                                             [*on_roads, *self.stops, *self.signals], self.raw.positions)
        extract.roads = self.interpret.roads
        extract.markings = {vertices[node]: marking for node, marking in on_roads.items() if node in vertices}
        extract.stops = {vertices[node]: stop for node, stop in self.stops.items() if node in vertices}
        extract.signals = {vertices[node]: faces for node, faces in self.signals.items() if node in vertices}
        if with_gates and self.timed_gates:
            extract.timed_gates = len(self.timed_gates.intersection(node for run in self.runs for node in run.nodes))


def chosen_path(sorter: Sorter, tags: Tags, meaning: Meaning) -> Traits:
    """For a way that --where chooses, which is open whatever the profile says."""
    walking, path = sorter.profile.walking, meaning.path
    if walking.ways(tags) and (not path or path.private):
        sorter.extract.opened_ways += 1
    if path and not path.is_closed_road:
        return path._replace(private=False)
    return Traits(off_ground=walking.off_ground(tags), covered=walking.covered(tags))


def sort_map(raw: RawMap, bounds: Optional[Box], data: Source, profile: Profile, kinds: list[Destination]) -> Extract:
    """bounds are those that the file gives, and kinds those of the destinations that are looked for."""
    sorter, where = Sorter(raw, profile, kinds), data.where
    # Ids are put in order, so that the order of the file cannot show in the answer.
    keys = None if where else {*sorter.interpret.keys, "name", "ref", profile.homes.count}
    tags_of = cache(lambda text: read_tags(text, keys))
    tagged = {way: tags_of(raw.ways[way].tags) for way in sorted(raw.ways) if raw.ways[way].tags}
    chosen = ways_where(raw, tagged, where) if where and data.means_osm_ways else None

    meaning_of = cache(lambda text: sorter.interpret(tags_of(text)))
    for node in sorted(raw.nodes):
        sorter.add_node(node, tags_of(raw.nodes[node]), meaning_of(raw.nodes[node]))
    unwalked = []
    for way, tags in tagged.items():
        meaning, path = meaning_of(raw.ways[way].tags), None
        if chosen is None:
            path = meaning.path
            if meaning.is_shut_by_hours and profile.walking.ways(tags):
                sorter.extract.timed_ways += 1
        elif way in chosen:
            path = chosen_path(sorter, tags, meaning)
            if not path.main_road:
                meaning = replace(meaning, line_obstacle=None)
        elif chosen and meaning.path and meaning.path.road is not None:
            # A main road that is left out must still be crossed.
            path = sorter.interpret.path(with_facts(tags), CLOSED, CLOSED, main_road=True)
        if path:
            sorter.add_way(way, tags, raw.ways[way].nodes, path, meaning)
        else:
            unwalked.append((way, tags, meaning))
    for relation in sorted(raw.relations):
        sorter.add_relation(relation, read_tags(raw.relations[relation].tags), raw.relations[relation].ways,
                            walk=chosen is None)

    sorter.make_edges(with_gates=not where)
    sorter.extract.shapes = sorter.all_shapes(unwalked)
    sorter.extract.outline = find_outline(sorter.runs, raw.positions, bounds)
    if all(run.path.private for run in sorter.runs) and data.means_osm_ways:
        raise Refusal(f"no way in {data.name} meets --where." if where else
                      f"{data.name} has no ways to walk on. --where=condition chooses other ways.")
    return sorter.extract
