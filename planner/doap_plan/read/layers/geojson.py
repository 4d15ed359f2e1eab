"""Checks the types in a GeoJSON file. GDAL passes over a feature or a geometry whose type is misspelt, in silence."""

import json

from ...base import Refusal, listed

GEOMETRIES = ["Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection"]


def check_geometry(geometry: object, place: str) -> None:
    if geometry is None:
        return
    if not isinstance(geometry, dict):
        raise Refusal(f"{place} has a geometry that is not an object with a type and coordinates.")
    kind = str(geometry.get("type", "none"))
    if kind.lower() not in map(str.lower, GEOMETRIES):
        raise Refusal(f'{place} has a geometry of the type "{kind}", which is not {listed(GEOMETRIES, "or")}.')
    parts = "geometries" if kind.lower() == "geometrycollection" else "coordinates"
    if not isinstance(geometry.get(parts), list):
        raise Refusal(f"{place} has a {kind} with no list of {parts}.")
    for part in geometry.get("geometries", ()):
        check_geometry(part, place)


def check_geojson(name: str, text: str) -> None:
    """What is no JSON, or is Esri's or TopoJSON, is left for GDAL to read or to refuse."""
    try:
        whole = json.loads(text)
    except (ValueError, RecursionError):
        return
    if not isinstance(whole, dict) or not isinstance(whole.get("features"), list) or "geometryType" in whole:
        return
    features = whole["features"]
    if any(isinstance(feature, dict) and "attributes" in feature for feature in features[:1]):
        return
    if str(whole.get("type", "none")).lower() != "featurecollection":
        raise Refusal(f'{name} has the type "{whole.get("type", "none")}". Make that "FeatureCollection".')
    for number, feature in enumerate(features, 1):
        place = f"{name}, feature {number}"
        kind = feature.get("type", "none") if isinstance(feature, dict) else "none"
        if kind != "Feature":
            raise Refusal(f'{place} has the type "{kind}". Make that "Feature".')
        if "geometry" not in feature:
            raise Refusal(f'{place} has no member "geometry". It has {listed([*feature])}.')
        check_geometry(feature["geometry"], place)
