"""What `spread` and `solve` share: one call of the library, on rows that have any number of points."""
from __future__ import annotations

import json
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Mapping, Sequence

import numpy as np

from . import binding
from .binding import fields
from .columns import as_cells, as_groups
from .keywords import as_setting
from .messages import SpreadError, progress_listener, show_in_notebook, warn
from .proj_host import ProjHost

STATUS_NAMES = np.array(fields.STATUS_NAMES, dtype=object)
SKIPPED = fields.STATUS_NAMES.index(fields.SKIPPED)


@dataclass
class Rows:
    labels: Sequence[Any]
    crs: str | None
    xy: np.ndarray  # of all their points
    row_of_point: np.ndarray  # ascending
    columns: dict[str, np.ndarray] = field(default_factory=dict)  # of "radius", "size", "priority" and "group"
    column_names: dict[str, str] = field(default_factory=dict)
    earlier: np.ndarray | None = None  # fields.EARLIER


class Outcome:
    """A placement, by row."""

    def __init__(self, placement: binding.Placement, rows: Rows) -> None:
        self.placement, self.count = placement, len(rows.labels)
        self.described = np.flatnonzero(self.of_points("described") & (self.of_points("status") != SKIPPED))
        self.described_rows = rows.row_of_point[self.described]
        self.leader_points = self.of_points("leader_points").astype(np.intp)
        self.leader_ends = self.of_points("leader_ends").reshape(-1, 2, 2)
        self.report: dict[str, Any] = {**placement.report, "summary": placement.summary}

    def of_points(self, name: str) -> np.ndarray:
        return np.asarray(getattr(self.placement, name))

    def of_rows(self, name: str) -> np.ndarray:
        """A row with no point is skipped, and its numbers are NaN."""
        values = self.of_points(name)
        if not len(values) == len(self.described) == self.count:
            of_points, values = values, np.full(self.count, SKIPPED if name == "status" else np.nan)
            values[self.described_rows] = of_points[self.described]
        return STATUS_NAMES[values] if name == "status" else values


def present(xy: np.ndarray) -> Any:
    """Picks the points to place: as in GDAL, one with a NaN is empty."""
    missing = np.isnan(xy)
    return ~missing.any(axis=1) if missing.any() else slice(None)


def points_of(rows: Rows, keywords: Mapping[str, Any]) -> binding.Points:
    owners = rows.row_of_point
    x, y = np.array(rows.xy.T, order="C")
    points = binding.Points(x, y, rows.crs, feature=owners.astype(np.int64, copy=False))
    points.skipped = len(rows.labels) - int(np.count_nonzero(np.diff(owners, prepend=-1)))
    for name, values in rows.columns.items():
        if name == "group":
            points.group, points.group_names = as_groups(values[owners])
        else:
            setattr(points, name, as_cells(values[owners]))
    if rows.earlier is not None:
        points.earlier = rows.earlier[owners].ravel()
    for name in ("within", "avoid"):
        if keywords.get(name) is not None:
            from .shapes import valid_shapes
            setattr(points, name, valid_shapes(name, keywords[name]))
    return points


def output_file(keywords: Mapping[str, Any], name: str) -> Path | None:
    """A slip is better found before a long run than after it."""
    given = keywords.get(name)
    if not isinstance(given, (str, os.PathLike)):
        return None
    path = Path(given).expanduser()
    if path.is_dir() or not path.parent.is_dir():
        raise SpreadError(f"{name}: '{path}' is {'a folder' if path.is_dir() else 'in no folder that exists'}")
    return path


def row_error(refusal: binding.Refused, rows: Rows) -> SpreadError:
    if refusal.point is None:
        return SpreadError(str(refusal))
    label = rows.labels[rows.row_of_point[refusal.point]]
    label = label.item() if isinstance(label, np.generic) else label
    # The cause of a bad cell starts with what the cell holds.
    source = "".join(f" of {name}_field={column!r}" for name, column in rows.column_names.items()
                     if str(refusal).startswith(f"the {name} "))
    return SpreadError(f"row {label!r}{source}: {refusal}", label)


def place(rows: Rows, keywords: Mapping[str, Any], host: ProjHost, leaders: bool) -> Outcome:
    library = binding.load()
    settings = {option.name: as_setting(option.name, keywords.get(option.name))
                for option in binding.options(library) if not option.by_host}
    settings.update({f"{name}_field": column for name, column in rows.column_names.items()})
    preview_file, report_file = output_file(keywords, "preview"), output_file(keywords, "report")
    points = points_of(rows, keywords)
    try:
        with progress_listener(keywords.get("progress")) as listener:
            placement = binding.place(library, points, settings, host, listener, leaders, bool(keywords.get("preview")))
    except binding.Refused as refusal:
        raise row_error(refusal, rows) from None

    outcome = Outcome(placement, rows)
    for warning in placement.warnings:
        warn(warning)
    if report_file:
        report_file.write_text(json.dumps(outcome.report, indent=2) + "\n", encoding="utf-8")
    if preview_file:
        preview_file.write_text(placement.preview, encoding="utf-8")
    elif keywords.get("preview"):
        show_in_notebook(placement.preview)
    return outcome
