"""No radius, shrinking, obstacles with no spacing, and the advice where points stay crowded."""
import itertools
import math
import random
import re

import pytest
from osgeo import ogr
from pyproj import Transformer
from vector_files import HOME, closest, column, on_ground, positions, write

IN_OUT = ("out.gpkg", "in.gpkg")


def stacks(centre, step, sizes=(30, 7, 2, 1)):
    return [(centre[0] + k * step, centre[1]) for k, count in enumerate(sizes) for _ in range(count)]


@pytest.mark.parametrize("epsg, home, step, distance", [(27700, HOME, 500, math.dist), (None, (7e3, 0), 500, math.dist),
                                                        (4326, (179.999, 70), -0.02, on_ground)])
def test_with_no_radius_points_move_as_little_as_they_must(ogrspread, spread, tmp_path, epsg, home, step, distance):
    homes = stacks(home, step)
    write(tmp_path / "in.gpkg", homes, epsg)
    assert "nothing limited" in ogrspread("-spacing", 10, *IN_OUT).stderr
    placed = positions(tmp_path / "out.gpkg")
    assert closest(placed, distance) >= 10 * (1 - 1e-6)
    moves = list(map(distance, homes, placed))
    assert max(moves[:30]) < 32 and max(moves[30:37]) < 12 and sum(moves[37:39]) < 10.1 and moves[39] == 0
    assert column(tmp_path / "out.gpkg", "spr_radius") == [None] * 40
    report = spread("-spacing", 10, "-overwrite", *IN_OUT)
    assert (report["fit"], report["upper_bound"], report["guarantee"], report["pinned"]) == ("met", None, None, 0)


def test_a_cap_alone_is_the_radius(spread, tmp_path):
    write(tmp_path / "in.gpkg", [HOME] * 2)
    assert spread("-max_radius", 3, "-spacing", 10, *IN_OUT)["closest"] == pytest.approx(6)


@pytest.mark.parametrize("map_srs, home", [("EPSG:8857", (179.9, -17)), ("EPSG:3857", (-179.9, 50)),
                                           ("ESRI:54030", (20, 88))])
def test_with_no_radius_points_stay_on_the_map(spread, tmp_path, map_srs, home):
    write(tmp_path / "in.gpkg", [home] * 25, 4326)
    report = spread("-spacing", "200km", "-map_srs", map_srs, *IN_OUT)
    drawn = list(Transformer.from_crs(4326, map_srs, always_xy=True).itransform(positions(tmp_path / "out.gpkg")))
    assert report["crowded"] == 0 and closest(drawn) >= 200e3 * (1 - 1e-4)
    assert max(math.dist(a, b) for a, b in itertools.combinations(drawn, 2)) < 4000e3


@pytest.mark.parametrize("epsg, home, step, distance", [(27700, HOME, 500, math.dist), (4326, (5, 60), 9, on_ground)])
def test_shrinking_reaches_what_no_spacing_does(spread, tmp_path, epsg, home, step, distance):
    write(tmp_path / "in.gpkg", stacks(home, step), epsg)
    most = spread("-radius", 20, "most.gpkg", "in.gpkg")["closest"]
    report = spread("-radius", 20, "-spacing", "4mm", "-scale", 5000, "-if_crowded", "shrink", *IN_OUT)
    factor = report["size_factor"]
    assert 20 * factor >= 0.98 * most and (report["crowded"], report["fit"]) == (0, "met")
    assert closest(positions(tmp_path / "out.gpkg"), distance) >= 20 * factor * (1 - 1e-6)
    assert column(tmp_path / "out.gpkg", "spr_size") == pytest.approx([4 * factor] * 40)
    assert spread("-radius", 20, "-spacing", 2, "-if_crowded", "shrink", "-overwrite", *IN_OUT)["size_factor"] == 1
    assert closest(positions(tmp_path / "out.gpkg"), distance) == pytest.approx(2, rel=0.01)


@pytest.mark.parametrize("epsg, home, step, distance", [(27700, HOME, 60, math.dist), (4326, (5, 60), 1e-3, on_ground)])
def test_symbols_of_mixed_sizes_shrink_by_one_factor(spread, tmp_path, epsg, home, step, distance):
    sizes = [random.Random(k).lognormvariate(2.3, 0.5) for k in range(40)]
    write(tmp_path / "in.gpkg", stacks(home, step), epsg, size=sizes)
    factor = spread("-radius", 20, "-size_field", "size", "-margin", 1, "-if_crowded", "shrink", *IN_OUT)["size_factor"]
    assert 0.4 < factor < 1
    assert column(tmp_path / "out.gpkg", "spr_size") == pytest.approx([factor * size for size in sizes])
    shares = [distance(a, b) / (factor * ((s + t) / 2 + 1))
              for (a, s), (b, t) in itertools.combinations(zip(positions(tmp_path / "out.gpkg"), sizes), 2)]
    assert 1 - 1e-6 <= min(shares) < 1.01


@pytest.mark.parametrize("options", [(), ("-spacing", 100, "-if_crowded", "shrink")])
def test_symbols_are_made_small_enough_to_clear_a_shore(spread, tmp_path, options):
    x, y = HOME
    lake = f"POLYGON(({x - 500} {y + 5},{x + 500} {y + 5},{x + 500} {y - 500},{x - 500} {y - 500},{x - 500} {y + 5}))"
    write(tmp_path / "lake.gpkg", [lake], kind=ogr.wkbPolygon)
    write(tmp_path / "in.gpkg", [HOME, HOME, (x + 300, y - 300)])
    report = spread("-radius", 10, "-avoid", "lake.gpkg", *options, *IN_OUT)
    a, b, _ = positions(tmp_path / "out.gpkg")
    # Two symbols of width w on the rim: (w / 2)² + (5 + w / 2)² = 10². The third can never leave the lake.
    width = 5 * (math.sqrt(7) - 1)
    assert report["obstructed"] == 1
    assert min(math.dist(a, b), 2 * (a[1] - y - 5), 2 * (b[1] - y - 5)) == pytest.approx(width, rel=0.03)
    assert report["size_factor"] == pytest.approx(width / 100 if options else 1, rel=0.03)


def with_advice(options, advice):
    changed = dict(zip(options[::2], options[1::2])) | dict(setting.split() for setting in advice.split(" with "))
    return [word for pair in changed.items() for word in pair]


@pytest.mark.parametrize("options, advised", [
    (["-spacing", "25"], "-spacing"),
    (["-spacing", "60ft", "-margin", "2"], "-spacing"),
    (["-spacing", "2mm", "-margin", "1pt", "-scale", "1:10000"], "-spacing -scale"),
    (["-spacing", "8px", "-zoom", "14"], "-spacing -zoom"),
    (["-size_field", "size", "-size_unit", "mm", "-scale", "1:10000"], "-scale"),
    (["-size_field", "size", "-max_size", "1cm", "-scale", "1:10000"], "-max_size -scale"),
])
def test_every_piece_of_advice_gives_a_clean_map(ogrspread, spread, tmp_path, options, advised):
    write(tmp_path / "in.gpkg", stacks(HOME, 30), size=[1.0 + k % 3 for k in range(40)])
    summary = ogrspread("-radius", 20, *options, *IN_OUT).stderr
    ways = re.search(r"For a clean map, use one of: (.*)\.\n", summary)[1].split("; ")
    assert [way.split()[0] for way in ways] == [*advised.split(), "-if_crowded", "-if_crowded"]
    for way in ways:
        assert spread("-radius", 20, *with_advice(options, way), "-overwrite", *IN_OUT)["crowded"] == 0, way


def test_only_hiding_is_advised_for_pinned_points(ogrspread, spread, tmp_path):
    write(tmp_path / "in.gpkg", [HOME] * 3)
    assert "For a clean map, use -if_crowded hide.\n" in ogrspread("-radius", 0, "-spacing", 5, *IN_OUT).stderr
    report = spread("-radius", 0, "-spacing", 5, "-if_crowded", "hide", "-overwrite", *IN_OUT)
    assert (report["crowded"], report["hidden"]) == (0, 2)
