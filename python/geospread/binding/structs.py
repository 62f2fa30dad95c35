"""The structs of spread/spread.h and spread/spread_map.h, member for member."""
from __future__ import annotations

from ctypes import (CFUNCTYPE, POINTER, Structure, c_char, c_char_p, c_double, c_int, c_int32, c_int64, c_size_t,
                    c_void_p)
from typing import Any

OK, INVALID, CANCELLED, OUT_OF_MEMORY = range(4)
NO_POINT = c_size_t(-1).value


def members(kind: Any, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


class Error(Structure):
    _fields_ = [("point", c_size_t), ("message", c_char * 1024)]


ProgressFn = CFUNCTYPE(c_int, c_double, c_void_p)


class Points(Structure):
    _fields_ = members(c_size_t, "struct_size count") + members(c_void_p, "x y radius size")


class Options(Structure):
    _fields_ = [("struct_size", c_size_t), *members(c_int32, "metric method"), *members(c_double, "spacing margin"),
                ("threads", c_size_t), ("progress", ProgressFn),
                *members(c_void_p, "progress_data boundary obstacle terrain_data")]


class Result(Structure):
    _fields_ = [("struct_size", c_size_t), *members(c_void_p, "x y gap status bottleneck"),
                *members(c_size_t, "moved crowded"),
                *members(c_double, "closest_before closest upper_bound guarantee")]


class MapCrs(Structure):
    _fields_ = [*members(c_int64, "id geographic_id"), *members(c_int32, "kind x_direction y_direction"),
                *members(c_double, "unit semi_major inverse_flattening"), ("name", c_char * 256)]


DescribeFn = CFUNCTYPE(c_int, c_char_p, POINTER(MapCrs), c_void_p)
ConvertFn = CFUNCTYPE(c_int, c_int64, c_int64, c_size_t, c_void_p, c_void_p, c_void_p)
TextFn = CFUNCTYPE(None, c_char_p, c_void_p)
LeadersFn = CFUNCTYPE(None, c_size_t, c_void_p, c_void_p, c_void_p)


class MapHost(Structure):
    _fields_ = [("struct_size", c_size_t), ("data", c_void_p), ("describe", DescribeFn), ("convert", ConvertFn),
                *members(c_char_p, "option_pattern setting_pattern"), ("names", POINTER(c_char_p)),
                ("progress", ProgressFn), *members(TextFn, "warning summary report preview"), ("leaders", LeadersFn)]


class MapShapes(Structure):
    _fields_ = members(c_char_p, "crs wkb") + members(c_size_t, "wkb_size repaired broken")


class MapPoints(Structure):
    _fields_ = [*members(c_size_t, "struct_size count"), ("crs", c_char_p),
                *members(c_void_p, "x y radius size priority"),
                *members(POINTER(c_char_p), "radius_text size_text priority_text"),
                ("group", c_void_p), ("group_names", POINTER(c_char_p)), *members(c_void_p, "earlier feature"),
                ("skipped", c_size_t), ("within", POINTER(MapShapes)), ("within_count", c_size_t),
                ("avoid", POINTER(MapShapes)), ("avoid_count", c_size_t)]


class MapResult(Structure):
    _fields_ = [("struct_size", c_size_t),
                *members(c_void_p, "x y home_x home_y distance azimuth radius gap size count status described"),
                *members(c_size_t, "spread_before has_size has_count")]
