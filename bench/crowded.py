"""Spacings that do not fit, or that move every point far: speed, at the quality of release 0.1.0."""
import math
from dataclasses import replace
from functools import partial

import numpy as np

from . import layers
from .contestants import Arena
from .layers import Layer
from .table import Cell, Tables, at_least, at_most, none, number

# Layer, spacing, a radius in place of its own, that release's clearance and travel, and the most times a copy.
CASES: list[tuple[str, float, float | None, float, float, float | None]] = [
    ("birds", 2, None, 0.9075, 2.18, None), ("burglaries", 40, None, 0.9738, 0.82, None),
    ("burglaries", 60, None, 0.8830, 0.80, 10), ("burglaries", 100, 500, 0.8437, 2.23, None),
    ("burglaries", 100, math.inf, 1, 13.24, 10), ("synthetic spots", 10, None, 0.6599, 2.053, 15)]
CLEARANCE_MAY_FALL = 0.005
TRAVEL_MAY_RISE = 1.03
SPOTS = 50_000


def speed(arena: Arena, tables: Tables, real: dict[str, Layer]) -> None:
    def cells(layer: Layer, spacing: float, clearance: float, travel: float, copies: float | None) -> list[Cell]:
        run = arena.ogrspread(layer, spacing)
        ratio = run.seconds / arena.copy(layer).seconds
        return [f"{run.score.crowded:,}", number(run.score.closest, 4),
                at_least(run.score.clearance, round(clearance - CLEARANCE_MAY_FALL, 4)),
                at_most(run.score.travel, round(travel * TRAVEL_MAY_RISE, 3), digits=4), none(run.score.outside),
                number(run.seconds), at_most(ratio, copies) if copies else number(ratio)]

    known = {**real, "synthetic spots": layers.spots(SPOTS)}
    tables.start("Where there is no room", "Layer, spacing", "Crowded", "Closest, m", "Clearance", "Travel", "Outside",
                 "Seconds", "Times a copy")
    for name, spacing, radius, *targets in CASES:
        if name in known:
            layer = known[name].with_radius(radius) if radius else known[name]
            tables.row([f"{layer.name}, {spacing:g} m"], partial(cells, layer, spacing, *targets))


def ratios(arena: Arena, tables: Tables, dense: Layer, large: Layer) -> None:
    def against_mapshaper() -> list[Cell]:
        ours, theirs = arena.ogrspread(dense, 2).cpu_seconds, arena.mapshaper(replace(dense, spacing=2),
                                                                              100).cpu_seconds
        return [f"{number(ours)} s against {number(theirs)} s", at_most(ours / theirs, 0.5, " times as long")]

    def against_a_tenth(whole: Layer, tenth: Layer, spacing: float) -> list[Cell]:
        big, small = (arena.ogrspread(layer, spacing).seconds for layer in (whole, tenth))
        return [f"{number(big)} s against {number(small)} s", at_most(big / small, 13, " times as long")]

    def shuffled() -> list[Cell]:
        order = np.random.default_rng(6).permutation(len(large.home))
        runs = [arena.ogrspread(layer, 60)
                for layer in (large, replace(large, home=large.home[order], radius=large.radius[order]))]
        first, second = (set(map(tuple, np.column_stack([run.layer.home, run.placed]))) for run in runs)
        return ["moves that differ", none(len(first - second))]

    def asking_for_more() -> list[Cell]:
        layer = large.with_radius(500)
        easy, hard = (arena.ogrspread(layer, spacing).score.closest for spacing in (50, 100))
        return [f"closest {number(hard, 4)} m against {number(easy, 4)} m",
                at_least(round(hard / easy, 6), 1, " times")]

    tables.start("Speed and steadiness where there is no room", "Work", "Measured", "Result (target)")
    tables.row([f"{dense.name}, 2 m: CPU time against mapshaper's 100 ticks"], against_mapshaper)
    tables.row([f"{large.name} × 10, 60 m, against one tile"],
               partial(against_a_tenth, layers.tiled(large, 10), large, 60))
    tables.row([f"{10 * SPOTS:,} points in spots, against {SPOTS:,}"],
               partial(against_a_tenth, layers.spots(10 * SPOTS), layers.spots(SPOTS), 10))
    tables.row([f"{large.name}, 60 m, with the rows shuffled"], shuffled)
    tables.row([f"{large.name}, radius 500 m: asking for 100 m, against 50 m"], asking_for_more)
