"""The fields that only some options add, -no_fields, and what a second run makes of the first one's."""
import math

import pytest
from osgeo import gdal, ogr
from vector_files import HOME, SPR_FIELDS, closest, column, positions, read, write

X, Y = HOME
SHRINK = ["-radius", 5, "-spacing", 20, "-if_crowded", "shrink"]
HIDE = ["-radius", 5, "-spacing", 9, "-if_crowded", "hide"]


def fields(path):
    return list(read(path)[0].fields)


@pytest.fixture
def wells(tmp_path):
    return write(tmp_path / "in.gpkg", [HOME, HOME, None], name=["a", "b", "c"])


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".geojson"])
def test_spr_size_is_the_diameter_that_fits(ogrspread, wells, tmp_path, suffix):
    ogrspread(*SHRINK, f"out{suffix}", wells)
    assert fields(tmp_path / f"out{suffix}") == ["name", *SPR_FIELDS, "spr_size"]
    assert column(tmp_path / f"out{suffix}", "spr_size") == [pytest.approx(10, rel=0.02)] * 2 + [None]


def test_spr_size_is_in_the_unit_that_was_given(ogrspread, tmp_path):
    write(tmp_path / "in.gpkg", [HOME] * 2, people=[400, 100])
    ogrspread("-size_field", "people", "-max_size", "8mm", "-scale", 1000, "out.gpkg", "in.gpkg")
    assert column(tmp_path / "out.gpkg", "spr_size") == pytest.approx([8, 4])
    assert column(tmp_path / "out.gpkg", "spr_radius") == [None, None]


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".csv"])
def test_a_hidden_point_stays_at_home_with_no_leader(ogrspread, tmp_path, suffix):
    write(tmp_path / "in.gpkg", [HOME] * 6)
    ogrspread(*HIDE, "-leaders", "lines.gpkg", f"out{suffix}", "in.gpkg")
    written = read(tmp_path / f"out{suffix}")
    hidden = [feature for feature in written if feature.fields["spr_status"] == "hidden"]
    assert [(feature.xy, str(feature.fields["spr_count"])) for feature in hidden] == [(HOME, "0")] * 4
    assert sum(int(feature.fields["spr_count"]) for feature in written) == 6
    assert not {line.fields["spr_fid"] for line in read(tmp_path / "lines.gpkg")} & {feature.fid for feature in hidden}


def test_no_fields_warns_that_hidden_points_look_like_the_others(spread, wells):
    assert "nothing tells them apart" in spread(*HIDE, "-no_fields", "out.gpkg", wells)["warnings"][0]


def test_stale_fields_do_not_outlive_the_run_that_called_for_them(ogrspread, wells, tmp_path):
    ogrspread(*SHRINK, "a.gpkg", wells)
    ogrspread(*HIDE, "b.gpkg", "a.gpkg")
    ogrspread("-radius", 5, "c.gpkg", "b.gpkg")
    ogrspread("-radius", 5, "-no_fields", "d.gpkg", "b.gpkg")
    assert [fields(tmp_path / f"{name}.gpkg") for name in "bcd"] == [
        ["name", *SPR_FIELDS, "spr_count"], ["name", *SPR_FIELDS], ["name"]]
    assert positions(tmp_path / "d.gpkg") == positions(tmp_path / "c.gpkg")


def test_a_users_own_field_of_such_a_name_is_never_lost(spread, tmp_path):
    write(tmp_path / "in.gpkg", [HOME] * 2, spr_size=["big", "small"], spr_count=[7, 8])
    assert spread("-radius", 5, "a.gpkg", "in.gpkg")["warnings"] == []
    assert "is kept as 'spr_size_1'" in spread(*SHRINK, "b.gpkg", "a.gpkg")["warnings"][0]
    spread("-radius", 5, "c.gpkg", "b.gpkg")
    assert fields(tmp_path / "c.gpkg") == ["spr_size_1", "spr_count", *SPR_FIELDS]
    assert list(read(tmp_path / "c.gpkg")[1].fields.values())[:2] == ["small", 8]


def test_select_can_name_them(ogrspread, wells, tmp_path):
    ogrspread(*SHRINK, "-select", "spr_size", "out.gpkg", wells)
    assert fields(tmp_path / "out.gpkg") == ["spr_size"]


@pytest.mark.parametrize("suffix", [".gpx", ".dxf", ".csv"])
def test_no_fields_writes_formats_that_have_no_room_for_them(spread, tmp_path, suffix):
    write(tmp_path / "in.gpkg", [(10, 50)] * 3, epsg=4326, name=["a"] * 3, depth=[1, 2, 3])
    spread("-radius", 500, "-no_fields", f"out{suffix}", "in.gpkg")
    written = read(tmp_path / f"out{suffix}")
    assert len(written) == 3 and closest([feature.xy for feature in written]) > 0.005
    assert "spr_" not in (tmp_path / f"out{suffix}").read_text()


def test_dxf_asks_for_no_fields(ogrspread, wells):
    assert "-no_fields" in ogrspread("-radius", 5, "out.dxf", wells, status=1).stderr


def parts(path):
    return [point.GetPoint_2D() for feature in read(path) for point in feature.geometry]


@pytest.fixture
def herds(tmp_path):
    herd = f"MULTIPOINT ({X} {Y},{X} {Y},{X + 1} {Y},{X + 500} {Y})"
    return write(tmp_path / "in.gpkg", [herd] * 2, kind=ogr.wkbMultiPoint)


def test_moves_never_add_up_after_a_format_has_lost_those_homes(spread, herds, tmp_path):
    spread("-radius", 30, "a.shp", herds)
    for output, source in [("b.gpkg", "a.shp"), ("c.gpkg", "b.gpkg")]:
        assert "only one home" in spread("-radius", 40, output, source)["warnings"][0]
        assert max(map(math.dist, parts(tmp_path / output), parts(herds))) < 40.02


def test_damaged_homes_are_ignored(spread, herds, tmp_path):
    spread("-radius", 30, "a.gpkg", herds)
    dataset = gdal.OpenEx(str(tmp_path / "a.gpkg"), gdal.OF_UPDATE)
    dataset.GetLayer(0).SetMetadataItem("PART_HOMES", "1 2 nan four", "SPREAD")
    del dataset
    assert "only one home" in spread("-radius", 40, "b.gpkg", "a.gpkg")["warnings"][0]
