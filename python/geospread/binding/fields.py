"""The spr_ fields, as ogrspread writes them."""
from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import count
from typing import Any, Callable, Sequence

from .map import Placement

SKIPPED = "skipped"  # also for a feature with no point; its other fields are null
STATUS_NAMES = ("kept", "moved", "crowded", "hidden", SKIPPED)

# Each holds a real number, except these two.
STATUS, COUNT = "spr_status", "spr_count"
SIZE = "spr_size"
EARLIER = ("spr_x0", "spr_y0", "spr_dx", "spr_dy", "spr_dist")
ALWAYS = (*EARLIER, "spr_azim", "spr_radius", "spr_gap", STATUS)

COPIED = {"spr_x0": "home_x", "spr_y0": "home_y", "spr_dist": "distance", "spr_azim": "azimuth",
          "spr_radius": "radius", "spr_gap": "gap", STATUS: "status", SIZE: "size", COUNT: "count"}
STEPS = {"spr_dx": "x", "spr_dy": "y"}


def earlier_indexes(names: Sequence[str]) -> list[int | None]:
    """Where each of EARLIER is among a layer's fields; an empty list unless the first four are there."""
    lower = [name.lower() for name in names]
    indexes = [lower.index(name) if name in lower else None for name in EARLIER]
    return [] if None in indexes[:4] else indexes


def free_name(name: str, taken: Sequence[str]) -> str:
    """At most ten characters, for a shapefile."""
    candidates = (f"{name[:9 - len(str(number))]}_{number}" for number in count(1))
    return next(candidate for candidate in candidates if candidate.lower() not in taken)


def earlier_run(names: list[str], placement: Placement) -> list[str]:
    """Which of these lower-case names an earlier run wrote. The last two are its own only where it puts them."""
    if not placement.spread_before and not set(ALWAYS) <= set(names):
        return []
    own = list(ALWAYS)
    for name in (SIZE, COUNT):
        if (own[-1], name) in zip(names, names[1:]):
            own.append(name)
    return own


@dataclass
class Layout:
    kept: dict[int, str]  # the input's fields by index, with their names in the output
    added: list[str]
    warnings: list[str]


def layout(names: Sequence[str], placement: Placement, no_fields: bool = False) -> Layout:
    """An earlier run's fields are replaced. A field that merely shares the name of a new one is renamed."""
    taken = [name.lower() for name in names]
    added = [] if no_fields else [*ALWAYS, *[SIZE] * placement.has_size, *[COUNT] * placement.has_count]
    replaced = earlier_run(taken, placement)
    result = Layout({index: name for index, name in enumerate(names) if name.lower() not in replaced}, added, [])
    for index, name in result.kept.items():
        if name.lower() in added:
            result.kept[index] = free_name(name, taken)
            taken.append(result.kept[index].lower())
            result.warnings.append(f"the field '{name}' is kept as '{result.kept[index]}', since Spread adds one of "
                                   f"that name")
    return result


def number(name: str, take: Callable[[str], Any]) -> Any:
    """`take` gives one point's entry of a Placement's array, or many as a NumPy array. Null unless it is finite."""
    return take(STEPS[name]) - take(f"home_{STEPS[name]}") if name in STEPS else take(COPIED[name])


def values(names: Sequence[str], placement: Placement, points: range) -> list[Any]:
    """Those fields of the feature that has these points. None is null."""
    point = next(filter(placement.described.__getitem__, points), None)
    if point is None or STATUS_NAMES[placement.status[point]] == SKIPPED:
        return [SKIPPED if name == STATUS else None for name in names]
    numbers = (number(name, lambda column: getattr(placement, column)[point]) for name in names)
    return [STATUS_NAMES[value] if name == STATUS else value if math.isfinite(value) else None
            for name, value in zip(names, numbers)]
