"""Measures a symbol by painting it, which is right for every kind of marker, unit and outline."""
from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from qgis.core import Qgis, QgsMarkerSymbol, QgsRenderContext
from qgis.PyQt.QtCore import QPointF
from qgis.PyQt.QtGui import QImage, QPainter

SIDE = 256  # of the picture, in pixels


class Disk(NamedTuple):
    """The room that a symbol takes, in mm on paper. x and y lead from its point to its middle."""
    diameter: float
    x: float = 0
    y: float = 0


def around(first: Disk, second: Disk, squares: bool) -> Disk:
    """Holds both."""
    small, large = sorted((first, second))
    return large._replace(diameter=max(large.diameter, small.diameter + 2 * float(
        length(small.x - large.x, small.y - large.y, squares))))


def length(x: np.ndarray | float, y: np.ndarray | float, squares: bool) -> np.ndarray:
    return np.maximum(np.abs(x), np.abs(y)) if squares else np.hypot(x, y)


def paint(symbol: QgsMarkerSymbol, context: QgsRenderContext, middle: QPointF, zoom: float) -> np.ndarray:
    """Whether each pixel has ink."""
    image = QImage(SIDE, SIDE, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(0)
    painter = QPainter(image)
    try:
        painter.translate(SIDE / 2, SIDE / 2)
        painter.scale(zoom, zoom)
        painter.translate(-middle)
        context.setPainter(painter)
        symbol.startRender(context)
        symbol.renderPoint(QPointF(), None, context)
        symbol.stopRender(context)
    finally:
        context.setPainter(None)
        painter.end()
    return np.frombuffer(image.constBits().asstring(4 * SIDE * SIDE), np.uint32).reshape(SIDE, SIDE) != 0


def outline(symbol: QgsMarkerSymbol, context: QgsRenderContext) -> tuple[np.ndarray, np.ndarray] | None:
    """x and y of both ends of each row of ink, in the context's pixels from the symbol's point."""
    symbol.startRender(context)
    bounds = symbol.bounds(QPointF(), context)
    symbol.stopRender(context)
    # QGIS's bounds leave out sharp corners, and some kinds of layer altogether.
    zoom = 0.8 * SIDE / (max(bounds.width(), bounds.height()) or 10 * context.scaleFactor())
    for _ in range(8):
        ink = paint(symbol, context, bounds.center(), zoom)
        if not (ink[[0, -1]].any() or ink[:, [0, -1]].any()):
            break
        zoom /= 2
    rows = np.flatnonzero(ink.any(axis=1))
    if len(rows) == 0:
        return None
    x = np.concatenate([ink[rows].argmax(axis=1), SIDE - ink[rows, ::-1].argmax(axis=1)])
    y = np.tile(rows + 0.5, 2)
    return (x - SIDE / 2) / zoom + bounds.center().x(), (y - SIDE / 2) / zoom + bounds.center().y()


def measuring_context(context: QgsRenderContext) -> QgsRenderContext:
    """Has the same units, and paints nothing on the map."""
    own = QgsRenderContext(context)
    own.setPainter(None)
    own.setMaskPainter(None)
    own.setForceVectorOutput(True)  # else a small picture of the marker would be enlarged
    own.setFlag(Qgis.RenderContextFlag.Antialiasing, False)
    own.setFlag(Qgis.RenderContextFlag.RenderBlocking, True)  # waits for an image that is being fetched
    return own


def measure(symbol: QgsMarkerSymbol, context: QgsRenderContext, squares: bool = False,
            turns: bool = False) -> Disk | None:
    """None if it draws nothing. The disk of a symbol that `turns` holds it at any angle.

    `context` comes from measuring_context, and the symbol has no property that depends on a feature.
    """
    ends = outline(symbol, context)
    if ends is None:
        return None
    x, y = (values / context.scaleFactor() for values in ends)
    on_point = Disk(2 * float(length(x, y, squares and not turns).max()))
    middle_x, middle_y = float(x.min() + x.max()) / 2, float(y.min() + y.max()) / 2
    off_point = Disk(2 * float(length(x - middle_x, y - middle_y, squares).max()), middle_x, middle_y)
    disk = on_point if turns or on_point.diameter <= 1.03 * off_point.diameter else off_point
    # Rounded, so that the same symbol has the same size in every view.
    return Disk(math.ceil(200 * disk.diameter) / 200, round(disk.x, 2), round(disk.y, 2))
