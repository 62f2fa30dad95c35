"""spread_gdal_place, through ctypes. The structs mirror spread/spread_gdal.h; nothing here knows QGIS."""
from __future__ import annotations

import json
import math
from array import array
from ctypes import (CDLL, CFUNCTYPE, POINTER, Structure, byref, c_char, c_char_p, c_double, c_int, c_size_t, c_void_p,
                    sizeof, string_at)
from dataclasses import dataclass, field
from typing import Any, Callable, Optional, Tuple

OK, CANCELLED = 0, 2
STATUS_NAMES = ("kept", "moved", "crowded")
COLUMNS = ("x", "y", "home_x", "home_y", "distance", "azimuth", "radius", "gap")

ProgressFn = CFUNCTYPE(c_int, c_double, c_void_p)
TextFn = CFUNCTYPE(None, c_char_p, c_void_p)
LeaderFn = CFUNCTYPE(None, c_size_t, c_void_p, c_size_t, c_void_p)


class Error(Structure):
    _fields_ = [("point", c_size_t), ("message", c_char * 1024)]


class Callbacks(Structure):
    _fields_ = [("struct_size", c_size_t), ("data", c_void_p), ("progress", ProgressFn), ("warning", TextFn),
                ("summary", TextFn), ("report", TextFn), ("preview", TextFn), ("leader", LeaderFn)]


class Shape(Structure):
    _fields_ = [("crs", c_char_p), ("wkb", c_char_p), ("wkb_size", c_size_t)]


class Points(Structure):
    _fields_ = [("struct_size", c_size_t), ("count", c_size_t), ("crs", c_char_p), ("x", c_void_p), ("y", c_void_p),
                ("radius", c_void_p), ("size", c_void_p), ("radius_text", POINTER(c_char_p)),
                ("size_text", POINTER(c_char_p)), ("earlier", c_void_p), ("feature", c_void_p), ("skipped", c_size_t),
                ("within", POINTER(Shape)), ("within_count", c_size_t),
                ("avoid", POINTER(Shape)), ("avoid_count", c_size_t)]


class Result(Structure):
    _fields_ = [("struct_size", c_size_t), *((name, c_void_p) for name in (*COLUMNS, "status")),
                ("spread_before", c_size_t)]


class Cancelled(Exception):
    pass


class Refused(Exception):
    pass


CrsAndWkb = Tuple[Optional[bytes], bytes]


@dataclass
class Cells:
    """A radius or a size for each point. Text is left for the library to read, as the tool would."""
    numbers: array = field(default_factory=lambda: array("d"))
    texts: list[bytes | None] = field(default_factory=list)

    def append(self, number: float, text: str | None) -> None:
        self.numbers.append(number)
        self.texts.append(None if text is None else text.encode())


@dataclass
class Problem:
    crs: bytes | None
    x: array = field(default_factory=lambda: array("d"))
    y: array = field(default_factory=lambda: array("d"))
    radii: Cells = field(default_factory=Cells)
    sizes: Cells = field(default_factory=Cells)
    earlier: array = field(default_factory=lambda: array("d"))
    feature: array = field(default_factory=lambda: array("q"))
    skipped: int = 0
    within: list[CrsAndWkb] = field(default_factory=list)
    avoid: list[CrsAndWkb] = field(default_factory=list)


class Answer:
    def __init__(self, count: int) -> None:
        self.columns = {name: array("d", [math.nan]) * count for name in COLUMNS}
        self.status = array("B", [0]) * count
        self.leaders: dict[int, bytes] = {}
        self.warnings: list[str] = []
        self.spread_before = False
        self.summary = self.preview = ""
        self.report_text = "{}"

    @property
    def report(self) -> dict[str, Any]:
        return json.loads(self.report_text)


def address(values: array) -> int | None:
    return values.buffer_info()[0] if values else None


def strings(values: list[bytes | None]) -> Any:
    return (c_char_p * len(values))(*values) if any(values) else None


def shapes(values: list[CrsAndWkb]) -> tuple[Any, int]:
    return (Shape * len(values))(*(Shape(crs, wkb, len(wkb)) for crs, wkb in values)), len(values)


def listen(answer: Answer, progress: Callable[[float], bool], leaders: bool, preview: bool) -> Callbacks:
    def keep(name: str) -> Any:
        return TextFn(lambda text, _: setattr(answer, name, text.decode(errors="replace")))

    def keep_leader(point: int, wkb: int, size: int, _: int) -> None:
        answer.leaders[point] = string_at(wkb, size)

    return Callbacks(sizeof(Callbacks), None, ProgressFn(lambda fraction, _: progress(fraction)),
                     TextFn(lambda text, _: answer.warnings.append(text.decode(errors="replace"))),
                     keep("summary"), keep("report_text"), keep("preview") if preview else TextFn(0),
                     LeaderFn(keep_leader) if leaders else LeaderFn(0))


def place(library: CDLL, problem: Problem, options: dict[str, str], progress: Callable[[float], bool],
          leaders: bool = False, preview: bool = False) -> Answer:
    """`progress` returns False to cancel. Raises Cancelled or Refused."""
    answer, error = Answer(len(problem.x)), Error()
    points = Points(sizeof(Points), len(problem.x), problem.crs, address(problem.x), address(problem.y),
                    address(problem.radii.numbers), address(problem.sizes.numbers), strings(problem.radii.texts),
                    strings(problem.sizes.texts), address(problem.earlier), address(problem.feature), problem.skipped,
                    *shapes(problem.within), *shapes(problem.avoid))
    result = Result(sizeof(Result), *map(address, answer.columns.values()), address(answer.status))
    pairs = strings([*(f"{name}={value}".encode() for name, value in options.items()), None])
    callbacks = listen(answer, progress, leaders, preview)
    status = library.spread_gdal_place(byref(points), pairs, byref(callbacks), byref(result), byref(error))
    if status == CANCELLED:
        raise Cancelled()
    if status != OK:
        raise Refused(error.message.decode(errors="replace"))
    answer.spread_before = bool(result.spread_before)
    return answer
