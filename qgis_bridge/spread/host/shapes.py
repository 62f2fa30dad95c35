"""Areas to stay within and obstacles, as the library wants them: straight, valid and dissolved."""
from __future__ import annotations

from typing import Iterable, Iterator

from qgis.core import QgsFeature, QgsGeometry, QgsSpatialIndex, QgsWkbTypes

from ..binding import Shapes

POLYGON = QgsWkbTypes.GeometryType.PolygonGeometry


def straight(geometry: QgsGeometry) -> QgsGeometry:
    flat = QgsGeometry(geometry.constGet().segmentize())
    flat.get().dropZValue()
    flat.get().dropMValue()
    return flat


def parts_of(geometry: QgsGeometry) -> list[QgsGeometry]:
    if geometry.isEmpty():
        return []
    if not geometry.isMultipart():
        return [geometry]
    return [part for member in geometry.asGeometryCollection() for part in parts_of(member)]


def repaired(geometry: QgsGeometry) -> list[QgsGeometry]:
    """Part by part, so that ground which two parts both claim stays inside."""
    parts = [piece for part in parts_of(geometry) for piece in parts_of(part.makeValid())]
    polygons = [part for part in parts if part.type() == POLYGON]
    return [part for part in parts if part.type() != POLYGON] + list(dissolved(polygons))


def dissolved(polygons: Iterable[QgsGeometry]) -> Iterator[QgsGeometry]:
    """Cluster by cluster: one union of a whole town's buildings would take far longer."""
    left, index = {}, QgsSpatialIndex()
    for number, polygon in enumerate(polygons):
        left[number] = polygon
        index.addFeature(number, polygon.boundingBox())
    for first in range(len(left)):
        cluster = [left.pop(first)] if first in left else []
        for member in cluster:
            near = [other for other in sorted(index.intersects(member.boundingBox())) if other in left]
            cluster += [left.pop(other) for other in near if member.intersects(left[other])]
        if cluster:
            union = QgsGeometry.unaryUnion(cluster) if len(cluster) > 1 else cluster[0]
            yield from parts_of(union) or cluster


def read_shapes(features: Iterable[QgsFeature], crs: str | None, obstacles: bool) -> Shapes:
    """Unless they are obstacles, only polygons count."""
    shapes, polygons, others = Shapes(b"", crs), [], []
    for feature in features:
        if feature.geometry().isEmpty():
            continue
        geometry = straight(feature.geometry())
        if geometry.isGeosValid():
            parts = parts_of(geometry)
        else:
            parts = repaired(geometry)
            shapes.repaired += bool(parts)
            shapes.broken += not parts
        polygons += [part for part in parts if part.type() == POLYGON]
        others += [part for part in parts if part.type() != POLYGON]
    used = [*others, *dissolved(polygons)] if obstacles else polygons
    shapes.wkb = b"".join(bytes(part.asWkb()) for part in used)
    return shapes
