"""The renderer, as QGIS calls it.

QGIS copies it and calls usedAttributes on the main thread. On another it calls startRender, modifyRequestExtent, the
context's filter provider, renderFeature for each feature, and stopRender.
"""
from __future__ import annotations

from typing import Any, Callable

from qgis.core import (QgsFeature, QgsFeatureRenderer, QgsFeatureRequest, QgsFields, QgsLineSymbol, QgsProject,
                       QgsReadWriteContext, QgsRectangle, QgsRenderContext, QgsRendererAbstractMetadata,
                       QgsSymbolLayerUtils, QgsVectorLayer, QgsWkbTypes)
from qgis.PyQt.QtCore import QThread
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtXml import QDomDocument, QDomElement

from ..binding import Cancelled
from ..resources import LIVE_ICON
from ..style.changes import copy_rendering, leader_symbol, unwrapped
from .drawing import Drawing
from .request import RequestHook, ask_for_copies
from .settings import Settings
from .survey import Snapshot, Survey
from .thread_state import ThreadState
from .wrapper import Wrapper

NAME = "spread"


class SpreadRenderer(Wrapper):
    def __init__(self, wrapped: QgsFeatureRenderer | None = None, settings: Settings = Settings(),
                 leader: QgsLineSymbol | None = None) -> None:
        point = QgsWkbTypes.GeometryType.PointGeometry
        super().__init__(NAME, QgsFeatureRenderer.defaultRenderer(point) if wrapped is None else wrapped.clone())
        self.settings = settings
        self.leader = leader_symbol() if leader is None else leader.clone()
        self.snapshot: Snapshot | None = None
        self.drawing: Drawing | None = None
        self.hook: RequestHook | None = None
        self.thread_state: ThreadState | None = None

    @staticmethod
    def convertFromRenderer(other: QgsFeatureRenderer | None) -> SpreadRenderer:
        """Wraps a copy of it. Point displacement and Point cluster give up the renderer that they wrap."""
        if isinstance(other, SpreadRenderer):
            return other.clone()
        renderer = SpreadRenderer(other and unwrapped(other))
        if other is not None:
            copy_rendering(other, renderer)
        return renderer

    def clone(self) -> SpreadRenderer:
        copy = SpreadRenderer(self.wrapped, self.settings, self.leader)
        self.copyRendererData(copy)
        return copy

    def dump(self) -> str:
        return f"SPREAD: {self.settings}\n{self.wrapped.dump()}"

    def save(self, document: QDomDocument, context: QgsReadWriteContext) -> QDomElement:
        element = document.createElement("renderer-v2")
        element.setAttribute("type", NAME)
        self.settings.write(element)
        element.appendChild(self.wrapped.save(document, context))
        element.appendChild(QgsSymbolLayerUtils.saveSymbol("leader", self.leader, document, context))
        self.saveRendererData(document, element, context)
        return element

    @staticmethod
    def create(element: QDomElement, context: QgsReadWriteContext) -> SpreadRenderer:
        leader = QgsSymbolLayerUtils.loadSymbol(element.firstChildElement("symbol"), context)
        return SpreadRenderer(QgsFeatureRenderer.load(element.firstChildElement("renderer-v2"), context),
                              Settings.read(element), leader if isinstance(leader, QgsLineSymbol) else None)

    def usedAttributes(self, context: QgsRenderContext) -> set[str]:
        layer = QgsProject.instance().mapLayer(str(context.expressionContext().variable("layer_id")))
        if isinstance(layer, QgsVectorLayer) and layer.thread() is QThread.currentThread():
            self.snapshot = None if layer.renderer() is self else Snapshot(layer, context)
        return self.wrapped.usedAttributes(context) | self.settings.used_attributes() | (
            self.leader.usedAttributes(context) if self.settings.show_leaders else set())

    def startRender(self, context: QgsRenderContext, fields: QgsFields) -> None:
        super().startRender(context, fields)
        self.thread_state = self.thread_state or ThreadState()
        self.wrapped.startRender(context, fields)

    def modifyRequestExtent(self, extent: QgsRectangle, context: QgsRenderContext) -> None:
        """Only a map calls this. Identify, snapping and the legend start a renderer too, and need no placement."""
        self.wrapped.modifyRequestExtent(extent, context)
        earlier = context.featureFilterProvider()
        self.hook = RequestHook(earlier and earlier.clone(), lambda layer, request: self.place(layer, request, context))
        context.setFeatureFilterProvider(self.hook)

    def place(self, layer: QgsVectorLayer, request: QgsFeatureRequest, context: QgsRenderContext) -> None:
        if self.snapshot is None or self.snapshot.layer is not layer:  # it is in no project, so a script draws it
            self.snapshot = Snapshot(layer, context)
        snapshot = self.snapshot

        def work() -> None:
            survey = Survey(snapshot, self.wrapped, self.settings, context, request)
            placed = survey.placed()
            if not placed.points:
                return
            request.setFilterRect(survey.area(placed))
            moves_labels = snapshot.labelled and ask_for_copies(request, snapshot.crs, context)
            self.drawing = Drawing(placed, self.wrapped, self.settings, context, snapshot.fields, moves_labels)

        self.guarded(work)

    def guarded(self, work: Callable[[], None]) -> None:
        try:
            work()
        except Cancelled:
            pass
        except Exception as error:  # QGIS would open a dialog for it at every draw
            assert self.snapshot is not None
            self.snapshot.memory.alert_once(f"“{self.snapshot.name}” is drawn without spreading: {error}")

    def renderFeature(self, feature: QgsFeature, context: QgsRenderContext, layer: int = -1, selected: bool = False,
                      drawVertexMarker: bool = False) -> bool:
        drawing = self.drawing
        if drawing is not None and (points := drawing.placed.points.get(feature.id())):
            return drawing.take(feature, points, selected, drawVertexMarker)
        return self.wrapped.renderFeature(feature, context, layer, selected, drawVertexMarker)

    def willRenderFeature(self, feature: QgsFeature, context: QgsRenderContext) -> bool:
        """A draw of the labels alone asks this in place of renderFeature."""
        drawing = self.drawing
        if drawing is not None and (points := drawing.placed.points.get(feature.id())):
            labelled = drawing.take(feature, points, False, False)
            drawing.jobs.clear()
            return labelled
        return self.wrapped.willRenderFeature(feature, context)

    def stopRender(self, context: QgsRenderContext) -> None:
        self.wrapped.stopRender(context)
        if self.drawing is not None:
            drawing, self.drawing = self.drawing, None
            if self.settings.show_leaders:
                self.guarded(lambda: drawing.draw_leaders(self.leader))
            self.guarded(lambda: drawing.draw_symbols(self.renderFeatureWithSymbol))
            drawing.close()
        if self.hook is not None:
            context.setFeatureFilterProvider(self.hook.earlier)
        if self.thread_state is not None:
            self.thread_state.release()
        self.snapshot = self.hook = self.thread_state = None
        super().stopRender(context)


class SpreadRendererMetadata(QgsRendererAbstractMetadata):
    def __init__(self) -> None:
        super().__init__(NAME, "Spread", QIcon(LIVE_ICON))

    def compatibleLayerTypes(self) -> Any:
        return QgsRendererAbstractMetadata.LayerTypes(QgsRendererAbstractMetadata.LayerType.PointLayer)

    def createRenderer(self, element: QDomElement, context: QgsReadWriteContext) -> SpreadRenderer:
        return SpreadRenderer.create(element, context)

    def createRendererWidget(self, layer: QgsVectorLayer, style: Any, renderer: QgsFeatureRenderer | None) -> Any:
        from .panel import SpreadPanel  # qgis_process has no widgets
        return SpreadPanel(layer, style, SpreadRenderer.convertFromRenderer(renderer))
