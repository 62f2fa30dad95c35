"""Vector > Spread, the toolbar's buttons, and the message bar."""
from __future__ import annotations

import html
from typing import Any, Callable

from qgis.core import Qgis, QgsApplication, QgsProject, QgsVectorLayer, QgsWkbTypes
from qgis.PyQt.QtCore import QObject, QUrl
from qgis.PyQt.QtGui import QDesktopServices, QIcon
from qgis.PyQt.QtWidgets import QAction

from .renderer import SpreadRenderer
from .resources import HELP_URL, ICON, LIVE_ICON, LOG_TAG
from .style.changes import unwrapped

TITLE = "&Spread"


class Menu(QObject):
    def __init__(self, iface: Any) -> None:
        super().__init__()
        self.iface = iface
        self.symbols = self.action("Spread &Symbols…", ICON, lambda: self.open_dialog("spread:spreadsymbols"))
        self.live = self.action("Draw Layer Spread (&Live)", LIVE_ICON, self.toggle_live)
        self.live.setCheckable(True)
        self.actions = [self.symbols, self.live,
                        self.action("Spread &Points…", ICON, lambda: self.open_dialog("spread:spreadpoints")),
                        self.action("&Help", "", lambda: QDesktopServices.openUrl(QUrl(HELP_URL)))]
        for action in self.actions:
            iface.addPluginToVectorMenu(TITLE, action)
        for action in (self.symbols, self.live):
            iface.addToolBarIcon(action)
        self.connections = [(iface.currentLayerChanged, self.show_state),
                            (iface.mapCanvas().mapCanvasRefreshed, self.show_state),
                            (QgsApplication.messageLog().messageReceived[str, str, Qgis.MessageLevel], self.repeat)]
        for signal, slot in self.connections:
            signal.connect(slot)
        self.show_state()

    def action(self, text: str, icon: str, run: Callable[[], Any]) -> QAction:
        action = QAction(QIcon(icon), text, self)
        action.triggered.connect(lambda _: run())
        return action

    def remove(self) -> None:
        for signal, slot in self.connections:
            signal.disconnect(slot)
        for action in self.actions:
            self.iface.removePluginVectorMenu(TITLE, action)
            self.iface.removeToolBarIcon(action)

    def points(self) -> QgsVectorLayer | None:
        layer = self.iface.activeLayer()
        has_points = (isinstance(layer, QgsVectorLayer) and layer.renderer() is not None
                      and layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry)
        return layer if has_points else None

    def open_dialog(self, algorithm: str) -> None:
        import processing
        layer = self.points()
        processing.execAlgorithmDialog(algorithm, {} if layer is None else {"INPUT": layer})

    def show_state(self, *_: Any) -> None:
        layer = self.points()
        self.live.setEnabled(layer is not None)
        self.live.setChecked(layer is not None and layer.renderer().type() == "spread")

    def toggle_live(self) -> None:
        """Layer Styling keeps no classes when it changes from this renderer to another. This does."""
        layer = self.points()
        if layer is not None:
            present = layer.renderer()
            layer.setRenderer(unwrapped(present) if present.type() == "spread"
                              else SpreadRenderer.convertFromRenderer(present))
            layer.emitStyleChanged()
            layer.triggerRepaint()
            QgsProject.instance().setDirty(True)
        self.show_state()

    def repeat(self, message: str, tag: str, _: Any) -> None:
        if tag == LOG_TAG:
            self.iface.messageBar().pushWarning("", html.escape(f"Spread: {message}"))
