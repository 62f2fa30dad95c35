"""Answers the library's questions with pyproj, which is imported only once there is a CRS."""
from __future__ import annotations

import math
from typing import Any, Mapping

import numpy as np

from .binding import Axis, Crs, Host, Kind

PLACEHOLDERS = ("undefined geographic srs", "undefined cartesian srs", "undefined srs")
DEGREES = {"subtype": "ellipsoidal", "axis": [
    {"name": "Longitude", "abbreviation": "lon", "direction": "east", "unit": "degree"},
    {"name": "Latitude", "abbreviation": "lat", "direction": "north", "unit": "degree"}]}


def horizontal(crs: Any) -> Any:
    if crs.sub_crs_list:
        return horizontal(crs.sub_crs_list[0])
    return crs.to_2d() if len(crs.axis_info) > 2 and not crs.is_geocentric else crs


def in_degrees(crs: Any) -> Any:
    """Longitude and latitude on the same datum, with the same stated way to other datums."""
    if crs.is_bound:
        source = in_degrees(crs.source_crs).to_json_dict()
        return crs.from_json_dict({**crs.to_json_dict(), "source_crs": source})
    base = crs if crs.is_geographic else horizontal(crs.geodetic_crs)
    if math.isclose(base.axis_info[0].unit_conversion_factor, math.radians(1)):
        return base
    parts = {key: part for key, part in base.to_json_dict().items() if key not in ("id", "ids")}
    return crs.from_json_dict({**parts, "coordinate_system": DEGREES})


def kind_of(crs: Any) -> Kind:
    if crs.name.lower().replace("_", " ").endswith(PLACEHOLDERS):
        return Kind.NONE
    if crs.is_geocentric:
        return Kind.GEOCENTRIC
    return Kind.GEOGRAPHIC if crs.is_geographic else Kind.PROJECTED if crs.is_projected else Kind.LOCAL


class ProjHost(Host):
    setting_pattern = '{name}="{value}"'

    def __init__(self, names: Mapping[str, str]) -> None:
        self.names = {**Host.names, "feature": "row", "skipfailures": "skipfailures=True", **names}
        self.systems: list[Any] = []
        self.transformers: dict[tuple[int, int], Any] = {}

    def id_of(self, crs: Any) -> int:
        for number, known in enumerate(self.systems):
            if known.equals(crs, ignore_axis_order=True):
                return number
        self.systems.append(crs)
        return len(self.systems) - 1

    def describe(self, definition: str) -> Crs | None:
        import pyproj
        try:
            crs = horizontal(pyproj.CRS.from_user_input(definition))
        except pyproj.exceptions.CRSError:
            return None
        if len(crs.axis_info) < 2:
            return None
        kind, number, unit = kind_of(crs), self.id_of(crs), crs.axis_info[0].unit_conversion_factor
        if kind not in (Kind.GEOGRAPHIC, Kind.PROJECTED):
            return Crs(number, kind, crs.name, number, unit)
        x, y = (Axis.__members__.get(axis.direction.upper(), Axis.OTHER) for axis in crs.axis_info[:2])
        if (x, y) == (Axis.NORTH, Axis.EAST):
            x, y = y, x
        return Crs(number, kind, crs.name, self.id_of(in_degrees(crs)), unit, crs.ellipsoid.semi_major_metre,
                   crs.ellipsoid.inverse_flattening, x, y)

    def convert(self, from_id: int, to_id: int, x: memoryview, y: memoryview) -> bool:
        import pyproj
        try:
            if (from_id, to_id) not in self.transformers:
                self.transformers[from_id, to_id] = pyproj.Transformer.from_crs(
                    self.systems[from_id], self.systems[to_id], always_xy=True)
            xs, ys = np.asarray(x), np.asarray(y)
            # pyproj would take an array of one for a number, which NumPy warns of.
            given = (xs[0], ys[0]) if len(xs) == 1 else (xs, ys)
            xs[:], ys[:] = self.transformers[from_id, to_id].transform(*given)
        except pyproj.exceptions.ProjError:
            return False
        return True
