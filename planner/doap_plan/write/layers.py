"""The layers that are handed to the user, in the GeoPackage and in a schema."""

from typing import NamedTuple

from ..ask.answer import Answer
from ..ground.tables import PASSABLE
from ..ground.town import Town
from ..profile import LINK, Profile

LINK_COLUMNS = "seq, candidate, before, after, gain, length"
PLACE_COLUMNS = "id, weight, join_cost, vertex"
WORK_COLUMNS = "build_cost, new_cost, new_reverse_cost, work, kind"

ANSWER_NAMES = ["links", "tradeoff", "effect", "gains"]
MARK = "Made by doap-plan, which replaces it when it is run again."

# Every layer, with each column that any run may give it.
COLUMNS = {name: set(columns.replace(",", " ").split()) for name, columns in {
    "links": f"{LINK_COLUMNS} summary place build_cost crosses saving slope works",
    "schemes": "seq kinds before after gain length build_cost summary place works reason url work_names",
    "tradeoff": LINK_COLUMNS,
    "effect": "id weight before after",
    "gains": "link id weight before after",
    "streets": "id name",
    "private_ways": "id name",
    "gaps": "length",
    "origins": "id name weight",
    "uncounted": "id name weight",
    "destinations": "id name weight",
    "network": "id source target cost reverse_cost through_only stops_links " + WORK_COLUMNS,
    "doors": f"{PLACE_COLUMNS} closed",
    "entrances": f"{PLACE_COLUMNS} closed",
    "barriers": "id kind",
    "crossings": "id kind build_cost build_cost_per_length bridged",
    "proposals": "id name"}.items()}


class Layer(NamedTuple):
    columns: str
    rows: str               # what follows FROM
    shape: str              # the type of geometry
    geom: str = "geom"
    indexed: bool = True    # worth a spatial index in a file if it is large, as it is to be looked at


def answer_names(town: Town, profile: Profile) -> list[str]:
    """A run that could have no schemes leaves that name to the user."""
    return ANSWER_NAMES + ["schemes"] * (profile.traveller.works != [LINK] or bool(town.hindrances.works))


def answer_layers(answer: Answer, profile: Profile) -> dict[str, Layer]:
    rows = f"{answer.links} l JOIN {answer.wording} USING (seq) WHERE l.works IS {{}} ORDER BY seq"
    layers = {
        "links": Layer(f"{LINK_COLUMNS}, summary, place, build_cost, "
                       "nullif(array_to_string(crosses, ', '), '') AS crosses, "
                       "nullif(saving, 'Infinity') AS saving, slope, takes AS works",
                       rows.format("NULL"), "LINESTRING"),
        "schemes": Layer("seq, array_to_string(crosses, ', ') AS kinds, before, after, gain, length, build_cost, "
                         "summary, place, takes AS works, reason, url, array_to_string(l.works, ', ') AS work_names",
                         rows.format("NOT NULL"), "MULTILINESTRING"),
        "tradeoff": Layer(LINK_COLUMNS, f"{answer.tradeoff} ORDER BY seq", "LINESTRING"),
        "effect": Layer("id, weight, before, after", f"{answer.effect}", "POINT"),
        "gains": Layer("link, id, weight, before, after", f"{answer.gains}", "POINT")}
    return {name: layers[name] for name in answer_names(answer.question.town, profile)}


def sql_layers(town: Town) -> dict[str, Layer]:
    """Those that the printed SQL runs on."""
    (network, _, doors, entrances), obstacles, has_ids = town.routable, town.obstacles, town.frame.has_ids
    improves = town.hindrances.kinds != [LINK]
    places = (PLACE_COLUMNS if has_ids else PLACE_COLUMNS.removesuffix(", vertex")) + ", closed" * improves
    edges = "id, " + "source, target, " * has_ids + "cost, reverse_cost, " * (has_ids or town.hindrances.costed) \
        + "through_only, stops_links" + f", {WORK_COLUMNS}" * improves
    layers = {
        "network": Layer(edges, f"{network}", "GEOMETRY",
                         "CASE WHEN ST_Length(geom) > 0 THEN geom ELSE ST_GeometryN(ST_Points(geom), 1) END", False),
        "doors": doors and Layer(places, f"{doors}", "POINT", indexed=False),
        "entrances": entrances and Layer(places, f"{entrances}", "POINT"),
        "barriers": Layer("id, kind", f"{obstacles.barriers}", "GEOMETRY", indexed=False),
        "crossings": obstacles.crossing_kinds and Layer("id, kind, build_cost, build_cost_per_length, bridged",
                                                        f"{obstacles.crossings}", "GEOMETRY", indexed=False),
        "proposals": town.proposals and Layer("id, name", f"{town.proposals}", "LINESTRING")}
    return {name: layer for name, layer in layers.items() if isinstance(layer, Layer)}


def ground_layers(town: Town) -> dict[str, Layer]:
    lines, has_ids = f"{town.ways} WHERE island IS NULL AND ST_Length(geom) > 0 AND {PASSABLE} AND", town.frame.has_ids
    layers = {
        "streets": Layer("id, name", f"{lines} zone IS NULL ORDER BY n", "LINESTRING"),
        "private_ways": has_ids and Layer("id, name", f"{lines} zone IS NOT NULL ORDER BY n", "LINESTRING"),
        # Ways that cross with no node leave a gap of no length, which is given a little.
        "gaps": has_ids and Layer(
            "ST_Length(geom) AS length", f"{town.ways} WHERE added = 'gap' AND island IS NULL ORDER BY n", "LINESTRING",
            "CASE WHEN ST_Length(geom) > 0 THEN geom "
            "ELSE ST_MakeLine(ST_StartPoint(geom), ST_Translate(ST_StartPoint(geom), 0.01, 0)) END"),
        "origins": town.starts and Layer("id, name, weight", f"{town.starts.origins}", "POINT", "ST_Centroid(geom)"),
        "uncounted": town.uncounted and Layer("id, name, weight", f"{town.uncounted}", "POINT", "ST_Centroid(geom)"),
        "destinations": town.ends and Layer("id, name, weight", f"{town.ends.destinations}", "POINT",
                                            "ST_Centroid(geom)")}
    return {**{name: layer for name, layer in layers.items() if isinstance(layer, Layer)}, **sql_layers(town)}
