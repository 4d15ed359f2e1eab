"""Writes the answer, and the tables that it came from, as a GeoPackage."""

from pathlib import Path

from osgeo import gdal

from .database import Database
from .messages import Refusal
from .question import Question

LINK_COLUMNS = "seq, candidate, before, after, gain, length"

# The columns of each layer, and its type of geometry.
LAYERS = {
    "links": (f"{LINK_COLUMNS}, summary, place", "LINESTRING"),
    "tradeoff": (LINK_COLUMNS, "LINESTRING"),
    "effect": ("id, weight, before, after", "POINT"),
    "gains": ("link, id, weight, before, after", "POINT"),
    "streets": ("id, name", "LINESTRING"),
    "origins": ("id, name, weight", "POINT"),
    "destinations": ("id, name", "POINT"),
    "barriers": ("id, kind", "GEOMETRY"),
    "proposals": ("id, name", "LINESTRING"),
}


def input_layers(question: Question) -> list[str]:
    town = question.town
    used = {"streets": True, "origins": town.origins, "destinations": town.destinations,
            "barriers": town.barriers, "proposals": question.proposals}
    return [layer for layer in used if used[layer]]


def write_geopackage(db: Database, question: Question, path: Path) -> None:
    # GDAL takes the type and the reference system from the column, so an empty layer has them too.
    db.run("CREATE SCHEMA output")
    layers = ["links", "tradeoff", "effect", "gains", *input_layers(question)]
    for layer in layers:
        columns, shape = LAYERS[layer]
        db.run(f"CREATE VIEW output.{layer} AS "
               f"SELECT {columns}, geom::geometry({shape}, {question.town.srid}) FROM public.{layer}")
    try:
        source = gdal.OpenEx("PG:active_schema=output", gdal.OF_VECTOR)
        # Letting go of the result closes the file.
        gdal.VectorTranslate(str(path), source, format="GPKG", layers=layers)
    except RuntimeError as error:
        raise Refusal(f"cannot write the GeoPackage: {error}") from error
