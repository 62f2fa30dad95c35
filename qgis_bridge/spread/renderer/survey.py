"""Finds the placement for a draw: the one in memory if it still holds, or else a new one of the whole layer."""
from __future__ import annotations

from dataclasses import replace

from qgis.core import (QgsCoordinateReferenceSystem, QgsFeatureRenderer, QgsFeatureRequest, QgsReadWriteContext,
                       QgsRectangle, QgsRenderContext, QgsVectorLayer, QgsVectorLayerFeatureSource)
from qgis.PyQt.QtXml import QDomDocument

from ..compat import wkt_of
from ..host.points import checked
from ..host.systems import QgisHost
from ..host.values import expression_getter
from ..style.gauge import Gauge
from ..style.markers import PAPER_UNITS
from ..style.paper import Paper, SymbolReader, rounded, temporal_filter
from .memory import memory_of
from .placed import Placed, Records
from .settings import LABELS, Settings

METRES_PER_DEGREE = 111_319.49


class Snapshot:
    """A layer as it was when the draw began, for the thread that draws."""

    def __init__(self, layer: QgsVectorLayer, context: QgsRenderContext) -> None:
        self.name, self.crs, self.fields = layer.name(), layer.crs(), layer.fields()
        self.labelled = layer.labelsEnabled() or layer.diagramsEnabled()
        self.layer = layer  # only to tell it from another
        self.memory = memory_of(layer)
        self.version = self.memory.version
        self.source = QgsVectorLayerFeatureSource(layer)
        self.temporal_filter = temporal_filter(layer, context)


def saved(renderer: QgsFeatureRenderer) -> str:
    document = QDomDocument()
    document.appendChild(renderer.save(document, QgsReadWriteContext()))
    return document.toString()


def paper_of(context: QgsRenderContext, layer_crs: QgsCoordinateReferenceSystem) -> Paper:
    crs = context.coordinateTransform().destinationCrs()
    paper = Paper.of(context, crs if crs.isValid() else layer_crs)
    if paper.crs.isGeographic():  # QGIS's scale changes with every pan there, and the placement must not
        return replace(paper, scale=rounded(1000 * paper.units_per_mm * METRES_PER_DEGREE))
    return paper


class Survey:
    def __init__(self, snapshot: Snapshot, renderer: QgsFeatureRenderer, settings: Settings, context: QgsRenderContext,
                 request: QgsFeatureRequest) -> None:
        """`renderer` has been started. `request` is the one that QGIS is about to draw."""
        self.snapshot, self.settings, self.context = snapshot, settings, context
        self.view = request.filterRect()
        self.request = QgsFeatureRequest(request).setOrderBy(QgsFeatureRequest.OrderBy())
        if snapshot.temporal_filter:
            self.request.combineFilterExpression(snapshot.temporal_filter)
        if renderer.usesEmbeddedSymbols():
            self.request.setFlags(self.request.flags() | QgsFeatureRequest.Flag.EmbeddedSymbols)
        self.reader = SymbolReader(Gauge(renderer, context), {
            name: [expression_getter(text, snapshot.fields, context.expressionContext(), name)]
            for name, text in settings.expressions().items()})
        self.paper = paper_of(context, snapshot.crs)
        self.key = (replace(settings, show_counts=False, show_leaders=False), wkt_of(snapshot.crs),
                    wkt_of(self.paper.crs), context.coordinateTransform().coordinateOperation(),
                    self.paper.units_per_mm)
        self.stamp = (snapshot.version, snapshot.temporal_filter, saved(renderer))

    def going_on(self, _: float) -> bool:
        return not self.context.renderingStopped()

    def read(self, area: QgsRectangle) -> Records:
        features = self.snapshot.source.getFeatures(QgsFeatureRequest(self.request).setFilterRect(area))
        drawn = self.reader.drawn
        try:
            return {feature.id(): record for feature in checked(features, self.going_on) if (record := drawn(feature))}
        finally:
            features.close()

    def area(self, placed: Placed) -> QgsRectangle:
        """Where the features of this view have their homes."""
        area, homes = QgsRectangle(self.view), placed.homes_seen_in(self.context.mapExtent())
        if homes is not None:
            area.combineExtentWith(homes)
        return area

    def placed(self) -> Placed:
        """No signal tells of a change in a database, a variable or an atlas page, so the view is always checked."""
        placed, stamp = self.snapshot.memory.recall(self.key)
        area = placed and self.area(placed)
        if placed is None or stamp != self.stamp or not placed.agrees_with(self.read(area), area):
            records = self.read(QgsRectangle())
            if placed is None or records != placed.records:
                # Otherwise the scale that the library would advise is not one that the user could set.
                scale_helps = not self.paper.crs.isGeographic() and self.settings.radius_unit not in PAPER_UNITS
                labels = {**LABELS, "scale": "Scale" if scale_helps else ""}
                placed = Placed(records, self.reader, self.snapshot.crs, self.paper, self.settings,
                                QgisHost(self.context.transformContext(), labels), self.going_on)
        self.snapshot.memory.keep(self.key, placed, self.stamp)
        return placed
