"""What is measured: one method for each table."""
import csv
import math
from dataclasses import replace
from functools import cached_property, partial
from typing import Callable

import numpy as np

from . import crowded, dorling, globe, hiding, layers, renderer, tiles
from .contestants import Arena, Run
from .layers import Layer
from .table import Cell, Check, Tables, at_least, at_most, none, number

CLOSEST = {"fish": 4.70, "quakes": 128, "birds": 0.64, "burglaries": 18.4}
TRAVEL = {"fish": 1.55, "birds": 0.95, "burglaries": 0.80}
D3_LARGEST = 50_000  # points; beyond this it takes minutes


def cost(run: Run) -> str:
    return f"{number(run.seconds)} s, {run.megabytes:,.0f} MB"


class Sections:
    def __init__(self, arena: Arena, tables: Tables, quick: bool) -> None:
        self.arena, self.tables, self.quick = arena, tables, quick
        self.shrink = 50 if quick else 1

    @cached_property
    def real(self) -> dict[str, Layer]:
        found = (layers.real(name) for name in (["fish"] if self.quick else layers.REAL_SPACINGS))
        return {layer.name: layer for layer in found if layer}

    @cached_property
    def large(self) -> Layer:
        return self.real.get("burglaries") or layers.city(92_666 // self.shrink)

    @cached_property
    def dense(self) -> Layer:
        return self.real.get("birds") or layers.colony(1200 if self.quick else 15_000)

    @cached_property
    def million(self) -> Layer:
        return layers.tiled(self.large, 11)

    def spaced(self, layer: Layer) -> Run:
        return self.arena.ogrspread(layer, layer.spacing)

    def contest(self, title: str, entries: list[tuple[Layer, str, Callable[[Layer], Run]]]) -> None:
        def cells(run: Run) -> list[Cell]:
            return [number(run.seconds), f"{run.megabytes:,.0f}", f"{run.score.crowded:,}", number(run.score.closest),
                    f"{run.score.travel:.2f}", f"{run.score.outside:,}"]

        self.tables.start(title, "Layer, spacing", "Program", "Seconds", "MB", "Crowded", "Closest, m", "Travel",
                          "Outside")
        for layer, program, run in entries:
            self.tables.row([f"{layer.name}, {layer.spacing:g} m", program], lambda: cells(run(layer)))

    def peers(self) -> None:
        """every program on every layer"""
        arena = self.arena
        programs: dict[str, Callable[[Layer], Run]] = {
            "ogr2ogr copy": arena.copy, "**ogrspread**": self.spaced,
            "mapshaper, 100 ticks": lambda layer: arena.mapshaper(layer, 100),
            "mapshaper, 1000 ticks": lambda layer: arena.mapshaper(layer, 1000),
            "d3-force, friction 0.4": lambda layer: arena.d3_force(layer, 0.4),
            "d3-force, friction 0.6": lambda layer: arena.d3_force(layer, 0.6),
            "QGIS displacement": arena.qgis}
        cases = [*self.real.values(), layers.colony(400 if self.quick else 4000)]
        cases += [layer for layer in (self.dense, self.large) if not self.quick and layer.name not in self.real]
        self.contest("Beside the peers", [(layer, name, run) for layer in cases for name, run in programs.items()
                                          if not name.startswith("d3") or len(layer.home) <= D3_LARGEST])

    def d3_large(self) -> None:
        """d3-force on the largest layer (slow)"""
        self.contest("d3-force on the largest layer",
                     [(self.large, "d3-force, friction 0.6", lambda layer: self.arena.d3_force(layer, 0.6))])

    def speed(self) -> None:
        """times against mapshaper, a plain copy, a run with a spacing, and one thread"""
        def faster(layer: Layer, ticks: int, factor: float) -> list[Cell]:
            ours, theirs = self.spaced(layer), self.arena.mapshaper(layer, ticks)
            return [f"{number(ours.seconds)} s against {number(theirs.seconds)} s",
                    at_least(theirs.seconds / ours.seconds, factor, " times as fast", 3), none(ours.score.crowded)]

        def slower(ours: Run, other: Run, factor: float, excused_below: float = 0) -> list[Cell]:
            ratio = at_most(ours.seconds / other.seconds, factor, " times as long")
            quick_enough = not ratio.met and ours.seconds < excused_below
            return [f"{number(ours.seconds)} s against {number(other.seconds)} s",
                    Check(f"under {excused_below:g} s", True) if quick_enough else ratio]

        def threads() -> list[Cell]:
            one, two = self.arena.on_one_and_two_threads(self.million)
            alone, together = (run.report["seconds"]["solve"] for run in (one, two))
            return [Check(f"{number(together)} s against {number(alone)} s, same output",
                          np.array_equal(one.placed, two.placed)), at_least(alone / together, 1.7, " times as fast", 3)]

        row, large, million = self.tables.row, self.large, self.million
        self.tables.start("Speed", "Work", "Measured", "Result (target)", "Crowded")
        row([f"{large.name}, against mapshaper's 100 ticks"], partial(faster, large, 100, 5))
        row([f"{large.name}, against mapshaper's 1000 ticks"], partial(faster, large, 1000, 50))
        row([f"{self.dense.name}, against mapshaper's 100 ticks"], partial(faster, self.dense, 100, 1))
        row([f"{million.name} ({len(million.home):,} points), against a copy"], lambda: [
            *slower(self.spaced(million), self.arena.copy(million), 4), none(self.spaced(million).score.crowded)])
        row([f"{million.name}, against one tile"], lambda: slower(self.spaced(million), self.spaced(large), 13))
        row([f"{million.name}, memory"], lambda: ["", at_most(self.spaced(million).megabytes, 500, " MB")])
        row([f"{million.name}, solving on two threads against one"], threads)
        for layer in list(self.real.values()) or [self.dense, large]:
            row([f"{layer.name}, no spacing against a spacing"],
                lambda: slower(self.arena.ogrspread(layer, 0), self.spaced(layer), 3, excused_below=1))

    def ten_million(self) -> None:
        """ten million points against one million (slow)"""
        def cells() -> list[Cell]:
            small, big = self.spaced(self.million), self.spaced(huge)
            return [cost(big), at_most(big.seconds / small.seconds / 10, 1.5, " times"),
                    at_most(big.megabytes / small.megabytes / 10, 1.5, " times"), none(big.score.crowded)]

        huge = layers.tiled(self.large, 110)
        self.tables.start("Ten times the points", "Layer", "Measured", "Time per point", "Memory per point", "Crowded")
        self.tables.row([f"{huge.name} ({len(huge.home):,} points)"], cells)

    def hard_layers(self, count: int) -> dict[str, Layer]:
        return {"one stack": layers.stack(count, 1000), "radii that each cover the layer": layers.covering(count),
                "a spacing 1,000 times too large": replace(layers.city(count), spacing=15_000)}

    def hard(self) -> None:
        """one giant stack, radii that cover the layer, and a spacing far too large"""
        def cells(small: Run, big: Run) -> list[Cell]:
            return [at_most(big.seconds, 20), at_most(big.megabytes, 1000), at_most(big.seconds / small.seconds, 15),
                    at_most(big.megabytes / small.megabytes, 15), number(big.score.closest), none(big.score.outside)]

        count = 100_000 // self.shrink
        self.tables.start(f"Hard layers of {count:,} points", "Layer", "Seconds", "MB", "Time against a tenth the size",
                          "Memory against it", "Closest, m", "Outside")
        tenths = self.hard_layers(count // 10)
        for name, layer in self.hard_layers(count).items():
            self.tables.row([name], lambda: cells(self.spaced(tenths[name]), self.spaced(layer)))
        self.tables.row(["radii that each cover the layer, `-method lattice`"], lambda: cells(*(
            self.arena.ogrspread(layers.covering(size), 0, method="lattice") for size in (count // 10, count))))

    def crowded(self) -> None:
        """spacings that do not fit"""
        crowded.speed(self.arena, self.tables, self.real)
        if not self.quick:
            crowded.ratios(self.arena, self.tables, self.dense, self.large)

    def hiding(self) -> None:
        """how many points -if_crowded hide shows"""
        hiding.hiding(self.arena, self.tables, self.real, self.large, self.quick)

    def globe(self) -> None:
        """a layer that is packed all round the globe"""
        globe.whole_globe(self.arena, self.tables)

    def dorling(self) -> None:
        """circles for the countries' populations, beside mapshaper and d3-force"""
        dorling.dorling(self.arena, self.tables)

    def tiles(self) -> None:
        """vector tiles for a range of zooms, beside ogr2ogr"""
        tiles.compare_tiles(self.arena, self.tables, self.large)

    def renderer(self) -> None:
        """the QGIS renderer beside Point displacement"""
        renderer.measure(self.tables, list(self.real.values()) or [self.dense, self.large],
                         self.arena.tool.parent.parent, self.arena.repeats)

    def cancel(self) -> None:
        """how soon the tool stops when it is interrupted (slow)"""
        def cells(layer: Layer) -> list[Cell]:
            whole = self.spaced(layer).seconds
            wait, at = max((self.arena.seconds_to_stop(layer, whole * share), share)
                           for share in np.linspace(0.05, 0.95, 7))
            return [number(whole), at_most(wait, 0.5, digits=2), f"{at:.0%}"]

        self.tables.start("Cancelling, at seven moments of each run", "Layer", "Whole run, s", "Longest wait, s", "At")
        for name, layer in {self.million.name: self.million, **self.hard_layers(100_000 // self.shrink)}.items():
            self.tables.row([name], partial(cells, layer))

    def quality(self) -> None:
        """the real layers, with and without a spacing"""
        def widest(layer: Layer) -> list[Cell]:
            run = self.arena.ogrspread(layer, 0)
            bound = run.report["upper_bound"]
            return [at_least(run.score.closest, CLOSEST[layer.name]), number(bound, 4),
                    at_most(bound / run.score.closest, 1.2), none(run.score.outside), at_most(run.seconds, 10)]

        def spaced(layer: Layer) -> list[Cell]:
            run = self.spaced(layer)
            found = run.score
            cells: list[Cell] = (
                [none(found.crowded), number(found.closest, 4), number(found.clearance),
                 at_most(found.travel, TRAVEL[layer.name]), none(found.strays)] if layer.name in TRAVEL else
                [f"{found.crowded:,}", at_least(found.closest, 125), at_least(found.clearance, 0.97),
                 number(found.travel), f"{found.strays:,}"])
            return cells + [none(found.outside), at_most(run.seconds, 10)]

        if not self.real:
            print("\nThe real layers are not measured: SPREAD_TEST_DATA is not set.")
            return
        self.tables.start("Real layers, no spacing", "Layer", "Closest, m", "Upper bound", "Bound / closest", "Outside",
                          "Seconds")
        for layer in self.real.values():
            self.tables.row([f"{layer.name} ({len(layer.home):,} points)"], partial(widest, layer))
        self.tables.start("Real layers, with a spacing", "Layer, spacing", "Crowded", "Closest, m", "Clearance",
                          "Travel", "Strays", "Outside", "Seconds")
        for layer in self.real.values():
            self.tables.row([f"{layer.name}, {layer.spacing:g} m"], partial(spaced, layer))

    def stacks(self) -> None:
        """stacks in one disk or square, against the best packings known"""
        def cells(counts: list[int], best: Callable[[int], float], percent: float, metric: str) -> list[Cell]:
            runs = {count: self.arena.ogrspread(layers.stack(count, 100), 0, metric) for count in counts}
            share, worst = min((run.score.closest / best(count), count) for count, run in runs.items())
            bounded = all(run.report["upper_bound"] >= 100 * best(count) * (1 - 1e-9) for count, run in runs.items())
            return [at_least(share, percent, "%", 6), str(worst), Check("yes" if bounded else "no", bounded),
                    none(sum(run.score.outside for run in runs.values())),
                    at_most(max(run.seconds for run in runs.values()), 10)]

        # Curved hexagonal packings have a closed form, and need no table.
        records = {3 * rings * (rings + 1) + 1: 2 * math.sin(math.pi / (6 * rings)) for rings in range(1, 6)}
        if layers.DATA:
            with open(layers.DATA / "circle_records.csv") as file:
                records |= {int(row["n"]): float(row["distance"]) for row in csv.DictReader(file)}
        few, many = [n for n in sorted(records) if n <= 20], [n for n in sorted(records) if n > 20]
        self.tables.start("Stacks", "Points in the stack", "Lowest share of the best known", "At",
                          "Bound above the best known", "Outside", "Longest, s")
        for shape, counts, best, percent in [
                ("disk", few, records.__getitem__, 99.99), ("disk", many, records.__getitem__, 99),
                ("square", [2, 5, 10, 17, 100, 500], lambda count: 2 / math.isqrt(count - 1), 99.9999)]:
            counts = counts[:2] if self.quick else counts
            self.tables.row([f"{shape}: {', '.join(map(str, counts))}"],
                            partial(cells, counts, best, percent, "l2" if shape == "disk" else "linf"))

    def planted(self) -> None:
        """layers whose optimum is known to be at least 1"""
        def cells(count: int, radius: float, target: float, square: bool = False) -> list[Cell]:
            layer = layers.planted(count, radius, square)
            run = self.arena.ogrspread(layer, target, "linf") if square else self.arena.ogrspread(layer, 0)
            return [at_least(round(run.score.closest, 6), target), at_least(run.report["upper_bound"], 1),
                    none(run.score.outside), at_most(run.seconds, 10)]

        self.tables.start("Planted lattices", "Points", "Radii up to", "Closest", "Upper bound", "Outside",
                          "Seconds")
        for count, target in [(400, 0.9)] if self.quick else [(400, 0.9), (10_000, 0.8)]:
            for radius in (0.3, 1, 3):
                self.tables.row([f"{count:,}", f"{radius:g}"], partial(cells, count, radius, target))
        self.tables.row([f"{count:,} squares, spacing 0.9", "1"], partial(cells, count, 1, 0.9, True))
