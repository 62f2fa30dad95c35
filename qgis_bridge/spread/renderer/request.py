"""Changes the request with which QGIS reads a layer to draw it."""
from __future__ import annotations

import math
from typing import Callable

from qgis.core import (QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsFeatureFilterProvider,
                       QgsFeatureRequest, QgsRenderContext, QgsVectorLayer)


class RequestHook(QgsFeatureFilterProvider):
    """The one place where a renderer meets its layer, and can change what is read from it."""

    def __init__(self, earlier: QgsFeatureFilterProvider | None, then: Callable[..., None]) -> None:
        super().__init__()
        self.earlier, self.then = earlier, then

    def filterFeatures(self, layer: QgsVectorLayer, request: QgsFeatureRequest) -> None:
        if self.earlier is not None:
            self.earlier.filterFeatures(layer, request)
        self.then(layer, request)

    def layerAttributes(self, layer: QgsVectorLayer, attributes: list[str]) -> list[str]:
        return attributes if self.earlier is None else self.earlier.layerAttributes(layer, attributes)

    def clone(self) -> RequestHook:
        return RequestHook(self.earlier, self.then)


def ask_for_copies(request: QgsFeatureRequest, crs: QgsCoordinateReferenceSystem, context: QgsRenderContext) -> bool:
    """Labels follow only if the very geometry that QGIS holds is moved, and that may be the layer's own.

    QGIS copies a geometry in order to transform it. To another epoch of the same CRS, that changes no coordinate.
    """
    other = QgsCoordinateReferenceSystem(crs)
    other.setCoordinateEpoch(2000 if math.isnan(crs.coordinateEpoch()) else math.nan)
    if other == crs or not QgsCoordinateTransform(crs, other, context.transformContext()).isValid():
        return False
    request.setDestinationCrs(other, context.transformContext())
    return True
