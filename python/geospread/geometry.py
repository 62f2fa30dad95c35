"""The points in an array of Shapely geometries: reading them, and moving them."""
from __future__ import annotations

import struct
from typing import Any

import numpy as np
import shapely

from . import binding
from .shapes import as_wkb

POINT, MULTIPOINT = shapely.GeometryType.POINT, shapely.GeometryType.MULTIPOINT


def other_shapes(geometries: Any) -> Any:
    """Marks what is neither missing, a point nor a multipoint."""
    kinds = shapely.get_type_id(geometries)
    return (kinds > POINT) & (kinds != MULTIPOINT)


def centroids(geometries: Any, full_turn: float) -> Any:
    x, y = map(np.asarray, binding.centroids(binding.load(), as_wkb(geometries), len(geometries), full_turn))
    return np.where(np.isnan(x), shapely.Point(), shapely.points(np.nan_to_num(x), np.nan_to_num(y)))


def moved_with_measures(geometry: Any, xy: np.ndarray) -> Any:
    """Shapely's own ways to set coordinates drop M."""
    wkb = bytearray(shapely.to_wkb(geometry, output_dimension=4, byte_order=1, flavor="iso"))
    start, positions = 0 if shapely.get_type_id(geometry) == POINT else 9, iter(xy)
    for part in shapely.get_parts(geometry):
        if not part.is_empty:
            struct.pack_into("<2d", wkb, start + 5, *next(positions))
        start += 5 + 8 * (2, 3, 3, 4)[struct.unpack_from("<I", wkb, start + 1)[0] // 1000]
    return shapely.from_wkb(bytes(wkb))


def moved_to(geometries: Any, xy: np.ndarray) -> Any:
    """New points and multipoints at `xy`, with the Z and M that they had."""
    if (shapely.get_coordinate_dimension(geometries) == 2).all() and (shapely.get_type_id(geometries) == POINT).all():
        return shapely.points(xy)
    xyz, owners = shapely.get_coordinates(geometries, include_z=True, return_index=True)
    xyz[:, :2] = xy
    result = shapely.set_coordinates(geometries.copy(), xyz)
    if hasattr(shapely, "has_m") and shapely.geos_version >= (3, 12):
        for index in np.flatnonzero(shapely.has_m(geometries)):
            first, end = np.searchsorted(owners, [index, index + 1])
            result[index] = moved_with_measures(geometries[index], xy[first:end])
    return result
