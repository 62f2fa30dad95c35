"""The room that a style gives each feature, and the class that it puts it in."""
from __future__ import annotations

import math
from functools import reduce
from typing import Any, NamedTuple

from qgis.core import (QgsExpressionContext, QgsFeature, QgsFeatureRenderer, QgsProperty, QgsPropertyCollection,
                       QgsRenderContext, QgsSymbol, QgsSymbolLayerUtils)

from ..host.values import number_or_nan
from .choice import chooser
from .ink import Disk, around, measure, measuring_context
from .markers import LENGTHS, Key, active_property, marker_layers, marker_of, widen_hairlines

STEP = 1.25  # a data-defined length is painted at the powers of this, and interpolated between them
COLOURS = (Key.PropertyFillColor, Key.PropertyStrokeColor)


class Mark(NamedTuple):
    disk: Disk
    style_class: str


class SymbolGauge:
    """Paints one symbol as few times as its data-defined properties allow."""

    def __init__(self, symbol: QgsSymbol, context: QgsRenderContext, squares: bool) -> None:
        self.context, self.squares, self.turns = context, squares, False
        self.layers = [layer.clone() for layer in marker_layers(symbol) if layer.enabled()]
        self.opacity = 1 if active_property(symbol, QgsSymbol.Property.PropertyOpacity) else symbol.opacity()
        # Each has its layer's number, its key, the property, and for a length the value that it overrides.
        self.varying: list[tuple[int, Any, QgsProperty, float | None]] = []
        for number, layer in enumerate(self.layers):
            self.take_properties(number, layer)
        self.painted: dict[str, Disk | None] = {}
        self.known: dict[str, Disk | None] = {}
        self.fixed = None if self.varying else self.paint([])

    def take_properties(self, number: int, layer: Any) -> None:
        lengths = {key: getattr(layer, name, layer.size)() for name, key in LENGTHS.items()}
        fixed = QgsPropertyCollection()
        for key in sorted(layer.dataDefinedProperties().propertyKeys()):
            key = Key(key)
            definition = active_property(layer, key)
            if definition is None or key == Key.PropertyOpacity:
                continue
            if key in COLOURS:
                fixed.setProperty(key, QgsProperty.fromValue("0,0,0"))
            elif key == Key.PropertyAngle:
                self.turns = True
            else:
                definition.prepare(self.context.expressionContext())
                self.varying.append((number, key, definition, lengths.get(key)))
        layer.setDataDefinedProperties(fixed)
        if layer.paintEffect() is not None:
            layer.paintEffect().setEnabled(False)  # a shadow or a glow needs no room

    def paint(self, values: list[Any]) -> Disk | None:
        name = repr(values)
        if name not in self.painted and self.layers:
            symbol = marker_of(self.layers)
            for (number, key, *_), value in zip(self.varying, values):
                if value is not None:
                    symbol.symbolLayer(number).setDataDefinedProperty(key, QgsProperty.fromValue(value))
            symbol.setOpacity(self.opacity)
            widen_hairlines(symbol)
            self.painted[name] = measure(symbol, self.context, self.squares, self.turns)
        return self.painted.get(name)

    def interpolate(self, values: list[Any]) -> Disk | None:
        below, above, share = list(values), list(values), 0.0
        for index, (*_, overridden) in enumerate(self.varying):
            length = math.nan if overridden is None else number_or_nan(values[index])
            if 0 < length < math.inf:
                power = math.floor(math.log(length, STEP))
                below[index], above[index] = STEP ** power, STEP ** (power + 1)
                share = max(share, (length / below[index] - 1) / (STEP - 1))
        low, high = self.paint(below), self.paint(above)
        if low is None or high is None:
            return high
        return Disk(*(start + share * (end - start) for start, end in zip(low, high)))

    def disk(self, expressions: QgsExpressionContext) -> Disk | None:
        """For the context's feature."""
        if not self.varying:
            return self.fixed
        values = []
        for _, _, definition, overridden in self.varying:
            expressions.setOriginalValueVariable(overridden)
            value, valid = definition.value(expressions)
            values.append(value if valid else None)
        name = repr(values)
        if name not in self.known:
            self.known[name] = self.interpolate(values)
        return self.known[name]


class Gauge:
    """Measures features as a renderer draws them. The renderer has been started in that context."""

    def __init__(self, renderer: QgsFeatureRenderer, context: QgsRenderContext, squares: bool = False) -> None:
        self.renderer, self.context, self.squares = renderer, context, squares
        self.expressions = context.expressionContext()
        self.measuring = measuring_context(context)
        self.labels = {item.ruleKey(): item.label() for item in renderer.legendSymbolItems()}
        self.symbols_for = chooser(renderer, context)
        self.own = set(renderer.symbols(context))
        self.gauges: dict[Any, tuple[SymbolGauge, str]] = {}
        self.for_all: Mark | None = None
        if renderer.type() == "singleSymbol":
            disk = self.gauge(renderer.symbol(), QgsFeature())[0].fixed
            self.for_all = disk and Mark(disk, "")

    def gauge(self, symbol: QgsSymbol, feature: QgsFeature) -> tuple[SymbolGauge, str]:
        # A symbol that came with the feature lives no longer than it does.
        key = symbol if symbol in self.own else QgsSymbolLayerUtils.symbolProperties(symbol)
        if key not in self.gauges:
            keys = sorted(self.renderer.legendKeysForFeature(feature, self.context) & set(self.labels))
            self.gauges[key] = SymbolGauge(symbol, self.measuring, self.squares), self.class_of(symbol, keys)
        return self.gauges[key]

    def class_of(self, symbol: QgsSymbol, legend_keys: list[str]) -> str:
        if self.renderer.type() == "RuleRenderer":  # a feature may match several rules
            legend_keys = [rule.ruleKey() for rule in self.renderer.rootRule().descendants() if rule.symbol() is symbol]
        if not legend_keys:
            return ""
        label = self.labels.get(legend_keys[0], "")
        unique = label and list(self.labels.values()).count(label) == 1
        return label if unique else f"{label} ({list(self.labels).index(legend_keys[0]) + 1})".lstrip()

    def mark(self, feature: QgsFeature) -> Mark | None:
        """None if the feature is not drawn."""
        self.expressions.setFeature(feature)
        disks, classes = [], []
        for symbol in self.symbols_for(feature):
            gauge, style_class = self.gauges.get(symbol) or self.gauge(symbol, feature)
            disk = gauge.disk(self.expressions)
            if disk is not None:
                disks.append(disk)
                classes.append(style_class)
        if not disks:
            return None
        return Mark(reduce(lambda one, other: around(one, other, self.squares), disks), ", ".join(classes))
