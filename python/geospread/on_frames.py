"""`spread`. It imports GeoPandas only when it is called."""
from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, overload

from .keywords import FrameKeywords, check_names, taking
from .proj_host import ProjHost
from .run import place

if TYPE_CHECKING:
    from geopandas import GeoDataFrame, GeoSeries
    from typing_extensions import Unpack


@overload
def spread(frame: GeoDataFrame | GeoSeries, *, leaders: Literal[False] = False,
           **keywords: Unpack[FrameKeywords]) -> GeoDataFrame: ...


@overload
def spread(frame: GeoDataFrame | GeoSeries, *, leaders: Literal[True],
           **keywords: Unpack[FrameKeywords]) -> tuple[GeoDataFrame, GeoDataFrame]: ...


@taking(FrameKeywords)
def spread(frame: GeoDataFrame | GeoSeries, *, leaders: bool = False, **keywords: Unpack[FrameKeywords]) -> Any:
    """Returns a new frame whose points are moved apart, each no further than its radius.

    It has the same index, columns and order, and then the spr_ columns. Its attrs["spread"] is the report.

    radius: how far a point may move; 0 pins it. Beside radius_field, it is the value for blanks. With neither,
        points move as little as they must.
    radius_field: the column of each row's own radius. Each _field keyword also takes a Series or an array.
    size_field: the column of each symbol's diameter. A pair needs the mean of its two.
    priority_field: with if_crowded="hide", rows with larger values are shown first.
    group_field: within a stack, rows with the same value sit together.
    centroids: turns each polygon or line into one point on it.
    no_fields: adds no spr_ columns.
    leaders: True returns a pair: the frame, and a frame of lines from each home, indexed as their rows are.
    """
    check_names(spread, keywords)
    if leaders not in (True, False, None):
        raise TypeError("leaders is True or False: save the frame that it returns with to_file")
    from .frames import Table
    table = Table(frame, keywords)
    outcome = place(table.rows, keywords, ProjHost({}), leaders)
    moved = table.moved(outcome)
    return (moved, table.leaders(outcome)) if leaders else moved
