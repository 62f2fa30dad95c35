"""What the renderer's panel sets, and how projects and .qml files hold it."""
from __future__ import annotations

import math
from dataclasses import asdict, dataclass, fields
from typing import Any

from qgis.core import QgsExpression
from qgis.PyQt.QtXml import QDomElement

from ..host.values import number_or_nan
from ..style.paper import MARGIN

# The library's options, as the panel calls them.
LABELS = {"radius": "Radius", "radius_field": "Radius from", "margin": "Margin", "if_crowded": "If crowded",
          "priority_field": "Priority", "group_field": "Group by", "size_field": "Size from", "max_size": "Largest"}


@dataclass(frozen=True)
class Settings:
    """Saved styles hold these names. Each expression may be a field's bare name, or empty."""
    radius: float | None = None  # None: no limit. Beside an expression, the value for blanks
    radius_expression: str = ""
    radius_unit: str = ""  # of GROUND_UNITS or PAPER_UNITS
    margin: float = MARGIN
    margin_unit: str = "mm"  # of PAPER_UNITS
    if_crowded: str = "keep"
    priority_expression: str = ""
    show_counts: bool = False
    group_by_style: bool = True
    group_expression: str = ""
    size_expression: str = ""  # a quantity that takes the place of the style's sizes
    max_size: float = 10.0  # mm
    show_leaders: bool = False

    def expressions(self) -> dict[str, str]:
        """Those that are in use, by the Reader's name for their values."""
        texts = {"radius": self.radius_expression, "size": self.size_expression, "group": self.group_expression,
                 "priority": self.priority_expression if self.if_crowded == "hide" else ""}
        return {name: text for name, text in texts.items() if text}

    def used_attributes(self) -> set[str]:
        texts = self.expressions().values()
        return {*texts, *(name for text in texts for name in QgsExpression(text).referencedColumns())}

    def write(self, element: QDomElement) -> None:
        for name, value in asdict(self).items():
            if value is not None:
                element.setAttribute(name, str(int(value) if isinstance(value, bool) else value))

    @staticmethod
    def read(element: QDomElement) -> Settings:
        """What is missing or unreadable has its default."""
        values: dict[str, Any] = {}
        for field in fields(Settings):
            text = element.attribute(field.name)
            if not element.hasAttribute(field.name):
                continue
            if isinstance(field.default, (bool, str)):
                values[field.name] = text == "1" if isinstance(field.default, bool) else text
            elif math.isfinite(number_or_nan(text)):
                values[field.name] = float(text)
        return Settings(**values)
