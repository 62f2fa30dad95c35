"""The layers of a marker symbol, and their lengths."""
from __future__ import annotations

from string import ascii_lowercase
from typing import Any, Iterable, Iterator

from qgis.core import QgsMarkerSymbol, QgsMarkerSymbolLayer, QgsProperty, QgsSymbol, QgsSymbolLayer, QgsUnitTypes
from qgis.PyQt.QtCore import Qt

Key = QgsSymbolLayer.Property
MM = QgsUnitTypes.RenderUnit.RenderMillimeters
PIXEL = 25.4 / 96  # in mm

# Millimetres in each unit on paper, and metres in each on the ground.
PAPER_UNITS = {"mm": 1, "pt": 25.4 / 72, "px": PIXEL, "cm": 10, "in": 25.4}
GROUND_UNITS = {"": 1, "km": 1000, "ft": 0.3048, "mi": 1609.344}

# The lengths that can be data-defined, by the name of the method that gives each.
LENGTHS = {"size": Key.PropertySize, "symbolWidth": Key.PropertyWidth, "symbolHeight": Key.PropertyHeight,
           "strokeWidth": Key.PropertyStrokeWidth}


def unit_of(length: str | None) -> str:
    """Of an option such as "2mm"."""
    text = (length or "").strip().lower()
    return text[len(text.rstrip(ascii_lowercase)):]


def all_layers(symbol: QgsSymbol) -> Iterator[QgsSymbolLayer]:
    """Those of the symbols inside it too."""
    for layer in symbol.symbolLayers():
        yield layer
        if layer.subSymbol() is not None:
            yield from all_layers(layer.subSymbol())


def marker_layers(symbol: QgsSymbol) -> list[QgsMarkerSymbolLayer]:
    return [layer for layer in all_layers(symbol) if isinstance(layer, QgsMarkerSymbolLayer)]


def marker_of(layers: Iterable[QgsMarkerSymbolLayer]) -> QgsMarkerSymbol:
    """Of copies. Given a list, QGIS's constructor would delete layers that Python deletes too."""
    symbol = QgsMarkerSymbol()
    symbol.deleteSymbolLayer(0)
    for layer in layers:
        symbol.appendSymbolLayer(layer.clone())
    return symbol


def active_property(owner: Any, key: Any) -> QgsProperty | None:
    properties = owner.dataDefinedProperties()
    return QgsProperty(properties.property(key)) if properties.isActive(key) else None


def widen_hairlines(symbol: QgsSymbol) -> None:
    """A stroke of no width is one pixel wide at any size. As a length, it can be measured and scaled."""
    for layer in all_layers(symbol):
        if (hasattr(layer, "strokeStyle") and hasattr(layer, "setStrokeWidthUnit") and layer.strokeWidth() == 0
                and layer.strokeStyle() != Qt.PenStyle.NoPen and not active_property(layer, Key.PropertyStrokeWidth)):
            layer.setStrokeWidth(PIXEL)
            layer.setStrokeWidthUnit(MM)
