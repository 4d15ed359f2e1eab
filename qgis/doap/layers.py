"""Layers as queries. One that is in the server's database is read there, and any other is sent in the query."""

from __future__ import annotations

import math
import struct
from typing import Any, Optional

from qgis.core import (QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsCsException, QgsDataSourceUri,
                       QgsFeatureRequest, QgsGeometry, QgsProcessingException, QgsRectangle, QgsWkbTypes)

from . import compat
from .server import Cancelled, Server
from .sql import Sql, array, fill, identifier, joined, string

MOST_PIXELS = 4e6
NO_HEIGHT = -32768.0


class Frame:
    """The system that a run is in: that of its first layer if that is in true metres, or else geography."""

    def __init__(self, crs: QgsCoordinateReferenceSystem, context: Any) -> None:
        self.own = crs
        self.transforms = context.transformContext()
        self.is_round = crs.isValid() and (crs.mapUnits() != compat.METRES or not crs.authid().startswith("EPSG:")
                                           or crs.projectionAcronym() in ("merc", "webmerc", "eqc"))
        self.crs = QgsCoordinateReferenceSystem("EPSG:4326") if self.is_round else crs
        self.srid = self.crs.postgisSrid() if crs.isValid() else 0

    def shape(self, geometry: str) -> str:
        """As the extension is to have a geometry that is in this system. Heights are dropped."""
        return f"ST_Force2D(ST_SetSRID({geometry}, {self.srid})){'::geography' * self.is_round} AS geom"

    def move(self, geometry: QgsGeometry, transform: QgsCoordinateTransform, what: str) -> QgsGeometry:
        try:
            geometry.transform(transform)
        except QgsCsException:
            raise QgsProcessingException(f"{what} cannot be transformed. Check its reference system.") from None
        return geometry

    def between(self, source: Any, target: Any) -> QgsCoordinateTransform:
        return QgsCoordinateTransform(source, target, self.transforms)


def as_text(value: object) -> Optional[str]:
    return None if compat.is_null(value) else str(value)


def sent_query(source: Any, columns: dict[str, str], frame: Frame, server: Server) -> Sql:
    """The extension reads numbers and flags from text, and names a row whose text is none."""
    transform = frame.between(source.sourceCrs(), frame.crs)
    cells: list[list[Optional[str]]] = [[] for _ in range(len(columns) + 1)]
    for feature in source.getFeatures(QgsFeatureRequest(), compat.ALSO_INVALID):
        if server.feedback.isCanceled():
            raise Cancelled
        geometry = feature.geometry()
        if QgsWkbTypes.isCurvedType(geometry.wkbType()):
            geometry.convertToStraightSegment()
        shape = None if geometry.isNull() else bytes(
            frame.move(geometry, transform, f"Feature {feature.id()} of {source.sourceName()}").asWkb()).hex()
        values = [as_text(feature[name]) if name else str(feature.id()) for name in columns.values()]
        for column, value in zip(cells, [shape, *values]):
            column.append(value)
    return fill("SELECT {} FROM unnest({}) layer ({})", ", ".join([*columns, frame.shape("shape::geometry")]),
                joined(map(array, cells)), ", ".join(["shape", *columns]))


def stored_query(layer: Any, selected: bool, columns: dict[str, str], frame: Frame, server: Server) -> Optional[Sql]:
    """None unless the database has the layer just as QGIS shows it."""
    uri, fields = QgsDataSourceUri(layer.source()), layer.fields()
    keys = layer.primaryKeyAttributes()
    if layer.providerType() != "postgres" or not server.holds(uri) or layer.isModified() or len(keys) != 1 \
            or not layer.crs().authid().startswith("EPSG:") or not frame.srid \
            or any(fields.fieldOrigin(fields.lookupField(name)) != compat.FROM_PROVIDER
                   for name in columns.values() if name) or fields[keys[0]].name() == "_uid_":
        return None

    key, geometry = identifier(fields[keys[0]].name()), f"{identifier(uri.geometryColumn())}::geometry"
    # A column with several types of geometry is a layer for each.
    conditions: list[Any] = [f"coalesce(ST_Dimension({geometry}) = {int(layer.geometryType())}, true)"]
    if layer.subsetString():
        conditions.append(f"({layer.subsetString()}\n)")
    if selected:
        conditions.append(fill("{}::text = ANY ({})", key,
                               array([as_text(feature[keys[0]]) for feature in layer.getSelectedFeatures()])))
    shape = f"ST_CurveToLine(ST_Transform(ST_SetSRID({geometry}, {layer.crs().postgisSrid()}), {frame.srid}))"
    values = [f"{identifier(name) if name else key} AS {column}" for column, name in columns.items()]
    table = f"{uri.table()} layer" if uri.table().startswith("(") else uri.quotedTablename()
    return fill("SELECT {} FROM {} WHERE {}", ", ".join([*values, frame.shape(shape)]), table,
                joined(conditions, " AND "))


def terrain_query(layer: Any, around: QgsRectangle, frame: Frame, server: Server) -> Sql:
    """The first band of a raster under an extent of the first layer, in the raster's own system."""
    if not server.has_rasters:
        raise QgsProcessingException("Heights need an extension. Have a superuser run: CREATE EXTENSION postgis_raster")
    if not layer.crs().authid().startswith("EPSG:"):
        raise QgsProcessingException(f"{layer.name()} must be in a reference system that has an EPSG number.")
    box, whole = frame.between(frame.own, layer.crs()).transformBoundingBox(around), layer.extent()
    coarser = max(1, math.ceil(math.sqrt(box.area() / whole.area() * layer.width() * layer.height() / MOST_PIXELS)))
    across, down = layer.rasterUnitsPerPixelX() * coarser, layer.rasterUnitsPerPixelY() * coarser
    west = whole.xMinimum() + ((box.xMinimum() - whole.xMinimum()) // across - 2) * across
    north = whole.yMaximum() - ((whole.yMaximum() - box.yMaximum()) // down - 2) * down
    width, height = int(box.width() / across) + 6, int(box.height() / down) + 6
    provider = layer.dataProvider().clone()
    block = provider.block(1, QgsRectangle(west, north - height * down, west + width * across, north), width, height)
    heights = [NO_HEIGHT if block.isNoData(i) else block.value(i) for i in range(width * height)]

    # The WKB of a raster, whose one band is of floats and has a value for no data.
    raster = struct.pack(f"<BHH6diHHB{len(heights) + 1}f", 1, 0, 1, across, -down, west, north, 0, 0,
                         layer.crs().postgisSrid(), width, height, 0x4A, NO_HEIGHT, *heights)
    return fill("SELECT {}::raster", Sql(string(raster.hex()), f"<{width} by {height} heights>"))
