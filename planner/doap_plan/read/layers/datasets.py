"""Reads the features of any file that GDAL reads, and of a CSV."""

import json
import re
import zipfile
from contextlib import contextmanager
from dataclasses import replace
from typing import Iterator, Optional

from osgeo import gdal, ogr, osr

from ...base import Notes, Refusal, listed
from ...database import Database
from ..sources import DAMAGED, Source
from .features import Fields, Layer, Wanted
from .geojson import check_geojson
from .queries import read_table
from .spreadsheets import TITLE_ROWS, Row, decode, decode_mixed, layer_of_rows, position_columns, read_csv

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
SHEET_DRIVERS = ("XLSX", "ODS", "XLS")

gdal.UseExceptions()
ogr.UseExceptions()
# A sheet comes as plain rows of text, as its header may be below a title.
for driver in SHEET_DRIVERS:
    gdal.SetConfigOption(f"OGR_{driver}_HEADERS", "DISABLE")
    gdal.SetConfigOption(f"OGR_{driver}_FIELD_TYPES", "STRING")


def names_in_zip(source: Source) -> list[str]:
    assert source.path
    if source.path.suffix.lower() != ".zip":
        return []
    try:
        with zipfile.ZipFile(source.path) as archive:
            names = [name for name in archive.namelist() if not re.search(r"(^|/)(__MACOSX|\._)", name)]
    except zipfile.BadZipFile as error:
        raise Refusal(f"cannot read {source.name}: {error}.") from error
    if any(name.lower().endswith((".osm", ".pbf")) for name in names):
        raise Refusal(f"{source.name} holds an OpenStreetMap file. Unpack it first.")
    return names


def read_member(source: Source, name: str) -> bytes:
    assert source.path
    try:
        with zipfile.ZipFile(source.path) as archive:
            return archive.read(name)
    except (zipfile.BadZipFile, RuntimeError, *DAMAGED) as error:
        raise Refusal(f"cannot read {name} in {source.name}: {error}.") from error


def datasets_in(source: Source, notes: Notes) -> list[str]:
    """GDAL's name for a file, or for each dataset in a zip."""
    assert source.path
    if names := names_in_zip(source):
        inside = {found[0] for name in names if (found := re.search(r".*\.((shp|gpkg|geojson)$|gdb/)", name, re.I))}
        for name in inside:
            if name.lower().endswith(".geojson"):
                check_geojson(f"{source.name}/{name}", decode_mixed(read_member(source, name)))
        return [f"/vsizip/{source.path}/{name}" for name in sorted(inside) or [""]]
    # GDAL takes JSON only in UTF-8.
    if source.path.suffix.lower() in (".geojson", ".json"):
        text = decode(source.name, source.read_bytes(), notes)
        check_geojson(source.name, text)
        gdal.FileFromMemBuffer(copy := f"/vsimem/{source.name}", text)
        return [copy]
    if source.packing:
        if source.path.stem.lower().endswith("json"):
            check_geojson(source.name, decode_mixed(source.read_bytes()))
        gdal.FileFromMemBuffer(copy := f"/vsimem/{source.path.stem}", source.read_bytes())
        return [copy]
    return [str(source.path)]


@contextmanager
def gdal_errors(source: Source) -> Iterator[None]:
    """Any error of GDAL's in reading a source becomes a refusal."""
    errors: list[str] = []

    # Some drivers meet a damaged file by reporting an error and ending the layer early.
    def collect(level: int, code: int, message: str) -> None:
        if level >= gdal.CE_Failure:
            errors.append(message)

    gdal.PushErrorHandler(collect)
    try:
        yield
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
    """GDAL passes on the bytes that it cannot decode."""
    return decode_mixed(text.encode(errors="surrogateescape")).strip()


def set_filter(layer: ogr.Layer, where: str) -> None:
    try:
        layer.SetAttributeFilter(where or None)
    except RuntimeError as error:
        raise Refusal(f"--where={where} does not suit the layer {layer.GetName()}: {error}") from error


def own_id(layer: ogr.Layer, feature: ogr.Feature, row: int) -> object:
    """The id that a feature has outside its columns, or else its row's number."""
    if feature.GetNativeData():
        given = json.loads(feature.GetNativeData()).get("id")
        return row if given is None else given
    return feature.GetFID() if layer.GetFIDColumn().lower() == "id" else row


def read_layer(layer: ogr.Layer, source: Source, wanted: Wanted, transform: bool) -> Layer:
    result = Layer(layer.GetName(), None, [])
    fields = Fields(source.name, [field.name for field in layer.schema], wanted)
    transformation = None
    if is_on_earth(system := layer.GetSpatialRef()):
        result.srid = epsg_code(system)
        # PostGIS knows a reference system only by its number.
        if result.srid is None and transform:
            result.srid, transformation = 4326, to_degrees(system)

    set_filter(layer, source.where)
    for row, feature in enumerate(layer, 1):
        geometry = feature.GetGeometryRef()
        if geometry is None or geometry.IsEmpty():
            result.shapeless += 1
            continue
        if geometry.HasCurveGeometry():
            geometry = geometry.GetLinearGeometry()
        geometry.CloseRings()
        if transformation:
            geometry.Transform(transformation)
        result.features.append(fields.feature(
            geometry.ExportToIsoWkb().hex(), lambda column: clean_text(feature.GetFieldAsString(column)),
            own_id(layer, feature, row), f"{source.name}, feature {row}"))
    return result


def matching_rows(name: str, header: list[str], rows: list[list[str]], where: str) -> list[int]:
    """The indexes of the rows that meet a condition in GDAL's SQL. An empty cell is NULL."""
    dataset = ogr.GetDriverByName("MEM" if int(gdal.VersionInfo()) >= 3_110_000 else "Memory").CreateDataSource("")
    layer = dataset.CreateLayer(name)
    for column in header:
        layer.CreateField(ogr.FieldDefn(column))
    for index, row in enumerate(rows):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetFID(index)
        for position, cell in enumerate(row[:len(header)]):
            if cell:
                feature.SetField(position, cell)
        layer.CreateFeature(feature)
    set_filter(layer, where)
    return [feature.GetFID() for feature in layer]


def read_rows(source: Source, name: str, rows: list[Row], wanted: Wanted, decimal_comma: bool) -> Layer:
    """The first row is the header."""
    header, body = rows[0][1], rows[1:]
    if source.where:
        body = [body[index] for index in matching_rows(name, header, [cells for _, cells in body], source.where)]
    return layer_of_rows(source.name, name, header, body, wanted, decimal_comma)


def read_sheet(layer: ogr.Layer, source: Source, wanted: Wanted) -> list[Layer]:
    """Nothing, unless the sheet has columns of positions."""
    rows = [(f"{source.name}, row {feature.GetFID()} of {layer.GetName()}",
             [clean_text(feature.GetFieldAsString(column)) for column in range(feature.GetFieldCount())])
            for feature in layer]
    for start, (_, cells) in enumerate(rows[:TITLE_ROWS]):
        if position_columns(cells):
            return [read_rows(source, layer.GetName(), rows[start:], wanted, decimal_comma=False)]
    return []


def read_text_file(source: Source, data: bytes, wanted: Wanted, transform: bool, notes: Notes) -> Layer:
    assert source.path
    rows, decimal_comma = read_csv(source.name, data, notes)
    layer = read_rows(source, source.path.stem, rows, wanted, decimal_comma)
    if layer.srid is None and (sidecar := source.path.with_suffix(".prj")).exists():
        system = osr.SpatialReference()
        try:
            system.ImportFromESRI([sidecar.read_text(errors="replace")])
            layer.srid = epsg_code(system)
        except RuntimeError as error:
            raise Refusal(f"cannot read {sidecar.name}: {error}") from error
        if layer.srid is None and transform and is_on_earth(system):
            raise Refusal(f"{sidecar.name} has a reference system with no EPSG code. Convert {source.name} to one "
                          "that has, as ogr2ogr -t_srs does.")
    return layer


def text_of(source: Source) -> Optional[bytes]:
    """The contents of a CSV, or the stops of a zipped GTFS feed. None for any other file."""
    assert source.path
    for name in names_in_zip(source):
        if re.search(r"(^|/)stops\.txt$", name, re.I):
            return read_member(source, name)
    suffixes = source.path.suffixes[-2:-1] if source.packing else source.path.suffixes[-1:]
    return source.read_bytes() if "".join(suffixes).lower() in TEXT_SUFFIXES else None


def read_datasets(source: Source, notes: Notes, wanted: Wanted, transform: bool) -> list[Layer]:
    if source.osm_format and not source.layer:
        source = replace(source, layer="lines")
    names, result = [], []
    for path in datasets_in(source, notes):
        # GDAL's own index of nodes is quicker, but needs rising ids, which a file from an editor lacks.
        options = ["USE_CUSTOM_INDEXING=NO"] if source.osm_format == "osm" else ["NATIVE_DATA=YES"]
        with gdal_errors(source):
            dataset = gdal.OpenEx(path, gdal.OF_VECTOR, open_options=options)
            for layer in map(dataset.GetLayer, range(dataset.GetLayerCount())):
                names.append(layer.GetName())
                if source.layer.lower() not in ("", names[-1].lower()):
                    continue
                if source.osm_format:
                    dataset.ExecuteSQL(f"SET interest_layers = {names[-1]}")
                if dataset.GetDriver().ShortName in SHEET_DRIVERS:
                    result += read_sheet(layer, source, wanted)
                elif layer.GetGeomType() != ogr.wkbNone:
                    result.append(read_layer(layer, source, wanted, transform))
    if source.layer and source.layer.lower() not in map(str.lower, names):
        raise Refusal(f"{source.name} has no layer {source.layer}. Its layers are: {listed(names)}.")
    return result


def read_layers(db: Database, source: Source, notes: Notes, wanted: Wanted, transform: bool = True) -> list[Layer]:
    """The layer that the source names, or else all that have positions.

    Without transform, coordinates stay as they are whatever the reference system.
    """
    if source.path is None:
        layers = [read_table(db, source, wanted)]
    elif (text := text_of(source)) is not None:
        layers = [read_text_file(source, text, wanted, transform, notes)]
    else:
        layers = read_datasets(source, notes, wanted, transform)
    for layer in layers:
        layer.number_if_alike()
    return layers
