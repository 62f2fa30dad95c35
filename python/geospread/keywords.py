"""The keywords of `spread` and `solve`: ogrspread's options, without the dash."""
from __future__ import annotations

import difflib
import inspect
import numbers
import os
from typing import Any, Callable, Literal, Mapping, TypedDict, TypeVar, Union

import numpy as np

from .binding import Progress
from .messages import SpreadError

Length = Union[float, str, None]  # metres, or text with a unit such as "2mm"
AnyCrs = Any  # whatever pyproj.CRS takes
AnyShapes = Any  # a GeoDataFrame, a GeoSeries, a Shapely geometry, a file's name, or a list of them
Column = Any  # a column's name, or a Series or an array with a value for each row
FileName = Union[str, "os.PathLike[str]"]
Function = TypeVar("Function", bound=Callable[..., Any])

SHARED_HELP = """
    A length is a number of metres, or text with a unit: m, km, ft or mi; with `scale` or `zoom`, also mm, cm, in, pt
    or px. With no CRS it is a number in the coordinates' own unit.

    radius_unit, size_unit: the unit of the points' own radii and sizes; by default, that of a bare number.
    max_radius: caps every radius.
    spacing: the wanted distance between points. With neither it nor sizes, the closest pair is maximised.
    max_size: takes the sizes as quantities. Areas are in proportion to them, and the largest symbol is this wide.
    margin: room between symbols, on top of their sizes or the spacing.
    scale: the map's scale, as 25000 or "1:25000", for lengths on paper.
    zoom: a web map's zoom. The spacing is measured in Web Mercator, and px are its pixels.
    tile_size: pixels across the world at zoom 0: 256 (the default) or 512.
    map_srs: the CRS that the map is drawn in, to measure the spacing there. Radii stay true on the ground.
    a_srs: the CRS that the points are in, whatever they declare; "NONE" for plain units.
    within: polygons. A point stays in the one that holds its home.
    avoid: points, lines and polygons that symbols keep off. Both take a GeoDataFrame, a GeoSeries, a Shapely
        geometry (in the points' CRS), a file's name, or a list of them.
    if_crowded: "keep" (the default) leaves tight spots crowded, "shrink" shrinks every symbol by one factor, and
        "hide" leaves out as few points as it can.
    metric: "l2" (the default) for disks, or "linf" for squares.
    method: "refined" (the default), "lattice" (Cabello's algorithm as published), or "centers" to measure only.
    threads: by default, all cores. The result is the same on any number.
    skipfailures: takes a bad radius, size or coordinate as blank.
    preview: True shows a before-and-after picture in a notebook; a file's name saves it as SVG.
    report: a file's name, to save the report as JSON.
    progress: True draws a bar. A function is called with the fraction done; to stop, it raises or returns False.

    Raises SpreadError, a ValueError, if the data or a keyword is wrong. Warnings are of the class SpreadWarning.
"""


class Keywords(TypedDict, total=False):
    radius_unit: str | None
    max_radius: Length
    spacing: Length
    size_unit: str | None
    max_size: Length
    margin: Length
    scale: float | str | None
    zoom: float | None
    tile_size: Literal[256, 512] | None
    map_srs: AnyCrs
    a_srs: AnyCrs
    within: AnyShapes
    avoid: AnyShapes
    if_crowded: Literal["keep", "shrink", "hide"] | None
    metric: Literal["l2", "linf"] | None
    method: Literal["refined", "lattice", "centers"] | None
    threads: int | None
    skipfailures: bool
    preview: bool | FileName | None
    report: FileName | None
    progress: bool | Progress | None


class FrameKeywords(Keywords, total=False):
    radius: Length
    radius_field: Column
    size_field: Column
    priority_field: Column
    group_field: Column
    centroids: bool
    no_fields: bool


def taking(keywords: Any) -> Callable[[Function], Function]:
    """Spells a function's **keywords out, for help() and for completion in notebooks."""
    def describe(function: Any) -> Any:
        signature = inspect.signature(function)
        *own, rest = signature.parameters.values()
        more = [rest.replace(name=name, kind=rest.KEYWORD_ONLY, default=None, annotation=kind.__forward_arg__)
                for name, kind in keywords.__annotations__.items()]
        function.__signature__ = signature.replace(parameters=own + more)
        function.__doc__ = (function.__doc__ or "").rstrip() + "\n" + SHARED_HELP
        return function

    return describe


def check_names(function: Any, given: Mapping[str, Any]) -> None:
    known = function.__signature__.parameters
    for name in given:
        if name not in known:
            advice = "".join(f": did you mean {near}?" for near in difflib.get_close_matches(name, known, 1))
            raise TypeError(f"{function.__name__}() has no keyword {name!r}{advice}")


def crs_text(crs: AnyCrs) -> str | None:
    if crs is None or isinstance(crs, str):
        return crs
    return f"EPSG:{crs}" if isinstance(crs, numbers.Integral) else crs.to_wkt() if hasattr(crs, "to_wkt") else str(crs)


def as_setting(name: str, value: Any) -> object:
    """What the library reads as the option's value."""
    if name.endswith("_srs"):
        return crs_text(value)
    if np.ndim(value) > 0:
        advice = ": give each row's own as radius_field" if name == "radius" else ""
        raise SpreadError(f"{name} takes one value, not {type(value).__name__}{advice}")
    return value.item() if isinstance(value, (np.generic, np.ndarray)) else value
