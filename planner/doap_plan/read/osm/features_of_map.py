"""Gives each node, way and relation of a map its meaning."""

from dataclasses import replace
from functools import cache
from itertools import groupby
from typing import NamedTuple, Optional

from ...profiles import CLOSED, Tags
from ..facts import with_facts
from ..sources import Source
from ..tags import Interpreter, Meaning, Traits
from .conditions_on_ways import ways_where
from .objects import RawMap, read_tags


class Tagged(NamedTuple):
    id: str
    tags: Tags
    meaning: Meaning
    path: Optional[Traits] = None   # if it is travelled, as --where leaves that


class Features(NamedTuple):
    """In the order of their ids, so that the order of the file cannot show in the answer."""

    nodes: list[Tagged]
    ways: list[Tagged]
    relations: list[Tagged]
    opened_ways: int        # that --where chooses, though the profile bars them


def apply_choice(interpret: Interpreter, way: Tagged, is_chosen: bool) -> Tagged:
    """A way that --where chooses is open, whatever the profile says. A main road that it leaves out must be crossed."""
    walking, path = interpret.profile.walking, way.path
    if not is_chosen:
        if path and path.road is not None:
            return way._replace(path=interpret.path(with_facts(way.tags), CLOSED, CLOSED, main_road=True))
        return way._replace(path=None)
    if path and not path.is_closed_road:
        path = path._replace(private=False)
    else:
        path = Traits(off_ground=walking.off_ground(way.tags), covered=walking.covered(way.tags))
    return way._replace(path=path, meaning=way.meaning if path.main_road else replace(way.meaning, line_obstacle=None))


def interpret_map(raw: RawMap, interpret: Interpreter, data: Source) -> Features:
    profile = interpret.profile
    keys = None if data.where else {*interpret.keys, "name", "ref", profile.homes.count}

    @cache
    def read(text: str) -> tuple[Tags, Meaning, Optional[Traits]]:
        tags = read_tags(text, keys)
        meaning = interpret(tags)
        return tags, meaning, meaning.path

    nodes = [Tagged(node, *read(raw.nodes[node])) for node in sorted(raw.nodes)]
    ways = [Tagged(way, *read(text)) for way in sorted(raw.ways) if (text := raw.ways[way].tags)]
    has_choice, opened = bool(data.where) and data.means_osm_ways, 0
    if has_choice:
        chosen = ways_where(raw, {way.id: way.tags for way in ways}, data.where)
        opened = sum(way.id in chosen and profile.walking.ways(way.tags) and (not way.path or way.path.private)
                     for way in ways)
        ways = [apply_choice(interpret, way, way.id in chosen) for way in ways]

    relations = []
    for relation in sorted(raw.relations):
        tags = read_tags(raw.relations[relation].tags)
        meaning = interpret({"area": "yes", **tags})
        if meaning.path or meaning.has_shape:
            relations.append(Tagged(relation, tags, meaning, None if has_choice else meaning.path))
    return Features(nodes, ways, relations, opened)


def runs_of(raw: RawMap, nodes: list[str]) -> list[list[str]]:
    """The stretches of a way whose nodes are all in the file."""
    has = raw.positions.__contains__
    if all(map(has, nodes)):
        return [nodes] if len(nodes) > 1 else []
    return [run for present, group in groupby(nodes, has) if present and len(run := list(group)) > 1]


def rings_of(raw: RawMap, relation: str, inner: bool) -> list[list[str]]:
    """The runs of its inner ways, or of its others."""
    roles = {way: role for way, role in raw.relations[relation].ways if way in raw.ways}
    return [run for way, role in roles.items() if (role == "inner") == inner
            for run in runs_of(raw, raw.ways[way].nodes)]
