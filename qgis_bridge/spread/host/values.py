"""A value for each feature, from a field or an expression, and its form for the library."""
from __future__ import annotations

import math
from operator import itemgetter
from typing import Any, Callable, Sequence

from qgis.core import QgsExpression, QgsExpressionContext, QgsFeature, QgsFields
from qgis.PyQt.QtCore import QDate, QDateTime

from ..binding import Cells, Refused
from ..compat import is_null

Getter = Callable[[QgsFeature], Any]


def blank(_: QgsFeature) -> None:
    return None


def field_getter(fields: QgsFields, name: str) -> Getter:
    """Letter case does not count, and a shapefile may have cut the name short."""
    for index in map(fields.lookupField, (name, name[:10])):
        if index >= 0:
            return itemgetter(index)
    raise Refused(f"There is no field '{name}'. The fields are: {', '.join(fields.names())}")


def expression_getter(text: str, fields: QgsFields, context: QgsExpressionContext, noun: str) -> Getter:
    """`text` may be a field's bare name. A QgsProperty would turn a faulty expression into blanks without a word."""
    if fields.lookupField(text) >= 0:
        return field_getter(fields, text)
    expression, context = QgsExpression(text), QgsExpressionContext(context)
    context.setFields(fields)
    if not expression.prepare(context):
        raise Refused(f"The {noun} expression fails: {expression.parserErrorString() or expression.evalErrorString()}")

    def value_for(feature: QgsFeature) -> Any:
        context.setFeature(feature)
        value = expression.evaluate(context)
        if expression.hasEvalError():
            raise Refused(f"The {noun} expression fails at feature {feature.id()}: {expression.evalErrorString()}")
        return value

    return value_for


def number_or_nan(value: Any) -> float:
    try:
        return math.nan if is_null(value) else float(value)
    except (TypeError, ValueError):
        return math.nan


def as_cell(value: Any) -> tuple[float, str | None]:
    """Text is left for the library to read, as the tool would."""
    if isinstance(value, (int, float)):
        return value, None
    if isinstance(value, QDate):
        value = value.startOfDay()
    if isinstance(value, QDateTime):
        return value.toMSecsSinceEpoch() / 1000 if value.isValid() else math.nan, None
    return math.nan, None if is_null(value) else str(value)


def as_cells(columns: Sequence[Sequence[Any]]) -> Cells | None:
    """A later column stands in for the blanks of those before it."""
    if not columns:
        return None
    cells = [as_cell(value) for value in columns[0]]
    for column in columns[1:]:
        for index, (number, text) in enumerate(cells):
            if math.isnan(number):
                number, later_text = as_cell(column[index])
                cells[index] = number, text or later_text
    return Cells([number for number, _ in cells], [text for _, text in cells])


def as_groups(column: Sequence[Any]) -> tuple[list[int], list[str]]:
    """A number for each value, negative for a blank, and the values by those numbers."""
    texts = ["" if is_null(value) else str(value) for value in column]
    names = sorted(set(texts) - {""})
    numbers = {name: number for number, name in enumerate(names)}
    return [numbers.get(text, -1) for text in texts], names
