"""From QGIS's features to the library's arrays."""
from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Callable, Iterable, Iterator

from qgis.core import (QgsAbstractGeometry, QgsCoordinateReferenceSystem, QgsExpression, QgsExpressionContext,
                       QgsFeature, QgsFeatureRequest, QgsFields, QgsMultiPoint, QgsPoint,
                       QgsProcessingException, QgsProcessingFeatureSource, QgsProcessingFeedback, QgsProperty,
                       QgsWkbTypes)

from .abi import Cancelled, Cells, CrsAndWkb, Problem
from .compat import is_null, wkt_of
from .fields import earlier_fields, earlier_values

Getter = Callable[[QgsFeature], Any]


@dataclass
class Row:
    feature: QgsFeature
    points: range  # its places in the arrays


def with_progress(items: Iterable, total: int, feedback: QgsProcessingFeedback) -> Iterator:
    for done, item in enumerate(items):
        if done % 256 == 0:
            if feedback.isCanceled():
                raise Cancelled()
            feedback.setProgress(100 * done / total if total > 0 else 0)
        yield item


def features_of(source: QgsProcessingFeatureSource) -> Iterable[QgsFeature]:
    """Invalid shapes are let through, since the library repairs them."""
    return source.getFeatures(QgsFeatureRequest(), QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks)


def may_hold_points(source: QgsProcessingFeatureSource) -> bool:
    kinds = QgsWkbTypes.GeometryType
    return QgsWkbTypes.geometryType(source.wkbType()) in (kinds.PointGeometry, kinds.UnknownGeometry)


def points_in(geometry: QgsAbstractGeometry | None) -> list[QgsPoint]:
    """Borrowed from the geometry, which must outlive them."""
    if isinstance(geometry, QgsPoint):
        return [] if geometry.isEmpty() else [geometry]
    if isinstance(geometry, QgsMultiPoint):
        return [point for part in range(geometry.numGeometries()) for point in points_in(geometry.geometryN(part))]
    return []


def field_getters(fields: QgsFields, name: str) -> list[Getter]:
    """One, or none for no name. Letter case does not count, and a shapefile may have cut the name short."""
    if not name:
        return []
    for index in map(fields.lookupField, (name, name[:10])):
        if index >= 0:
            return [lambda feature: feature[index]]
    raise QgsProcessingException(f"There is no field '{name}'. The fields are: {', '.join(fields.names())}")


def property_getter(definition: QgsProperty, context: QgsExpressionContext) -> Getter:
    """A property would turn a faulty expression into blanks, and so pin every point without a word."""
    expression = QgsExpression(definition.asExpression())
    if not expression.prepare(context):
        raise QgsProcessingException(f"The radius expression fails: "
                                     f"{expression.parserErrorString() or expression.evalErrorString()}")

    def value_for(feature: QgsFeature) -> Any:
        context.setFeature(feature)
        value = expression.evaluate(context)
        if expression.hasEvalError():
            raise QgsProcessingException(f"The radius expression fails at feature {feature.id()}: "
                                         f"{expression.evalErrorString()}")
        return value

    return value_for


def add_cell(cells: Cells, getters: list[Getter], feature: QgsFeature, copies: int) -> None:
    """The first getter that has a number gives it. Text before that goes along, in case it is not a blank."""
    number, text = math.nan, None
    for value in (getter(feature) for getter in getters):
        if isinstance(value, (int, float)):
            number = float(value)
        elif not is_null(value):
            text = text or str(value)
        if not math.isnan(number):
            break
    for _ in range(copies if getters else 0):
        cells.append(number, text)


def read_points(source: QgsProcessingFeatureSource, radii: list[Getter], sizes: list[Getter],
                feedback: QgsProcessingFeedback) -> tuple[list[Row], Problem]:
    """The features are kept, as not every source gives the same order or ids a second time."""
    rows, problem = [], Problem(wkt_of(source.sourceCrs()).encode() or None)
    earlier = earlier_fields(source.fields())
    for feature in with_progress(features_of(source), source.featureCount(), feedback):
        geometry = feature.geometry()
        points = points_in(geometry.constGet())
        rows.append(Row(feature, range(len(problem.x), len(problem.x) + len(points))))
        problem.skipped += not points
        for point in points:
            problem.x.append(point.x())
            problem.y.append(point.y())
            problem.feature.append(feature.id())
            problem.earlier.extend(earlier_values(feature, earlier))
        add_cell(problem.radii, radii, feature, len(points))
        add_cell(problem.sizes, sizes, feature, len(points))
    return rows, problem


def read_shapes(features: Iterable[QgsFeature], crs: QgsCoordinateReferenceSystem,
                feedback: QgsProcessingFeedback) -> list[CrsAndWkb]:
    wkt = wkt_of(crs).encode() or None
    return [(wkt, bytes(feature.geometry().asWkb())) for feature in with_progress(features, 0, feedback)
            if feature.hasGeometry()]
