"""Puts the algorithm in the Processing toolbox."""
from __future__ import annotations

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .algorithm import ICON, SpreadPoints


class SpreadProvider(QgsProcessingProvider):
    def id(self) -> str:
        return "spread"

    def name(self) -> str:
        return "Spread"

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def loadAlgorithms(self) -> None:
        self.addAlgorithm(SpreadPoints())


class SpreadPlugin:
    def __init__(self) -> None:
        self.provider: SpreadProvider | None = None

    def initProcessing(self) -> None:
        """qgis_process calls only this; the desktop may call it as well as initGui."""
        if self.provider is None:
            self.provider = SpreadProvider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
            self.provider = None
