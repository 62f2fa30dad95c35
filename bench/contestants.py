"""Runs each program as its users would, and measures it from outside."""
import json
import os
import signal
import subprocess
import time
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Callable, NamedTuple

import numpy as np

from .layers import Layer, read_any, read_geopackage
from .score import Score, score

PEERS = Path(__file__).resolve().parent / "peers"
PIXELS = 20  # to the spacing, for peers that work on a screen
NO_INDEX = ["-lco", "SPATIAL_INDEX=NO"]
REPEAT_BELOW = 10  # seconds; longer runs vary little, and are made once


class Failed(Exception):
    """A program gave no result."""


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    cpu_seconds: float


@dataclass
class Run:
    layer: Layer
    spacing: float
    seconds: float
    megabytes: float
    cpu_seconds: float
    placed: np.ndarray
    norm: float = 2
    report: dict = field(default_factory=dict)

    @cached_property
    def score(self) -> Score:
        return score(self.layer.home, self.layer.radius, self.placed, self.spacing, self.norm)


class Arena:
    """Each run is made once, however many tables show it."""

    def __init__(self, tool: Path, folder: Path, repeats: int, time_limit: int) -> None:
        self.tool, self.folder, self.repeats, self.time_limit = tool, folder, repeats, time_limit
        self.written = 0

    def clear(self) -> None:
        for output in self.folder.glob("out.*"):
            output.unlink()

    def once(self, command: list) -> Cost:
        self.clear()
        usage = self.folder / "usage"
        environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "PATH": "/usr/bin:" + os.environ["PATH"],
                                    "QGIS_CUSTOM_CONFIG_PATH": str(self.folder / "qgis")}
        start = time.perf_counter()
        done = subprocess.run(
            ["time", "-f", "%M %U %S", "-o", usage, "timeout", "-k", "5", str(self.time_limit), *command],
            env=environment, capture_output=True, text=True, check=False)
        seconds = time.perf_counter() - start
        if done.returncode:
            raise Failed(f"over {self.time_limit} s" if seconds >= self.time_limit
                         else f"exit {done.returncode}: {' '.join(done.stderr.split())[-160:]}")
        kibibytes, user, system = map(float, usage.read_text().split())
        return Cost(seconds, kibibytes * 1024 / 1e6, user + system)

    def measure(self, layer: Layer, spacing: float, command: list, read: Callable[[], np.ndarray]) -> Run:
        runs = [self.once(command)]
        if runs[0][0] < REPEAT_BELOW:
            runs += [self.once(command) for _ in range(self.repeats - 1)]
        return Run(layer, spacing, *sorted(runs)[len(runs) // 2], read())

    @cache
    def source(self, layer: Layer) -> Path:
        self.written += 1
        path = self.folder / f"layer{self.written}.gpkg"
        layer.write(path)
        return path

    @cache
    def shapefile(self, layer: Layer) -> Path:
        path = self.source(layer).with_suffix(".shp")
        subprocess.run(["ogr2ogr", path, self.source(layer)], check=True)
        return path

    def tool_command(self, layer: Layer, spacing: float, *options: str | Path) -> list:
        radius = ["-radius_field", "radius"] if np.isfinite(layer.radius).all() else []
        return [self.tool, "-q", *radius, *(["-spacing", str(spacing)] if spacing else []), *options,
                *NO_INDEX, self.folder / "out.gpkg", self.source(layer)]

    def seconds_to_stop(self, layer: Layer, after: float) -> float:
        """From Ctrl-C to the tool's exit, which rests on the same checks as the C ABI's progress callback."""
        self.clear()
        with subprocess.Popen(self.tool_command(layer, layer.spacing), stderr=subprocess.DEVNULL) as tool:
            time.sleep(after)
            start = time.perf_counter()
            tool.send_signal(signal.SIGINT)
        return time.perf_counter() - start

    @cache
    def ogrspread(self, layer: Layer, spacing: float, metric: str = "l2", method: str = "refined") -> Run:
        report = self.folder / "out.json"
        command = self.tool_command(layer, spacing, "-metric", metric, "-method", method, "-report", report)
        run = self.measure(layer, spacing, command, lambda: read_geopackage(self.folder / "out.gpkg"))
        run.report, run.norm = json.loads(report.read_text()), 2 if metric == "l2" else np.inf
        return run

    def on_one_and_two_threads(self, layer: Layer) -> list[Run]:
        """The runs with the median solve phase. They take turns, so that a slow minute hits both alike."""
        def run(threads: int) -> Run:
            report = self.folder / "out.json"
            cost = self.once(self.tool_command(layer, layer.spacing, "-threads", str(threads), "-report", report))
            placed = read_geopackage(self.folder / "out.gpkg")
            return Run(layer, layer.spacing, *cost, placed, report=json.loads(report.read_text()))

        turns = [(run(1), run(2)) for _ in range(2 * self.repeats - 1)]
        return [sorted(runs, key=lambda one: one.report["seconds"]["solve"])[len(runs) // 2] for runs in zip(*turns)]

    @cache
    def copy(self, layer: Layer) -> Run:
        target = self.folder / "out.gpkg"
        return self.measure(layer, layer.spacing, ["ogr2ogr", *NO_INDEX, target, self.source(layer)],
                            lambda: read_geopackage(target))

    @cache
    def mapshaper(self, layer: Layer, ticks: int) -> Run:
        target, scale = self.folder / "out.shp", PIXELS / layer.spacing
        command = [PEERS / "node_modules/.bin/mapshaper", "-i", self.shapefile(layer), "-repel",
                   f"width={np.ptp(layer.home[:, 0]) * scale}", f"radius={PIXELS / 2}", f"max-shift=radius*{scale}",
                   f"ticks={ticks}", "-o", target]
        return self.measure(layer, layer.spacing, command, lambda: read_any(target))

    @cache
    def d3_force(self, layer: Layer, friction: float) -> Run:
        source, target = self.folder / "points.doubles", self.folder / "out.doubles"
        np.column_stack([layer.home, layer.radius]).tofile(source)
        return self.measure(layer, layer.spacing,
                            ["node", PEERS / "d3.js", source, target, str(layer.spacing), str(friction)],
                            lambda: np.fromfile(target).reshape(-1, 2))

    @cache
    def qgis(self, layer: Layer) -> Run:
        """It writes group by group, and the fid column leads back to the source's order."""
        target = self.folder / "out.gpkg"
        command = ["qgis_process.bin", "run", "qgis:pointsdisplacement", "--", f"INPUT={self.source(layer)}",
                   f"PROXIMITY={layer.spacing}", f"DISTANCE={layer.spacing}", "HORIZONTAL=false", f"OUTPUT={target}"]
        return self.measure(layer, layer.spacing, command, lambda: read_geopackage(target))
