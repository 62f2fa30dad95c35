"""`solve`, which needs only NumPy."""
from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from .columns import as_array
from .keywords import AnyCrs, Keywords, check_names, taking
from .messages import SpreadError
from .proj_host import ProjHost
from .run import Rows, place, present

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack

NAMES = {"radius_field": "radius", "size_field": "size", "priority_field": "priority", "group_field": "group",
         "a_srs": "crs", "centroids": "", "no_fields": ""}


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The arrays have an entry for each row of the input. NaN stands for no value."""
    xy: np.ndarray  # the new positions
    status: np.ndarray  # "kept", "moved", "crowded", "hidden", or "skipped" for a row with no position
    distance: np.ndarray  # metres moved
    azimuth: np.ndarray  # degrees clockwise from north
    radius: np.ndarray  # as applied, in metres
    gap: np.ndarray  # metres to the nearest other point that is shown
    size: np.ndarray | None  # with max_size or if_crowded="shrink": the diameter to draw
    count: np.ndarray | None  # with if_crowded="hide": the points that it stands for; 0 if it is hidden
    leaders: np.ndarray | None  # with leaders=True: lines from home, as Matplotlib's LineCollection takes them
    leader_rows: np.ndarray | None  # the row of each line
    report: dict[str, Any] = field(default_factory=dict)

    def __repr__(self) -> str:
        return self.report["summary"].rstrip()


def as_positions(xy: ArrayLike) -> np.ndarray:
    try:
        positions = np.array(np.ma.filled(xy.astype(float), np.nan) if isinstance(xy, np.ma.MaskedArray) else xy, float)
    except (TypeError, ValueError) as error:
        raise SpreadError(f"xy must hold numbers: {error}") from None
    if positions.shape == (0,):
        return positions.reshape(0, 2)
    if positions.ndim != 2 or positions.shape[1] != 2:
        raise SpreadError(f"xy needs a row of x and y for each point, but has the shape {positions.shape}")
    return positions


@taking(Keywords)
def solve(xy: ArrayLike, radius: ArrayLike | None = None, *, size: ArrayLike | None = None,
          priority: ArrayLike | None = None, group: ArrayLike | None = None, crs: AnyCrs = None,
          leaders: bool = False, **keywords: Unpack[Keywords]) -> Result:
    """Moves points apart, each no further than its radius. The arguments are not changed.

    xy: a row of x and y for each point; in degrees, the longitude comes first. A row with a NaN is skipped.
    radius: how far points may move: one length, or a number for each. 0 or NaN pins a point. With none, points move
        as little as they must.
    size: each symbol's diameter, or one for all. A pair needs the mean of its two.
    priority: with if_crowded="hide", points with larger values are shown first.
    group: within a stack, points with the same value sit together.
    crs: the CRS of xy, which needs pyproj. With none, the points are in a plane.
    leaders: asks for the lines from each home to the new position.
    """
    check_names(solve, keywords)
    positions = as_positions(xy)
    count, given = len(positions), dict(keywords)
    if given.get("a_srs") is None:
        given["a_srs"] = "NONE" if crs is None else crs
    columns = {"radius": radius, "size": size, "priority": priority, "group": group}
    if np.ndim(radius) == 0:  # type: ignore[arg-type]
        given["radius"] = columns.pop("radius")
    if size is not None and np.ndim(size) == 0:
        columns["size"] = np.full(count, size)

    picked = present(positions)
    rows = Rows(range(count), None, positions[picked], np.arange(count)[picked],
                {name: as_array(name, values, count) for name, values in columns.items() if values is not None})
    outcome = place(rows, given, ProjHost(NAMES), leaders)
    positions[picked, 0], positions[picked, 1] = outcome.of_points("x"), outcome.of_points("y")
    of_rows, placement = outcome.of_rows, outcome.placement
    return Result(positions, of_rows("status"), of_rows("distance"), of_rows("azimuth"), of_rows("radius"),
                  of_rows("gap"), of_rows("size") if placement.has_size else None,
                  np.nan_to_num(of_rows("count")).astype(int) if placement.has_count else None,
                  outcome.leader_ends if leaders else None,
                  rows.row_of_point[outcome.leader_points] if leaders else None, outcome.report)
