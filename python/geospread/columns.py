"""From a column of a frame, or an array, to what the library reads. pandas is used only on its own objects."""
from __future__ import annotations

import numbers
from typing import Any

import numpy as np

from .binding import Cells
from .messages import SpreadError


def as_array(keyword: str, values: Any, rows: int) -> np.ndarray:
    """Of floats, or else of objects. A blank is NaN or None."""
    if hasattr(values, "isna"):
        numeric = values.dtype.kind in "biuf"
        values = (values if numeric else values.astype(object)).to_numpy(float if numeric else object, na_value=np.nan)
    elif np.ma.isMaskedArray(values):
        values = values.astype(float if values.dtype.kind in "biuf" else object).filled(np.nan)
    array = np.asarray(values)
    if array.shape != (rows,):
        raise SpreadError(f"{keyword} needs one value for each of the {rows} rows, but has the shape {array.shape}")
    return array.astype(float, copy=False) if array.dtype.kind in "biuf" else array.astype(object, copy=False)


def as_cells(values: np.ndarray) -> Cells:
    """Text is left for the library, which reads it as the tool reads a table."""
    if values.dtype == float:
        return Cells(values)
    return Cells(np.array([value if isinstance(value, numbers.Real) else np.nan for value in values], dtype=float),
                 [None if value is None or isinstance(value, numbers.Real) else str(value) for value in values])


def group_name(value: Any) -> str:
    if value is None or value != value:
        return ""
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


def as_groups(values: np.ndarray) -> tuple[np.ndarray, list[str]]:
    """A number for each value, or -1 for a blank; and the values by those numbers."""
    texts = list(map(group_name, values.tolist()))
    names = sorted({text for text in texts if text.strip()})
    number_of = {name: number for number, name in enumerate(names)}
    return np.array([number_of.get(text, -1) for text in texts], dtype=np.int32), names
