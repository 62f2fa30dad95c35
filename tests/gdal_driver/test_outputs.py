"""Standard output, and what an output's format or earlier content does to a run."""
import json
import os
import sqlite3
import subprocess
from contextlib import closing

import pytest
from osgeo import gdal, ogr
from vector_files import HOME, closest, column, layer_names, positions, read, snapshot, write


@pytest.fixture
def wells(tmp_path):
    return write(tmp_path / "in.gpkg", [HOME] * 3, name=["a", "b", "c"], depth=[1, 2, 3])


@pytest.mark.parametrize("suffix, options", [
    (".geojson", []), (".csv", ["-f", "CSV"]), (".fgb", ["-f", "FlatGeobuf"]), (".gpkg", ["-f", "GPKG"])])
def test_a_dash_is_standard_output(tool, ogrspread, wells, tmp_path, suffix, options):
    (tmp_path / "scratch").mkdir()
    printed = subprocess.check_output([tool, "-radius", "5", *options, "-", wells], cwd=tmp_path,
                                      env=os.environ | {"TMPDIR": str(tmp_path / "scratch")})
    assert list(snapshot(tmp_path).keys() - {"in.gpkg"}) == ["scratch"]
    (tmp_path / f"printed{suffix}").write_bytes(printed)
    ogrspread("-radius", 5, f"named{suffix}", wells)
    assert positions(tmp_path / f"printed{suffix}") == positions(tmp_path / f"named{suffix}")


def test_leaders_and_the_preview_can_be_printed_too(ogrspread, wells, tmp_path):
    assert len(json.loads(ogrspread("-radius", 5, "-leaders", "-", "a.gpkg", wells).stdout)["features"]) == 3
    assert "<svg" in ogrspread("-radius", 5, "-preview", "-", "b.gpkg", wells).stdout
    assert not (tmp_path / "-").exists()


@pytest.mark.parametrize("options", [["-report", "-"], ["-preview", "-"], ["-leaders", "-"], ["-f", "ESRI Shapefile"]])
def test_what_standard_output_cannot_take_is_refused(ogrspread, wells, options):
    assert ogrspread("-radius", 5, *options, "-", wells, status=2).stdout == ""


def test_a_failed_run_prints_nothing_and_a_failed_print_fails_the_run(tool, ogrspread, wells, tmp_path):
    write(tmp_path / "far.gpkg", [(0, 0), (170, 0)], epsg=4326)
    assert ogrspread("-radius", 1, "-t_srs", "+proj=ortho +datum=WGS84", "-", "far.gpkg", status=1).stdout == ""
    with open("/dev/full", "w") as full:
        done = subprocess.run([tool, "-radius", "5", "-report", "r.json", "-", wells], cwd=tmp_path, stdout=full)
    assert done.returncode == 1 and not (tmp_path / "r.json").exists()


@pytest.mark.parametrize("output", ["out.sqlite", "out.gdb"])
def test_leaders_join_a_layer_that_the_format_renames(ogrspread, wells, tmp_path, output):
    ogrspread("-radius", 5, "-nln", "F-6", "-leaders", output, output, wells)
    points, leaders = layer_names(tmp_path / output)
    assert column(tmp_path / output, "spr_fid", leaders) == [feature.fid for feature in read(tmp_path / output, points)]
    assert column(tmp_path / output, "spr_layer", leaders) == [points] * 3


def test_a_renamed_layer_does_not_replace_its_source(ogrspread, wells):
    ogrspread("-radius", 5, "-nln", "f_6", "db.sqlite", wells)
    assert "never changed" in ogrspread("-radius", 5, "-overwrite", "-nln", "F-6", "db.sqlite", "db.sqlite",
                                        status=1).stderr


def test_the_leaders_of_several_layers_go_stale_with_any_of_them(spread, wells):
    write(wells, [HOME], layer="pumps")
    spread("-radius", 5, "-leaders", "out.gpkg", "out.gpkg", wells)
    for options in ([], ["-overwrite"]):
        assert spread("-radius", 9, "-update", *options, "-nln", "other", "out.gpkg", wells, "pumps")["warnings"] == []
    for layers in (["pumps"], []):
        assert spread("-radius", 9, "-overwrite", "out.gpkg", wells, *layers)["warnings"] == [
            "'leaders' is kept, but leads to the earlier positions"]


def test_stray_bytes_in_any_source_are_written_as_valid_text(spread, wells, tmp_path):
    with closing(sqlite3.connect(wells, isolation_level=None)) as source:
        for function in ("ST_IsEmpty", "ST_MinX", "ST_MaxX", "ST_MinY", "ST_MaxY"):  # named by the index's triggers
            source.create_function(function, 1, lambda _: 0)
        source.execute("UPDATE wells SET name = CAST(? AS TEXT)", ["Säule ".encode() + b"caf\xe9"])
    assert len(spread("-radius", 5, "out.geojson", wells)["warnings"]) == 1
    assert (tmp_path / "out.geojson").read_text("utf-8").count("Säule café") == 3


def test_an_output_that_holds_the_shapes_is_refused_before_the_points_are_placed(ogrspread, tmp_path):
    write(tmp_path / "in.gpkg", [(100, 95)], epsg=4326)  # which placing would refuse
    write(tmp_path / "in.gpkg", ["POLYGON ((0 0,1 0,0 1,0 0))"], epsg=4326, layer="wards", kind=ogr.wkbPolygon)
    command = ["-radius", 5, "-within", "in.gpkg", "-overwrite", "in.gpkg", "in.gpkg", "wells"]
    assert "latitude" in ogrspread("-nln", "other", *command, status=1).stderr
    assert "never changed" in ogrspread("-nln", "wards", *command, status=1).stderr


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".fgb", ".sqlite"])
@pytest.mark.parametrize("crs", ["EPSG:8857", "+proj=adams_ws2 +datum=WGS84"])
def test_a_crs_with_no_wkt_1_is_no_failure(ogrspread, wells, tmp_path, suffix, crs):
    ogrspread("-radius", 5, "-t_srs", crs, f"out{suffix}", wells)
    assert closest(positions(tmp_path / f"out{suffix}")) > 1


@pytest.mark.skipif(int(gdal.VersionInfo()) < 3090000,
                    reason="layers state their precision from GDAL 3.9")
@pytest.mark.parametrize("suffix", [".geojson", ".gpkg", ".gml"])
def test_the_precision_of_the_source_does_not_round_the_moves_away(ogrspread, wells, tmp_path, suffix):
    gdal.VectorTranslate(str(tmp_path / "coarse.gpkg"), str(wells), options="-xyRes 100")
    ogrspread("-radius", 0.2, "-spacing", 0.1, f"out{suffix}", "coarse.gpkg")
    assert closest(positions(tmp_path / f"out{suffix}")) > 0.0999
