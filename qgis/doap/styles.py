"""How results look when they are loaded."""

from __future__ import annotations

from typing import Any, NamedTuple

from qgis.core import (QgsLineSymbol, QgsMarkerSymbol, QgsPalLayerSettings, QgsProcessingLayerPostProcessorInterface,
                       QgsRuleBasedRenderer, QgsTextFormat, QgsVectorLayerSimpleLabeling)

from . import compat

BLACK, ORANGE, GREY, PURPLE, GREEN = "#111111", "#e66100", "#9a9a9a", "#5d3a9b", "#007a4d"


class Rule(NamedTuple):
    legend: str
    colour: str
    size: float             # in millimetres
    condition: str = ""


class Style(NamedTuple):
    label: str              # an expression
    rules: list[Rule]
    least_scale: int = 0    # labels show only when zoomed in this far


class Styler(QgsProcessingLayerPostProcessorInterface):
    # QGIS takes over the C++ object, but does not keep the Python one alive.
    waiting: list[Styler] = []

    def __init__(self, style: Style, is_lines: bool) -> None:
        super().__init__()
        self.style, self.is_lines = style, is_lines
        Styler.waiting.append(self)

    def symbol(self, rule: Rule) -> Any:
        if self.is_lines:
            return QgsLineSymbol.createSimple({"color": rule.colour, "width": str(rule.size), "capstyle": "round"})
        return QgsMarkerSymbol.createSimple({"color": rule.colour, "size": str(rule.size), "outline_color": "white"})

    def postProcessLayer(self, layer: Any, context: object, feedback: object) -> None:
        root = QgsRuleBasedRenderer.Rule(None)
        for rule in self.style.rules:
            root.appendChild(QgsRuleBasedRenderer.Rule(self.symbol(rule), 0, 0, rule.condition, rule.legend))
        layer.setRenderer(QgsRuleBasedRenderer(root))

        text, labels = QgsTextFormat(), QgsPalLayerSettings()
        halo = text.buffer()
        halo.setEnabled(True)
        text.setBuffer(halo)
        labels.setFormat(text)
        labels.fieldName, labels.isExpression, labels.dist = self.style.label, True, 2
        labels.placement = compat.AROUND_POINT
        labels.scaleVisibility, labels.minimumScale = self.style.least_scale > 0, self.style.least_scale
        if self.is_lines:
            # A link is often shorter on the screen than its label.
            labels.geometryGenerator, labels.geometryGeneratorEnabled = "centroid($geometry)", True
        layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
        layer.setLabelsEnabled(True)
        layer.triggerRepaint()
        Styler.waiting.remove(self)
