"""What all algorithms share: how parameters are declared and read, and how rows become a layer."""

from __future__ import annotations

from typing import Any, NamedTuple, Optional, Sequence

from qgis.core import (QgsFeature, QgsFields, QgsGeometry, QgsProcessingAlgorithm, QgsProcessingException,
                       QgsProcessingFeatureSourceDefinition, QgsProcessingParameterBoolean,
                       QgsProcessingParameterFeatureSink, QgsProcessingParameterFeatureSource,
                       QgsProcessingParameterField, QgsProcessingParameterNumber,
                       QgsProcessingParameterProviderConnection, QgsProcessingUtils)

from .. import compat
from ..layers import Frame, sent_query, stored_query
from ..server import Cancelled, Server, open_server
from ..sql import Sql, Value, fill
from ..styles import Style, Styler


class Output(NamedTuple):
    name: str
    title: str
    columns: dict[str, type]
    style: Style
    is_lines: bool = True
    optional: bool = False
    has_parts: bool = False


class Run:
    """The parameters of one run, as SQL."""

    def __init__(self, algorithm: Algorithm, parameters: dict[str, Any], context: Any, server: Server) -> None:
        self.algorithm, self.parameters, self.context, self.server = algorithm, parameters, context, server
        self.frame = Frame(self.source("INPUT").sourceCrs(), context)
        self.results: dict[str, str] = {}

    def given(self, name: str) -> Any:
        value = self.parameters.get(name, self.algorithm.parameterDefinition(name).defaultValue())
        return None if compat.is_null(value) or value == "" else value

    def number(self, name: str) -> Optional[float]:
        if self.given(name) is None:
            return None
        return float(self.algorithm.parameterAsDouble(self.parameters, name, self.context))

    def numbers(self, *names: str) -> dict[str, Value]:
        """As options of the same names."""
        return {name.lower(): self.number(name) for name in names}

    def switch(self, name: str) -> bool:
        return bool(self.algorithm.parameterAsBoolean(self.parameters, name, self.context))

    def source(self, name: str) -> Any:
        source = self.algorithm.parameterAsSource(self.parameters, name, self.context)
        if source is None:
            raise QgsProcessingException(self.algorithm.invalidSourceError(self.parameters, name))
        return source

    def layer(self, name: str, known: Sequence[str] = (), /, **fields: str) -> Optional[Sql]:
        """The query for a layer. Each keyword is a column, and its value the parameter that chooses the field.

        Known columns are fields of the same names.
        """
        given = self.given(name)
        if given is None:
            return None
        source = self.source(name)
        columns = {"id": "", **{column: column for column in known}}
        for column, parameter in fields.items():
            chosen = self.algorithm.parameterAsString(self.parameters, parameter, self.context)
            if chosen and source.fields().lookupField(chosen) < 0:
                raise QgsProcessingException(f"{source.sourceName()} has no field {chosen}.")
            if chosen:
                columns[column] = source.fields().field(source.fields().lookupField(chosen)).name()

        layer, selected = self.algorithm.parameterAsVectorLayer(self.parameters, name, self.context), False
        if isinstance(given, QgsProcessingFeatureSourceDefinition):
            is_whole = given.featureLimit < 0 and not getattr(given, "filterExpression", "")
            layer = QgsProcessingUtils.mapLayerFromString(str(given.source.staticValue()), self.context) \
                if is_whole else None
            selected = given.selectedFeaturesOnly
        stored = stored_query(layer, selected, columns, self.frame, self.server) if layer is not None else None
        return stored or sent_query(source, columns, self.frame, self.server)

    def write(self, output: Output, rows: Sql) -> int:
        """Fill an output with a query's rows, which have its columns and geom. Returns how many there are."""
        if output.optional and self.given(output.name) is None:
            return 0
        found = self.server.rows(fill("SELECT {}, encode(ST_AsBinary(geom), 'hex') AS geom\nFROM {}",
                                      ", ".join(output.columns), rows))
        fields = QgsFields()
        for name, kind in output.columns.items():
            fields.append(compat.field(name, kind))
        shape = compat.MULTI_LINE_STRING if output.has_parts else compat.LINE_STRING if output.is_lines \
            else compat.POINT
        sink, key = self.algorithm.parameterAsSink(self.parameters, output.name, self.context, fields, shape,
                                                   self.frame.own)
        if sink is None:
            raise QgsProcessingException(self.algorithm.invalidSinkError(self.parameters, output.name))
        back = self.frame.between(self.frame.crs, self.frame.own)
        for row in found:
            feature, geometry = QgsFeature(fields), QgsGeometry()
            feature.setAttributes([as_attribute(row[name], kind) for name, kind in output.columns.items()])
            if row["geom"]:
                geometry.fromWkb(bytes.fromhex(row["geom"]))
                feature.setGeometry(self.frame.move(geometry, back, "A result"))
            if not sink.addFeature(feature):
                raise QgsProcessingException(self.algorithm.writeFeatureError(sink, self.parameters, output.name))
        if self.context.willLoadLayerOnCompletion(key):
            self.context.layerToLoadOnCompletionDetails(key).setPostProcessor(Styler(output.style, output.is_lines))
        self.results[output.name] = key
        return len(found)


def as_attribute(value: object, kind: type) -> object:
    """A list becomes text. JSON has an infinite number as text, which becomes NULL."""
    if isinstance(value, list):
        return ", ".join(value)
    return None if isinstance(value, str) and kind is not str else value


class Algorithm(QgsProcessingAlgorithm):
    """A subclass gives these, and its docstring is its help. Its first layer is called INPUT."""

    key: str
    title: str
    section: str
    outputs: list[Output]

    def declare(self) -> None:
        raise NotImplementedError

    def ask(self, run: Run) -> None:
        raise NotImplementedError

    def name(self) -> str:
        return self.key

    def displayName(self) -> str:
        return self.title

    def group(self) -> str:
        return self.section

    def groupId(self) -> str:
        return self.section.lower()

    def shortHelpString(self) -> str:
        return "\n".join(" ".join(paragraph.split()) for paragraph in (self.__doc__ or "").split("\n\n"))

    def createInstance(self) -> Algorithm:
        return type(self)()

    def add(self, parameter: Any, advanced: bool = False) -> None:
        if advanced:
            parameter.setFlags(parameter.flags() | compat.ADVANCED)
        self.addParameter(parameter)

    def add_layer(self, name: str, title: str, lines: bool = False, optional: bool = True,
                  advanced: bool = False) -> None:
        self.add(QgsProcessingParameterFeatureSource(name, title, [compat.LINES if lines else compat.ANY_SHAPES],
                                                     optional=optional), advanced)

    def add_field(self, name: str, title: str, layer: str, advanced: bool = False, optional: bool = True) -> None:
        self.add(QgsProcessingParameterField(name, title, parentLayerParameterName=layer, optional=optional), advanced)

    def add_number(self, name: str, title: str, default: Optional[float] = None, whole: bool = False,
                   advanced: bool = False) -> None:
        parameter = QgsProcessingParameterNumber(name, title, compat.INTEGER if whole else compat.DOUBLE, default,
                                                 optional=True, minValue=0)
        parameter.setMetadata({"widget_wrapper": {"decimals": 2}})
        self.add(parameter, advanced)

    def add_switch(self, name: str, title: str, default: bool, advanced: bool = False) -> None:
        self.add(QgsProcessingParameterBoolean(name, title, default), advanced)

    def initAlgorithm(self, configuration: object = None) -> None:
        self.declare()
        self.add(QgsProcessingParameterProviderConnection(
            "CONNECTION", "PostgreSQL connection", "postgres", optional=True))
        for output in self.outputs:
            self.add(QgsProcessingParameterFeatureSink(output.name, output.title,
                                                       compat.LINES if output.is_lines else compat.POINTS,
                                                       optional=output.optional, createByDefault=not output.optional))

    def processAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, str]:
        try:
            with open_server(self.parameterAsConnectionName(parameters, "CONNECTION", context), feedback) as server:
                run = Run(self, parameters, context, server)
                self.ask(run)
                return run.results
        except Cancelled:
            feedback.pushInfo("Cancelled. The query has been stopped.")
            return {}
