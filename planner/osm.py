"""Sorts an OpenStreetMap file into streets, homes, destinations and barriers."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterator, Optional

import osmium
from osgeo import ogr

from . import tags as meaning
from .features import Feature
from .files import clean_text, opened
from .messages import Notes, Refusal, counted
from .settings import Source
from .tags import DESTINATIONS, Destination, Tags


@dataclass
class Extract:
    streets: list[Feature] = field(default_factory=list)
    bridges: list[Feature] = field(default_factory=list)    # and tunnels, whoever may use them
    homes: list[Feature] = field(default_factory=list)
    barriers: list[Feature] = field(default_factory=list)
    destinations: dict[Destination, list[Feature]] = field(default_factory=dict)


def read_features(source: Source) -> Iterator[tuple[str, Tags, ogr.Geometry]]:
    """The id, tags and shape of each tagged node, each way and each whole area."""
    pair = re.compile(r'"((?:[^"\\]|\\.)*)"=>"((?:[^"\\]|\\.)*)"', re.S)
    kinds = {"points": "node", "lines": "way", "multipolygons": "relation"}

    with opened(source, str(source.path), f"CONFIG_FILE={Path(__file__).with_name('osmconf.ini')}") as dataset:
        dataset.ExecuteSQL(f"SET interest_layers = {','.join(kinds)}")
        while (found := dataset.GetNextFeature())[0] is not None:
            feature, layer = found
            tags = {key: re.sub(r"\\(.)", r"\1", value) if "\\" in value else value
                    for key, value in pair.findall(clean_text(feature["all_tags"] or ""))}
            osm_id = f"{kinds[layer.GetName()]}/{feature['osm_id']}" if feature["osm_id"] else \
                f"way/{feature['osm_way_id']}"
            yield osm_id, tags, feature.GetGeometryRef()


def read_barrier_relations(source: Source) -> dict[str, tuple[str, list[str]]]:
    """By id, the kind and the ways of each multipolygon that is a barrier. GDAL does not tell of members."""
    relations = {}
    data = source.path.read_bytes()

    def add(relation: Any) -> None:
        tags = {tag.k: tag.v for tag in relation.tags}
        if tags.get("type") == "multipolygon" and (kind := meaning.barrier_kind(tags)):
            relations[f"relation/{relation.id}"] = (
                kind, [f"way/{member.ref}" for member in relation.members if member.type == "w"])

    if source.osm_format == "osm" and re.search(rb"<(node|way|relation) [^>]*action=.delete", data):
        raise Refusal(f"{source.name} still holds what was deleted in an editor. Purge that, and save it again.")
    try:
        osmium.make_simple_handler(relation=add).apply_buffer(data, source.osm_format)
    except (RuntimeError, ValueError) as error:
        raise Refusal(f"cannot read {source.name}: {error}.") from error
    return relations


def read_extract(source: Source, wanted: Optional[Destination], notes: Notes) -> Extract:
    """Finds the wanted kind of destination, or else every kind that has a name."""
    extract = Extract(destinations={kind: [] for kind in ([wanted] if wanted else DESTINATIONS.values())})
    keys = {key for kind in extract.destinations for key, _ in kind.tags}
    broken = read_barrier_relations(source)
    members: dict[str, Optional[Feature]] = {way: None for _, ways in broken.values() for way in ways}

    for osm_id, tags, geometry in read_features(source):
        if geometry.GetDimension() == 2 and meaning.is_outline(tags):
            geometry = geometry.Boundary()
        feature = Feature(geometry.ExportToIsoWkb().hex(), osm_id, tags.get("name"))
        dimension = geometry.GetDimension()
        broken.pop(osm_id, None)
        if osm_id in members and dimension == 1:
            members[osm_id] = feature
        if dimension == 1 and "highway" in tags and meaning.is_off_the_ground(tags):
            extract.bridges.append(feature)
        if dimension > 0 and meaning.is_walkable(tags):
            extract.streets.append(feature)
        elif dimension > 0 and (barrier := meaning.barrier_kind(tags)):
            extract.barriers.append(feature._replace(kind=barrier))
        if dimension != 1 and meaning.may_be_home(tags):
            extract.homes.append(feature)
        if not keys.isdisjoint(tags):
            for kind, places in extract.destinations.items():
                if kind.matches(tags):
                    places.append(feature)

    # An extract's border cuts through lakes and rivers. What it leaves of their shores is still in the way.
    extract.barriers += [shore._replace(kind=barrier) for barrier, ways in broken.values()
                         for way in ways if (shore := members[way])]
    if broken:
        notes.add(f"Only part of the outline of {counted(len(broken), 'barrier')} is in the file, and counts.")
    return extract
