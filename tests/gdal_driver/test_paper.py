"""Lengths on paper and on a screen, quantities as areas, and the warnings about likely slips."""
import itertools
import math

import pytest
from pyproj import Transformer
from vector_files import HOME, closest, column, on_ground, positions, write

IN_OUT = ("out.gpkg", "in.gpkg")


def in_pixels(path, epsg, zoom, tile_size=256):
    pixel = 2 * math.pi * 6378137 / tile_size / 2 ** zoom
    to_map = Transformer.from_crs(epsg, 3857, always_xy=True)
    return [(x / pixel, y / pixel) for x, y in to_map.itransform(positions(path))]


@pytest.mark.parametrize("length", ["25.4mm", "2.54cm", "1in", "72pt", "96px"])
def test_units_on_paper(spread, tmp_path, length):
    write(tmp_path / "in.gpkg", [HOME] * 2)
    assert spread("-spacing", length, "-scale", "1:1000", *IN_OUT)["closest"] == pytest.approx(25.4)


@pytest.mark.parametrize("epsg, home", [(4326, (18, 69)), (27700, HOME), (3857, (5e6, -8e6))])
@pytest.mark.parametrize("tile_size", [256, 512])
def test_a_zoom_measures_pixels_on_the_screen_and_metres_on_the_ground(spread, tmp_path, epsg, home, tile_size):
    write(tmp_path / "in.gpkg", [home] * 2, epsg)
    zoom = ("-zoom", 15, "-tile_size", tile_size, "-overwrite")
    spread("-spacing", "8px", *zoom, *IN_OUT)
    assert closest(in_pixels(tmp_path / "out.gpkg", epsg, 15, tile_size)) == pytest.approx(8, rel=1e-4)
    spread("-spacing", "80px", "-radius", "10px", *zoom, *IN_OUT)
    assert 19.5 < closest(in_pixels(tmp_path / "out.gpkg", epsg, 15, tile_size)) <= 20
    spread("-spacing", "80px", "-radius", 10, *zoom, *IN_OUT)
    places = Transformer.from_crs(epsg, 4326, always_xy=True).itransform(positions(tmp_path / "out.gpkg"))
    assert 19.5 < closest(list(places), on_ground) <= 20.001


@pytest.mark.parametrize("latitude", [0, 48, -71])
def test_a_scale_in_degrees_is_that_of_qgis(spread, tmp_path, latitude):
    core = pytest.importorskip("qgis.core")
    write(tmp_path / "in.gpkg", [(10, latitude)] * 2, 4326)
    report = spread("-spacing", "1in", "-scale", 25000, "-map_srs", "EPSG:4326", *IN_OUT)
    inch = closest(positions(tmp_path / "out.gpkg"))
    view = core.QgsRectangle(10, latitude - inch, 10 + inch, latitude + inch)
    calculator = core.QgsScaleCalculator(96, core.QgsUnitTypes.DistanceUnit.DistanceDegrees)
    assert calculator.calculate(view, 96) == pytest.approx(25000, rel=1e-4)
    assert f"centred on latitude {latitude}" in report["notes"][0]


@pytest.mark.parametrize("epsg, home, distance", [(27700, HOME, math.dist), (4326, (5, 60), on_ground)])
def test_a_quantity_becomes_an_area(spread, tmp_path, epsg, home, distance):
    write(tmp_path / "in.gpkg", [home] * 6, epsg, people=[0, 400, None, 100, 25, 25])
    report = spread("-size_field", "people", "-max_size", "20mm", "-scale", 1000, *IN_OUT)
    sizes, placed = column(tmp_path / "out.gpkg", "spr_size"), positions(tmp_path / "out.gpkg")
    assert sizes == pytest.approx([0, 20, 0, 10, 5, 5])
    assert placed[0] == placed[2] == home
    assert (report["points"], report["crowded"], report["warnings"]) == (6, 0, [])
    for i, j in itertools.combinations([1, 3, 4, 5], 2):
        assert distance(placed[i], placed[j]) >= (sizes[i] + sizes[j]) / 2 * (1 - 1e-6)


def test_a_negative_quantity_is_an_error(ogrspread, tmp_path):
    write(tmp_path / "in.gpkg", [HOME] * 3, people=[0, 4, -1])
    done = ogrspread("-size_field", "people", "-max_size", 20, *IN_OUT, status=1)
    assert "feature 3 of 'wells': the quantity -1 is negative" in done.stderr


@pytest.mark.parametrize("options, cause", [
    ((), "-spacing or -size_field"),
    (("-radius", 5, "-if_crowded", "hide"), "-if_crowded needs to know the symbols' size"),
    (("-max_size", 5), "name its field with -size_field"),
    (("-max_size", 5, "-size_field", "n", "-spacing", 2), "leave out -spacing"),
    (("-spacing", "2px"), "as in -zoom 14"),
    (("-spacing", "2px", "-zoom", 3, "-scale", 100), "leave out -scale"),
    (("-spacing", "2px", "-zoom", "9-3"), "rising range"),
])
def test_wrong_usage_names_the_cause(ogrspread, options, cause):
    assert cause in ogrspread(*options, *IN_OUT, status=2).stderr


@pytest.mark.parametrize("homes, radius, warns", [
    ([(10.5, 48.25)] * 2, 50, True), ([(10.5, 48.25), (10.501, 48.25)], 0.5, True),
    ([(10.5, 48.25), (11.5, 48.25)], 0.001, False), ([(910, 540)] * 2, 50, False)])
def test_degrees_taken_for_metres_are_warned_of(ogrspread, spread, tmp_path, homes, radius, warns):
    write(tmp_path / "in.gpkg", homes, None)
    assert ("-a_srs EPSG:4326" in ogrspread("-q", "-radius", radius, *IN_OUT).stderr) == warns
    assert ogrspread("-q", "-radius", radius, "-a_srs", "NONE", "-overwrite", *IN_OUT).stderr == ""
    if warns:
        assert spread("-radius", radius, "-a_srs", "EPSG:4326", "-overwrite", *IN_OUT)["warnings"] == []
        assert max(map(on_ground, homes, positions(tmp_path / "out.gpkg"))) <= radius


@pytest.mark.parametrize("idle, remedy", [(("-scale", 5000), ("-spacing", "2mm")), (("-tile_size", 512), ("-zoom", 9)),
                                          (("-priority_field", "rank"), ("-if_crowded", "hide"))])
def test_an_option_that_changes_nothing_is_warned_of(spread, tmp_path, idle, remedy):
    write(tmp_path / "in.gpkg", [HOME] * 2, rank=[1, 2])
    warning, = spread("-spacing", 2, *idle, *IN_OUT)["warnings"]
    assert warning.startswith(f"{idle[0]} changes nothing") and remedy[0] in warning
    assert spread("-spacing", 2, *idle, *remedy, "-overwrite", *IN_OUT)["warnings"] == []


def test_a_run_that_reads_no_point_fails(ogrspread, spread, tmp_path):
    write(tmp_path / "in.gpkg", [None, (100, 95)], 4326)
    assert "no point could be read" in ogrspread("-spacing", 2, "-skipfailures", *IN_OUT, status=1).stderr
    write(tmp_path / "some.gpkg", [(10, 50), (10, 95)], 4326)
    report = spread("-spacing", 2, "-skipfailures", "out.gpkg", "some.gpkg")
    assert (report["points"], report["skipped"]) == (1, 1)
