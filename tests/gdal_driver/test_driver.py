"""The OGR driver, in the real ogr2ogr, ogrinfo and Python bindings."""
import importlib.util
import json
import os
import subprocess
import sys

import pytest
from osgeo import ogr
from published_files import PUBLISHED, check
from vector_files import HOME, column, layer_names, positions, read, write

X, Y = HOME
OPTIONS = ["-oo", "RADIUS_FIELD=accuracy", "-oo", "RADIUS=10", "-oo", "SPACING=8"]


@pytest.fixture
def with_driver(build_dir, tmp_path):
    def run(*command, fails=False):
        done = subprocess.run(list(map(str, command)), cwd=tmp_path, capture_output=True, text=True,
                              env={**os.environ, "GDAL_DRIVER_PATH": str(build_dir / "gdalplugins")})
        assert (done.returncode != 0) == fails, done.stderr
        return done.stdout + done.stderr if fails else done.stdout
    return run


@pytest.fixture
def wells(tmp_path):
    return write(tmp_path / "in.gpkg", [HOME] * 5 + [None], fids=[1, 4, 9, 16, 25, 36], options=["FID=well_id"],
                 accuracy=[9.0, 12.0, None, 20.0, 8.0, 1.0])


@pytest.mark.parametrize("name, epsg, home", [("in.gpkg", 27700, HOME), ("in.shp", 4326, (179.99999, 70))])
@pytest.mark.parametrize("metric", ["l2", "linf"])
def test_it_equals_the_tool_bit_for_bit(with_driver, ogrspread, tmp_path, name, epsg, home, metric):
    write(tmp_path / name, [home] * 20, epsg=epsg, accuracy=[None] + [float(i) for i in range(10, 29)])
    with_driver("ogr2ogr", "driver.gpkg", f"SPREAD:{name}", *OPTIONS, "-oo", f"metric={metric}")
    ogrspread("-radius_field", "accuracy", "-radius", 10, "-spacing", 8, "-metric", metric, "tool.gpkg", name)
    by_driver, by_tool = ([(f.fid, f.xy, f.fields) for f in read(tmp_path / n)] for n in ("driver.gpkg", "tool.gpkg"))
    assert by_driver == by_tool and len({xy for _, xy, _ in by_tool}) == 20


def test_its_options_are_listed(with_driver):
    listing = with_driver("ogrinfo", "--format", "Spread")
    names = "RADIUS RADIUS_FIELD RADIUS_UNIT MAX_RADIUS METRIC SPACING METHOD SCALE MAP_SRS SIZE_FIELD SIZE_UNIT MARGIN"
    assert [name for name in names.split() + ["WITHIN", "AVOID", "THREADS"] if f'name="{name}"' not in listing] == []
    assert "LEADERS" not in listing and "-radius" not in listing


@pytest.mark.parametrize("options, words", [
    ([], "RADIUS_FIELD"), (["RADIUS=1", "SPACNG=2"], "did you mean"), (["RADIUS=far"], "RADIUS: 'far'"),
    (["RADIUS=1", "METRIC=l3"], "l2, linf"), (["RADIUS_FIELD=acuracy"], "'accuracy'")])
def test_bad_options_fail_the_open(with_driver, wells, options, words):
    flags = [word for option in options for word in ("-oo", option)]
    assert words in with_driver("ogrinfo", "-ro", "SPREAD:in.gpkg", *flags, fails=True)


SCRIPT = """
import json
from osgeo import gdal
gdal.UseExceptions()
dataset = gdal.OpenEx("SPREAD:in.gpkg", gdal.OF_VECTOR,
                      open_options=["RADIUS_FIELD=accuracy", "RADIUS=10", "SPACING=8"])
layer = dataset.GetLayer(0)
position = lambda feature: feature.GetGeometryRef().GetPoint_2D()
seen = {"count": layer.GetFeatureCount(), "extent": layer.GetExtent(), "id column": layer.GetFIDColumn(),
        "by id": position(layer.GetFeature(16)), "writable": layer.TestCapability("RandomWrite"),
        "report": json.loads(dataset.GetMetadata_List("json:SPREAD")[0])["points"]}
x, y = seen["by id"]
layer.SetSpatialFilterRect(x - 1, y - 1, x + 1, y + 1)
seen["in box"] = [layer.GetFeatureCount(), [feature.GetFID() for feature in layer]]
seen["by id outside the box"] = position(layer.GetFeature(4))
layer.SetSpatialFilter(None)
layer.SetAttributeFilter("spr_status = 'skipped' OR well_id = 4")
seen["where"] = [feature.GetFID() for feature in layer]
layer.SetAttributeFilter(None)
layer.ResetReading()
layer.GetNextFeature()
layer.GetFeature(25)
while layer.GetNextFeature():
    pass
layer.SetNextByIndex(2)
seen["third"] = position(layer.GetNextFeature())
print(json.dumps(seen))
"""


def test_filters_counts_extents_and_ids_see_the_moved_points(with_driver, wells, tmp_path):
    with_driver("ogr2ogr", "out.gpkg", "SPREAD:in.gpkg", *OPTIONS)
    placed = [list(xy) for xy in positions(tmp_path / "out.gpkg")[:5]]
    xs, ys = zip(*placed)
    assert json.loads(with_driver(sys.executable, "-c", SCRIPT)) == {
        "count": 6, "extent": [min(xs), max(xs), min(ys), max(ys)], "id column": "well_id", "by id": placed[3],
        "writable": False, "report": 5, "in box": [1, [16]], "by id outside the box": placed[1], "where": [4, 36],
        "third": placed[2]}


@pytest.mark.parametrize("dialect", ["OGRSQL", "SQLITE"])
def test_sql_sees_the_added_fields(with_driver, wells, dialect):
    query = "SELECT COUNT(*) AS n FROM wells WHERE spr_gap > 7.9"
    said = with_driver("ogrinfo", "-q", "SPREAD:in.gpkg", *OPTIONS, "-dialect", dialect, "-sql", query)
    assert "n (Integer) = 5" in said


def test_text_tables_other_layers_and_shapes(with_driver, wells, tmp_path):
    write(wells, [f"POLYGON (({X} {Y},{X + 99} {Y},{X} {Y + 99},{X} {Y}))"], layer="field", kind=ogr.wkbPolygon)
    with_driver("ogr2ogr", "a.gpkg", "SPREAD:in.gpkg", *OPTIONS, "-oo", "WITHIN=in.gpkg")
    assert layer_names(tmp_path / "a.gpkg") == ["wells", "field"]
    assert all(x >= X and y >= Y for x, y in positions(tmp_path / "a.gpkg")[:5])
    (tmp_path / "in.csv").write_text("e;n\n1,5;2\n1,5;2\n")
    with_driver("ogr2ogr", "b.geojson", "SPREAD:in.csv", "-oo", "RADIUS=1", "-oo", "X_POSSIBLE_NAMES=e", "-oo",
                "Y_POSSIBLE_NAMES=n")
    assert column(tmp_path / "b.geojson", "spr_x0") == [1.5, 1.5]


@pytest.mark.skipif(not importlib.util.find_spec("fiona"), reason="Fiona is not installed")
def test_it_opens_from_fiona(with_driver, wells):
    script = """import fiona
with fiona.open("SPREAD:in.gpkg", allow_unsupported_drivers=True, RADIUS=10, SPACING=8) as layer:
    print([round(f["properties"]["spr_gap"]) for f in layer if f["geometry"]])"""
    assert with_driver(sys.executable, "-c", script).strip() == "[8, 8, 8, 8, 8]"


@pytest.mark.parametrize("name, option",
                         [("one_column.csv", "COORDINATE_ORDER=LAT_LON"), ("lon_first.gml", "SWAP_XY=YES"),
                          ("one_bad_latitude.csv", "SKIPFAILURES=YES"), ("feed.zip", None)])
def test_it_reads_and_advises_as_the_tool_does_in_its_own_words(with_driver, tmp_path, name, option):
    command = ["ogr2ogr", "out.gpkg", f"SPREAD:{PUBLISHED / name}", "-oo", "RADIUS=50", "-oo", "SPACING=20"]
    if option:
        said = with_driver(*command, fails=True)
        assert f" {option}" in said and " -oo" not in said and " -skip" not in said
    with_driver(*command, *(["-oo", option] if option else []))
    gml = name.endswith("gml")
    check(tmp_path / "out.gpkg", (140.5, -30.25) if gml else (10.5, 48.25), 12 - ("bad" in name), 4283 if gml else 4326)


def test_centroids_and_a_field_whose_name_is_a_flag(with_driver, tmp_path):
    write(tmp_path / "in.gpkg", ["POLYGON ((0 0,2 0,2 2,0 2,0 0))"], kind=ogr.wkbPolygon, **{"a -radius": [1]})
    command = ["ogr2ogr", "out.gpkg", "SPREAD:in.gpkg", "-oo", "RADIUS=1"]
    assert "CENTROIDS=YES" in with_driver(*command, fails=True)
    assert "a -radius" in with_driver(*command, "-oo", "CENTROIDS=YES", "-oo", "RADIUS_FIELD=b", fails=True)
    with_driver(*command, "-oo", "CENTROIDS=YES")
    assert positions(tmp_path / "out.gpkg") == [(1, 1)]


def test_a_password_is_in_no_message_of_its_own(with_driver, tmp_path):
    name = f"PG:host={tmp_path} password=opensesame"
    said = with_driver("ogrinfo", "-ro", f"SPREAD:{name}", "-oo", "RADIUS=1", fails=True)
    ours = [line for line in said.splitlines() if "Spread:" in line]
    assert ours and "opensesame" not in str(ours)
