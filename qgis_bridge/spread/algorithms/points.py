"""spread:spreadpoints, for which every setting is made by hand."""
from __future__ import annotations

from typing import Any

from qgis.core import (QgsCoordinateReferenceSystem, QgsCsException, QgsDistanceArea, QgsFeature, QgsPointXY,
                       QgsRenderContext, QgsUnitTypes)

from .. import binding
from ..host.points import Reader, Table, coordinates_of
from ..host.systems import QgisHost
from ..host.values import Getter
from ..style.markers import GROUND_UNITS, PAPER_UNITS, unit_of
from ..style.paper import Paper
from . import parameters, view
from .base import SpreadAlgorithm
from .given import Given, Values
from .parameters import choice, column, crs, length
from .run import Run

HELP = """<p>Moves overlapping points apart. No point ends further from home than its radius, and one that needs no move
stays where it is. To have the sizes and the scale read from the map, use Spread symbols.</p>
<p><b>Radius.</b> Give a constant, a field or a data-defined expression. Beside a field, the constant or the expression
stands in for blanks; otherwise a blank pins a point, as 0 does. With no radius at all, points move as little as they
must.</p>
<p><b>Spacing.</b> The wanted distance between points: on the ground, or as a symbol size on paper together with a map
scale. Without a spacing or symbol sizes, the closest pair is moved as far apart as it can be.</p>
<p><b>Result.</b> The output keeps the input's attributes and style, and gains fields that start with spr_. Points that
are still short of room have the spr_status "crowded". The log says whether a better placement can exist. A layer that
was spread before starts again from its true positions.</p>"""


def distorts(map_crs: QgsCoordinateReferenceSystem, at: QgsPointXY, given: Given) -> bool:
    """Whether a length on that map differs there by more than 1% from the length on the ground."""
    if map_crs.isGeographic():
        return True
    ruler = QgsDistanceArea()
    ruler.setSourceCrs(map_crs, given.context.transformContext())
    ruler.setEllipsoid(map_crs.ellipsoidAcronym())
    metres = QgsUnitTypes.fromUnitToUnitFactor(map_crs.mapUnits(), QgsUnitTypes.DistanceUnit.DistanceMeters)
    try:
        return ruler.willUseEllipsoid() and any(
            abs(ruler.measureLine(at, QgsPointXY(at.x() + dx, at.y() + dy)) / metres - 1) > 0.01
            for dx, dy in ((1, 0), (0, 1)))
    except QgsCsException:
        return False


class PointsRun(Run):
    def __init__(self, given: Given, iface: Any) -> None:
        super().__init__(given)
        self.options, self.map_crs, self.note = given.options(), given.crs("MAP_CRS"), ""
        self.paper: Paper | None = None
        scale = given.scale()
        # Three decimals would look like a mark for thousands.
        self.options["scale"] = f"{scale:.6f}" if isinstance(scale, float) else scale
        on_paper = any(unit_of(self.options[name]) in PAPER_UNITS
                       for name in ("spacing", "margin", "max_size", "size_unit"))
        if on_paper and scale is not None and "ZOOM" not in given and self.crs.isValid():
            self.find_map(view.canvas_settings(iface), scale)

    def find_map(self, canvas: Any, scale: float | str) -> None:
        """A length on paper is one on the map, and so by default on the project's."""
        context = self.given.context
        map_crs = self.map_crs if self.map_crs.isValid() else view.project_crs(context)
        if not map_crs.isValid():
            return
        extent = view.extent_on_map(self.extent, self.crs, map_crs, context)
        middle = view.middle_of(extent, map_crs, canvas)
        if not self.map_crs.isValid() and distorts(map_crs, middle, self.given):
            self.map_crs = map_crs
            self.note = f"Lengths on paper are measured in the project's CRS, {map_crs.userFriendlyIdentifier()}."
        if map_crs.isGeographic() and middle != extent.center():  # where the library would take the view to be
            settings = view.settings_at(map_crs, middle, canvas, context, view.scale_number(scale))
            self.paper = Paper.of(QgsRenderContext.fromMapSettings(settings), map_crs)

    def pose(self, features: list[QgsFeature], columns: dict[str, list[Getter]],
             host: QgisHost) -> tuple[Table, binding.Points, dict[str, Any]]:
        if self.note:
            self.feedback.pushInfo(self.note)
        reader = Reader(columns)
        records = [reader.record(feature, coordinates) if (coordinates := coordinates_of(feature)) else None
                   for feature in self.watched(features)]
        table = Table(reader, [feature.id() for feature in features], records)
        on_map = {"map_srs": host.define(self.map_crs)} if self.paper is None else self.paper.options(host)
        return table, table.points(host.define(self.crs)), {**self.options, **on_map}

    def resize(self, placement: binding.Placement) -> None:
        given = [self.options[name] for name in ("max_size", "size_unit", "spacing")]
        unit = unit_of(given[0] or (given[1] if "SIZE_FIELD" in self.given else given[2]))
        mm = repr(PAPER_UNITS[unit]) if unit in PAPER_UNITS else f"{1000 * GROUND_UNITS.get(unit, 1)} / @map_scale"
        self.size_by_field(mm, QgsRenderContext.fromQPainter(None))


class SpreadPoints(SpreadAlgorithm):
    def name(self) -> str:
        return "spreadpoints"

    def displayName(self) -> str:
        return "Spread points"

    def shortDescription(self) -> str:
        return "Moves overlapping points apart, each within its own radius."

    def shortHelpString(self) -> str:
        return HELP.replace("\n", " ")

    def initAlgorithm(self, configuration: Values | None = None) -> None:
        parameters.declare(self, [
            (length("SPACING", "Spacing, or symbol size"),
             "The wanted distance between points. Beside a symbol size field, the size for blanks."),
            (choice("SPACING_UNIT", "Unit of the spacing"), "For the spacing, the symbol sizes and the margin."),
            (parameters.scale("Map scale, for units on paper"), "The N of 1:N."),
            (column("SIZE_FIELD", "Symbol size field"), "Diameters: a pair needs the mean of its two."),
            (length("MARGIN", "Margin between symbols"), "Added to the sizes or the spacing."),
            (crs("MAP_CRS", "Map CRS, in which to measure the spacing"),
             "Radii stay true on the ground. For units on paper, the default is the project's CRS."),
        ], main=["INPUT", "RADIUS", "RADIUS_FIELD", "RADIUS_UNIT", "SPACING", "SPACING_UNIT", "SCALE", "IF_CROWDED"])

    def new_run(self, given: Given) -> Run:
        return PointsRun(given, self.iface)
