"""One draw of a placement: the leaders, and then the symbols."""
from __future__ import annotations

from typing import Callable, Iterator, Sequence, Tuple

import numpy as np
from qgis.core import (QgsFeature, QgsFeatureRenderer, QgsFields, QgsGeometry, QgsLineSymbol, QgsMarkerSymbol, QgsPoint,
                       QgsPointXY, QgsRenderContext, QgsSymbol, QgsVertexId)
from qgis.PyQt.QtCore import QPointF
from qgis.PyQt.QtGui import QPolygonF

from ..binding.fields import COUNT, SIZE
from ..host.points import checked, moved
from ..style import changes
from ..style.choice import chooser
from ..style.markers import all_layers
from .placed import HIDDEN, Placed
from .settings import Settings

# A feature at its home, its points that are shown, whether it is selected, and whether it gets a vertex marker.
Job = Tuple[QgsFeature, Sequence[int], bool, bool]


def makes_geometry(symbol: QgsSymbol) -> bool:
    return any(layer.layerType() == "GeometryGenerator" for layer in all_layers(symbol))


def move_in_place(geometry: QgsGeometry, places: list[tuple[float, float]]) -> None:
    """Also for all that share the geometry, such as the feature that QGIS is about to label."""
    shape = geometry.constGet()
    if isinstance(shape, QgsPoint):
        shape.setX(places[0][0])
        shape.setY(places[0][1])
        return
    parts = [part for part in range(shape.numGeometries()) if not shape.geometryN(part).isEmpty()]
    for index, part in enumerate(parts):  # a hidden part joins the last that is shown
        shape.moveVertex(QgsVertexId(part, 0, 0), QgsPoint(*places[min(index, len(places) - 1)]))


class Drawing:
    def __init__(self, placed: Placed, wrapped: QgsFeatureRenderer, settings: Settings, context: QgsRenderContext,
                 fields: QgsFields, moves_labels: bool) -> None:
        """With `moves_labels`, no feature's geometry may be shared with the layer."""
        self.placed, self.placement, self.context, self.fields = placed, placed.placement, context, fields
        self.moves_labels = moves_labels
        self.expressions = context.expressionContext()
        self.scope = self.expressions.lastScope() if self.placement.has_count or self.placement.has_size else None
        self.jobs: list[Job] = []

        self.renderer = wrapped.clone()
        for symbol in changes.marker_symbols(self.renderer):
            if settings.size_expression:
                changes.size_by(symbol, f"@{SIZE}", context)
            elif placed.size_factor < 1:
                changes.shrink(symbol, placed.size_factor)
            if settings.show_counts and self.placement.has_count:
                changes.add_count(symbol, f"@{COUNT}")
        self.renderer.startRender(context, fields)
        self.symbols = self.renderer.symbols(context)

    def places(self, points: Sequence[int]) -> list[tuple[float, float]]:
        return [(self.placement.x[point], self.placement.y[point]) for point in points]

    def set_variables(self, points: Sequence[int]) -> None:
        if self.scope is not None:
            self.scope.setVariable(SIZE, self.placement.size[points[0]] if self.placement.has_size else None)
            self.scope.setVariable(COUNT, max(self.placement.count[point] for point in points))

    def take(self, feature: QgsFeature, points: Sequence[int], selected: bool, vertex_marker: bool) -> bool:
        """Whether it will be drawn, and so should be labelled."""
        if self.placement.has_count:
            points = [point for point in points if self.placement.status[point] != HIDDEN]
            if not points:
                return False
        if self.moves_labels:
            self.set_variables(points)
            labelled = feature.geometry()
            feature.setGeometry(QgsGeometry(labelled.constGet().clone()))
            move_in_place(labelled, self.places(points))
        self.jobs.append((feature, points, selected, vertex_marker))
        return True

    def remaining(self) -> Iterator[Job]:
        return checked(self.jobs, lambda _: not self.context.renderingStopped())

    def in_pixels(self, places: np.ndarray) -> list[list[float]]:
        matrix = self.context.mapToPixel().transform()
        linear = np.array([[matrix.m11(), matrix.m12()], [matrix.m21(), matrix.m22()]])
        return (places.T @ linear + (matrix.dx(), matrix.dy())).T.tolist()

    def draw_leaders(self, symbol: QgsLineSymbol) -> None:
        (x0, y0), (x1, y1) = self.in_pixels(self.placed.starts), self.in_pixels(self.placed.ends)
        symbol.startRender(self.context, self.fields)
        try:
            for feature, points, *_ in self.remaining():
                self.expressions.setFeature(feature)
                for point in points:
                    if self.placement.distance[point] > 0:
                        line = QPolygonF([QPointF(x0[point], y0[point]), QPointF(x1[point], y1[point])])
                        symbol.renderPolyline(line, feature, self.context)
        finally:
            symbol.stopRender(self.context)

    def levels(self) -> list[dict[QgsSymbol, list[int]]]:
        """For each pass, the layers to draw of each symbol. -1 stands for all."""
        passes = {symbol: [layer.renderingPass() for layer in symbol.symbolLayers()] for symbol in self.symbols}
        numbers = sorted({number for own in passes.values() for number in own})
        if len(numbers) < 2 or not (self.renderer.usingSymbolLevels() or self.renderer.type() == "RuleRenderer"):
            return [{symbol: [-1] for symbol in passes}]
        return [{symbol: [layer for layer, other in enumerate(own) if other == number]
                 for symbol, own in passes.items()} for number in numbers]

    def moved(self, home: QgsFeature, points: Sequence[int]) -> QgsFeature:
        feature, places = QgsFeature(home), self.places(points)
        all_shown = len(points) == len(self.placed.points[home.id()])
        feature.setGeometry(moved(home.geometry(), places) if all_shown
                            else QgsGeometry.fromMultiPointXY([QgsPointXY(*place) for place in places]))
        return feature

    def draw_symbols(self, draw: Callable[..., None]) -> None:
        """`draw` is a renderer's renderFeatureWithSymbol. Rules and expressions see the true position."""
        context, symbols_for = self.context, chooser(self.renderer, self.context)
        generators = set(filter(makes_geometry, self.symbols))
        # These need only a place, which saves half the time.
        plain = {symbol for symbol in self.symbols if isinstance(symbol, QgsMarkerSymbol) and symbol not in generators
                 and not symbol.hasDataDefinedProperties() and not context.hasRenderedFeatureHandlers()}
        x, y = self.in_pixels(self.placed.ends)
        for level in self.levels():
            for home, points, selected, vertex_marker in self.remaining():
                self.expressions.setFeature(home)
                for symbol in symbols_for(home):
                    if symbol in plain and not vertex_marker:
                        for layer in level[symbol]:
                            for point in points:
                                symbol.renderPoint(QPointF(x[point], y[point]), home, context, layer, selected)
                        continue
                    self.set_variables(points)
                    feature = self.moved(home, points)
                    self.expressions.setFeature(feature if symbol in generators else home)
                    if symbol not in level:  # it came with the feature, and only its renderer can start it
                        self.renderer.renderFeature(feature, context, -1, selected, vertex_marker)
                    for layer in level.get(symbol, ()):
                        draw(feature, symbol, context, layer, selected, vertex_marker)

    def close(self) -> None:
        self.renderer.stopRender(self.context)
        self.jobs = []
