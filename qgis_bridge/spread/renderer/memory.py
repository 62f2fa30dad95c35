"""What the renderer keeps of each layer between draws. QGIS draws with a new copy of a renderer every time."""
from __future__ import annotations

from threading import Lock
from typing import Hashable

from qgis.core import QgsVectorLayer
from qgis.PyQt.QtCore import Qt

from ..resources import alert
from .placed import Placed

MOST_PLACEMENTS = 6  # of one layer: a few zooms and a layout
MOST_POINTS = 500_000  # in all but the newest


class Memory:
    """Safe on any thread."""

    def __init__(self) -> None:
        self.version = 0  # rises whenever the layer may have changed
        self.summary = self.last_alert = ""
        self.placements: dict[Hashable, tuple[Placed, Hashable]] = {}  # the newest last
        self.lock = Lock()

    def note_change(self, *_: object) -> None:
        self.version += 1

    def recall(self, key: Hashable) -> tuple[Placed | None, Hashable]:
        """With the stamp that it was kept under."""
        with self.lock:
            return self.placements.get(key, (None, None))

    def keep(self, key: Hashable, placed: Placed, stamp: Hashable) -> None:
        with self.lock:
            self.placements.pop(key, None)
            while (len(self.placements) >= MOST_PLACEMENTS
                   or sum(len(older.ids) for older, _ in self.placements.values()) > MOST_POINTS):
                del self.placements[next(iter(self.placements))]
            self.placements[key] = placed, stamp
            self.summary = "\n".join([placed.placement.summary.strip(), *placed.placement.warnings])
            self.last_alert = ""

    def alert_once(self, message: str) -> None:
        with self.lock:
            repeated, self.last_alert, self.summary = message == self.last_alert, message, message
        if not repeated:
            alert(message)


memories: dict[str, Memory] = {}
memories_lock = Lock()


def memory_of(layer: QgsVectorLayer) -> Memory:
    layer_id = layer.id()
    with memories_lock:
        if layer_id not in memories:
            memory = memories[layer_id] = Memory()
            # Direct, since the thread that connects may have no event loop.
            for signal in (layer.repaintRequested, layer.dataChanged, layer.layerModified, layer.subsetStringChanged):
                signal.connect(memory.note_change, Qt.ConnectionType.DirectConnection)
            layer.willBeDeleted.connect(lambda: memories.pop(layer_id, None), Qt.ConnectionType.DirectConnection)
        return memories[layer_id]
