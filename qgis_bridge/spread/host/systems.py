"""Answers the library's two questions: what is this CRS, and where are these points in that one."""
from __future__ import annotations

import math
from contextlib import suppress
from ctypes import CDLL
from dataclasses import replace
from pathlib import Path
from typing import Mapping

import numpy as np
from osgeo import osr
from qgis.core import (QgsApplication, QgsCoordinateReferenceSystem, QgsCoordinateTransform,
                       QgsCoordinateTransformContext, QgsCsException)
from qgis.PyQt.QtGui import QPolygonF

from .. import binding
from ..binding import Axis, Crs, Kind
from ..compat import wkt_of

AXES = {osr.OAO_East: Axis.EAST, osr.OAO_North: Axis.NORTH, osr.OAO_West: Axis.WEST, osr.OAO_South: Axis.SOUTH}
PLACEHOLDERS = ("undefined geographic srs", "undefined cartesian srs", "undefined srs")
EQUIVALENT = ["IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES", "CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS"]
DEGREE = math.pi / 180


def library() -> CDLL:
    return binding.load(copies=Path(QgsApplication.qgisSettingsDirPath()) / "cache" / "spread")


def transformed(transform: QgsCoordinateTransform, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """The rows x and y. They are not finite for a point that has no place in the other CRS."""
    if len(x) == 0:
        return np.empty((2, 0))
    # A polygon is the one array that QGIS both transforms and lends to Python.
    polygon = QPolygonF(len(x))

    def rows() -> np.ndarray:
        data = polygon.data()
        data.setsize(16 * len(x))
        return np.frombuffer(data, float).reshape(-1, 2).T

    rows()[:] = x, y
    with suppress(QgsCsException):  # raised after the points have been written, those that failed as infinite
        transform.transformPolygon(polygon)
    return rows().copy()


def horizontal_part(crs: QgsCoordinateReferenceSystem) -> osr.SpatialReference:
    """QGIS tells neither the axes nor the exact unit, but the GDAL that it comes with does."""
    reference = osr.SpatialReference(wkt_of(crs))
    if reference.GetAxesCount() > 2 and not reference.IsGeocentric():
        reference.DemoteTo2D()
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


def kind_of(reference: osr.SpatialReference) -> Kind:
    if (reference.GetName() or "").lower().replace("_", " ").endswith(PLACEHOLDERS):
        return Kind.NONE
    if reference.IsGeocentric():
        return Kind.GEOCENTRIC
    return Kind.GEOGRAPHIC if reference.IsGeographic() else Kind.PROJECTED if reference.IsProjected() else Kind.LOCAL


class QgisHost(binding.Host):
    """Serves one run, on one thread. `labels` are the options' names as the user sees them."""

    option_pattern = "“{name}”"
    setting_pattern = "“{name}” = {value}"

    def __init__(self, context: QgsCoordinateTransformContext, labels: Mapping[str, str]) -> None:
        self.context = context
        self.names = {**binding.Host.names, **{option.name: "" for option in binding.options(library())}, **labels}
        self.systems: list[QgsCoordinateReferenceSystem] = []  # by id
        self.references: list[tuple[osr.SpatialReference, Crs]] = []
        self.definitions: dict[str, Crs] = {}
        self.transforms: dict[tuple[int, int], QgsCoordinateTransform] = {}

    def define(self, crs: QgsCoordinateReferenceSystem) -> str | None:
        """What to call it before the library. None for no CRS."""
        definition = wkt_of(crs)
        if definition and definition not in self.definitions:
            self.definitions[definition] = self.add(crs)
        return definition or None

    def define_plane(self, crs: QgsCoordinateReferenceSystem, unit: float) -> str:
        """The same coordinates as a flat map on which each of their units is `unit` metres long."""
        known = self.described(crs)
        kind = Kind.PROJECTED if known.kind in (Kind.GEOGRAPHIC, Kind.PROJECTED) else Kind.LOCAL
        definition = f"plane {len(self.systems)}"
        self.definitions[definition] = replace(known, id=len(self.systems), kind=kind, unit=unit)
        self.systems.append(crs)
        return definition

    def described(self, crs: QgsCoordinateReferenceSystem) -> Crs:
        definition = self.define(crs)
        return self.definitions[definition] if definition else Crs(0, Kind.NONE)

    def describe(self, definition: str) -> Crs | None:
        if definition in self.definitions:
            return self.definitions[definition]
        crs = QgsCoordinateReferenceSystem(definition)
        return self.described(crs) if crs.isValid() else None

    def add(self, crs: QgsCoordinateReferenceSystem) -> Crs:
        reference = horizontal_part(crs)
        for other, known in self.references:
            if reference.IsSame(other, EQUIVALENT):
                return known
        number, kind = len(self.systems), kind_of(reference)
        self.systems.append(crs)
        known = Crs(number, kind, reference.GetName() or "", number,
                    reference.GetAngularUnits() if kind == Kind.GEOGRAPHIC else reference.GetLinearUnits())
        if kind in (Kind.GEOGRAPHIC, Kind.PROJECTED):
            x_direction, y_direction = (AXES.get(reference.GetAxisOrientation(None, abs(axis) - 1), Axis.OTHER)
                                        for axis in reference.GetDataAxisToSRSAxisMapping()[:2])
            in_degrees = kind == Kind.GEOGRAPHIC and math.isclose(known.unit, DEGREE)
            known = replace(known, geographic_id=number if in_degrees else self.add_geographic(reference).id,
                            semi_major=reference.GetSemiMajor(), inverse_flattening=reference.GetInvFlattening(),
                            x_direction=x_direction, y_direction=y_direction)
        self.references.append((reference, known))
        return known

    def add_geographic(self, reference: osr.SpatialReference) -> Crs:
        base = reference.CloneGeogCS()
        if not math.isclose(base.GetAngularUnits(), DEGREE):
            base.SetAngularUnits(osr.SRS_UA_DEGREE, DEGREE)
        return self.described(QgsCoordinateReferenceSystem.fromWkt(base.ExportToWkt(["FORMAT=WKT2"])))

    def transform(self, from_id: int, to_id: int) -> QgsCoordinateTransform:
        if (from_id, to_id) not in self.transforms:
            transform = QgsCoordinateTransform(self.systems[from_id], self.systems[to_id], self.context)
            transform.disableFallbackOperationHandler(True)  # the library probes beyond a map's edge
            self.transforms[from_id, to_id] = transform
        return self.transforms[from_id, to_id]

    def convert(self, from_id: int, to_id: int, x: memoryview, y: memoryview) -> bool:
        transform = self.transform(from_id, to_id)
        if transform.isValid() and not transform.isShortCircuited():
            xs, ys = np.asarray(x), np.asarray(y)
            xs[:], ys[:] = transformed(transform, xs, ys)
        return transform.isValid()
