"""Formats with no geometry, in which the new positions go in columns as ogrspread puts them."""
from __future__ import annotations

from pathlib import Path
from typing import Any, Callable, Iterator

from qgis.core import QgsFeature, QgsFeatureRequest, QgsField, QgsFields, QgsGeometry, QgsVectorLayer, QgsWkbTypes
from qgis.PyQt.QtCore import QUrl, QUrlQuery

from ..compat import REAL, TEXT
from ..host.points import coordinates_of
from ..host.values import number_or_nan
from .features import Content

SUFFIXES = (".csv", ".tsv", ".psv", ".xlsx", ".ods")
AXES: dict[str, Callable[[QgsGeometry], Any]] = {
    "X": lambda geometry: geometry.constGet().x(), "Y": lambda geometry: geometry.constGet().y(),
    "Z": lambda geometry: geometry.constGet().z(), "M": lambda geometry: geometry.constGet().m(),
    "WKT": lambda geometry: geometry.asWkt()}


def is_table(destination: str) -> bool:
    return Path(destination.split("|")[0]).suffix.lower() in SUFFIXES


def position_columns(layer: QgsVectorLayer | None) -> dict[str, str]:
    """If the layer is a table, the columns that its points were read from, by the keys of AXES."""
    if layer is not None and layer.providerType() == "delimitedtext":
        query, decoded = QUrlQuery(QUrl(layer.source())), QUrl.ComponentFormattingOption.FullyDecoded
        names = {axis: query.queryItemValue(f"{axis.lower()}Field", decoded) for axis in ("X", "Y", "WKT")}
        return {axis: name for axis, name in names.items() if name}
    if layer is None or layer.providerType() != "ogr" or not is_table(layer.source()):
        return {}
    # GDAL does not tell which columns it took.
    sample = [feature for feature in layer.getFeatures(QgsFeatureRequest().setLimit(50)) if coordinates_of(feature)]
    tests = {"X": lambda value, feature: number_or_nan(value) == coordinates_of(feature)[0],
             "Y": lambda value, feature: number_or_nan(value) == coordinates_of(feature)[1],
             "WKT": lambda value, feature: QgsGeometry.fromWkt(str(value)).equals(feature.geometry())}
    found: dict[str, str] = {}
    for axis, holds in tests.items():
        for name in layer.fields().names():
            if sample and name not in found.values() and all(holds(feature[name], feature) for feature in sample):
                found.setdefault(axis, name)
    return found


def as_table(content: Content, own: dict[str, str]) -> Content:
    """A table's `own` columns take the new positions, or a reader would draw the old ones."""
    single = QgsWkbTypes.flatType(content.kind) == QgsWkbTypes.Type.Point
    places = {axis: content.fields.lookupField(name) for axis, name in own.items()}
    places = {axis: index for axis, index in places.items() if index >= 0 and (single or axis == "WKT")}
    fields = list(content.fields)
    if "WKT" not in places and len(places) < 2:
        axes = ["X", "Y", *"Z" * QgsWkbTypes.hasZ(content.kind), *"M" * QgsWkbTypes.hasM(content.kind)]
        axes = axes if single else ["WKT"]
        taken = any(content.fields.lookupField(axis) >= 0 for axis in axes)
        places = {axis: len(fields) + offset for offset, axis in enumerate(axes)}
        fields += [QgsField(f"spr_{axis.lower()}" if taken else axis) for axis in axes]
    columns = QgsFields()
    kinds = {index: TEXT if axis == "WKT" else REAL for axis, index in places.items()}
    for index, field in enumerate(fields):
        columns.append(QgsField(field.name(), kinds[index]) if index in kinds else field)

    def rows() -> Iterator[QgsFeature]:
        for feature in content.features:
            values, geometry = feature.attributes(), feature.geometry()
            values += [None] * (len(fields) - len(values))
            for axis, index in places.items():
                values[index] = None if geometry.isEmpty() else AXES[axis](geometry)
            row = QgsFeature(columns, feature.id())
            row.setAttributes(values)
            yield row

    return Content(columns, QgsWkbTypes.Type.NoGeometry, rows(), content.count)
