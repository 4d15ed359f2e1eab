"""The provider, and the plugin that registers it."""

from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .algorithms.best_links import BestLinks
from .algorithms.improvements import Improvements
from .algorithms.line_shortcuts import LineShortcuts
from .algorithms.network_shortcut import NetworkShortcut
from .algorithms.proposals import Proposals
from .algorithms.vertices import Vertices
from .algorithms.who_gains import WhoGains


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "doap"

    def name(self) -> str:
        return "doap"

    def icon(self) -> QIcon:
        return QIcon(str(Path(__file__).with_name("icon.svg")))

    def loadAlgorithms(self) -> None:
        for algorithm in (Improvements, BestLinks, Proposals, WhoGains, LineShortcuts, NetworkShortcut, Vertices):
            self.addAlgorithm(algorithm())


class Plugin:
    def initProcessing(self) -> None:
        self.provider = Provider()
        QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        QgsApplication.processingRegistry().removeProvider(self.provider)
