"""The layers that are handed to the user, in the GeoPackage and in a schema."""

from typing import NamedTuple

from ..ground.town import Town

LINK_COLUMNS = "seq, candidate, before, after, gain, length"
PLACE_COLUMNS = "id, weight, join_cost, vertex"


class Layer(NamedTuple):
    columns: str
    rows: str               # what follows FROM
    shape: str              # the type of geometry
    geom: str = "geom"
    indexed: bool = True    # worth a spatial index in a file, as it is to be looked at


def answer_layers() -> dict[str, Layer]:
    return {
        "links": Layer(f"{LINK_COLUMNS}, summary, place, build_cost, "
                       "nullif(array_to_string(crosses, ', '), '') AS crosses, "
                       "nullif(saving, 'Infinity') AS saving, slope, works", "links ORDER BY seq", "LINESTRING"),
        "tradeoff": Layer(LINK_COLUMNS, "tradeoff ORDER BY seq", "LINESTRING"),
        "effect": Layer("id, weight, before, after", "effect", "POINT"),
        "gains": Layer("link, id, weight, before, after", "gains", "POINT")}


def sql_layers(town: Town) -> dict[str, Layer]:
    """Those that the printed SQL runs on."""
    places = PLACE_COLUMNS if town.has_ids else PLACE_COLUMNS.removesuffix(", vertex")
    layers = {
        "network": Layer(f"id, {'source, target, cost, reverse_cost, ' * town.has_ids}through_only, stops_links",
                         "network", "GEOMETRY",
                         "CASE WHEN ST_Length(geom) > 0 THEN geom ELSE ST_GeometryN(ST_Points(geom), 1) END", False),
        "doors": town.origins and Layer(places, "doors", "POINT", indexed=False),
        "entrances": town.has_entrances and Layer(places, "entrances", "POINT"),
        "barriers": Layer("id, kind", "barriers", "GEOMETRY"),
        "crossings": town.crossings and Layer("id, kind, build_cost, build_cost_per_length", "crossings", "GEOMETRY",
                                              indexed=False),
        "proposals": town.proposals and Layer("id, name", "proposals", "LINESTRING")}
    return {name: layer for name, layer in layers.items() if isinstance(layer, Layer)}


def ground_layers(town: Town) -> dict[str, Layer]:
    lines = "ways WHERE island IS NULL AND ST_Length(geom) > 0 AND"
    layers = {
        "streets": Layer("id, name", f"{lines} zone IS NULL ORDER BY n", "LINESTRING"),
        "private_ways": town.has_ids and Layer("id, name", f"{lines} zone IS NOT NULL ORDER BY n", "LINESTRING"),
        # Ways that cross with no node leave a gap of no length, which is given a little.
        "gaps": town.has_ids and Layer(
            "ST_Length(geom) AS length", "ways WHERE added = 'gap' AND island IS NULL ORDER BY n", "LINESTRING",
            "CASE WHEN ST_Length(geom) > 0 THEN geom "
            "ELSE ST_MakeLine(ST_StartPoint(geom), ST_Translate(ST_StartPoint(geom), 0.01, 0)) END"),
        "origins": town.origins and Layer("id, name, weight", "origins", "POINT", "ST_Centroid(geom)"),
        "destinations": town.destinations and Layer("id, name, weight", "destinations", "POINT", "ST_Centroid(geom)")}
    return {**{name: layer for name, layer in layers.items() if isinstance(layer, Layer)}, **sql_layers(town)}
