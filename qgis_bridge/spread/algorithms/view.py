"""The map that a run is meant for: the canvas's, a layout's, a web map, or one at a given scale."""
from __future__ import annotations

import math
from typing import Any

from qgis import utils
from qgis.core import (QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsCsException, QgsExpressionContext,
                       QgsExpressionContextUtils, QgsLayoutItemMap, QgsMapSettings, QgsPointXY, QgsProcessingContext,
                       QgsProcessingException, QgsRectangle, QgsUnitTypes)
from qgis.PyQt.QtCore import QSize

from .given import Given

WEB_WORLD = 2 * math.pi * 6378137  # metres across Web Mercator
SIDE = 1000  # pixels across a map that nobody draws


def canvas_settings(iface: Any) -> QgsMapSettings | None:
    iface = iface or utils.iface
    settings = None if iface is None else QgsMapSettings(iface.mapCanvas().mapSettings())
    return settings if settings is not None and settings.hasValidSettings() else None


def layout_settings(given: Given) -> QgsMapSettings | None:
    if "LAYOUT" not in given:
        return None
    layout = given.algorithm.parameterAsLayout(given.values, "LAYOUT", given.context)
    if layout is None:
        raise QgsProcessingException(f"The project has no layout '{given.text('LAYOUT')}'.")
    item = (given.algorithm.parameterAsLayoutItem(given.values, "LAYOUT_MAP", given.context, layout)
            if "LAYOUT_MAP" in given else layout.referenceMap())
    if not isinstance(item, QgsLayoutItemMap):
        raise QgsProcessingException(f"The layout '{layout.name()}' has no {'such ' * ('LAYOUT_MAP' in given)}map.")
    dpi = layout.renderContext().dpi()
    inches = layout.convertFromLayoutUnits(1.0, QgsUnitTypes.LayoutUnit.LayoutInches).length()
    return item.mapSettings(item.extent(), item.rect().size() * inches * dpi, dpi, False)


def extent_on_map(extent: QgsRectangle, crs: QgsCoordinateReferenceSystem, map_crs: QgsCoordinateReferenceSystem,
                  context: QgsProcessingContext) -> QgsRectangle:
    try:
        extent = QgsCoordinateTransform(crs, map_crs, context.transformContext()).transformBoundingBox(extent)
    except QgsCsException:
        extent = QgsRectangle()
    return QgsRectangle(0, 0, 0, 0) if extent.isNull() or not extent.isFinite() else extent


def middle_of(layer_extent: QgsRectangle, crs: QgsCoordinateReferenceSystem, view: QgsMapSettings | None) -> QgsPointXY:
    """Of a map in that CRS: where the user looks, if that is at the layer."""
    if view is not None and view.destinationCrs() == crs and view.visibleExtent().intersects(layer_extent):
        return view.visibleExtent().center()
    return layer_extent.center()


def settings_at(crs: QgsCoordinateReferenceSystem, middle: QgsPointXY, view: QgsMapSettings | None,
                context: QgsProcessingContext, scale: float = 0, units_per_pixel: float = 0) -> QgsMapSettings:
    """At that scale as QGIS reckons it there, or else with pixels of that size."""
    settings = QgsMapSettings() if view is None else QgsMapSettings(view)
    if view is None:
        settings.setEllipsoid(context.ellipsoid() or "EPSG:7030")
        settings.setTransformContext(context.transformContext())
        settings.setExpressionContext(context.expressionContext())
    if view is None or not scale:
        settings.setOutputDpi(96)
    settings.setDestinationCrs(crs)
    settings.setOutputSize(QSize(SIDE, SIDE))
    settings.setExtent(QgsRectangle.fromCenterAndSize(middle, 1, 1))
    width = scale / settings.scale() if scale else SIDE * units_per_pixel
    settings.setExtent(QgsRectangle.fromCenterAndSize(middle, width, width))
    expressions = QgsExpressionContext(settings.expressionContext())
    expressions.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(expressions)
    return settings


def scale_number(scale: float | str) -> float:
    """qgis_process may be given "1:25000"."""
    try:
        number = float(str(scale).replace(" ", "").replace(",", "").split("1:", 1)[-1])
    except ValueError:
        number = math.nan
    if not 0 < number < math.inf:
        raise QgsProcessingException(f"SCALE: '{scale}' is not a map scale. Write it as 25000 or 1:25000.")
    return number


def project_crs(context: QgsProcessingContext) -> QgsCoordinateReferenceSystem:
    return QgsCoordinateReferenceSystem() if context.project() is None else context.project().crs()


def map_settings(given: Given, iface: Any, extent: QgsRectangle, layer_crs: QgsCoordinateReferenceSystem
                 ) -> QgsMapSettings:
    """`extent` is the layer's."""
    view = layout_settings(given) or canvas_settings(iface)
    scale, zoom, context = given.scale(), given.number("ZOOM"), given.context
    if zoom is not None:
        if isinstance(zoom, str) or not 0 <= zoom <= 30:
            raise QgsProcessingException(f"ZOOM: '{zoom}' is not one zoom level from 0 to 30.")
        crs = QgsCoordinateReferenceSystem("EPSG:3857")
        return settings_at(crs, extent_on_map(extent, layer_crs, crs, context).center(), view, context,
                           units_per_pixel=WEB_WORLD / int(given.choice("TILE_SIZE")) / 2 ** zoom)
    if view is None and scale is None:
        raise QgsProcessingException("There is no map canvas to take the scale from. Set “Map scale” (SCALE), a print "
                                     "layout (LAYOUT) or the zoom of a web map (ZOOM).")
    choices = [given.crs("MAP_CRS"), project_crs(context) if view is None else view.destinationCrs()]
    crs = next((crs for crs in choices if crs.isValid()), layer_crs)
    if view is not None and scale is None and (crs == view.destinationCrs() or not choices[0].isValid()):
        return view
    middle = middle_of(extent_on_map(extent, layer_crs, crs, context), crs, view)
    return settings_at(crs, middle, view, context, view.scale() if view is not None and scale is None
                       else scale_number(scale or 0))
