"""A layer that is packed to its limit all round the globe."""
import numpy as np
from pyproj import Geod
from scipy.spatial import cKDTree

from .contestants import NO_INDEX, Arena
from .layers import DATA, read_any
from .table import Cell, Tables, at_least, at_most, none

RADIUS = 2_000_000


def whole_globe(arena: Arena, tables: Tables) -> None:
    def cells() -> list[Cell]:
        assert DATA
        source, target = DATA / "raw/ne_10m_populated_places_simple.zip", arena.folder / "out.gpkg"
        seconds = arena.once([arena.tool, "-q", "-radius", str(RADIUS), *NO_INDEX, target, source]).seconds
        earth, placed = Geod(ellps="WGS84"), read_any(target)
        longitude, latitude = np.radians(placed.T)
        on_sphere = np.column_stack(
            [np.cos(longitude) * np.cos(latitude), np.sin(longitude) * np.cos(latitude), np.sin(latitude)])
        neighbours = cKDTree(on_sphere).query(on_sphere, 7)[1].T[1:]
        closest = min(earth.inv(*placed.T, *placed[others].T)[2].min() for others in neighbours)
        moves = earth.inv(*read_any(f"/vsizip/{source}").T, *placed.T)[2]
        return [at_least(closest / 1000, 195), none(int(np.sum(moves > RADIUS + 1e-6))), at_most(seconds, 10)]

    if not DATA:
        print("\nThe globe is not measured: SPREAD_TEST_DATA is not set.")
        return
    tables.start("The whole globe, no spacing", "Layer", "Closest, km", "Outside", "Seconds")
    tables.row(["Natural Earth's populated places, radius 2,000 km"], cells)
