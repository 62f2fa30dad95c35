"""Formats, several layers, and the flags that keep the meaning they have in ogr2ogr."""
import json
import math
import random
import subprocess

import pytest
from osgeo import gdal, ogr, osr
from vector_files import (HOME, SPR_FIELDS, closest, column, crs_of, epsg_of, layer_names, on_ground, positions, read,
                          write)

FORMATS = [".gpkg", ".shp", ".geojson", ".fgb", ".csv"]
FAR = (HOME[0] + 1000, HOME[1])


@pytest.fixture
def wells(tmp_path):
    return write(tmp_path / "in.gpkg", [HOME, HOME, HOME, FAR], fids=[3, 5, 8, 13], options=["FID=well_id"],
                 name=["Ærø", "東京", "it's", None], depth=[1, 2, 3, 4])


@pytest.fixture
def town(wells):
    write(wells, ["LINESTRING (0 0,1 1)"], layer="roads", kind=ogr.wkbLineString, name=["High Street"])
    write(wells, [FAR], layer="pumps", flow=[2.0])
    return write(wells, [None], layer="notes", kind=ogr.wkbNone, text=["plain table"])


@pytest.mark.parametrize("suffix", FORMATS)
def test_every_format_holds_the_same_result(spread, wells, tmp_path, suffix):
    spread("-radius", 10, "-spacing", 7, "reference.gpkg", wells)
    assert spread("-radius", 10, "-spacing", 7, f"out{suffix}", wells)["warnings"] == []
    placed = positions(tmp_path / f"out{suffix}")
    assert max(map(math.dist, placed, positions(tmp_path / "reference.gpkg"))) <= (1e-9 if "json" in suffix else 0)
    assert placed[3] == FAR and column(tmp_path / f"out{suffix}", "name")[:3] == ["Ærø", "東京", "it's"]


@pytest.mark.parametrize("suffix", FORMATS)
def test_no_format_drops_a_feature_without_geometry_in_silence(ogrspread, tmp_path, suffix):
    write(tmp_path / "in.gpkg", [HOME, None, HOME])
    if suffix == ".fgb" and int(gdal.VersionInfo()) < 3070000:
        assert "feature 2 of 'wells'" in ogrspread("-radius", 1, "out.fgb", "in.gpkg", status=1).stderr
        assert "feature 2 of 'wells'" in ogrspread("-radius", 1, "-skipfailures", "out.fgb", "in.gpkg").stderr
    else:
        ogrspread("-radius", 1, f"out{suffix}", "in.gpkg")
        assert column(tmp_path / f"out{suffix}", "spr_status") == ["moved", "skipped", "moved"]


@pytest.mark.parametrize("output, options", [
    ("out.geojson", []), ("out.geojson", ["-lco", "RFC7946=YES"]), ("out.geojsonl", []), ("out.csv", []),
    ("out.geojson", ["-lco", "COORDINATE_PRECISION=6"])])
@pytest.mark.parametrize("spacing", [[], ["-spacing", 3]])
def test_text_formats_do_not_round_a_point_out_of_its_radius(spread, tmp_path, output, options, spacing):
    draw = random.Random(1)
    homes = [(round(draw.uniform(-179, 179), 4), round(draw.uniform(-70, 70), 4)) for _ in range(4)] * 12
    spread("-radius", 10, *spacing, *options, output, write(tmp_path / "in.gpkg", homes, epsg=4326))
    placed = positions(tmp_path / output)
    assert max(map(on_ground, homes, placed)) <= 10 + 1e-7
    assert closest(placed, on_ground) >= 3 - 1e-7
    assert "spread before" in spread("-radius", 1, "-a_srs", "EPSG:4326", "again.gpkg", output)["notes"][0]


def test_csv_output_keeps_columns_that_are_already_called_x_and_y(spread, tmp_path):
    write(tmp_path / "in.gpkg", [HOME] * 2, X=[1, 2], Y=[3, 4])
    spread("-radius", 1, "out.csv", "in.gpkg")
    rows = [feature.fields for feature in read(tmp_path / "out.csv")]
    assert [row["X"] for row in rows] == [1, 2]
    assert closest([(float(row["spr_x"]), float(row["spr_y"])) for row in rows]) == pytest.approx(2)
    assert spread("-method", "centers", "again.gpkg", "out.csv")["closest"] == 0


def test_ids_types_nulls_domains_and_metadata_pass_as_in_ogr2ogr(spread, wells, tmp_path):
    dataset = gdal.OpenEx(str(wells), gdal.OF_VECTOR | gdal.OF_UPDATE)
    dataset.SetMetadataItem("SURVEY", "2024")
    dataset.AddFieldDomain(ogr.CreateCodedFieldDomain("kinds", "", ogr.OFTInteger, ogr.OFSTNone, {1: "dug"}))
    layer = dataset.GetLayer(0)
    layer.SetMetadataItem("DESCRIPTION", "Wells of the parish")
    kind = ogr.FieldDefn("kind", ogr.OFTInteger)
    kind.SetDomainName("kinds")
    layer.CreateFields([kind, ogr.FieldDefn("seen", ogr.OFTDateTime), ogr.FieldDefn("photo", ogr.OFTBinary)])
    dataset.ExecuteSQL("UPDATE wells SET kind = 1, seen = '2024-05-06T07:08:09.000Z', photo = x'00FF' WHERE depth < 3")
    del layer, dataset
    spread("-radius", 10, "out.gpkg", wells)
    subprocess.run(["ogr2ogr", tmp_path / "copy.gpkg", wells], check=True)

    def described(name):
        lines = subprocess.check_output(["ogrinfo", "-al", "-geom=NO", "-noextent", "-fielddomain", "kinds",
                                         tmp_path / name], text=True).splitlines()
        return [line for line in lines[1:] if "spr_" not in line]
    assert described("out.gpkg") == described("copy.gpkg")
    assert {"FID Column = well_id", "OGRFeature(wells):13", "  SURVEY=2024", "    1: dug"} <= set(described("out.gpkg"))


def test_geojson_keeps_its_ids_and_foreign_members(spread, tmp_path):
    feature = {"type": "Feature", "id": "us7000", "style": "red", "properties": {"tags": {"a": [1]}},
               "geometry": {"type": "Point", "coordinates": [4, 50, 10]}}
    (tmp_path / "in.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [feature] * 2}))
    spread("-radius", 5, "out.geojson", "in.geojson")
    first, second = json.loads((tmp_path / "out.geojson").read_text())["features"]
    assert (first["id"], first["style"], first["properties"]["tags"]) == ("us7000", "red", {"a": [1]})
    assert on_ground(*(f["geometry"]["coordinates"][:2] for f in (first, second))) == pytest.approx(10, rel=1e-4)


@pytest.mark.parametrize("options", [
    ["-where", "depth <> 2"], ["-sql", "SELECT * FROM wells WHERE depth <> 2"],
    ["-dialect", "OGRSQL", "-sql", "SELECT depth FROM wells WHERE depth <> 2"],
    ["-dialect", "SQLITE", "-sql", "@query.sql"], ["-where", "depth <> 2", "-spat", 0, 0, 1e6, 1e6]])
def test_filters_apply_before_spreading(spread, wells, tmp_path, options):
    (tmp_path / "query.sql").write_text("-- shallow ones\nSELECT *\nFROM wells WHERE depth <> 2\n")
    assert spread("-radius", 10, *options, "out.gpkg", wells)["closest"] == pytest.approx(20)
    assert column(tmp_path / "out.gpkg", "depth") == [1, 3, 4]


def test_spat_takes_points_by_their_homes(spread, wells, tmp_path):
    spread("-radius", 10, "-spat", HOME[0] - 1, HOME[1] - 1, HOME[0] + 1, HOME[1] + 1, "out.shp", wells)
    assert column(tmp_path / "out.shp", "spr_status") == ["moved"] * 3


def test_select_may_leave_out_the_radius_field(ogrspread, wells, tmp_path):
    ogrspread("-radius_field", "depth", "-select", "NAME", "a.gpkg", wells)
    ogrspread("-radius_field", "depth", "-select", "depth, name,spr_status", "b.gpkg", wells)
    assert list(read(tmp_path / "a.gpkg")[0].fields) == ["name"] + SPR_FIELDS
    assert list(read(tmp_path / "b.gpkg")[0].fields) == ["depth", "name", "spr_status"]
    assert "'name'" in ogrspread("-radius", 1, "-select", "nme", "c.gpkg", wells, status=1).stderr


@pytest.mark.parametrize("output, options", [("out.gpkg", ["-t_srs", "EPSG:4326"]),
                                             ("out.geojson", ["-lco", "RFC7946=YES"])])
def test_the_spr_coordinates_are_in_the_outputs_crs(spread, wells, tmp_path, output, options):
    spread("-radius", 10, *options, output, wells)
    home = osr.CoordinateTransformation(crs_of(27700), crs_of(4326)).TransformPoint(*HOME)[:2]
    for _, _, (x, y), fields in read(tmp_path / output)[:3]:
        assert (fields["spr_x0"], fields["spr_y0"]) == pytest.approx(home, abs=1e-12)
        assert (x - fields["spr_dx"], y - fields["spr_dy"]) == pytest.approx(home, abs=1e-12)
        assert on_ground(home, (x, y)) == pytest.approx(fields["spr_dist"], rel=1e-3)


def test_s_srs_corrects_the_source_before_spreading(spread, tmp_path):
    write(tmp_path / "in.shp", [(4, 50)] * 2, epsg=27700)
    spread("-radius", 10, "-s_srs", "EPSG:4326", "-t_srs", "EPSG:32631", "out.gpkg", "in.shp")
    assert epsg_of(tmp_path / "out.gpkg") == 32631
    assert closest(positions(tmp_path / "out.gpkg")) == pytest.approx(20, rel=1e-3)


def test_a_point_off_the_outputs_map_is_an_error_unless_skipped(ogrspread, tmp_path):
    write(tmp_path / "in.gpkg", [(0, 0), (170, 0)], epsg=4326)
    options = ["-radius", 1, "-spacing", 1, "-t_srs", "+proj=ortho +datum=WGS84", "out.gpkg", "in.gpkg"]
    assert "feature 2 of 'wells'" in ogrspread(*options, status=1).stderr
    ogrspread("-skipfailures", *options)
    assert positions(tmp_path / "out.gpkg") == [(0, 0), None]


def test_point_layers_are_spread_together_and_the_others_copied(spread, town, tmp_path):
    report = spread("-radius_field", "depth", "-radius", 6, "-spacing", 2, "out.gpkg", town)
    output = tmp_path / "out.gpkg"
    assert layer_names(output) == layer_names(town) and "'pumps'" in report["warnings"][0]
    assert closest(positions(output, "wells") + positions(output, "pumps")) == pytest.approx(2)
    assert [read(output, name)[0].fields for name in ("roads", "notes")] == [{"name": "High Street"},
                                                                             {"text": "plain table"}]


def test_layers_can_be_named(ogrspread, town, tmp_path):
    ogrspread("-radius", 1, "-nln", "new", "out.gpkg", town, "PUMPS")
    assert layer_names(tmp_path / "out.gpkg") == ["new"]
    for arguments, words in [(["a.gpkg", town, "pump"], "did you mean 'pumps'"),
                             (["a.gpkg", town, "roads"], "no points"),
                             (["a.geojson", town], "holds one layer"), (["-nln", "x", "a.gpkg", town], "one layer")]:
        assert words in ogrspread("-radius", 1, *arguments, status=1).stderr


def test_several_layers_go_to_a_folder_of_shapefiles(ogrspread, town, tmp_path):
    ogrspread("-radius", 1, "maps", town)
    (tmp_path / "maps" / "mine.txt").write_text("keep")
    assert "-overwrite" in ogrspread("-radius", 2, "maps", town, status=1).stderr
    ogrspread("-radius", 2, "-overwrite", "maps", town)
    ogrspread("-radius", 3, "-append", "maps", town, "pumps")
    assert column(tmp_path / "maps" / "pumps.shp", "spr_radius") == [2, 3]
    assert sorted(layer_names(tmp_path / "maps")) == sorted(layer_names(town))
    assert (tmp_path / "maps" / "mine.txt").read_text() == "keep"


@pytest.mark.parametrize("suffix", FORMATS)
def test_append(spread, wells, tmp_path, suffix):
    spread("-radius", 1, "-append", f"out{suffix}", wells)
    spread("-radius", 2, "-append", f"out{suffix}", wells)
    assert list(map(float, column(tmp_path / f"out{suffix}", "spr_radius"))) == [1] * 4 + [2] * 4
    assert column(tmp_path / f"out{suffix}", "name")[5] == "東京"


def test_text_goes_to_a_tsv_file_or_an_existing_folder(spread, town, tmp_path):
    spread("-radius", 1, "out.tsv", town, "wells")
    assert (tmp_path / "out.tsv").read_text().startswith("X\tY\tname\t")
    (tmp_path / "tables").mkdir()
    spread("-radius", 1, "-f", "CSV", "tables", town)
    assert sorted(path.stem for path in (tmp_path / "tables").iterdir()) == sorted(layer_names(town))
    assert read(tmp_path / "tables" / "roads.csv")[0].geometry.GetPoints() == [(0, 0), (1, 1)]


def test_append_refuses_another_crs(ogrspread, wells):
    ogrspread("-radius", 1, "-t_srs", "EPSG:4326", "out.gpkg", wells)
    assert "-t_srs" in ogrspread("-radius", 1, "-append", "out.gpkg", wells, status=1).stderr


def test_preserve_fid_format_and_creation_options(spread, wells, tmp_path):
    spread("-radius", 1, "-preserve_fid", "-f", "GeoJSON", "out.data", wells)
    assert [f["id"] for f in json.loads((tmp_path / "out.data").read_text())["features"]] == [3, 5, 8, 13]
    spread("-radius", 1, "-lco", "GEOMETRY_NAME=spot", "-dsco", "VERSION=1.0", "out.gpkg", wells)
    assert (tmp_path / "out.gpkg").read_bytes()[68:72] == b"GP10"
    assert "Geometry Column = spot" in subprocess.check_output(["ogrinfo", "-al", tmp_path / "out.gpkg"], text=True)


def test_skipfailures_leaves_out_what_the_format_cannot_hold(ogrspread, tmp_path):
    write(tmp_path / "in.gpkg", [HOME, "LINESTRING (0 0,1 1)", HOME], kind=ogr.wkbUnknown)
    assert "LINESTRING" in ogrspread("-radius", 1, "out.shp", "in.gpkg", status=1).stderr
    assert "Warning" in ogrspread("-radius", 1, "-skipfailures", "out.shp", "in.gpkg").stderr
    assert len(read(tmp_path / "out.shp")) == 2


def test_standard_input_and_output(ogrspread, wells):
    text = ogrspread("-radius", 1, "-f", "GeoJSON", "/vsistdout/", wells).stdout
    collection = json.loads(ogrspread("-radius", 1, "-f", "GeoJSON", "/vsistdout/", "/vsistdin/", input=text).stdout)
    assert len(collection["features"]) == 4


def test_skipfailures_keeps_the_other_features_of_a_geopackage(ogrspread, wells, tmp_path):
    ogrspread("-radius", 1, "-where", "depth = 2", "out.gpkg", wells)
    again = ["-radius", 2, "-append", "-preserve_fid", "out.gpkg", wells]
    assert "UNIQUE" in ogrspread(*again, status=1).stderr
    assert "UNIQUE" in ogrspread("-skipfailures", *again).stderr
    assert column(tmp_path / "out.gpkg", "spr_radius") == [2, 1, 2, 2]


def test_rfc_7946_wraps_homes_as_it_wraps_points(spread, tmp_path):
    write(tmp_path / "in.gpkg", [(200, 10)] * 3, epsg=4326)
    spread("-radius", "1km", "-lco", "RFC7946=YES", "once.geojson", "in.gpkg")
    assert column(tmp_path / "once.geojson", "spr_x0") == [-160] * 3
    assert spread("-radius", "1km", "twice.gpkg", "once.geojson")["warnings"] == []


def test_a_crs_that_has_no_wkt_1_is_written_to_a_geopackage(spread, tmp_path):
    write(tmp_path / "in.gpkg", [HOME] * 2)
    spread("-radius", 5, "-t_srs", "EPSG:8857", "out.gpkg", "in.gpkg")
    assert epsg_of(tmp_path / "out.gpkg") == 8857


def test_a_slip_in_where_is_not_called_corruption(ogrspread, tmp_path):
    write(tmp_path / "in.gpkg", [HOME])
    said = ogrspread("-radius", 5, "-where", "nope > 1", "out.gpkg", "in.gpkg", status=1).stderr
    assert "-where does not apply" in said and "nope" in said and "corrupt" not in said


def test_select_leaves_an_unrelated_layer_its_fields(spread, tmp_path):
    write(write(tmp_path / "in.gpkg", [HOME], a=[1], b=[2]), [None], layer="notes", kind=ogr.wkbNone, text=["kept"])
    spread("-radius", 5, "-select", "a", "out.gpkg", "in.gpkg")
    assert list(read(tmp_path / "out.gpkg")[0].fields) == ["a"] + SPR_FIELDS
    assert column(tmp_path / "out.gpkg", "text", "notes") == ["kept"]
