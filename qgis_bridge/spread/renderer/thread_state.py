"""Keeps Python's state for a thread of QGIS's own, while it draws."""
from __future__ import annotations

import ctypes
import threading


class ThreadState:
    """Python would otherwise make it and free it again for each feature, which takes longer than the work."""

    def __init__(self) -> None:
        self.thread = threading.get_ident()
        # This only counts: the interpreter's lock is still given up on return. A host may hide the function.
        self.token = ctypes.pythonapi.PyGILState_Ensure() if hasattr(ctypes.pythonapi, "PyGILState_Ensure") else None

    def release(self) -> None:
        if self.token is not None and threading.get_ident() == self.thread:
            ctypes.pythonapi.PyGILState_Release(self.token)
