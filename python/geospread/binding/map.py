"""spread/spread_map.h: points with a CRS, and options by name."""
from __future__ import annotations

import json
from array import array
from ctypes import CDLL, byref, c_char_p, c_double, c_size_t, c_void_p, sizeof
from dataclasses import asdict, dataclass, field
from typing import Any, Mapping, NamedTuple, Sequence

from . import structs
from .arrays import Inputs, Numbers, address, c_text, c_texts, view, zeros
from .calls import Call, Progress
from .host import Host


class Option(NamedTuple):
    name: str
    value: str  # a word such as "LEN", the choices as in "l2|linf", or empty for a flag
    help: str
    by_host: bool


@dataclass
class Cells:
    """A field's value for each point. NaN is a blank. A text that is neither None nor blank replaces its number."""
    numbers: Numbers
    texts: Sequence[str | None] | None = None


@dataclass
class Shapes:
    """One layer, as WKB back to back: valid, without curves, and with an obstacle's polygons dissolved."""
    wkb: bytes
    crs: str | None = None  # None: that of the points
    repaired: int = 0
    broken: int = 0


@dataclass
class Points:
    """As spread_map_points."""
    x: Numbers
    y: Numbers
    crs: str | None = None
    radius: Cells | None = None
    size: Cells | None = None
    priority: Cells | None = None
    group: Numbers | None = None  # 32-bit integers; negative for a blank
    group_names: Sequence[str] | None = None
    earlier: Numbers | None = None  # for each point, the five values of fields.EARLIER
    feature: Numbers | None = None  # 64-bit integers
    skipped: int = 0
    within: list[Shapes] = field(default_factory=list)
    avoid: list[Shapes] = field(default_factory=list)


class Placement:
    """As spread_map_result, with all that the library tells its host."""

    def __init__(self, points: int) -> None:
        self.x, self.y, self.home_x, self.home_y = (zeros("d", points) for _ in range(4))
        self.distance, self.azimuth, self.radius, self.gap, self.size = (zeros("d", points) for _ in range(5))
        self.count, self.status, self.described = (zeros(typecode, points) for typecode in "IBB")
        self.spread_before = self.has_size = self.has_count = False
        self.warnings: list[str] = []
        self.summary = self.preview = ""
        self.report_text = "{}"
        self.leader_points = array("Q")  # ascending; twice for a line that is cut at the map's edge
        self.leader_ends = array("d")  # x0, y0, x1 and y1 of each

    @property
    def report(self) -> dict[str, Any]:
        return json.loads(self.report_text)


def c_shapes(layers: list[Shapes]) -> Any:
    return (structs.MapShapes * len(layers))(*(
        structs.MapShapes(c_text(layer.crs) if layer.crs else None, layer.wkb, len(layer.wkb), layer.repaired,
                          layer.broken) for layer in layers))


def c_points(points: Points, inputs: Inputs) -> structs.MapPoints:
    given = structs.MapPoints(
        sizeof(structs.MapPoints), inputs.count, c_text(points.crs) if points.crs else None,
        inputs.address("x", points.x), inputs.address("y", points.y), group=inputs.address("group", points.group, "i"),
        earlier=inputs.address("earlier", points.earlier, each=5),
        feature=inputs.address("feature", points.feature, "q"), skipped=points.skipped,
        within=c_shapes(points.within), within_count=len(points.within),
        avoid=c_shapes(points.avoid), avoid_count=len(points.avoid))
    if points.group_names is not None:
        given.group_names = c_texts(points.group_names)
    for name, cells in (("radius", points.radius), ("size", points.size), ("priority", points.priority)):
        if cells is not None:
            setattr(given, name, inputs.address(name, cells.numbers))
        if cells is not None and cells.texts is not None and any(cells.texts):
            inputs.check(name, len(cells.texts))
            setattr(given, f"{name}_text", c_texts(cells.texts))
    return given


def c_host(host: Host, call: Call) -> structs.MapHost:
    def describe(definition: bytes, out: Any, _: int) -> bool:
        crs = host.describe(definition.decode(errors="replace"))
        if crs is not None:
            name = c_text(crs.name)[:structs.MapCrs.name.size - 1].decode(errors="ignore").encode()
            out[0] = structs.MapCrs(**{**asdict(crs), "name": name})
        return crs is not None

    def convert(from_id: int, to_id: int, count: int, x: int, y: int, _: int) -> bool:
        return host.convert(from_id, to_id, view(x, 8 * count).cast("d"), view(y, 8 * count).cast("d"))

    return structs.MapHost(sizeof(structs.MapHost), None, structs.DescribeFn(call.guarded(describe)),
                           structs.ConvertFn(call.guarded(convert)), c_text(host.option_pattern),
                           c_text(host.setting_pattern), c_texts(f"{old}={new}" for old, new in host.names.items()))


def listen(callbacks: structs.MapHost, placement: Placement, call: Call, leaders: bool, preview: bool) -> None:
    def to(keep: Any) -> Any:
        return structs.TextFn(call.guarded(lambda text, _: keep(text.decode(errors="replace"))))

    def keep_leaders(count: int, points: int, ends: int, _: int) -> None:
        placement.leader_points.frombytes(view(points, 8 * count))
        placement.leader_ends.frombytes(view(ends, 32 * count))

    callbacks.warning = to(placement.warnings.append)
    callbacks.summary = to(lambda text: setattr(placement, "summary", text))
    callbacks.report = to(lambda text: setattr(placement, "report_text", text))
    if preview:
        callbacks.preview = to(lambda text: setattr(placement, "preview", text))
    if leaders:
        callbacks.leaders = structs.LeadersFn(call.guarded(keep_leaders))


def place(library: CDLL, points: Points, settings: Mapping[str, object], host: Host, progress: Progress | None = None,
          leaders: bool = False, preview: bool = False) -> Placement:
    """`settings` has options by name. None and False leave one out, and True sets a flag.

    Raises Refused, Cancelled, or whatever `host` or `progress` raises.
    """
    inputs, call = Inputs(len(points.x)), Call()
    given, placement = c_points(points, inputs), Placement(inputs.count)
    pairs = c_texts(f"{name}={'YES' if value is True else value}" for name, value in settings.items()
                    if value is not None and value is not False)
    callbacks = c_host(host, call)
    callbacks.progress = call.progress(progress)
    listen(callbacks, placement, call, leaders, preview)
    result = structs.MapResult(sizeof(structs.MapResult), *(
        address(getattr(placement, name)) for name, kind, *_ in structs.MapResult._fields_ if kind is c_void_p))
    call.run(library.spread_map_place, byref(given), pairs, byref(callbacks), byref(result))
    for flag in ("spread_before", "has_size", "has_count"):
        setattr(placement, flag, bool(getattr(result, flag)))
    return placement


def options(library: CDLL) -> list[Option]:
    library.spread_map_options.restype = c_char_p
    return [Option(*(entry[key] for key in Option._fields)) for entry in json.loads(library.spread_map_options())]


def centroids(library: CDLL, wkb: bytes, count: int, full_turn: float = 0) -> tuple[array, array]:
    """x and y of a point on each of `count` geometries; NaN for an empty one. `full_turn` is 360 for degrees."""
    x, y = zeros("d", count), zeros("d", count)
    Call().run(library.spread_map_centroids, c_char_p(wkb), c_size_t(len(wkb)), c_size_t(count), c_double(full_turn),
               c_void_p(address(x)), c_void_p(address(y)))
    return x, y
