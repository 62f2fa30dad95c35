"""libspread through ctypes. It needs only the standard library, and the QGIS plugin carries a copy of it."""
from . import fields
from .calls import Cancelled, Progress, Refused
from .host import Axis, Crs, Host, Kind
from .library import LibraryError, load
from .map import Cells, Option, Placement, Points, Shapes, centroids, options, place
from .planar import Solution, solve

__all__ = ["Axis", "Cancelled", "Cells", "Crs", "Host", "Kind", "LibraryError", "Option", "Placement", "Points",
           "Progress", "Refused", "Shapes", "Solution", "centroids", "fields", "load", "options", "place", "solve"]
