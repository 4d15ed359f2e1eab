"""The names that differ between QGIS 3.22 with Qt 5 and QGIS 4 with Qt 6."""

from functools import reduce
from typing import Any

import qgis.core
from qgis.core import Qgis, QgsField
from qgis.PyQt import QtCore


def either(new: str, old: str) -> Any:
    try:
        return reduce(getattr, new.split("."), Qgis)
    except AttributeError:
        return reduce(getattr, old.split("."), qgis.core)


ANY_SHAPES = either("ProcessingSourceType.VectorAnyGeometry", "QgsProcessing.TypeVectorAnyGeometry")
LINES = either("ProcessingSourceType.VectorLine", "QgsProcessing.TypeVectorLine")
POINTS = either("ProcessingSourceType.VectorPoint", "QgsProcessing.TypeVectorPoint")
LINE_STRING = either("WkbType.LineString", "QgsWkbTypes.LineString")
MULTI_LINE_STRING = either("WkbType.MultiLineString", "QgsWkbTypes.MultiLineString")
POINT = either("WkbType.Point", "QgsWkbTypes.Point")
DOUBLE = either("ProcessingNumberParameterType.Double", "QgsProcessingParameterNumber.Double")
INTEGER = either("ProcessingNumberParameterType.Integer", "QgsProcessingParameterNumber.Integer")
ADVANCED = either("ProcessingParameterFlag.Advanced", "QgsProcessingParameterDefinition.FlagAdvanced")
ALSO_INVALID = either("ProcessingFeatureSourceFlag.SkipGeometryValidityChecks",
                      "QgsProcessingFeatureSource.FlagSkipGeometryValidityChecks")
METRES = either("DistanceUnit.Meters", "QgsUnitTypes.DistanceMeters")
FROM_PROVIDER = either("FieldOrigin.Provider", "QgsFields.OriginProvider")
AROUND_POINT = either("LabelPlacement.AroundPoint", "QgsPalLayerSettings.AroundPoint")
DIRECTLY = QtCore.Qt.ConnectionType.DirectConnection


def message_signal() -> Any:
    log = qgis.core.QgsApplication.messageLog()
    return getattr(log, "messageReceivedWithFormat", None) or log.messageReceived


def field(name: str, kind: type) -> QgsField:
    if Qgis.QGIS_VERSION_INT >= 33800:
        types = QtCore.QMetaType.Type
        return QgsField(name, {int: types.LongLong, float: types.Double, str: types.QString}[kind])
    types = QtCore.QVariant
    return QgsField(name, {int: types.LongLong, float: types.Double, str: types.String}[kind])


def is_null(value: object) -> bool:
    return value is None or (isinstance(value, QtCore.QVariant) and value.isNull())
