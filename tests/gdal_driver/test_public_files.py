"""Public files, as they were downloaded."""
import subprocess

import pytest
from osgeo import ogr
from vector_files import column, layer_names, on_ground, read


@pytest.mark.parametrize("options, output, source, points", [
    ("-radius_field horizontalError -radius_unit km -radius 500 -spacing 100", "q.gpkg", "usgs_quakes.csv", 9366),
    ("-radius_field coordinateUncertaintyInMeters -spacing 4", "f.shp", "fish_occurrences.csv", 1100),
    ("-radius 100km -spacing 1.5mm -scale 1:30000000 -map_srs ESRI:54030", "p.gpkg",
     "ne_10m_populated_places_simple.zip", 7343)])
def test_one_command_spreads_a_download(spread, test_data, tmp_path, options, output, source, points):
    report = spread(*options.split(), output, test_data / "raw" / source)
    dataset = ogr.Open(str(tmp_path / output))
    layer = dataset.GetLayer(0)
    assert report["points"] == len(layer) == points and report["crowded"] < report["moved"] / 100
    for feature in layer:
        home = feature.GetField("spr_x0"), feature.GetField("spr_y0")
        assert on_ground(home, feature.GetGeometryRef().GetPoint_2D()) <= feature.GetField("spr_radius") + 1e-6


@pytest.mark.parametrize("folder", ["gpkg_domains", "gpkg_multilayer_alltypes", "gpkg_null_geom", "gpkg_pointzm_bng",
                                    "shp_multipoint", "shp_noprj_baltim", "shp_null_geoms", "shp_pointm",
                                    "shp_pointz_noprj"])
def test_all_but_the_positions_is_what_ogr2ogr_writes(spread, test_data, tmp_path, folder):
    source, = [path for path in (test_data / "formats" / folder).iterdir() if path.suffix in (".gpkg", ".shp")]
    spread("-radius", 10, "-spacing", 2, "out.gpkg", source)
    subprocess.run(["ogr2ogr", tmp_path / "copy.gpkg", source], check=True, capture_output=True)

    def contents(path):
        return {layer: [(f.fid, f.geometry and f.geometry.GetGeometryType(),
                         {name: value for name, value in f.fields.items() if not name.startswith("spr_")})
                        for f in read(path, layer)] for layer in layer_names(path)}
    assert contents(tmp_path / "out.gpkg") == contents(tmp_path / "copy.gpkg")


def test_code_pages(ogrspread, test_data, tmp_path):
    ogrspread("-radius", 1, "czech.shp", test_data / "formats/shp_cpg_1250/codepage.shp")
    assert column(tmp_path / "czech.shp", "field")[1] == "Hněvošický háj"
    chinese = test_data / "formats/shp_ldid_chinese/chinese.shp"
    assert "beyond 90" in ogrspread("-radius", 1, "chinese.shp", chinese, status=1).stderr
    ogrspread("-radius", 1, "-a_srs", "NONE", "chinese.shp", chinese)
    assert column(tmp_path / "chinese.shp", "NAME") == ["简体"]


@pytest.mark.parametrize("source", ["manchester_areas.gpkg", "ne_110m_admin_0_countries.zip"])
def test_polygons_alone_are_refused(ogrspread, test_data, source):
    assert "no points to spread" in ogrspread("-radius", 1, "out.gpkg", test_data / "raw" / source, status=1).stderr
