"""The examples do what they say."""
import subprocess
import sys
from itertools import combinations
from math import dist
from pathlib import Path

import pytest
from pyproj import Geod

ROOT = Path(__file__).resolve().parents[2]


def lines_from(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()


def numbers(lines):
    return [[float(word) for word in line.split()] for line in lines]


def test_planar_in_c_and_in_python(build_dir):
    lines = lines_from(build_dir / "examples/planar")
    points = numbers(lines[:7])
    assert min(dist(*pair) for pair in combinations(points, 2)) == pytest.approx(10, abs=0.01)
    assert max(dist(point, (0, 0)) for point in points) < 10.001
    assert lines_from(sys.executable, ROOT / "examples/planar.py", build_dir / "lib/libspread.so") == lines


@pytest.mark.parametrize("example", ["lonlat", "host"])
def test_longitudes_and_latitudes(build_dir, example):
    points = numbers(lines_from(build_dir / "examples" / example)[-3:])
    gaps = [Geod(ellps="WGS84").inv(*a[:2], *b[:2])[2] for a, b in combinations(points, 2)]
    assert gaps == pytest.approx([50] * 3, rel=0.01)
    assert min(points)[0] < -179.99 and max(points)[0] > 179.99


def test_translate_gives_what_the_tool_gives(build_dir, tmp_path, ogrspread):
    source, options = ROOT / "sample_maps/shapefiles/addresses.shp", ["-radius_field", "accuracy", "-spacing", "8"]
    summary = lines_from(build_dir / "examples/translate", tmp_path / "library.csv", source, *options)
    assert summary == ogrspread(*options, "tool.csv", source).stderr.splitlines()
    assert (tmp_path / "library.csv").read_text() == (tmp_path / "tool.csv").read_text()
