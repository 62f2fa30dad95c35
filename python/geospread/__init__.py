"""Moves overlapping map points apart, each no further than its own radius.

`spread` takes a GeoDataFrame, and `solve` a NumPy array.
"""
from .binding import Cancelled, LibraryError
from .messages import SpreadError, SpreadWarning
from .on_arrays import Result, solve
from .on_frames import spread

__all__ = ["Cancelled", "LibraryError", "Result", "SpreadError", "SpreadWarning", "solve", "spread"]
