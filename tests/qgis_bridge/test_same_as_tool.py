"""For the same layer and options, QGIS writes what ogrspread writes: geometry, fields and figures."""
import json
from xml.etree import ElementTree

import pytest
from osgeo import gdal

from qgis_layers import contents

KM, MM, PX, CM = 1, 4, 6, 7
ACCURACY = {"RADIUS_FIELD": "accuracy"}

CASES = {
    "shapefile": ("shapefiles/addresses.shp", {"RADIUS": 30, "SPACING": 6}, "-radius 30 -spacing 6"),
    "pinned blanks": ("gps_fixes.gpkg", ACCURACY | {"SPACING": 1}, "-radius_field accuracy -spacing 1"),
    "default and cap": ("gps_fixes.gpkg", ACCURACY | {"RADIUS": 10, "MAX_RADIUS": 12, "METRIC": 1, "METHOD": 1},
                        "-radius_field accuracy -radius 10 -max_radius 12 -metric linf -method lattice"),
    "paper": ("addresses.gpkg", ACCURACY | {"SPACING": 1.2, "SPACING_UNIT": MM, "SCALE": 5000},
              "-radius_field accuracy -spacing 1.2mm -scale 1:5000"),
    "measuring": ("addresses.gpkg", {"METHOD": 2, "SPACING": 8}, "-method centers -spacing 8"),
    "sizes": ("pacific_quakes.gpkg", {"RADIUS_FIELD": "error_km", "RADIUS_UNIT": KM, "SIZE_FIELD": "symbol_km",
                                      "SPACING_UNIT": KM, "MARGIN": 0.25},
              "-radius_field error_km -radius_unit km -size_field symbol_km -size_unit km -margin 0.25km"),
    "map CRS": ("pacific_quakes.gpkg", {"RADIUS": 40000, "SPACING": 4000, "MAP_CRS": "EPSG:3832"},
                "-radius 40000 -spacing 4000 -map_srs EPSG:3832"),
    "geographic map": ("addresses.gpkg", {"SPACING": 0.1, "SPACING_UNIT": CM, "SCALE": 5000, "MAP_CRS": "EPSG:4326"},
                       "-spacing 0.1cm -scale 5000 -map_srs EPSG:4326"),
    "web map": ("addresses.gpkg", ACCURACY | {"SPACING": 8, "SPACING_UNIT": PX, "ZOOM": 16, "TILE_SIZE": 1},
                "-radius_field accuracy -spacing 8px -zoom 16 -tile_size 512"),
    "hiding": ("addresses.gpkg", {"RADIUS": 10, "SPACING": 8, "IF_CROWDED": 2, "PRIORITY_FIELD": "accuracy",
                                  "GROUP_FIELD": "accuracy"},
               "-radius 10 -spacing 8 -if_crowded hide -priority_field accuracy -group_field accuracy"),
    "shrinking": ("addresses.gpkg", {"RADIUS": 10, "SPACING": 8, "IF_CROWDED": 1, "NO_FIELDS": True, "THREADS": 1},
                  "-radius 10 -spacing 8 -if_crowded shrink -no_fields -threads 1"),
    "quantities": ("addresses.gpkg", {"SIZE_FIELD": "accuracy", "MAX_SIZE": 6, "LAYER_CRS": "EPSG:32632"},
                   "-size_field accuracy -max_size 6 -a_srs EPSG:32632"),
}


@pytest.fixture
def compare(run, spread, tmp_path):
    def both(source, values, *arguments):
        report = spread(*arguments, "-overwrite", "tool.gpkg", source)
        outputs = run(INPUT=source, OUTPUT=tmp_path / "qgis.gpkg", **values)
        assert contents(tmp_path / "qgis.gpkg") == contents(tmp_path / "tool.gpkg")
        for name in ("points", "moved", "crowded", "pinned", "skipped", "free", "closest", "upper_bound", "fit"):
            assert outputs[name.upper()] == report[name]
        assert len(outputs["warnings"]) == len(report["warnings"])
        return outputs
    return both


@pytest.mark.parametrize("case", CASES)
def test_options(compare, samples, case):
    source, values, arguments = CASES[case]
    outputs = compare(samples / source, values, *arguments.split())
    assert (outputs["MOVED"] > 100) == (case != "measuring")


def test_obstacles_leaders_and_preview(compare, samples, tmp_path):
    streets, lake = samples / "streets.gpkg", tmp_path / "lake.gpkg"
    gdal.VectorTranslate(str(lake), str(samples / "lake.gpkg"), dstSRS="EPSG:4326")
    compare(samples / "addresses.gpkg",
            ACCURACY | {"SPACING": 8, "AVOID": [str(streets), str(lake)], "LEADERS": tmp_path / "qgis_leaders.gpkg",
                        "PREVIEW": tmp_path / "qgis.svg"},
            "-radius_field", "accuracy", "-spacing", 8, "-avoid", streets, "-avoid", lake, "-leaders", "leaders.gpkg")
    ours, theirs = contents(tmp_path / "qgis_leaders.gpkg"), contents(tmp_path / "leaders.gpkg")
    assert [wkb for wkb, _ in ours] == [wkb for wkb, _ in theirs]
    assert all(fields.items() <= others.items() for (_, fields), (_, others) in zip(ours, theirs))
    assert ElementTree.parse(tmp_path / "qgis.svg").getroot().tag.endswith("svg")


def geojson(path, *features):
    path.write_text(json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": properties, "geometry": kind and {"type": kind, "coordinates": coordinates}}
        for kind, coordinates, properties in features]}))
    return path


def test_within_an_invalid_polygon(compare, tmp_path):
    bow_tie = geojson(tmp_path / "area.geojson", ("Polygon", [[[0, 50], [2, 52], [2, 50], [0, 52], [0, 50]]], {}))
    points = geojson(tmp_path / "in.geojson", *[("Point", [0.001, 50.002], {})] * 9, ("Point", [5, 50], {}))
    outputs = compare(points, {"RADIUS": 3000, "SPACING": 300, "WITHIN": bow_tie},
                      "-radius", 3000, "-spacing", 300, "-within", bow_tie)
    assert outputs["FREE"] == 1 and "repair" in outputs["warnings"][0]


def test_text_radii_and_a_field_that_shares_a_name(compare, tmp_path):
    points = geojson(tmp_path / "in.geojson", (None, None, {"r": "5", "spr_gap": "none"}), *[
        ("Point", [4, 50], {"r": text, "spr_gap": "mine"}) for text in ("12,5", " 30 ", "n/a", "", None, "1 200")])
    compare(points, {"RADIUS_FIELD": "R", "RADIUS": 7, "SPACING": 5}, "-radius_field", "R", "-radius", 7, "-spacing", 5)


@pytest.mark.parametrize("kind, coordinates", [("Point", [4, 50, 7]), ("MultiPoint", [[4, 50, 1], [4, 50, 2]])])
def test_a_layer_that_was_spread_before(compare, ogrspread, tmp_path, kind, coordinates):
    points = geojson(tmp_path / "in.geojson", *[(kind, coordinates, {"n": n}) for n in range(6)])
    ogrspread("-radius", 50, "-spacing", 20, "before.gpkg", points)
    outputs = compare(tmp_path / "before.gpkg", {"RADIUS": 50, "SPACING": 4}, "-radius", 50, "-spacing", 4)
    assert "spread before" in outputs["SUMMARY"]
