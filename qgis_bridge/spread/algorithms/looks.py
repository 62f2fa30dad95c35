"""Gives the result the input's style, changed so that it shows the placement."""
from __future__ import annotations

from pathlib import Path
from typing import Any, Callable

from qgis.core import (QgsDiagramLayerSettings, QgsFeatureRenderer, QgsMapLayer, QgsMarkerSymbol, QgsPalLayerSettings,
                       QgsSingleSymbolRenderer, QgsVectorLayer, QgsWkbTypes)
from qgis.PyQt.QtXml import QDomDocument

from ..binding.fields import COUNT, STATUS
from ..style import changes
from ..style.markers import active_property

Category = QgsMapLayer.StyleCategory
CATEGORIES = Category.Symbology | Category.Labeling | Category.Diagrams | Category.Rendering | Category.MapTips
SHOWN = f"\"{STATUS}\" IS NOT 'hidden'"
COUNT_FIELD = f'"{COUNT}"'


def show_only(settings: Any, keys: list[Any]) -> None:
    """For the settings of labels or of diagrams."""
    properties = settings.dataDefinedProperties()
    for key in keys:
        properties.setProperty(key, changes.both(SHOWN, active_property(settings, key)))


class Looks:
    """Made and applied on the main thread. In between, `renderer` may be changed on another."""

    def __init__(self, layer: QgsVectorLayer | None) -> None:
        self.style, self.hides = QDomDocument(), False
        if layer is None or layer.renderer() is None:
            self.renderer = QgsFeatureRenderer.defaultRenderer(QgsWkbTypes.GeometryType.PointGeometry)
            return
        layer.exportNamedStyle(self.style, categories=CATEGORIES)
        root = self.style.documentElement()
        root.removeChild(root.firstChildElement("layerGeometryType"))  # polygons may become points
        self.renderer = changes.unwrapped(layer.renderer())
        changes.as_markers(self.renderer)
        self.change(lambda symbol: changes.undo(symbol, SHOWN, COUNT_FIELD))

    def change(self, change: Callable[[QgsMarkerSymbol], None]) -> None:
        for symbol in changes.marker_symbols(self.renderer):
            change(symbol)

    def hide(self, show_counts: bool) -> None:
        self.hides = True
        if show_counts:
            self.change(lambda symbol: changes.add_count(symbol, COUNT_FIELD))
        self.change(lambda symbol: changes.show_only(symbol, SHOWN))

    def apply(self, layer: QgsVectorLayer) -> None:
        if self.style.hasChildNodes():
            layer.importNamedStyle(self.style, CATEGORIES)
        layer.setRenderer(self.renderer.clone())
        if self.hides and layer.labeling() is not None:
            for provider in layer.labeling().subProviders():
                labels = layer.labeling().settings(provider)
                show_only(labels, [QgsPalLayerSettings.Property.Show, QgsPalLayerSettings.Property.IsObstacle])
                layer.labeling().setSettings(labels, provider)
        if self.hides and layer.diagramLayerSettings() is not None:
            diagrams = QgsDiagramLayerSettings(layer.diagramLayerSettings())
            show_only(diagrams, [QgsDiagramLayerSettings.Property.Show])
            layer.setDiagramLayerSettings(diagrams)


def style_leaders(layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(changes.leader_symbol()))


def save_style(layer: QgsVectorLayer) -> None:
    """Where QGIS looks for it when the file is opened."""
    path = Path(layer.source().split("|")[0])
    if layer.providerType() != "ogr" or not path.is_file():
        return
    if path.suffix.lower() == ".gpkg":
        layer.saveStyleToDatabase("spread", "", True, "")
    else:
        layer.saveNamedStyle(str(path.with_suffix(".qml")))
