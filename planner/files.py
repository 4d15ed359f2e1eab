"""Reads the features of any file that GDAL reads."""

import re
import zipfile
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Iterator, Optional

from osgeo import gdal, ogr, osr

from .features import Feature, Layer
from .fields import Fields
from .messages import Notes, Refusal, listed
from .settings import Source
from .spreadsheet import SUFFIXES, read_spreadsheet
from .tags import Tags

gdal.UseExceptions()
ogr.UseExceptions()


@contextmanager
def opened(source: Source, options: tuple[str, ...] = ()) -> Iterator[gdal.Dataset]:
    """Open a file, or the first dataset in a zip. Any error of GDAL's in reading it becomes a refusal."""
    path = str(source.path)
    errors: list[str] = []

    # Some drivers meet a damaged file by reporting an error and ending the layer early.
    def collect(level: int, code: int, message: str) -> None:
        if level >= gdal.CE_Failure:
            errors.append(message)

    gdal.PushErrorHandler(collect)
    try:
        if path.lower().endswith(".zip"):
            with zipfile.ZipFile(path) as archive:
                inside = [name for name in archive.namelist() if re.search(r"^[^_].*\.(shp|gpkg|gdb/)$", name, re.I)]
            path = f"/vsizip/{path}/{inside[0] if inside else ''}"
        yield gdal.OpenEx(path, gdal.OF_VECTOR, open_options=list(options))
    except (RuntimeError, zipfile.BadZipFile) as error:
        errors.append(str(error))
    finally:
        gdal.PopErrorHandler()
    if errors:
        hint = " A shapefile needs its .shx beside it." if path.lower().endswith(".shp") else ""
        raise Refusal(f"cannot read {source.name}: {errors[0].strip().rstrip('.')}.{hint}")


def epsg_code(system: osr.SpatialReference) -> Optional[int]:
    for match in [system] + [match for match, confidence in system.FindMatches() if confidence >= 70]:
        if match.GetAuthorityName(None) == "EPSG":
            return int(match.GetAuthorityCode(None))
    return None


def is_on_earth(system: Optional[osr.SpatialReference]) -> bool:
    return system is not None and not system.IsLocal() and not system.GetName().startswith("Undefined")


def to_degrees(system: osr.SpatialReference) -> osr.CoordinateTransformation:
    degrees = osr.SpatialReference()
    degrees.ImportFromEPSG(4326)
    degrees.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return osr.CoordinateTransformation(system, degrees)


def clean_text(text: str) -> str:
    return text.encode(errors="replace").decode().strip()


def set_filter(layer: ogr.Layer, source: Source) -> None:
    try:
        layer.SetAttributeFilter(source.where or None)
    except RuntimeError as error:
        raise Refusal(f"WHERE={source.where} does not suit the layer {layer.GetName()}: {error}") from error


def read_layer(layer: ogr.Layer, source: Source, weight: Optional[str], transform: bool) -> Layer:
    result = Layer(layer.GetName(), None, [])
    fields = Fields(source.name, [field.name for field in layer.schema], weight)
    transformation = None
    if is_on_earth(system := layer.GetSpatialRef()):
        result.srid = epsg_code(system)
        # PostGIS knows a reference system only by its number.
        if result.srid is None and transform:
            result.srid, transformation = 4326, to_degrees(system)

    set_filter(layer, source)
    for row, feature in enumerate(layer, 1):
        geometry = feature.GetGeometryRef()
        if geometry is None or geometry.IsEmpty():
            result.shapeless += 1
            continue
        if geometry.HasCurveGeometry():
            geometry = geometry.GetLinearGeometry()
        if transformation:
            geometry.Transform(transformation)
        result.features.append(fields.feature(
            geometry.ExportToIsoWkb().hex(), lambda column: clean_text(feature.GetFieldAsString(column)),
            feature.GetFID() if layer.GetFIDColumn().lower() == "id" else row, f"{source.name}, feature {row}"))
    return result


def matching_rows(table: list[list[str]], source: Source) -> list[int]:
    """The indexes of the rows below the header that meet the source's condition."""
    dataset = ogr.GetDriverByName("Memory").CreateDataSource("")
    layer = dataset.CreateLayer(source.name)
    for column in table[0]:
        layer.CreateField(ogr.FieldDefn(column))
    for index, row in enumerate(table[1:]):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetFID(index)
        for position, cell in enumerate(row):
            feature.SetField(position, cell)
        layer.CreateFeature(feature)
    set_filter(layer, source)
    return [feature.GetFID() for feature in layer]


def read_text_file(source: Source, weight: Optional[str], notes: Notes) -> Layer:
    layer, table = read_spreadsheet(source, weight, notes)
    if source.where:
        layer.features = [layer.features[index] for index in matching_rows(table, source)]
    if layer.srid is None and (sidecar := source.path.with_suffix(".prj")).exists():
        system = osr.SpatialReference()
        try:
            system.ImportFromESRI([sidecar.read_text(errors="replace")])
            layer.srid = epsg_code(system)
        except RuntimeError as error:
            raise Refusal(f"cannot read {sidecar.name}: {error}") from error
    return layer


def read_layers(source: Source, notes: Notes, weight: Optional[str] = None, transform: bool = True) -> list[Layer]:
    """The layer that the source names, or else all that have geometries.

    weight is as for Fields. Without transform, coordinates stay as they are whatever the reference system.
    """
    if source.path.suffix.lower() in SUFFIXES:
        return [read_text_file(source, weight, notes)]
    if source.is_osm and not source.layer:
        source = replace(source, layer="lines")

    with opened(source) as dataset:
        layers = [dataset.GetLayer(i) for i in range(dataset.GetLayerCount())]
        chosen = [layer for layer in layers if source.layer.lower() in ("", layer.GetName().lower())]
        if source.layer and not chosen:
            names = listed([layer.GetName() for layer in layers])
            raise Refusal(f"{source.name} has no layer {source.layer}. Its layers are: {names}.")
        if source.is_osm:
            dataset.ExecuteSQL(f"SET interest_layers = {chosen[0].GetName()}")
        result = [read_layer(layer, source, weight, transform)
                  for layer in chosen if layer.GetGeomType() != ogr.wkbNone]
    return result


def read_osm(source: Source) -> Iterator[tuple[Feature, Tags, int]]:
    """Each tagged node, way and area of an OpenStreetMap file, with its tags and its dimension."""
    pair = re.compile(r'"((?:[^"\\]|\\.)*)"=>"((?:[^"\\]|\\.)*)"', re.S)
    kinds = {"points": "node", "lines": "way", "multipolygons": "relation"}

    with opened(source, (f"CONFIG_FILE={Path(__file__).with_name('osmconf.ini')}",)) as dataset:
        dataset.ExecuteSQL(f"SET interest_layers = {','.join(kinds)}")
        while (found := dataset.GetNextFeature())[0] is not None:
            feature, layer = found
            geometry = feature.GetGeometryRef()
            tags = {key: re.sub(r"\\(.)", r"\1", value) if "\\" in value else value
                    for key, value in pair.findall(clean_text(feature["all_tags"] or ""))}
            osm_id = f"{kinds[layer.GetName()]}/{feature['osm_id']}" if feature["osm_id"] else \
                f"way/{feature['osm_way_id']}"
            yield Feature(geometry.ExportToIsoWkb().hex(), osm_id, tags.get("name")), tags, geometry.GetDimension()
