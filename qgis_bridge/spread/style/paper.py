"""Spreads symbols on a map as QGIS draws it. The algorithm and the renderer both come here."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Sequence

import numpy as np
from qgis.core import (QgsCoordinateReferenceSystem, QgsFeature, QgsRenderContext, QgsVectorLayer,
                       QgsVectorLayerTemporalContext)

from ..binding import Cells, Kind
from ..host.points import Reader, Record, Table, coordinates_of
from ..host.systems import QgisHost, transformed
from ..host.values import Getter, as_groups
from .gauge import Gauge
from .ink import length
from .markers import PAPER_UNITS

MARGIN = 0.5  # mm: about two pixels on a screen
LOCATED = (Kind.GEOGRAPHIC, Kind.PROJECTED)


def rounded(value: float) -> float:
    """Two views at one scale differ in their last digits, and must give the same placement."""
    return float(f"{value:.6g}")


def temporal_filter(layer: QgsVectorLayer, context: QgsRenderContext) -> str:
    if not context.isTemporal():
        return ""
    temporal = QgsVectorLayerTemporalContext()
    temporal.setLayer(layer)
    return layer.temporalProperties().createFilterString(temporal, context.temporalRange())


@dataclass(frozen=True)
class Paper:
    """How a map lies on the page."""
    crs: QgsCoordinateReferenceSystem
    units_per_mm: float
    scale: float  # as QGIS shows it

    @staticmethod
    def of(context: QgsRenderContext, crs: QgsCoordinateReferenceSystem) -> Paper:
        return Paper(crs, rounded(context.mapToPixel().mapUnitsPerPixel() * context.scaleFactor()),
                     rounded(context.rendererScale()))

    def options(self, host: QgisHost) -> dict[str, Any]:
        """In a geographic CRS, how long QGIS takes a degree to be depends on the view."""
        described = host.described(self.crs)
        scale = 1000 * self.units_per_mm * described.unit if described.kind == Kind.PROJECTED else self.scale
        scale = max(scale, 1)
        return {"scale": f"{scale:.6f}",
                "map_srs": host.define(self.crs) if described.kind == Kind.PROJECTED
                else host.define_plane(self.crs, scale / 1000 / self.units_per_mm)}


class SymbolReader(Reader):
    """Adds each feature's mark to its record."""

    def __init__(self, gauge: Gauge, columns: dict[str, list[Getter]]) -> None:
        super().__init__({"mark": [gauge.mark], **columns})
        self.gauge, self.others = gauge, self.getters[1:]

    def drawn(self, feature: QgsFeature) -> Record | None:
        """None if nothing is drawn for it."""
        mark = self.gauge.for_all or self.gauge.mark(feature)
        coordinates = mark and coordinates_of(feature)
        if not coordinates:
            return None
        return (coordinates, mark, *[getter(feature) for getter in self.others]) if self.others else (coordinates, mark)


class SymbolProblem:
    """The points and the options for binding.place. Points that have no place on the map take no part."""

    def __init__(self, host: QgisHost, paper: Paper, crs: QgsCoordinateReferenceSystem, reader: SymbolReader,
                 ids: Sequence[int], records: Sequence[Record | None]) -> None:
        self.host, self.paper = host, paper
        self.layer, self.map = host.described(crs), host.described(paper.crs)
        self.located = self.layer.kind in LOCATED and self.map.kind in LOCATED
        self.table = Table(reader, ids, records)
        lost = set(self.table.row[~self.is_on_map(self.table.x, self.table.y)].tolist())
        if lost:
            self.table = Table(reader, ids, [None if row in lost else record for row, record in enumerate(records)])
        if self.located:
            self.points, self.options = self.table.points(host.define(crs)), paper.options(host)
        else:  # QGIS draws the coordinates as they are
            unit = self.layer.unit if self.layer.kind in (Kind.PROJECTED, Kind.LOCAL) else 1
            scale = max(1000 * paper.units_per_mm * unit, 1)
            plane = host.define_plane(QgsCoordinateReferenceSystem(), scale / 1000 / paper.units_per_mm)
            self.points, self.options = self.table.points(plane), {"scale": f"{scale:.6f}"}
        self.marks, = self.table.columns("mark")
        if not self.marks:  # the library would take that for a file that could not be read
            self.points.skipped = 0

    def on_map(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        return self.converted(self.layer.id, self.map.id, x, y)

    def converted(self, from_id: int, to_id: int, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        if not self.located or from_id == to_id:
            return np.array([x, y])
        return transformed(self.host.transform(from_id, to_id), x, y)

    def is_on_map(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Far outside a projection's domain, a point may get coordinates that stand for another place."""
        drawn = self.on_map(x, y)
        again = self.on_map(*self.converted(self.map.id, self.layer.id, *drawn))
        with np.errstate(invalid="ignore"):
            return np.hypot(*(again - drawn)) < max(self.paper.units_per_mm, 1 / self.map_unit())

    def map_unit(self) -> float:
        """In metres, at the equator if it is an angle."""
        return self.map.unit * (self.map.semi_major if self.map.kind == Kind.GEOGRAPHIC else 1)

    def disks(self) -> np.ndarray:
        """The rows diameter, x and y."""
        return np.array([value for mark in self.marks for value in mark.disk], dtype=float).reshape(-1, 3).T

    def take_sizes_from_style(self, squares: bool, about_points: bool = False) -> None:
        """Symbols that are all drawn to one side of their points need no more room for that."""
        diameter, x, y = self.disks()
        if len(x) and not about_points:
            x, y = x - np.median(x), y - np.median(y)
        self.points.size = Cells(diameter + 2 * length(x, y, squares))
        self.options["size_unit"] = "mm"

    def take_groups_from_style(self) -> None:
        numbers, names = as_groups([mark.style_class for mark in self.marks])
        if len(names) > 1:
            self.points.group, self.points.group_names = numbers, names

    def ground_per_mm(self) -> np.ndarray:
        """For each point, the metres on the ground that take it at most 1 mm across the page."""
        step, flat = self.paper.units_per_mm, np.full(len(self.marks), float(self.options["scale"]) / 1000)
        if not self.located:
            return flat
        x, y = self.on_map(self.table.x, self.table.y)
        home, *others = (np.radians(self.converted(self.map.id, self.map.geographic_id, x + dx, y + dy))
                         for dx, dy in ((0, 0), (step, 0), (0, step)))
        flattening = 1 / self.map.inverse_flattening if self.map.inverse_flattening else 0
        eccentricity2 = flattening * (2 - flattening)
        with np.errstate(invalid="ignore"):
            w = 1 - eccentricity2 * np.sin(home[1]) ** 2
            radii = self.map.semi_major * np.array([np.cos(home[1]) / w ** 0.5, (1 - eccentricity2) / w ** 1.5])
            (a, c), (b, d) = (radii * ((other - home + np.pi) % (2 * np.pi) - np.pi) for other in others)
            least = np.abs(np.hypot(a + d, c - b) - np.hypot(a - d, c + b)) / 2  # singular value of [a b; c d]
        return np.where(np.isfinite(least), least, flat)

    def take_radii_on_paper(self, unit: str, default: float | None, largest: float | None = None) -> None:
        """The library's radii are on the ground, which a map may stretch."""
        cells = self.points.radius or Cells(np.full(len(self.marks), np.nan))
        radii = np.array([number if text is None else paper_number(text, number)
                          for number, text in zip(cells.numbers, cells.texts or [None] * len(self.marks))], dtype=float)
        blank = np.inf if self.points.radius is None else np.nan
        radii = np.minimum(np.where(np.isnan(radii), blank if default is None else default, radii),
                           np.inf if largest is None else largest)
        self.points.radius = Cells(np.where(radii > 0, radii * PAPER_UNITS[unit] * self.ground_per_mm(), radii))


def paper_number(text: str, otherwise: float) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return otherwise
