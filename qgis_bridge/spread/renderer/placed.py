"""A whole layer, spread for one scale. Every view at that scale draws a part of it."""
from __future__ import annotations

from typing import Any, Dict

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsRectangle

from .. import binding
from ..host.points import Record, place
from ..host.systems import QgisHost
from ..style.markers import PAPER_UNITS
from ..style.paper import Paper, SymbolProblem, SymbolReader
from .settings import Settings

Records = Dict[int, Record]  # by feature id
HIDDEN = binding.fields.STATUS_NAMES.index("hidden")


def pose(problem: SymbolProblem, settings: Settings) -> dict[str, Any]:
    """Completes the points, and returns the options."""
    if not settings.size_expression:
        problem.take_sizes_from_style(squares=False)
    if settings.group_by_style and not settings.group_expression:
        problem.take_groups_from_style()
    options = {**problem.options, "margin": f"{settings.margin!r}{settings.margin_unit}",
               "if_crowded": settings.if_crowded,
               "max_size": f"{settings.max_size!r}mm" if settings.size_expression else None}
    if settings.radius is None and not settings.radius_expression:
        return options
    if settings.radius_unit in PAPER_UNITS:
        problem.take_radii_on_paper(settings.radius_unit, settings.radius)
        return options
    unit = settings.radius_unit
    return {**options, "radius": None if settings.radius is None else f"{settings.radius!r}{unit}",
            "radius_unit": unit if unit and settings.radius_expression else None}


class Placed:
    """Never changed once it is made, so that threads may share it."""

    def __init__(self, records: Records, reader: SymbolReader, crs: QgsCoordinateReferenceSystem, paper: Paper,
                 settings: Settings, host: QgisHost, progress: binding.Progress) -> None:
        self.records = records
        ids = sorted(records)  # a provider's order may differ from one reading to the next
        problem = SymbolProblem(host, paper, crs, reader, ids, [records[fid] for fid in ids])
        options = pose(problem, settings)
        table = problem.table
        self.placement = placement = place(table, problem.points, options, host, progress)
        self.points = {fid: points for row, fid in enumerate(ids) if (points := table.points_of(row))}
        self.ids, self.homes = table.feature, np.array([table.x, table.y])
        self.size_factor = placement.report["size_factor"]

        # On the map: where each leader starts and ends, and how far the symbol reaches.
        self.starts = problem.on_map(table.x, table.y)
        self.ends = problem.on_map(np.asarray(placement.x), np.asarray(placement.y))
        disks = problem.disks()
        widest = np.maximum(disks[0], settings.max_size if settings.size_expression else 0)
        self.reach = (widest / 2 + np.hypot(disks[1], disks[2]) + 1) * paper.units_per_mm

    def homes_seen_in(self, view: QgsRectangle) -> QgsRectangle | None:
        """In the layer's CRS, the bounds of the homes whose symbols or leaders may show in that part of the map."""
        low, high = np.minimum(self.starts, self.ends) - self.reach, np.maximum(self.starts, self.ends) + self.reach
        x, y = self.homes[:, (high[0] >= view.xMinimum()) & (low[0] <= view.xMaximum())
                          & (high[1] >= view.yMinimum()) & (low[1] <= view.yMaximum())]
        if len(x) == 0:
            return None
        bounds = QgsRectangle(x.min(), y.min(), x.max(), y.max())
        bounds.grow(1e-6 * (1 + np.abs(self.homes).max()))  # some providers index single floats
        return bounds

    def agrees_with(self, records: Records, area: QgsRectangle) -> bool:
        """Whether the features that are now in that area are as they were."""
        x, y = self.homes
        inside = (x > area.xMinimum()) & (x < area.xMaximum()) & (y > area.yMinimum()) & (y < area.yMaximum())
        return records.keys() >= set(self.ids[inside].tolist()) and all(
            self.records.get(fid) == record for fid, record in records.items())
