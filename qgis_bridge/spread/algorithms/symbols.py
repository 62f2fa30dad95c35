"""spread:spreadsymbols, which reads the sizes from the layer's style and the scale from the map."""
from __future__ import annotations

from typing import Any

from qgis.core import (QgsFeature, QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback,
                       QgsRenderContext, QgsVectorLayer)

from .. import binding
from ..host.points import Table
from ..host.systems import QgisHost
from ..host.values import Getter, expression_getter
from ..style import changes
from ..style.gauge import Gauge
from ..style.markers import GROUND_UNITS, PAPER_UNITS, unit_of
from ..style.paper import MARGIN, Paper, SymbolProblem, SymbolReader, temporal_filter
from . import parameters, view
from .base import SpreadAlgorithm
from .given import Given, Values
from .looks import save_style
from .parameters import UNITS, choice, column, crs, flag, length
from .run import Run

HELP = """<p>Moves a layer's symbols apart until none overlap on the map. Pick the layer, and press Run.</p>
<p><b>Sizes</b> come from the layer's style, as it is drawn. Features that the style hides take no room.</p>
<p><b>The scale and the CRS</b> are the canvas's, unless you choose a print layout. The result is right for that scale
and any larger one. For every scale at once, choose the renderer Spread in Layer Styling.</p>
<p><b>The radius</b> is optional. With a field such as a GPS accuracy, no point ends further from home than that.
With none, points move as little as they must.</p>
<p><b>The result</b> keeps the layer's attributes, style and labels, and gains fields that start with spr_.</p>"""


class SymbolsRun(Run):
    def __init__(self, given: Given, iface: Any) -> None:
        super().__init__(given)
        if ("SIZE_FIELD" in given) != ("MAX_SIZE" in given):
            raise QgsProcessingException("Proportional symbols need both “Quantity field” and “Largest symbol”.")
        settings, layer = view.map_settings(given, iface, self.extent, self.crs), given.layer()
        self.context = QgsRenderContext.fromMapSettings(settings)
        self.context.setSymbologyReferenceScale(self.looks.renderer.referenceScale())
        self.temporal_filter = ""
        if layer is not None:
            self.context.expressionContext().appendScope(layer.createExpressionContextScope())
            self.temporal_filter = temporal_filter(layer, self.context)
        map_crs = settings.destinationCrs()
        self.paper = Paper.of(self.context, map_crs if map_crs.isValid() else self.crs)
        # On a map that is turned, a symbol's sides do not lie along the axes.
        self.squares = given.choice("METRIC") == "linf" and settings.rotation() % 90 == 0
        self.options = given.options()
        if "MARGIN" not in given.values:
            self.options["margin"] = f"{MARGIN}mm"

    def read(self, features: list[QgsFeature], columns: dict[str, list[Getter]], host: QgisHost) -> SymbolProblem:
        renderer = self.looks.renderer.clone()
        self.context.expressionContext().setFields(self.fields)
        in_time = expression_getter(self.temporal_filter, self.fields, self.context.expressionContext(),
                                    "time") if self.temporal_filter else lambda _: True
        renderer.startRender(self.context, self.fields)
        try:
            reader = SymbolReader(Gauge(renderer, self.context, self.squares), columns)
            records = [reader.drawn(feature) if in_time(feature) else None for feature in self.watched(features)]
        finally:
            renderer.stopRender(self.context)
        return SymbolProblem(host, self.paper, self.crs, reader, [feature.id() for feature in features], records)

    def pose(self, features: list[QgsFeature], columns: dict[str, list[Getter]],
             host: QgisHost) -> tuple[Table, binding.Points, dict[str, Any]]:
        given, problem = self.given, self.read(features, columns, host)
        self.feedback.pushInfo(f"The map is at 1:{self.paper.scale:,.0f}, in "
                               f"{self.paper.crs.userFriendlyIdentifier() or 'no CRS'}.")
        if features and not problem.marks:
            self.feedback.pushWarning(f"The style of '{self.name}' draws no marker on this map, so nothing is moved.")
        if "SIZE_FIELD" not in given:
            problem.take_sizes_from_style(self.squares, about_points=bool(self.obstacles))
        if "GROUP_FIELD" not in given and given.flag("GROUP_BY_STYLE"):
            problem.take_groups_from_style()
        options = {**self.options, **problem.options}
        if "ZOOM" in given:
            options.update(scale=None, map_srs=None)
        else:
            self.measure_radii_on_map(problem, options)
        return problem.table, problem.points, options

    def measure_radii_on_map(self, problem: SymbolProblem, options: dict[str, Any]) -> None:
        names = ("radius", "max_radius", "radius_unit")
        units = {unit_of(options[name]) for name in names if options[name]}
        if len(units) == 1 and units <= set(PAPER_UNITS):
            unit, = units
            radius, largest = (options[name] and float(options[name][:-len(unit)]) for name in names[:2])
            problem.take_radii_on_paper(unit, radius, largest)
            options.update(dict.fromkeys(names))
            problem.host.names = {**problem.host.names, "scale": ""}  # at another scale, these radii would be others

    def resize(self, placement: binding.Placement) -> None:
        if "MAX_SIZE" in self.given or self.draws_size_field():
            unit = unit_of(self.options["max_size"] or "mm")
            mm = PAPER_UNITS.get(unit) or 1000 * GROUND_UNITS.get(unit, 1) / self.paper.scale
            self.size_by_field(repr(mm), self.context)
        elif placement.report["size_factor"] < 1:
            self.looks.change(lambda symbol: changes.shrink(symbol, placement.report["size_factor"]))


class SpreadSymbols(SpreadAlgorithm):
    def name(self) -> str:
        return "spreadsymbols"

    def displayName(self) -> str:
        return "Spread symbols"

    def shortDescription(self) -> str:
        return "Moves a layer's symbols apart until none overlap on the map."

    def shortHelpString(self) -> str:
        return HELP.replace("\n", " ")

    def initAlgorithm(self, configuration: Values | None = None) -> None:
        parameters.declare(self, [
            *parameters.layout_map(),
            (parameters.scale("Map scale, in place of the map's own"), "The N of 1:N."),
            (crs("MAP_CRS", "Map CRS, in place of the map's own"), "By default, that of the canvas or the layout."),
            (length("MARGIN", "Margin between symbols", MARGIN), "In millimeters, unless the unit is changed."),
            (choice("SPACING_UNIT", "Unit of the margin and the largest symbol", list(UNITS).index("mm")),
             "The style's sizes have units of their own."),
            (flag("GROUP_BY_STYLE", "Keep each class of the style together", True), "Unless there is a group field."),
            (column("SIZE_FIELD", "Quantity field, for proportional symbols"), "In place of the style's sizes."),
        ], main=["INPUT", "RADIUS_FIELD", "RADIUS", "RADIUS_UNIT", "IF_CROWDED", "LAYOUT", "LAYOUT_MAP"])

    def new_run(self, given: Given) -> Run:
        return SymbolsRun(given, self.iface)

    def finish(self, name: str, place: str, style: Any, context: QgsProcessingContext,
               feedback: QgsProcessingFeedback) -> QgsVectorLayer | None:
        """The result is named after its source and takes its place on the map. A file holds its style."""
        layer = super().finish(name, place, style, context, feedback)
        title = f"{self.work.name} ({'spread' if name == 'OUTPUT' else 'leaders'})"
        unnamed = ("", self.parameterDefinition(name).description(), "output")
        if layer is None:
            layer = QgsVectorLayer(place)
            if layer.isSpatial():
                style(layer)
        elif layer.name() in unnamed:
            layer.setName(title)
        if layer.isSpatial():
            save_style(layer)
        if context.willLoadLayerOnCompletion(place):
            details = context.layerToLoadOnCompletionDetails(place)
            if details.name in unnamed:
                details.name = title
            node = details.project and details.project.layerTreeRoot().findLayer(self.work.layer_id)
            source = None if node is None else node.layer()
            if name == "OUTPUT" and source is not None and layer.featureCount() == source.featureCount():
                node.setItemVisibilityChecked(False)
                feedback.pushInfo(f"The layer '{source.name()}' is switched off, since the result is drawn over it.")
        return layer
