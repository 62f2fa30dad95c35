"""Changes symbols so that they show a placement: shrunk, sized by a value, hidden, or with a count."""
from __future__ import annotations

from typing import Any

from qgis.core import (Qgis, QgsFeatureRenderer, QgsFontMarkerSymbolLayer, QgsLineSymbol, QgsMarkerSymbol,
                       QgsMarkerSymbolLayer, QgsProperty, QgsRenderContext, QgsSimpleMarkerSymbolLayer, QgsSymbol)
from qgis.PyQt.QtGui import QColor, QFont

from .gauge import SymbolGauge
from .ink import measuring_context
from .markers import LENGTHS, MM, Key, active_property, all_layers, marker_layers, marker_of, widen_hairlines

WRAPPERS = ("spread", "pointDisplacement", "pointCluster")


def unwrapped(renderer: QgsFeatureRenderer) -> QgsFeatureRenderer:
    """A copy of the renderer that chooses the symbols, without any that moves or merges them."""
    inner = renderer
    while inner.type() in WRAPPERS and inner.embeddedRenderer() is not None:
        inner = inner.embeddedRenderer()
    copy = inner.clone()
    copy_rendering(renderer, copy)
    return copy


def copy_rendering(source: QgsFeatureRenderer, target: QgsFeatureRenderer) -> None:
    """What QGIS reads from the outermost renderer only."""
    target.setReferenceScale(source.referenceScale())
    target.setOrderBy(source.orderBy())
    target.setOrderByEnabled(source.orderByEnabled())
    target.setForceRasterRender(source.forceRasterRender())
    if source.paintEffect() is not None:
        target.setPaintEffect(source.paintEffect().clone())


def marker_symbols(renderer: QgsFeatureRenderer) -> list[QgsMarkerSymbol]:
    return [symbol for symbol in renderer.symbols(QgsRenderContext()) if isinstance(symbol, QgsMarkerSymbol)]


def leader_symbol() -> QgsLineSymbol:
    return QgsLineSymbol.createSimple({"line_color": "90,90,90", "line_width": "0.15", "capstyle": "round"})


def as_markers(renderer: QgsFeatureRenderer) -> None:
    """For polygons or lines that become points. Each class keeps the marker that it had in it, or else its colour."""
    for item in renderer.legendSymbolItems():
        symbol = item.symbol()
        if symbol is not None and not isinstance(symbol, QgsMarkerSymbol):
            marker = marker_of(marker_layers(symbol) or [QgsSimpleMarkerSymbolLayer(color=symbol.color())])
            renderer.setLegendSymbolItem(item.ruleKey(), marker)


def times(definition: QgsProperty, factor: float) -> QgsProperty:
    transformer = definition.transformer()
    if not hasattr(transformer, "setMinSize"):
        return QgsProperty.fromExpression(f"({definition.asExpression()}\n) * {factor!r}")
    # The size assistant's, which the legend reads.
    scaled = transformer.clone()
    scaled.setMinSize(factor * scaled.minSize())
    scaled.setMaxSize(factor * scaled.maxSize())
    scaled.setNullSize(factor * scaled.nullSize())
    definition.setTransformer(scaled)
    return definition


def shrink(symbol: QgsSymbol, factor: float) -> None:
    widen_hairlines(symbol)
    for layer in all_layers(symbol):
        # An ellipse's size follows from its width and height.
        for name in ("symbolWidth", "symbolHeight") if hasattr(layer, "symbolWidth") else ("size",):
            scale_length(layer, name, factor)
        scale_length(layer, "strokeWidth", factor)
        for key in LENGTHS.values():
            definition = active_property(layer, key)
            if definition is not None:
                area = (key == Key.PropertySize and isinstance(layer, QgsMarkerSymbolLayer)
                        and layer.scaleMethod() == Qgis.ScaleMethod.ScaleArea)
                layer.setDataDefinedProperty(key, times(definition, factor * factor if area else factor))
        if isinstance(layer, QgsMarkerSymbolLayer):
            layer.setOffset(layer.offset() * factor)
            limits = layer.sizeMapUnitScale()
            limits.minSizeMM *= factor
            limits.maxSizeMM *= factor
            layer.setSizeMapUnitScale(limits)


def scale_length(layer: Any, name: str, factor: float) -> None:
    if hasattr(layer, name):
        getattr(layer, f"set{name[0].upper()}{name[1:]}")(factor * getattr(layer, name)())


def size_by(symbol: QgsMarkerSymbol, diameter: str, context: QgsRenderContext, squares: bool = False) -> None:
    """Makes it as wide, with its outline, as the expression `diameter` says in mm."""
    for layer in marker_layers(symbol):
        for key in (Key.PropertySize, Key.PropertyWidth, Key.PropertyHeight):
            layer.setDataDefinedProperty(key, QgsProperty())
    symbol.setSizeUnit(MM)
    symbol.setScaleMethod(Qgis.ScaleMethod.ScaleDiameter)
    legend_size, widths = min(max(symbol.size(), 1), 6), []
    for size in (4, 16, legend_size):
        symbol.setSize(size)
        disk = SymbolGauge(symbol, measuring_context(context), squares).fixed
        widths.append(size if disk is None else disk.diameter)
    growth = (widths[1] - widths[0]) / 12 or 1
    outline = max(widths[0] - 4 * growth, 0)
    symbol.setDataDefinedSize(QgsProperty.fromExpression(f"max(0, ({diameter} - {outline:.3f}) / {growth:.3f})"))
    show_only(symbol, f"coalesce({diameter}, 0) > 0")


def both(condition: str, definition: QgsProperty | None) -> QgsProperty:
    if definition is None:
        return QgsProperty.fromExpression(condition)
    if condition in definition.asExpression():
        return definition
    return QgsProperty.fromExpression(f"{condition} AND coalesce({definition.asExpression()}\n, TRUE)")


def show_only(symbol: QgsSymbol, condition: str) -> None:
    for layer in symbol.symbolLayers():
        key = Key.PropertyLayerEnabled
        layer.setDataDefinedProperty(key, both(condition, active_property(layer, key)))


def count_text(count: str) -> str:
    return f"if({count} > 1, to_string({count}), '')"


def add_count(symbol: QgsMarkerSymbol, count: str) -> None:
    """Writes the value of the expression `count` inside the symbol, where it is more than 1."""
    largest = max(marker_layers(symbol), key=lambda layer: layer.size(), default=None)
    if largest is None:
        return
    colour = QColor("white" if symbol.color().lightnessF() < 0.5 and symbol.color().alphaF() > 0.5 else "black")
    text = QgsFontMarkerSymbolLayer(QFont().family(), "", largest.size(), colour)
    text.setSizeUnit(largest.sizeUnit())
    text.setSizeMapUnitScale(largest.sizeMapUnitScale())
    text.setOffset(largest.offset())
    text.setOffsetUnit(largest.offsetUnit())
    text.setRenderingPass(max(layer.renderingPass() for layer in symbol.symbolLayers()))
    size = repr(largest.size())
    definition = active_property(largest, Key.PropertySize)
    if definition is not None:
        root = "sqrt" if largest.scaleMethod() == Qgis.ScaleMethod.ScaleArea else ""
        size = f"coalesce({root}({definition.asExpression()}\n), {size})"
    text.setDataDefinedProperty(Key.PropertyCharacter, QgsProperty.fromExpression(count_text(count)))
    text.setDataDefinedProperty(Key.PropertySize, QgsProperty.fromExpression(
        f"{size} * min(0.7, 1.2 / length(to_string({count})))"))
    symbol.appendSymbolLayer(text)


def undo(symbol: QgsSymbol, condition: str, count: str) -> None:
    """Of show_only and add_count."""
    for index, layer in reversed(list(enumerate(symbol.symbolLayers()))):
        text, enabled = (active_property(layer, key) for key in (Key.PropertyCharacter, Key.PropertyLayerEnabled))
        if text is not None and text.asExpression() == count_text(count):
            symbol.deleteSymbolLayer(index)
        elif enabled is not None and condition in enabled.asExpression():
            rest = enabled.asExpression().replace(f"{condition} AND ", "")
            layer.setDataDefinedProperty(Key.PropertyLayerEnabled,
                                         QgsProperty() if rest == condition else QgsProperty.fromExpression(rest))
