"""From the library's answer to QGIS's features."""
from __future__ import annotations

from typing import Any, Dict, Iterator, List, Tuple

from qgis.core import (QgsFeature, QgsFeatureRequest, QgsFeatureSink, QgsField, QgsFields, QgsGeometry, QgsVectorLayer,
                       QgsWkbTypes)

from .abi import STATUS_NAMES, Answer
from .compat import INTEGER, REAL, TEXT
from .fields import Schema
from .reading import Row, points_in

WrittenIds = Tuple[Dict[Tuple[float, float], int], List[int]]  # by position, and in order


def spread_features(rows: list[Row], schema: Schema, answer: Answer) -> Iterator[QgsFeature]:
    x, y = answer.columns["x"], answer.columns["y"]
    for row in rows:
        feature = QgsFeature(schema.fields, row.feature.id())
        feature.setAttributes(schema.attributes(row.feature, answer, row.points))
        geometry = row.feature.geometry()
        if row.points:
            moved = geometry.constGet().clone()
            for point, index in zip(points_in(moved), row.points):
                point.setX(x[index])
                point.setY(y[index])
            # A collection keeps its old extent until it is built afresh.
            geometry = geometry_of(moved.asWkb())
        feature.setGeometry(geometry)
        yield feature


def sink_flags(rows: list[Row]) -> Any:
    """A merged layer may repeat a value of "fid", which a GeoPackage would refuse."""
    field = rows[0].feature.fields().lookupField("fid") if rows else -1
    repeats = field >= 0 and len({str(row.feature[field]) for row in rows}) < len(rows)
    if repeats:
        return QgsFeatureSink.SinkFlags(QgsFeatureSink.SinkFlag.RegeneratePrimaryKey)
    return QgsFeatureSink.SinkFlags()


def geometry_of(wkb: bytes) -> QgsGeometry:
    geometry = QgsGeometry()
    geometry.fromWkb(wkb)
    return geometry


class Leaders:
    """The layer of leader lines, with the fields that ogrspread gives it."""

    def __init__(self, answer: Answer) -> None:
        self.answer = answer
        self.lines = {point: geometry_of(wkb) for point, wkb in answer.leaders.items()}
        self.multipart = any(line.isMultipart() for line in self.lines.values())
        self.kind = QgsWkbTypes.Type.MultiLineString if self.multipart else QgsWkbTypes.Type.LineString
        self.fields = QgsFields()
        for name, kind in [("spr_fid", INTEGER), ("spr_srcfid", INTEGER), ("spr_dist", REAL), ("spr_status", TEXT)]:
            self.fields.append(QgsField(name, kind))

    def features(self, rows: list[Row], ids: WrittenIds) -> Iterator[QgsFeature]:
        columns = self.answer.columns
        at_position, in_order = ids
        for number, row in enumerate(rows):
            for point in filter(self.lines.__contains__, row.points):
                fid = at_position.get((columns["x"][point], columns["y"][point]),
                                      in_order[number] if len(in_order) == len(rows) else None)
                feature = QgsFeature(self.fields)
                feature.setAttributes([fid, row.feature.id(), columns["distance"][point],
                                       STATUS_NAMES[self.answer.status[point]]])
                if self.multipart:
                    self.lines[point].convertToMultiType()
                feature.setGeometry(self.lines[point])
                yield feature


def ids_in(layer: QgsVectorLayer) -> WrittenIds:
    """A sink does not tell the ids that it gives. Some formats reorder features, and others round coordinates."""
    at_position, in_order = {}, []
    for feature in layer.getFeatures(QgsFeatureRequest().setNoAttributes()):
        geometry = feature.geometry()
        at_position.update({(point.x(), point.y()): feature.id() for point in points_in(geometry.constGet())})
        in_order.append(feature.id())
    return at_position, in_order
