"""The spr_ fields, as ogrspread writes them."""
from __future__ import annotations

import math
from itertools import count
from typing import Any

from qgis.core import QgsFeature, QgsField, QgsFields

from .abi import STATUS_NAMES, Answer
from .compat import REAL, TEXT, is_null

NUMBERS = ("spr_x0", "spr_y0", "spr_dx", "spr_dy", "spr_dist", "spr_azim", "spr_radius", "spr_gap")
NAMES = (*NUMBERS, "spr_status")
SKIPPED = [*(None for _ in NUMBERS), "skipped"]


def number_or_nan(value: Any) -> float:
    try:
        return math.nan if is_null(value) else float(value)
    except (TypeError, ValueError):
        return math.nan


def earlier_fields(source: QgsFields) -> list[int]:
    """Where the library's five values of an earlier run are; none unless the first four are there."""
    indexes = [source.lookupField(name) for name in NAMES[:5]]
    return indexes if min(indexes[:4]) >= 0 else []


def earlier_values(feature: QgsFeature, indexes: list[int]) -> list[float]:
    return [number_or_nan(feature[index]) if index >= 0 else math.nan for index in indexes]


def free_name(name: str, taken: list[str]) -> str:
    """At most ten characters, for a shapefile."""
    candidates = (f"{name[:9 - len(str(number))]}_{number}" for number in count(1))
    return next(candidate for candidate in candidates if candidate.lower() not in taken)


class Schema:
    """An earlier run's fields are replaced. A field that merely shares one of their names is renamed."""

    def __init__(self, source: QgsFields, answer: Answer) -> None:
        names = [name.lower() for name in source.names()]
        spread_before = answer.spread_before or set(NAMES) <= set(names)
        self.kept = [index for index, name in enumerate(names) if not (spread_before and name in NAMES)]
        self.fields = QgsFields()
        self.warnings = []
        for index in self.kept:
            field = QgsField(source.at(index))
            if names[index] in NAMES:
                field.setName(free_name(field.name(), names))
                names.append(field.name().lower())
                self.warnings.append(f"The field {source.at(index).name()} is kept as {field.name()}.")
            self.fields.append(field)
        for name in NUMBERS:
            self.fields.append(QgsField(name, REAL))
        self.fields.append(QgsField(NAMES[-1], TEXT, len=8))

    def attributes(self, feature: QgsFeature, answer: Answer, points: range) -> list[Any]:
        own = feature.attributes()
        return [own[index] for index in self.kept] + (spr_values(answer, points) if points else SKIPPED)


def spr_values(answer: Answer, points: range) -> list[Any]:
    """They describe the part that moved furthest."""
    point = max(points, key=answer.columns["distance"].__getitem__)
    x, y, home_x, home_y, *measures = (column[point] for column in answer.columns.values())
    numbers = [home_x, home_y, x - home_x, y - home_y, *measures]
    return [*(number if math.isfinite(number) else None for number in numbers), STATUS_NAMES[answer.status[point]]]
