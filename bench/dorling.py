"""A Dorling map of the countries' populations: every program starts from the same centres and sizes."""
from dataclasses import dataclass
from functools import partial
from typing import Callable

import numpy as np
from osgeo import ogr
from scipy.spatial.distance import pdist

from .contestants import PEERS, Arena
from .layers import DATA, read_any
from .table import Cell, Tables, at_most, none, number

SCALE = 120_000_000
METRES_PER_MM = SCALE / 1000
PIXELS_PER_MM = 96 / 25.4
UNSEEN = 0.001  # mm: a smaller overlap does not count


@dataclass
class Circles:
    """In millimetres on the page."""
    home: np.ndarray
    diameter: np.ndarray
    placed: np.ndarray

    def overlaps(self) -> np.ndarray:
        first, second = np.triu_indices(len(self.home), 1)
        return (self.diameter[first] + self.diameter[second]) / 2 - pdist(self.placed)

    def travel(self) -> np.ndarray:
        return np.hypot(*(self.placed - self.home).T)


def by_ogrspread(arena: Arena, largest: int) -> Circles:
    assert DATA
    target = arena.folder / "out.gpkg"
    arena.once([arena.tool, "-q", "-centroids", "-size_field", "POP_EST", "-max_size", f"{largest}mm", "-scale",
                f"1:{SCALE}", "-map_srs", "EPSG:8857", "-t_srs", "EPSG:8857", target,
                DATA / "raw" / "ne_110m_admin_0_countries.zip"])
    dataset = ogr.Open(str(target))
    fields = np.array([[feature[name] for name in ("spr_x0", "spr_y0", "spr_size")] for feature in dataset[0]])
    return Circles(fields[:, :2] / METRES_PER_MM, fields[:, 2], read_any(target) / METRES_PER_MM)


def by_mapshaper(arena: Arena, given: Circles, ticks: int) -> Circles:
    source, target = arena.folder / "circles.csv", arena.folder / "out.shp"
    np.savetxt(source, np.column_stack([given.home * METRES_PER_MM, given.diameter / 2 * PIXELS_PER_MM]), "%.9f", ",",
               header="x,y,r", comments="")
    width = np.ptp(given.home[:, 0]) * PIXELS_PER_MM
    arena.once([PEERS / "node_modules/.bin/mapshaper", "-i", source, "-points", "x=x", "y=y", "-proj",
                "init=+proj=eqearth", "-repel", f"width={width}", "radius=r", f"max-shift={width}", f"ticks={ticks}",
                "-o", target])
    return Circles(given.home, given.diameter, read_any(target) / METRES_PER_MM)


def by_d3_force(arena: Arena, given: Circles, pull: float, passes: int) -> Circles:
    source, target = arena.folder / "circles.doubles", arena.folder / "out.doubles"
    (np.column_stack([given.home, given.diameter]) * PIXELS_PER_MM).tofile(source)
    arena.once(["node", PEERS / "d3_dorling.js", source, target, str(pull), str(passes)])
    return Circles(given.home, given.diameter, np.fromfile(target).reshape(-1, 2) / PIXELS_PER_MM)


def dorling(arena: Arena, tables: Tables) -> None:
    def cells(circles: Circles) -> list[Cell]:
        overlaps, travel = circles.overlaps(), circles.travel()
        return [f"{np.sum(overlaps > UNSEEN):,}", f"{max(overlaps.max(), 0):.3f}", number(travel.mean()),
                number(travel.max())]

    def peer(run: Callable[[], Circles], travels: list[float]) -> list[Cell]:
        circles = run()
        travels.append(circles.travel().mean())
        return cells(circles)

    if not DATA:
        print("\nThe Dorling map is not measured: SPREAD_TEST_DATA is not set.")
        return
    tables.start("Dorling map of 177 countries", "Largest circle", "Program", "Overlapping pairs",
                 "Deepest overlap, mm",
                 "Mean travel, mm", "Longest, mm")
    for largest in 20, 40:
        ours = by_ogrspread(arena, largest)
        travels: list[float] = []
        for name, run in {
                "mapshaper, 100 ticks": partial(by_mapshaper, arena, ours, 100),
                "mapshaper, 1000 ticks": partial(by_mapshaper, arena, ours, 1000),
                "d3-force, its defaults": partial(by_d3_force, arena, ours, 0.1, 1),
                "d3-force, 10 passes": partial(by_d3_force, arena, ours, 0.1, 10)}.items():
            tables.row([f"{largest} mm", name], partial(peer, run, travels))
        _, deepest, _, longest = cells(ours)
        tables.row([f"{largest} mm", "**ogrspread**"], lambda: [
            none(int(np.sum(ours.overlaps() > UNSEEN))), deepest,
            at_most(ours.travel().mean(), float(number(min(travels, default=0)))), longest])
