"""From features to the library's arrays, and back."""
from __future__ import annotations

from typing import Any, Callable, Iterable, Iterator, Mapping, Sequence, Tuple

import numpy as np
from qgis.core import QgsAbstractGeometry, QgsFeature, QgsGeometry, QgsGeometryCollection, QgsPoint

from .. import binding
from .systems import QgisHost, library
from .values import Getter, as_cells, as_groups, number_or_nan

# A feature's points as x, y, x, y and so on; then the value of each getter.
Record = Tuple[Any, ...]


def points_in(shape: QgsAbstractGeometry | None) -> list[QgsPoint]:
    """Borrowed from the shape, which must outlive them."""
    if isinstance(shape, QgsPoint):
        return [] if shape.isEmpty() else [shape]
    if isinstance(shape, QgsGeometryCollection) and shape.dimension() == 0:
        return [point for part in range(shape.numGeometries()) for point in points_in(shape.geometryN(part))]
    return []


def coordinates_of(feature: QgsFeature) -> tuple[float, ...]:
    geometry = feature.geometry()
    try:
        point = geometry.asPoint()
        x, y = point.x(), point.y()
        return (x, y) if x == x else ()  # an empty point has NaN
    except (TypeError, ValueError):
        return tuple(value for point in points_in(geometry.constGet()) for value in (point.x(), point.y()))


def geometry_of(wkb: Any) -> QgsGeometry:
    geometry = QgsGeometry()
    geometry.fromWkb(wkb)
    return geometry


def moved(geometry: QgsGeometry, places: Iterable[tuple[float, float]]) -> QgsGeometry:
    """A copy with its points at those places, and their Z and M as they were."""
    shape = geometry.constGet().clone()
    for point, (x, y) in zip(points_in(shape), places):
        point.setX(x)
        point.setY(y)
    # A collection keeps its old extent until it is built afresh.
    return QgsGeometry(shape) if isinstance(shape, QgsPoint) else geometry_of(shape.asWkb())


def checked(items: Iterable, proceed: Callable[[int], bool]) -> Iterator:
    """Asks now and then, with the number of items done, whether to go on."""
    for done, item in enumerate(items):
        if done % 256 == 0 and not proceed(done):
            raise binding.Cancelled()
        yield item


class Reader:
    """Takes from each feature what the library needs.

    `columns` has getters for any of "radius", "size", "priority", "group" and "earlier", and for the caller's own use.
    """

    def __init__(self, columns: Mapping[str, Sequence[Getter]]) -> None:
        self.names = [name for name, getters in columns.items() for _ in getters]
        self.getters = [getter for getters in columns.values() for getter in getters]

    def record(self, feature: QgsFeature, coordinates: tuple[float, ...]) -> Record:
        return (coordinates, *[getter(feature) for getter in self.getters])


class Table:
    """The points of some features, in their order. A feature whose record is None has none."""

    def __init__(self, reader: Reader, ids: Sequence[int], records: Sequence[Record | None]) -> None:
        self.names, self.ids, self.records = reader.names, ids, records
        self.counts = np.array([len(record[0]) // 2 if record else 0 for record in records], dtype=np.int64)
        self.starts = [0, *np.cumsum(self.counts).tolist()]
        self.row = np.repeat(np.arange(len(records)), self.counts)  # of each point
        self.feature = np.array(ids, dtype=np.int64)[self.row]
        coordinates = [value for record in records if record for value in record[0]]
        self.x, self.y = np.array(coordinates, dtype=float).reshape(-1, 2).T.copy()

    def points_of(self, row: int) -> range:
        return range(self.starts[row], self.starts[row + 1])

    def columns(self, name: str) -> list[list[Any]]:
        """The value of each getter of that name, for each point."""
        places = [place for place, other in enumerate(self.names, 1) if other == name]
        records: list[Any] = [self.records[row] for row in self.row.tolist()] if places else []
        return [[record[place] for record in records] for place in places]

    def points(self, crs: str | None) -> binding.Points:
        points = binding.Points(self.x, self.y, crs, feature=self.feature, skipped=int(np.sum(self.counts == 0)))
        points.radius, points.size, points.priority = (as_cells(self.columns(name))
                                                       for name in ("radius", "size", "priority"))
        for column in self.columns("group"):
            points.group, points.group_names = as_groups(column)
        if "earlier" in self.names:
            points.earlier = [number_or_nan(value) for values in zip(*self.columns("earlier")) for value in values]
        return points


def place(table: Table, points: binding.Points, options: Mapping[str, Any], host: QgisHost, progress: binding.Progress,
          **wanted: bool) -> binding.Placement:
    """As binding.place, but a refusal names the feature at fault."""
    try:
        return binding.place(library(), points, options, host, progress, **wanted)
    except binding.Refused as refusal:
        if refusal.point is None:
            raise
        raise binding.Refused(f"feature {table.feature[refusal.point]}: {refusal}") from None
