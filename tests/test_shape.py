"""Includes point one way, between folders too: hosts, then the map, then the solver."""
import graphlib
import re
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TREES = [ROOT / "libspread/src", ROOT / "gdal_driver/src"]


def folders_included():
    included = defaultdict(set)
    for tree in TREES:
        for path in tree.rglob("*.[ch]pp"):
            own = path.parent.relative_to(tree).as_posix()
            included[own] |= set(re.findall(r'#include "(.+)/\w+\.hpp"', path.read_text())) - {own}
    return included


def test_no_folders_include_each_other():
    assert len(list(graphlib.TopologicalSorter(folders_included()).static_order())) > 20


def test_the_solver_knows_no_map_and_the_library_no_host():
    allowed = {"solver": {"solver"}, "map": {"solver", "map"}, "capi": {"solver", "map", "capi"}}
    for folder, others in folders_included().items():
        part = folder.split("/")[0]
        if part in allowed:
            assert {other.split("/")[0] for other in others} <= allowed[part], folder


def test_the_library_includes_no_gis_library():
    for path in TREES[0].rglob("*.[ch]pp"):
        assert not re.search(r"#include <(gdal|ogr|cpl|geos|proj|geodesic)", path.read_text()), path
