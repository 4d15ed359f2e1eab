"""Reads the features of any file that GDAL reads."""

import re
import zipfile
from contextlib import contextmanager
from dataclasses import replace
from typing import Iterator, Optional

from osgeo import gdal, ogr, osr

from .features import Layer
from .fields import Fields
from .messages import Notes, Refusal, listed
from .settings import Source
from .spreadsheet import SUFFIXES, read_spreadsheet

gdal.UseExceptions()
ogr.UseExceptions()


def datasets_in(source: Source) -> list[str]:
    """GDAL's name for a file, or for each dataset in a zip."""
    if source.path.suffix.lower() != ".zip":
        return [str(source.path)]
    try:
        with zipfile.ZipFile(source.path) as archive:
            names = [name for name in archive.namelist() if not re.search(r"(^|/)(__MACOSX|\._)", name)]
    except zipfile.BadZipFile as error:
        raise Refusal(f"cannot read {source.name}: {error}.") from error
    if any(name.lower().endswith((".osm", ".pbf")) for name in names):
        raise Refusal(f"{source.name} holds an OpenStreetMap file. Unpack it first.")
    inside = {found[0] for name in names if (found := re.search(r".*\.((shp|gpkg|geojson)$|gdb/)", name, re.I))}
    return [f"/vsizip/{source.path}/{name}" for name in sorted(inside) or [""]]


@contextmanager
def opened(source: Source, path: str, *options: str) -> Iterator[gdal.Dataset]:
    """Open one of a source's datasets. Any error of GDAL's in reading it becomes a refusal."""
    errors: list[str] = []

    # Some drivers meet a damaged file by reporting an error and ending the layer early.
    def collect(level: int, code: int, message: str) -> None:
        if level >= gdal.CE_Failure:
            errors.append(message)

    gdal.PushErrorHandler(collect)
    try:
        # GDAL's own index of nodes is quicker, but needs rising ids, which a file from an editor lacks.
        indexing = ["USE_CUSTOM_INDEXING=NO"] * (source.osm_format == "osm")
        yield gdal.OpenEx(path, gdal.OF_VECTOR, open_options=[*options, *indexing])
    except RuntimeError as error:
        errors.append(str(error))
    finally:
        gdal.PopErrorHandler()
    if errors:
        hint = " A shapefile needs its .shx beside it." if ".shx" in errors[0].lower() else ""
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
    """What is not UTF-8 is most likely from Windows."""
    data = text.encode(errors="surrogateescape")
    try:
        return data.decode().strip()
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace").strip()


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

    names, result = [], []
    for path in datasets_in(source):
        with opened(source, path) as dataset:
            for layer in map(dataset.GetLayer, range(dataset.GetLayerCount())):
                names.append(layer.GetName())
                if source.layer.lower() not in ("", names[-1].lower()) or layer.GetGeomType() == ogr.wkbNone:
                    continue
                if source.is_osm:
                    dataset.ExecuteSQL(f"SET interest_layers = {names[-1]}")
                result.append(read_layer(layer, source, weight, transform))
    if source.layer and source.layer.lower() not in map(str.lower, names):
        raise Refusal(f"{source.name} has no layer {source.layer}. Its layers are: {listed(names)}.")
    return result
