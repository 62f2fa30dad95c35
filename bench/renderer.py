"""The QGIS renderer beside Point displacement: whole layers on one screen, with QGIS's default symbol."""
import os
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, Iterable

from .layers import Layer
from .table import Cell, Tables, at_most, number

SCREEN = (1600, 1000)  # pixels, at 96 to the inch
SMALL = 15_000  # points, up to which the renderer must be no slower


def seconds_to_draw(layer: Any, shift: float, clock: Callable[[], float]) -> float:
    """The view holds the layer, and is then moved east by that share of its width."""
    from qgis.core import QgsMapRendererParallelJob, QgsMapSettings, QgsVector
    from qgis.PyQt.QtCore import QSize
    settings = QgsMapSettings()
    settings.setDestinationCrs(layer.crs())
    settings.setOutputDpi(96)
    settings.setOutputSize(QSize(*SCREEN))
    settings.setLayers([layer])
    settings.setExtent(layer.extent().scaled(1.05))
    settings.setExtent(settings.visibleExtent() + QgsVector(shift * settings.visibleExtent().width(), 0))
    job, start = QgsMapRendererParallelJob(settings), clock()
    job.start()
    job.waitForFinished()
    return clock() - start


def cells(path: Path, count: int, repeats: int, clock: Callable[[], float]) -> list[Cell]:
    from qgis.core import QgsPointDisplacementRenderer, QgsProject, QgsVectorLayer
    from spread.renderer import SpreadRenderer

    def draws(kind: Any) -> tuple[float, float]:
        """Each time on a new layer, of which nothing is remembered."""
        layer = QgsProject.instance().addMapLayer(QgsVectorLayer(str(path)))
        layer.setRenderer(kind.convertFromRenderer(layer.renderer()))
        seconds = seconds_to_draw(layer, 0, clock), seconds_to_draw(layer, 0.1, clock)
        QgsProject.instance().clear()
        return seconds

    (first, panned), (their_first, their_panned) = (
        [statistics.median(column) for column in zip(*(draws(kind) for _ in range(repeats)))]
        for kind in (SpreadRenderer, QgsPointDisplacementRenderer))
    return [f"{number(first)} s against {number(their_first)} s",
            at_most(first / their_first, 1 if count <= SMALL else 1.5, " times as long"),
            f"{number(panned)} s against {number(their_panned)} s", at_most(panned / their_panned, 1, " times as long")]


def measure(tables: Tables, layers: Iterable[Layer], build: Path, repeats: int,
            clock: Callable[[], float] = time.perf_counter) -> None:
    """`build` is the folder that holds qgis/spread."""
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from qgis.core import QgsApplication
    sys.path.append(str(build / "qgis"))
    with tempfile.TemporaryDirectory(prefix="spread-bench-") as folder:
        application = QgsApplication([], True, folder)
        application.initQgis()
        tables.start("The QGIS renderer beside Point displacement", "Layer", "First draw", "Result (target)",
                     "After a pan", "Result (target)")
        for layer in layers:
            path, count = Path(folder) / f"{layer.name}.gpkg", len(layer.home)
            layer.write(path)
            tables.row([f"{layer.name} ({count:,} points)"], lambda: cells(path, count, repeats, clock))
        application.exitQgis()
