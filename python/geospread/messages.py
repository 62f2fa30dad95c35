"""What Spread tells its caller: errors, warnings, progress and the preview."""
from __future__ import annotations

import sys
import warnings
from contextlib import contextmanager
from typing import Any, Iterator

from .binding import Progress


class SpreadError(ValueError):
    """The data or a keyword is wrong. `row` is the label of the row at fault, or None."""

    def __init__(self, message: str, row: Any = None) -> None:
        super().__init__(message)
        self.row = row


class SpreadWarning(UserWarning):
    """The run succeeded, but perhaps not as it was meant."""


def warn(message: str) -> None:
    """The warning points at the caller's own line."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, SpreadWarning, stacklevel=level)


@contextmanager
def progress_listener(progress: bool | Progress | None) -> Iterator[Progress | None]:
    """True asks for a bar on standard error."""
    if callable(progress) or not progress:
        yield progress if callable(progress) else None
        return
    shown = -1

    def draw(fraction: float) -> None:
        nonlocal shown
        if int(100 * fraction) > shown:
            shown = int(100 * fraction)
            print(f"\rSpreading [{'#' * (shown // 4):<25}] {shown:3}%", end="", file=sys.stderr, flush=True)

    try:
        yield draw
        draw(1)
    finally:
        if shown >= 0:
            print(file=sys.stderr)


def show_in_notebook(svg: str) -> None:
    ipython = sys.modules.get("IPython")
    if ipython is None or not hasattr(ipython.get_ipython(), "kernel"):
        warn('preview=True needs a notebook to show the picture in: elsewhere, pass preview="picture.svg"')
        return
    sys.modules["IPython.display"].display({"image/svg+xml": svg}, raw=True)
