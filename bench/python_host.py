"""Times geospread on a million synthetic points, beside the tool's solve phase.

Run it with a Python that has GeoPandas and geospread:  python bench/python_host.py [TOOL [POINTS]]
"""
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable

import geopandas
import numpy as np

import geospread

TARGET = 1.5
SPACING = 10
REPEATS = 3


def stacks(count: int) -> Any:
    """Four points to a home on average, with room for all."""
    random = np.random.default_rng(1)
    homes = random.uniform(0, 50 * count ** 0.5, (count // 4, 2)) + [380_000, 300_000]
    xy = homes[random.integers(0, len(homes), count)]
    return geopandas.GeoDataFrame({"radius": random.uniform(20, 40, count)}, crs=27700,
                                  geometry=geopandas.points_from_xy(*xy.T))


def seconds(work: Callable[[], Any]) -> float:
    start = time.perf_counter()
    result = work()  # noqa: F841 (freeing it is no part of the work)
    return time.perf_counter() - start


def main(tool: str = "build/bin/ogrspread", count: str = "1000000") -> int:
    frame = stacks(int(count))
    xy, radius = frame.get_coordinates().to_numpy(), frame["radius"].to_numpy()
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "in.gpkg")
        frame.to_file(source, SPATIAL_INDEX="NO")
        command = [tool, "-q", "-radius_field", "radius", "-spacing", str(SPACING), "-report", "-", "-overwrite",
                   "-lco", "SPATIAL_INDEX=NO", f"{folder}/out.gpkg", str(source)]
        solving, *hosts = np.min([[
            json.loads(subprocess.check_output(command))["seconds"]["solve"],
            seconds(lambda: geospread.spread(frame, radius_field="radius", spacing=SPACING)),
            seconds(lambda: geospread.solve(xy, radius, spacing=SPACING, crs=frame.crs))] for _ in range(REPEATS)], 0)
    print(f"The tool's solve phase: {solving:.2f} s")
    for name, taken in zip(("spread", "solve"), hosts):
        print(f"geospread.{name}: {taken:.2f} s, {taken / solving:.2f} times that (≤ {TARGET})")
    return int(max(hosts) > TARGET * solving)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
