"""The features of the output and of the leaders."""
from __future__ import annotations

from dataclasses import dataclass
from itertools import count, groupby
from typing import Any, Dict, Iterable, Iterator, List, Mapping, Tuple

from qgis.core import (QgsFeature, QgsFeatureRequest, QgsField, QgsFields, QgsGeometry, QgsPointXY, QgsVectorLayer,
                       QgsWkbTypes)

from ..binding import Placement, fields as spr
from ..compat import INTEGER, REAL, TEXT, is_null, is_unset
from ..host.points import Table, coordinates_of, moved

WrittenIds = Tuple[Dict[Tuple[float, ...], int], List[int]]  # by position, and in order


@dataclass
class Content:
    """What one layer is to hold."""
    fields: QgsFields
    kind: Any  # a WKB type
    features: Iterable[QgsFeature]
    count: int
    renumber: bool = False  # its field "fid" cannot be a primary key


def spr_field(name: str) -> QgsField:
    return QgsField(name, TEXT, len=8) if name == spr.STATUS else QgsField(name, INTEGER if name == spr.COUNT else REAL)


def settle_defaults(features: list[QgsFeature], clauses: Mapping[int, str]) -> None:
    """In a feature that is not saved yet, a field may hold its provider's default clause, such as "Autogenerate".

    It becomes null. A "fid" gets a free number, since a GeoPackage would give it one that a later feature has.
    """
    unsaved = [feature for feature in features if feature.id() < 0]
    for feature in unsaved:
        for index, value in enumerate(feature.attributes()):
            if is_unset(value) or (isinstance(value, str) and value == clauses.get(index)):
                feature[index] = None
    fid = unsaved[0].fields().lookupField("fid") if unsaved else -1
    if fid >= 0 and unsaved[0].fields().at(fid).isNumeric():
        free = count(1 + max((int(feature[fid]) for feature in features if not is_null(feature[fid])), default=0))
        for feature in unsaved:
            if is_null(feature[fid]):
                feature[fid] = next(free)


def repeats_a_fid(features: list[QgsFeature]) -> bool:
    """As a merged layer may."""
    fid = features[0].fields().lookupField("fid") if features else -1
    return fid >= 0 and len({str(feature[fid]) for feature in features}) < len(features)


class Outcome:
    """The features that were read, and where the library put their points."""

    def __init__(self, features: list[QgsFeature], table: Table, placement: Placement) -> None:
        self.features, self.table, self.placement = features, table, placement

    def geometry(self, row: int) -> QgsGeometry:
        geometry, points = self.features[row].geometry(), self.table.points_of(row)
        places = [(self.placement.x[point], self.placement.y[point]) for point in points]
        return moved(geometry, places) if places else geometry

    def values(self, row: int, names: list[str]) -> list[Any]:
        return spr.values(names, self.placement, self.table.points_of(row))

    def output(self, source: QgsFields, layout: spr.Layout, kind: Any) -> Content:
        fields = QgsFields()
        for index, name in layout.kept.items():
            field = QgsField(source.at(index))
            field.setName(name)
            fields.append(field)
        for name in layout.added:
            fields.append(spr_field(name))

        def features() -> Iterator[QgsFeature]:
            for row, original in enumerate(self.features):
                feature, own = QgsFeature(fields, original.id()), original.attributes()
                feature.setAttributes([own[index] for index in layout.kept] + self.values(row, layout.added))
                feature.setGeometry(self.geometry(row))
                yield feature

        return Content(fields, kind, features(), len(self.features), repeats_a_fid(self.features))

    def leaders(self, ids: WrittenIds) -> Content:
        """With the fields that ogrspread gives them."""
        placement, (at_position, in_order) = self.placement, ids
        fields = QgsFields()
        for name, kind in [("spr_fid", INTEGER), ("spr_srcfid", INTEGER), ("spr_dist", REAL), ("spr_status", TEXT)]:
            fields.append(QgsField(name, kind))
        ends = placement.leader_ends
        lines = {point: [[QgsPointXY(*ends[start:start + 2]) for start in (4 * line, 4 * line + 2)] for line in own]
                 for point, own in groupby(range(len(placement.leader_points)), placement.leader_points.__getitem__)}
        multipart = len(lines) < len(placement.leader_points)

        def features() -> Iterator[QgsFeature]:
            for point, parts in lines.items():
                row = int(self.table.row[point])
                fid = at_position.get((placement.x[point], placement.y[point]),
                                      in_order[row] if len(in_order) == len(self.features) else None)
                feature = QgsFeature(fields)
                feature.setAttributes([fid, self.features[row].id(), placement.distance[point],
                                       spr.STATUS_NAMES[placement.status[point]]])
                feature.setGeometry(QgsGeometry.fromMultiPolylineXY(parts) if multipart
                                    else QgsGeometry.fromPolylineXY(parts[0]))
                yield feature

        return Content(fields, QgsWkbTypes.Type.MultiLineString if multipart else QgsWkbTypes.Type.LineString,
                       features(), len(lines))


def ids_in(layer: QgsVectorLayer) -> WrittenIds:
    """A sink does not tell the ids that it gives. Some formats reorder features, and others round coordinates."""
    at_position: dict[tuple[float, ...], int] = {}
    in_order = []
    for feature in layer.getFeatures(QgsFeatureRequest().setNoAttributes()):
        coordinates = coordinates_of(feature)
        at_position.update(dict.fromkeys(zip(coordinates[::2], coordinates[1::2]), feature.id()))
        in_order.append(feature.id())
    return at_position, in_order
