"""A range of zooms: as vector tiles, decoded again with GDAL, and as a layer for each zoom."""
import json
import math
import random
import os
import re
import resource
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from osgeo import gdal, ogr
from vector_files import closest, features_of, layer_names, on_ground, read, snapshot, write

EARTH = 6378137
ZOOMS = range(11, 15)
OPTIONS = ["-radius_field", "accuracy", "-spacing", "8px", "-zoom", "11-14"]
HAS_PMTILES = gdal.GetDriverByName("PMTiles") is not None


def pixel(zoom, tile_size=256):
    return 2 * math.pi * EARTH / tile_size / 2 ** zoom


def degrees(xy):
    return math.degrees(xy[0] / EARTH), math.degrees(math.atan(math.sinh(xy[1] / EARTH)))


def homes_around(longitude, latitude, count=120):
    """Synthetic stacks. At 0 and 45 degrees east, and on the equator, tiles of every zoom meet."""
    chance = random.Random(1)
    spots = [(longitude, latitude)] + [
        ((longitude + chance.gauss(0, 0.01) + 180) % 360 - 180, latitude + chance.gauss(0, 0.01)) for _ in range(20)]
    return [spots[number % 21 if number % 3 else 0] for number in range(count)]


def write_wells(folder, homes, accuracy):
    return write(folder / "in.gpkg", homes, epsg=4326, number=list(range(len(homes))),
                 accuracy=[accuracy[number % len(accuracy)] for number in range(len(homes))])


@pytest.fixture
def wells(tmp_path):
    return write_wells(tmp_path, homes_around(0, 0), [9000.0])


def decoded(path, zoom, layer="wells"):
    if path.is_dir():
        dataset = gdal.OpenEx(f"MVT:{path}/{zoom}", gdal.OF_VECTOR)
    else:
        dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR, open_options=[f"ZOOM_LEVEL={zoom}"])
    return features_of(dataset.GetLayerByName(layer))


def points_of(features):
    return [feature.xy or feature.geometry.GetGeometryRef(0).GetPoint_2D() for feature in features]


@pytest.mark.parametrize("output, options, place, tile_size", [
    ("out.mbtiles", [], (0, 0), 256), ("tiles", ["-f", "MVT"], (45, 60), 512), ("out.mbtiles", [], (180, -40), 256),
    pytest.param("out.pmtiles", [], (0, 0), 256, marks=pytest.mark.skipif(not HAS_PMTILES, reason="needs GDAL 3.8"))])
def test_the_spacing_and_the_radii_hold_in_the_tiles(spread, tmp_path, output, options, place, tile_size):
    homes = homes_around(*place)
    write_wells(tmp_path, homes, [5000.0, 7000.0])
    spread(*OPTIONS, *options, "-tile_size", tile_size, output, "in.gpkg")
    for zoom in ZOOMS:
        features = decoded(tmp_path / output, zoom)
        assert sorted(feature.fields["number"] for feature in features) == list(range(len(homes)))
        points = points_of(features)
        assert 8 <= closest(points) / pixel(zoom, tile_size) < 8.5
        for feature, point in zip(features, points):
            assert on_ground(degrees(point), homes[feature.fields["mvt_id"] - 1]) <= feature.fields["accuracy"]
            fields = feature.fields
            assert math.dist(point, (fields["spr_x0"] + fields["spr_dx"], fields["spr_y0"] + fields["spr_dy"])) < (
                pixel(zoom) / 16)


def test_a_radius_that_is_used_up_still_holds_after_rounding(spread, tmp_path):
    homes = homes_around(45, 0)
    write_wells(tmp_path, homes, [4.0, 11.0, 60.0])
    spread(*OPTIONS, "out.mbtiles", "in.gpkg")
    for zoom in ZOOMS:
        features = decoded(tmp_path / "out.mbtiles", zoom)
        shares = [on_ground(degrees(point), homes[feature.fields["mvt_id"] - 1]) / feature.fields["accuracy"]
                  for feature, point in zip(features, points_of(features))]
        assert len(shares) == len(homes) and 0.9 < max(shares) <= 1


def test_hidden_points_are_left_out_and_counted_and_zooming_in_hides_none(spread, tmp_path):
    write_wells(tmp_path, homes_around(0, 0), [30.0, 90.0, 150.0])
    report = spread(*OPTIONS, "-if_crowded", "hide", "out.mbtiles", "in.gpkg")
    assert [entry["zoom"] for entry in report["zooms"]] == list(ZOOMS)
    before = set()
    for zoom, entry in zip(ZOOMS, report["zooms"]):
        features = decoded(tmp_path / "out.mbtiles", zoom)
        shown = {feature.fields["number"] for feature in features}
        assert before < shown and len(features) == 120 - entry["hidden"]
        assert sum(feature.fields["spr_count"] for feature in features) == 120
        assert closest(points_of(features)) >= 8 * pixel(zoom)
        before = shown


def test_the_hidden_parts_of_a_multipoint_are_left_out(spread, tmp_path):
    write(tmp_path / "in.gpkg", ["MULTIPOINT (10 50,10 50,10.001 50)"] * 2, epsg=4326, kind=ogr.wkbMultiPoint)
    spread("-radius", 1, "-spacing", "4px", "-zoom", 14, "-if_crowded", "hide", "out.mbtiles", "in.gpkg")
    features = decoded(tmp_path / "out.mbtiles", 14)
    assert sum(max(feature.geometry.GetGeometryCount(), 1) for feature in features) == 2
    assert sum(feature.fields["spr_count"] for feature in features) == 6


def test_shrunk_symbols_do_not_overlap_in_the_tiles(spread, tmp_path):
    write(tmp_path / "in.gpkg", [(10, 50)] * 30, epsg=4326)
    spread("-radius", 100, "-spacing", "20px", "-zoom", "11-12", "-if_crowded", "shrink", "out.mbtiles", "in.gpkg")
    for zoom in (11, 12):
        features = decoded(tmp_path / "out.mbtiles", zoom)
        assert 0.8 < features[0].fields["spr_size"] * pixel(zoom) / closest(points_of(features)) <= 1


def test_tiles_hold_one_layer_for_all_zooms_and_the_other_layers_too(spread, wells, tmp_path):
    write(wells, ["LINESTRING (0.001 0.001,0.01 0.01)"], epsg=4326, layer="road", kind=ogr.wkbUnknown)
    spread(*OPTIONS, "-leaders", "out.mbtiles", "out.mbtiles", wells)
    with closing(sqlite3.connect(tmp_path / "out.mbtiles")) as tiles:
        metadata = dict(tiles.execute("SELECT * FROM metadata"))
    assert [(layer["id"], layer["minzoom"], layer["maxzoom"]) for layer in json.loads(metadata["json"])["vector_layers"]
            ] == [(name, 11, 14) for name in ("wells", "road", "leaders")]
    ids = {feature.fields["mvt_id"]: feature.fields["number"] for feature in decoded(tmp_path / "out.mbtiles", 12)}
    assert all(ids[line.fields["spr_fid"]] == line.fields["spr_srcfid"] - 1
               for line in decoded(tmp_path / "out.mbtiles", 12, "leaders"))


def test_one_zoom_makes_tiles_too(spread, wells, tmp_path):
    assert spread("-spacing", "8px", "-zoom", 13, "-nln", "pumps", "out.mbtiles", wells)["warnings"] == []
    assert closest(points_of(decoded(tmp_path / "out.mbtiles", 13, "pumps"))) >= 8 * pixel(13)


def test_no_tile_is_too_large_for_its_features(spread, tmp_path):
    chance = random.Random(2)
    write(tmp_path / "in.gpkg", [(10, 50)] * 300, epsg=4326, text=[chance.randbytes(3000).hex() for _ in range(300)])
    spread("-spacing", "2px", "-zoom", 6, "out.mbtiles", "in.gpkg")
    points = points_of(decoded(tmp_path / "out.mbtiles", 6))
    assert len(points) == 300 and closest(points) >= 2 * pixel(6)


def test_tiles_without_a_zoom_warn_even_when_quiet(ogrspread, wells):
    said = ogrspread("-q", "-radius", 50, "a.mbtiles", wells).stderr
    assert "onto one another" in said and "-zoom 8-16 -spacing 8px" in said


def test_points_beyond_the_map_are_left_out_with_a_warning(spread, tmp_path):
    write(tmp_path / "in.gpkg", [(10, 50), (10, 88)], epsg=4326)
    assert "85.05" in spread("-spacing", "8px", "-zoom", "1-2", "out.mbtiles", "in.gpkg")["warnings"][-1]
    assert len(decoded(tmp_path / "out.mbtiles", 2)) == 1


@pytest.mark.parametrize("options, status, said", [
    (["-dsco", "MAXZOOM=9", "out.mbtiles"], 2, "leave out MAXZOOM"), (["-zoom", "20-23", "out.mbtiles"], 2, "up to"),
    (["-dsco", "EXTENT=many", "out.mbtiles"], 2, "EXTENT"), (["out.geojson"], 2, ".gpkg"),
    (["-leaders", "lines.geojson", "out.gpkg"], 2, ".gpkg")])
def test_what_a_range_cannot_go_with(ogrspread, wells, tmp_path, options, status, said):
    assert said in ogrspread(*OPTIONS, *options, wells, status=status).stderr
    assert list(tmp_path.iterdir()) == [wells]


@pytest.mark.parametrize("output", [["out.mbtiles"], ["-f", "MVT", "tiles"]])
def test_tiles_are_replaced_all_or_not_at_all(ogrspread, wells, tmp_path, output):
    ogrspread(*OPTIONS, *output, wells)
    before = snapshot(tmp_path)
    again = ["-spacing", "8px", "-zoom", "9-10", *output, wells]
    for mode in ([], ["-append"]):
        assert "-overwrite" in ogrspread(*mode, *again, status=1).stderr
    ogrspread("-overwrite", *again, status=1,
              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)))
    assert snapshot(tmp_path) == before
    ogrspread("-overwrite", *again)
    assert len(decoded(tmp_path / output[-1], 9)) == 120 and not (tmp_path / "tiles" / "14").exists()


@pytest.mark.parametrize("output, leaders", [("out.gpkg", "out.gpkg"), ("out.shp", "wells_leaders.shp")])
def test_other_formats_get_a_layer_for_each_zoom(spread, tmp_path, output, leaders):
    write_wells(tmp_path, homes_around(10, 50, 30), [9000.0])
    spread(*OPTIONS, "-t_srs", "EPSG:3857", "-leaders", leaders, output, "in.gpkg")
    assert {f"wells_z{zoom}" for zoom in ZOOMS} <= set(layer_names(tmp_path / output))
    for zoom in ZOOMS:
        points = {feature.fid: feature.xy for feature in read(tmp_path / output, f"wells_z{zoom}")}
        assert len(points) == 30 and closest(points.values()) == pytest.approx(8 * pixel(zoom), rel=0.01)
        lines = read(tmp_path / leaders, f"wells_leaders_z{zoom}")
        assert lines and all(line.geometry.GetPoint_2D(1) == points[line.fields["spr_fid"]] for line in lines)


def test_a_layer_with_the_name_of_a_zoom_is_not_written_over(ogrspread, wells):
    write(wells, ["LINESTRING (0 0,1 1)"], epsg=4326, layer="wells_z12", kind=ogr.wkbLineString)
    assert "wells_z12" in ogrspread(*OPTIONS, "-overwrite", "out.gpkg", wells, status=1).stderr
    ogrspread(*OPTIONS, "out.gpkg", wells, "wells")


def test_the_drivers_zooms_can_be_read_side_by_side(build_dir, ogrspread, wells, tmp_path):
    script = """if True:
        import json
        from osgeo import gdal
        dataset = gdal.OpenEx("SPREAD:in.gpkg", open_options=["SPACING=8px", "ZOOM=11-12"])
        layers = [dataset.GetLayerByName(name) for name in ("wells_z11", "wells_z12")]
        print(json.dumps([[layer.GetNextFeature()["spr_dx"] for layer in layers] for _ in range(120)]))"""
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path,
                                      env={**os.environ, "GDAL_DRIVER_PATH": str(build_dir / "gdalplugins")})
    ogrspread("-spacing", "8px", "-zoom", "11-12", "out.gpkg", wells)
    assert list(zip(*json.loads(printed))) == [
        tuple(feature.fields["spr_dx"] for feature in read(tmp_path / "out.gpkg", layer)) for layer in (0, 1)]


def test_the_commands_in_the_manual_make_what_the_page_asks_for(tool, tmp_path, pytestconfig):
    for folder in ("sample_maps", "examples"):
        (tmp_path / folder).symlink_to(pytestconfig.rootpath / folder)
    for command in re.findall(r"```sh\n(.*?)```", (pytestconfig.rootpath / "docs/web-maps.md").read_text(), re.DOTALL):
        subprocess.run(["sh", "-ec", command], cwd=tmp_path, check=True,
                       env={**os.environ, "PATH": f"{tool.parent}:{os.environ['PATH']}"})
    metadata = json.loads((tmp_path / "site/tiles/metadata.json").read_text())
    assert {"center", "bounds", "minzoom", "maxzoom"} <= metadata.keys() and (tmp_path / "site/index.html").exists()
    assert "spr_count" in json.loads(metadata["json"])["vector_layers"][0]["fields"]
    assert all(tile.read_bytes()[:2] != b"\x1f\x8b" for tile in (tmp_path / "site").rglob("*.pbf"))
