"""How many points -if_crowded hide shows, and how long that takes."""
import math
import sqlite3
from contextlib import closing
from functools import partial

import numpy as np
from scipy.spatial import cKDTree

from .contestants import Arena
from .layers import Layer, read_geopackage
from .score import score
from .table import Cell, Tables, at_least, at_most, none, number

# Layer, spacing, a radius in place of its own, and how many one maximum matching to a hexagonal lattice shows.
CASES: list[tuple[str, float, float | None, int | None]] = [
    ("fish", 8, None, 976), ("quakes", 300, None, 2820), ("birds", 2, None, 13_023), ("burglaries", 40, None, 87_703),
    ("burglaries", 60, None, None), ("burglaries", 100, 500, None), ("burglaries", 100, math.inf, None)]
GAIN = 1.01
MOST_COPIES = 10


def shown_in_output(arena: Arena) -> np.ndarray:
    with closing(sqlite3.connect(arena.folder / "out.gpkg")) as database:
        return np.array([status != "hidden" for status, in database.execute(
            "SELECT spr_status FROM points ORDER BY fid")])


def measure(arena: Arena, layer: Layer, spacing: float, on_lattice: int | None, quick: bool) -> list[Cell]:
    run = arena.measure(layer, spacing, arena.tool_command(layer, spacing, "-if_crowded", "hide"),
                        lambda: read_geopackage(arena.folder / "out.gpkg"))
    shown = shown_in_output(arena)
    result = score(layer.home[shown], layer.radius[shown], run.placed[shown], spacing)
    room_at_home = cKDTree(run.placed[shown]).query(layer.home[~shown])[0] > spacing * 1.001
    copies = run.seconds / arena.copy(layer).seconds
    return [f"{len(shown):,}",
            at_least(shown.sum(), int(np.ceil(GAIN * on_lattice)), digits=0) if on_lattice else f"{shown.sum():,}",
            none(result.crowded + result.outside + result.strays + int(room_at_home.sum())), f"{result.travel:.2f}",
            number(run.seconds), number(copies) if quick else at_most(copies, MOST_COPIES)]


def hiding(arena: Arena, tables: Tables, real: dict[str, Layer], stand_in: Layer, quick: bool) -> None:
    """A fault is a shown point that is crowded, outside its radius or a stray, or a hidden one with room at home."""
    tables.start("Hiding", "Layer, spacing", "Points", "Shown", "Faults", "Travel", "Seconds", "Times a copy")
    for name, spacing, radius, on_lattice in CASES:
        if name in real:
            layer = real[name].with_radius(radius) if radius else real[name]
            tables.row([f"{layer.name}, {spacing:g} m"], partial(measure, arena, layer, spacing, on_lattice, quick))
    if not real:
        tables.row([f"{stand_in.name}, 40 m"], partial(measure, arena, stand_in, 40, None, quick))
