"""Sorts an OpenStreetMap file into the edges of a network and the shapes around them."""

from functools import cache
from typing import Callable, NamedTuple, Optional

from ...base import Refusal, in_another_process
from ...profiles import PUBLIC, Destination, Profile
from ..sources import Box, Source
from ..tags import Interpreter, Marking, Road
from .edges import Edge, Run, make_edges
from .features_of_map import Features, interpret_map, rings_of, runs_of
from .map_shapes import MapShapes, draw_shapes
from .objects import RawMap, long_id
from .outline import find_outline


class Extract(NamedTuple):
    kinds: list[Destination]
    edges: list[Edge]
    shapes: Callable[[], MapShapes]     # waits for them, the first time
    roads: list[Road]                   # which the edges refer to by number
    markings: dict[int, Marking]        # by vertex
    stops: dict[int, str]
    signals: dict[int, int]             # the direction that each faces
    outline: Optional[str]              # a polygon in WKT, if any side of the map's edge is known
    opened_ways: int                    # that --where chooses, though the profile bars them
    timed_ways: int                     # that their hours close
    timed_gates: int


def travelled_runs(raw: RawMap, features: Features) -> list[Run]:
    runs = []
    for way in features.ways:
        if way.path:
            name = way.tags.get("name")
            if not name and way.path.main_road:
                name = way.tags.get("ref")
            runs += [Run(long_id(way.id), name, way.path, run) for run in runs_of(raw, raw.ways[way.id].nodes)]
    for relation in features.relations:
        if relation.path:
            rings = rings_of(raw, relation.id, inner=False) + rings_of(raw, relation.id, inner=True)
            runs += [Run(long_id(relation.id), relation.tags.get("name"), relation.path, run) for run in rings]
    return runs


def count_timed(features: Features, runs: list[Run], profile: Profile) -> tuple[int, int]:
    """The ways that their hours close, and the gates on other ways."""
    ways = sum(way.meaning.is_shut_by_hours and profile.walking.ways(way.tags) for way in features.ways)
    gates = {node.id for node in features.nodes if node.meaning.is_shut_by_hours}
    return ways, len({node for run in runs for node in gates.intersection(run.nodes)})


def sort_map(raw: RawMap, bounds: Optional[Box], data: Source, profile: Profile, kinds: list[Destination]) -> Extract:
    """bounds are those that the file gives, and kinds those of the destinations that are looked for."""
    interpret = Interpreter(profile, kinds)
    features = interpret_map(raw, interpret, data)
    shapes = cache(in_another_process(lambda: draw_shapes(raw, features, profile)))

    runs = travelled_runs(raw, features)
    if all(run.path.private for run in runs) and data.means_osm_ways:
        raise Refusal(f"no way in {data.name} meets --where." if data.where else
                      f"{data.name} has no ways to walk on. --where=condition chooses other ways.")
    meanings = {node.id: node.meaning for node in features.nodes}
    gates = {} if data.where else {node: own.gate for node, own in meanings.items() if own.gate != PUBLIC}
    markings = {node: meanings[node].marking for run in runs if run.path.road is not None
                for node in run.nodes if node in meanings and meanings[node].marking}
    stops = {node: own.stop for node, own in meanings.items() if own.stop}
    signals = {node: own.signals for node, own in meanings.items() if own.signals is not None and profile.roads.main}
    edges, vertices = make_edges(runs, gates, [*markings, *stops, *signals], raw.positions)
    timed_ways, timed_gates = (0, 0) if data.where else count_timed(features, runs, profile)
    return Extract(
        kinds, edges, shapes, interpret.roads,
        markings={vertices[node]: marking for node, marking in markings.items() if node in vertices},
        stops={vertices[node]: stop for node, stop in stops.items() if node in vertices},
        signals={vertices[node]: faces for node, faces in signals.items() if node in vertices},
        outline=find_outline(runs, raw.positions, bounds),
        opened_ways=features.opened_ways, timed_ways=timed_ways, timed_gates=timed_gates)
