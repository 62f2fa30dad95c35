"""Between a GeoDataFrame and the rows that are placed."""
from __future__ import annotations

import math
from typing import Any, Mapping

import geopandas
import numpy as np
import pandas
import shapely

from .binding import Kind, fields
from .columns import as_array
from .geometry import centroids, moved_to, other_shapes
from .keywords import crs_text
from .messages import SpreadError, warn
from .proj_host import ProjHost
from .run import STATUS_NAMES, Outcome, Rows, present


def as_frame(given: Any) -> Any:
    if isinstance(given, geopandas.GeoSeries):
        return geopandas.GeoDataFrame(geometry=given.rename("geometry"))
    if not isinstance(given, geopandas.GeoDataFrame):
        raise TypeError(f"spread() takes a GeoDataFrame, not {type(given).__name__}: make one with "
                        f"geopandas.points_from_xy, or pass an array to solve()")
    if not hasattr(given, "geometry"):
        raise SpreadError("the frame has no geometry column: choose one with set_geometry")
    return given


def find_column(frame: Any, keyword: str, given: Any) -> Any:
    """As in the tool, letter case counts only where two names differ in nothing else."""
    if isinstance(given, pandas.Series):
        return given if given.index.equals(frame.index) else aligned(given, frame, keyword)
    if not pandas.api.types.is_hashable(given):
        return given
    names = list(frame.columns)
    if given not in names and given in frame.index.names:
        return frame.index.get_level_values(given)
    matches = ([index for index, name in enumerate(names) if name == given]
               or [index for index, name in enumerate(names) if str(name).lower() == str(given).lower()])
    if not matches:
        raise SpreadError(f"{keyword}: there is no column {given!r}. The columns are: {', '.join(map(str, names))}")
    return frame.iloc[:, matches[0]]


def aligned(series: Any, frame: Any, keyword: str) -> Any:
    if not series.index.is_unique or not frame.index.isin(series.index).all():
        raise SpreadError(f"{keyword}: the Series' index does not match the frame's. To go by position, pass its "
                          f"to_numpy()")
    return series.reindex(frame.index)


def earlier_values(frame: Any) -> np.ndarray | None:
    indexes = fields.earlier_indexes(list(map(str, frame.columns)))
    columns = [np.full(len(frame), np.nan) if index is None
               else as_array("", pandas.to_numeric(frame.iloc[:, index], errors="coerce"), len(frame))
               for index in indexes]
    return np.column_stack(columns) if columns else None


def full_turn(crs: str | None) -> float:
    known = ProjHost({}).describe(crs) if crs else None
    return round(2 * math.pi / known.unit, 6) if known and known.kind == Kind.GEOGRAPHIC else 0


class Table:
    def __init__(self, given: Any, keywords: Mapping[str, Any]) -> None:
        self.frame = frame = as_frame(given)
        radius = keywords.get("radius")
        if isinstance(radius, str) and radius in frame.columns and not radius[:1].isdigit():
            raise SpreadError(f"radius takes a length: for the column, pass radius_field={radius!r}")
        self.no_fields = bool(keywords.get("no_fields"))
        assigned = crs_text(keywords.get("a_srs"))
        self.crs = frame.crs if assigned is None else None if assigned.upper() == "NONE" else assigned

        self.geometries = np.array(frame.geometry.values, dtype=object)
        others = other_shapes(self.geometries)
        if keywords.get("centroids"):
            self.geometries[others] = centroids(self.geometries[others], full_turn(crs_text(self.crs)))
            others[:] = False
        self.xy, owners = shapely.get_coordinates(self.geometries[~others], return_index=True)
        self.owners = np.flatnonzero(~others)[owners]
        if others.any() and len(self.xy) == 0:
            raise SpreadError(f"there are no points to spread in a frame of {self.geometries[others][0].geom_type}: "
                              f"centroids=True takes a point on each shape")

        self.picked = present(self.xy)
        self.rows = Rows(frame.index, crs_text(frame.crs), self.xy[self.picked], self.owners[self.picked],
                         earlier=earlier_values(frame))
        for name in ("radius", "size", "priority", "group"):
            keyword = f"{name}_field"
            if keywords.get(keyword) is not None:
                column = find_column(frame, keyword, keywords[keyword])
                self.rows.columns[name] = as_array(keyword, column, len(frame))
                self.rows.column_names[name] = str(getattr(column, "name", None) or name)

    def moved_geometries(self, outcome: Outcome) -> Any:
        xy = self.xy.copy()
        xy[self.picked, 0], xy[self.picked, 1] = outcome.of_points("x"), outcome.of_points("y")
        changed = np.zeros(len(self.geometries), dtype=bool)
        changed[self.owners[((xy != self.xy) & ~np.isnan(xy)).any(axis=1)]] = True
        geometries = self.geometries.copy()
        if changed.any():
            geometries[changed] = moved_to(geometries[changed], xy[changed[self.owners]])
        return geopandas.array.GeometryArray(geometries, crs=self.crs)

    def moved(self, outcome: Outcome) -> Any:
        names = list(self.frame.columns)
        layout = fields.layout(list(map(str, names)), outcome.placement, self.no_fields)
        result = self.frame.iloc[:, list(layout.kept)].copy()
        if layout.warnings:
            result.columns = [names[index] if str(names[index]) == name else name
                              for index, name in layout.kept.items()]
        result[self.frame.geometry.name] = self.moved_geometries(outcome)
        if self.crs is None:
            result.set_crs(None, allow_override=True, inplace=True)
        for name in layout.added:
            values = fields.number(name, outcome.of_rows)
            result[name] = pandas.array(values, dtype="Int32") if name == fields.COUNT else values
        for warning in layout.warnings:
            warn(warning)
        outcome.report["warnings"] += layout.warnings
        result.attrs = {**self.frame.attrs, "spread": outcome.report}
        return result

    def leaders(self, outcome: Outcome) -> Any:
        """If any line is cut at the map's edge, all are multi-lines."""
        lines = shapely.linestrings(outcome.leader_ends)
        points, line_owners = np.unique(outcome.leader_points, return_inverse=True)
        if len(points) < len(lines):
            lines = shapely.multilinestrings(lines, indices=line_owners)
        statuses = STATUS_NAMES[outcome.of_points("status")[points]]
        return geopandas.GeoDataFrame({"spr_dist": outcome.of_points("distance")[points], fields.STATUS: statuses},
                                      index=self.frame.index[self.rows.row_of_point[points]],
                                      geometry=geopandas.array.GeometryArray(lines, crs=self.crs))
