"""Registers the algorithms and the renderer, and on the desktop the menu."""
from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .algorithms.points import SpreadPoints
from .algorithms.symbols import SpreadSymbols
from .renderer import SpreadRendererMetadata
from .resources import ICON


class SpreadProvider(QgsProcessingProvider):
    def __init__(self, iface: Any) -> None:
        super().__init__()
        self.iface = iface

    def id(self) -> str:
        return "spread"

    def name(self) -> str:
        return "Spread"

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def loadAlgorithms(self) -> None:
        self.addAlgorithm(SpreadSymbols(self.iface))
        self.addAlgorithm(SpreadPoints(self.iface))


class SpreadPlugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.provider: SpreadProvider | None = None
        self.renderer_name = ""
        self.menu: Any = None

    def initProcessing(self) -> None:
        """qgis_process calls only this, and may export a layout. The desktop may call it as well as initGui."""
        if self.provider is None:
            self.provider = SpreadProvider(self.iface)
            QgsApplication.processingRegistry().addProvider(self.provider)
            metadata = SpreadRendererMetadata()
            self.renderer_name = metadata.name()
            QgsApplication.rendererRegistry().addRenderer(metadata)

    def initGui(self) -> None:
        self.initProcessing()
        if self.iface is not None and self.menu is None:
            from .menu import Menu
            self.menu = Menu(self.iface)

    def unload(self) -> None:
        if self.menu is not None:
            self.menu.remove()
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
            QgsApplication.rendererRegistry().removeRenderer(self.renderer_name)
        self.provider = self.menu = None
