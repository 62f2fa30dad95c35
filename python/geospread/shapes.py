"""From the many forms of `within` and `avoid` to the valid shapes that the library takes."""
from __future__ import annotations

import os
from typing import Any, Iterable, Iterator

import numpy as np
import shapely

from .binding import Shapes
from .keywords import AnyShapes, crs_text
from .messages import SpreadError, warn


def layers_in_file(name: str) -> Iterator[Any]:
    import geopandas
    path, _, layer = name.partition("|layername=")
    layers = [layer] if layer else geopandas.list_layers(path).dropna(subset="geometry_type")["name"]
    return (geopandas.read_file(path, layer=layer, columns=[]) for layer in layers)


def layers_of(keyword: str, given: AnyShapes) -> Iterator[tuple[Any, str | None]]:
    """Each layer's geometries and CRS. The bare geometries of a list are one layer."""
    if isinstance(given, (str, os.PathLike)):
        yield from layers_of(keyword, list(layers_in_file(os.fspath(given))))
    elif hasattr(given, "crs"):
        yield np.asarray(getattr(given, "geometry", given)), crs_text(given.crs)
    elif isinstance(given, shapely.Geometry):
        yield from layers_of(keyword, [given])
    elif isinstance(given, Iterable) and not isinstance(given, (dict, bytes)) and not hasattr(given, "columns"):
        bare = []
        for item in given:
            if item is None or isinstance(item, shapely.Geometry):
                bare.append(item)
            else:
                yield from layers_of(keyword, item)
        yield np.array(bare, dtype=object), None
    else:
        raise TypeError(f"{keyword} takes a GeoDataFrame, a GeoSeries, a Shapely geometry, a file's name or a list "
                        f"of them, not {type(given).__name__}")


def repaired(geometry: Any) -> Any:
    """By structure where Shapely can, so that ground which two parts both claim stays inside. None if it fails."""
    can = not shapely.__version__.startswith("2.0.") and shapely.geos_version >= (3, 10)
    try:
        with np.errstate(invalid="ignore"):
            return shapely.make_valid(geometry, **({"method": "structure"} if can else {}))
    except shapely.errors.GEOSException:
        return None


def simple_parts(geometries: Any) -> Any:
    while (shapely.get_type_id(geometries) >= shapely.GeometryType.MULTIPOINT).any():
        geometries = shapely.get_parts(geometries)
    return geometries[~shapely.is_empty(geometries)]


def dissolved(geometries: Any) -> Any:
    """Only polygons that meet are joined: one union of a whole town's buildings would take far longer."""
    parts = simple_parts(geometries)
    is_polygon = shapely.get_type_id(parts) == shapely.GeometryType.POLYGON
    polygons = parts[is_polygon]
    one, other = shapely.STRtree(polygons).query(polygons, predicate="intersects")
    meeting = np.unique(one[one != other])
    joined = shapely.get_parts(shapely.union_all(polygons[meeting]))
    return np.concatenate([np.delete(polygons, meeting), joined, parts[~is_polygon]])


def as_wkb(geometries: Any) -> bytes:
    return b"".join(shapely.to_wkb(geometries, output_dimension=2))


def valid_shapes(keyword: str, given: AnyShapes) -> list[Shapes]:
    layers = []
    for geometries, crs in layers_of(keyword, given):
        least_dimension = 2 if keyword == "within" else 0
        geometries = geometries[(shapely.get_dimensions(geometries) >= least_dimension) & ~shapely.is_empty(geometries)]
        if len(geometries) == 0:
            continue
        invalid = np.flatnonzero(~shapely.is_valid(geometries))
        for index in invalid:
            geometries[index] = repaired(geometries[index])
        broken = shapely.is_missing(geometries)
        kept = geometries[~broken] if keyword == "within" else dissolved(geometries[~broken])
        layers.append(Shapes(as_wkb(kept), crs, len(invalid) - int(broken.sum()), int(broken.sum())))
    if not layers and keyword == "within":
        raise SpreadError("within holds no polygons")
    if not layers:
        warn("avoid holds no shapes")
    return layers
