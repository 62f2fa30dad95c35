"""spread_solve: points in a plane."""
from __future__ import annotations

from array import array
from ctypes import CDLL, byref, sizeof
from dataclasses import dataclass

from . import structs
from .arrays import Inputs, Numbers, address, zeros
from .calls import Call, Progress, Refused

METRICS = ("l2", "linf")
METHODS = ("refined", "lattice", "centers")
FIGURES = ("moved", "crowded", "closest_before", "closest", "upper_bound", "guarantee")


@dataclass
class Solution:
    """The arrays of spread_result, and its other members by name."""
    x: array
    y: array
    gap: array
    status: array
    bottleneck: array
    figures: dict[str, float]


def choice(name: str, value: str, choices: tuple[str, ...]) -> int:
    if value not in choices:
        raise Refused(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    return choices.index(value)


def solve(library: CDLL, x: Numbers, y: Numbers, radius: Numbers, size: Numbers | None = None, *, spacing: float = 0,
          margin: float = 0, metric: str = "l2", method: str = "refined", threads: int = 0,
          progress: Progress | None = None) -> Solution:
    """Raises Refused, Cancelled, or whatever `progress` raises."""
    count, call = len(x), Call()
    inputs = Inputs(count)
    points = structs.Points(sizeof(structs.Points), count, inputs.address("x", x), inputs.address("y", y),
                            inputs.address("radius", radius), inputs.address("size", size))
    options = structs.Options(sizeof(structs.Options), choice("metric", metric, METRICS),
                              choice("method", method, METHODS), spacing, margin, threads, call.progress(progress))
    columns = [zeros(typecode, count) for typecode in "dddBB"]
    result = structs.Result(sizeof(structs.Result), *map(address, columns))
    call.run(library.spread_solve, byref(points), byref(options), byref(result))
    new_x, new_y, gap, status, bottleneck = columns
    return Solution(new_x, new_y, gap, status, bottleneck, {name: getattr(result, name) for name in FIGURES})
