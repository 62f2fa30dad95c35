"""What real layers hold: odd radii, odd geometries, odd names, and earlier results."""
import math
import zipfile

import pytest
from osgeo import ogr
from vector_files import HOME, SPR_FIELDS, closest, column, positions, read, write


def radii_from(ogrspread, tmp_path, values, *options, status=0):
    write(tmp_path / "in.gpkg", [HOME] * len(values), accuracy=values)
    done = ogrspread("-radius_field", "accuracy", *options, "out.gpkg", "in.gpkg", status=status)
    return done.stderr if status else (column(tmp_path / "out.gpkg", "spr_radius"), done.stderr)


def test_blank_radii_pin_with_one_warning(ogrspread, tmp_path):
    radii, said = radii_from(ogrspread, tmp_path, ["5", None, "", "NA", "n/a", " null "])
    assert radii == [5, 0, 0, 0, 0, 0]
    assert said.count("Warning") == 1 and "5 points with a blank radius pinned" in said
    assert positions(tmp_path / "out.gpkg")[1:] == [HOME] * 5


def test_radius_is_the_value_for_blanks_and_has_its_own_unit(ogrspread, tmp_path):
    radii, said = radii_from(ogrspread, tmp_path, [0.5, None, 0.0], "-radius_unit", "km", "-radius", 7)
    assert radii == [500, 7, 0] and "Warning" not in said


@pytest.mark.parametrize("values, expected", [
    (["2,5", " 7 ", "1 234,5", "1\u00a0000", "0,125", "1e1"], [2.5, 7, 1234.5, 1000, 0.125, 10]),
    (["2,5", "1,234", "1.234,5"], [2.5, 1.234, 1234.5]),
    (["1.234", "1,234.5", "1,000,000"], [1.234, 1234.5, 1e6])])
def test_radii_as_text(ogrspread, tmp_path, values, expected):
    assert radii_from(ogrspread, tmp_path, values)[0] == expected


@pytest.mark.parametrize("values, words", [
    (["12", "1,234"], "'1,234' is ambiguous"), (["2.5", "1,234", "2,5"], "'1,234' is ambiguous"),
    (["2,5", "1.234"], "'1.234' is ambiguous"), (["1", "wide"], "'wide' is not a number"), (["1", "1 2"], "'1 2'"),
    ([1.0, -9999.0], "-9999 is negative"), ([1.0, math.inf], "infinite"), (["1", "\u22123"], "-3 is negative")])
def test_a_bad_radius_is_named_or_blank_under_skipfailures(ogrspread, tmp_path, values, words):
    said = radii_from(ogrspread, tmp_path, values, status=1)
    assert "feature 2 of 'wells'" in said and words in said
    done = ogrspread("-radius_field", "accuracy", "-radius", 9, "-skipfailures", "out.gpkg", "in.gpkg")
    assert column(tmp_path / "out.gpkg", "spr_radius")[1] == 9 and "1 bad radius value" in done.stderr


def test_field_names_in_another_case_cut_short_or_misspelt(ogrspread, tmp_path):
    write(tmp_path / "in.shp", [HOME] * 2, COORDINATE=[3.0, 4.0], depth=[1, 2])
    ogrspread("-radius_field", "coordinateUncertaintyInMeters", "out.gpkg", "in.shp")
    assert column(tmp_path / "out.gpkg", "spr_radius") == [3, 4]
    ogrspread("-radius_field", "De_pth", "spaced.gpkg", "in.shp")
    assert column(tmp_path / "spaced.gpkg", "spr_radius") == [1, 2]
    said = ogrspread("-radius_field", "dpth", "o.gpkg", "in.shp", status=1).stderr
    assert "did you mean 'depth'" in said and "COORDINATE, depth" in said


def test_features_with_no_point_are_copied_and_skipped(spread, tmp_path):
    shapes = [HOME, None, "LINESTRING (0 0,1 1)", "POINT EMPTY", HOME]
    write(tmp_path / "in.gpkg", shapes, kind=ogr.wkbUnknown, accuracy=["1", "bad", "", "", "1"])
    report = spread("-radius_field", "accuracy", "out.gpkg", "in.gpkg")
    features = read(tmp_path / "out.gpkg")
    assert (report["points"], report["skipped"], report["bottleneck"][0]["fids"]) == (2, 3, [1, 5])
    assert [f.fields["spr_status"] for f in features] == ["moved", "skipped", "skipped", "skipped", "moved"]
    assert [f.geometry and f.geometry.ExportToWkt() for f in features[1:4]] == shapes[1:4]
    assert {features[2].fields[name] for name in SPR_FIELDS[:-1]} == {None}


@pytest.mark.parametrize("suffix", [".gpkg", ".shp"])
@pytest.mark.parametrize("kind, wkt, z, m", [(ogr.wkbPointZM, "POINT ZM (9 9 3 4)", 3, 4),
                                             (ogr.wkbPointM, "POINT M (9 9 4)", 0, 4)])
def test_z_and_m_are_kept(spread, tmp_path, suffix, kind, wkt, z, m):
    spread("-radius", 1, f"out{suffix}", write(tmp_path / "in.gpkg", [wkt] * 2, epsg=None, kind=kind))
    for feature in read(tmp_path / f"out{suffix}"):
        point = feature.geometry
        assert (point.GetGeometryType(), point.GetZ(), point.GetM()) == (kind, z, m) and feature.xy != (9, 9)


def parts_of(path):
    return [[part.GetPoint_2D() for part in feature.geometry] for feature in read(path)]


def test_each_part_is_a_point_and_the_fields_describe_the_furthest(spread, tmp_path):
    shapes = ["MULTIPOINT (0 0,50 0,90 0)", "MULTIPOINT (50 0,1 0)"]
    write(tmp_path / "in.gpkg", shapes, epsg=None, kind=ogr.wkbMultiPoint)
    assert spread("-radius", 5, "-spacing", 4, "out.gpkg", "in.gpkg")["points"] == 5
    first, second = parts_of(tmp_path / "out.gpkg")
    assert closest(first + second) == pytest.approx(4) and first[2] == (90, 0)
    assert column(tmp_path / "out.gpkg", "spr_x0") == [50, 50]
    assert column(tmp_path / "out.gpkg", "spr_dist") == pytest.approx([2, 2], rel=1e-3)


def test_a_latitude_beyond_90_names_the_feature(ogrspread, tmp_path):
    write(tmp_path / "in.gpkg", [(37, 12), (37, -122)], epsg=4326, fids=[10, 77])
    said = ogrspread("-radius", 1, "out.gpkg", "in.gpkg", status=1).stderr
    assert "feature 77 of 'wells'" in said and "swapped" in said


@pytest.mark.parametrize("folder", ["", "data/2024/"])
def test_a_zipped_shapefile_in_an_ansi_code_page(spread, tmp_path, folder):
    write(tmp_path / "in.shp", [HOME] * 2, options=["ENCODING=CP1250"], name=["Hněvošice", "Łódź"])
    (tmp_path / "in.cpg").write_text("ANSI 1250\r\n")
    with zipfile.ZipFile(tmp_path / "download.zip", "w") as archive:
        for file in tmp_path.glob("in.*"):
            archive.write(file, folder + file.name)
            archive.write(file, folder + "twin" + file.suffix)
        archive.writestr("__MACOSX/._in.shp", "resource fork")
        archive.writestr("README.txt", "about")
    for number, source in enumerate(["in.shp", "download.zip"]):
        spread("-radius", 1, f"out{number}.shp", source)
        assert column(tmp_path / f"out{number}.shp", "name") == ["Hněvošice", "Łódź"]


@pytest.mark.parametrize("encoding", ["CP1252", "UTF-8"])
def test_a_shapefile_that_declares_no_encoding(spread, tmp_path, encoding):
    write(tmp_path / "in.shp", [HOME], options=[f"ENCODING={encoding}"], name=["Café €5"])
    (tmp_path / "in.cpg").unlink()
    assert bool(spread("-radius", 1, "out.shp", "in.shp")["warnings"]) == (encoding == "CP1252")
    assert column(tmp_path / "out.shp", "name") == ["Café €5"]


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "cp1252"])
def test_geojson_as_windows_saves_it(spread, tmp_path, encoding):
    source = write(tmp_path / "in.geojson", [HOME], name=["Café €5"])
    source.write_text(source.read_text(encoding="utf-8"), encoding=encoding)
    spread("-radius", 1, "out.gpkg", source)
    assert column(tmp_path / "out.gpkg", "name") == ["Café €5"]


@pytest.mark.parametrize("suffix, options", [(".gpkg", []), (".shp", []), (".geojson", []), (".fgb", []),
                                             (".csv", ["-a_srs", "EPSG:27700"])])
def test_moves_never_add_up(spread, tmp_path, suffix, options):
    write(tmp_path / "in.gpkg", [HOME] * 5, name=list("abcde"))
    spread("-radius", 50, f"once{suffix}", "in.gpkg")
    report = spread("-radius", 10, *options, "twice.gpkg", f"once{suffix}")
    spread("-radius", 10, "direct.gpkg", "in.gpkg")
    assert positions(tmp_path / "twice.gpkg") == positions(tmp_path / "direct.gpkg")
    assert [name for name in read(tmp_path / "twice.gpkg")[0].fields if "spr" in name] == SPR_FIELDS
    assert "spread before" in " ".join(report["notes"]) and report["warnings"] == []


def test_a_point_edited_since_starts_where_it_is(spread, tmp_path):
    spread("-radius", 10, "once.gpkg", write(tmp_path / "in.gpkg", [HOME] * 2))
    dataset = ogr.Open(str(tmp_path / "once.gpkg"), update=1)
    feature = dataset.GetLayer(0).GetFeature(2)
    feature.GetGeometryRef().SetPoint_2D(0, HOME[0] + 500, HOME[1])
    dataset.GetLayer(0).SetFeature(feature)
    del dataset
    report = spread("-radius", 10, "-spacing", 1, "twice.gpkg", "once.gpkg")
    assert positions(tmp_path / "twice.gpkg") == [HOME, (HOME[0] + 500, HOME[1])]
    assert "in 1 feature" in report["warnings"][0]


def test_the_parts_of_a_multipoint_stay_within_their_radius_when_spread_again(spread, tmp_path):
    write(tmp_path / "in.gpkg", ["MULTIPOINT (0 0,0 0,0 0,0 0)"], epsg=None, kind=ogr.wkbMultiPoint)
    spread("-radius", 5, "once.gpkg", "in.gpkg")
    spread("-radius", 6, "twice.gpkg", "once.gpkg")
    assert 5 < max(math.hypot(*part) for part in parts_of(tmp_path / "twice.gpkg")[0]) <= 6


def test_the_moves_of_a_multipoint_never_add_up(spread, tmp_path):
    write(tmp_path / "0.gpkg", ["MULTIPOINT (0 0,0 0,0 0)"], epsg=None, kind=ogr.wkbMultiPoint)
    for run, options in enumerate([[], ["-spacing", 21], [], ["-spacing", 1], []]):
        spread("-radius", 20, *options, f"{run + 1}.gpkg", f"{run}.gpkg")
        furthest = max(math.hypot(*part) for part in parts_of(tmp_path / f"{run + 1}.gpkg")[0])
        assert furthest <= min(20, column(tmp_path / f"{run + 1}.gpkg", "spr_dist")[0]) + 1e-9


@pytest.mark.parametrize("suffix, name, kept_as", [
    (".gpkg", "SPR_STATUS", "SPR_STAT_1"), (".csv", "spr_x0", "spr_x0_1"), (".shp", "spr_radius_m", "spr_radi_1")])
def test_a_column_that_shares_a_spr_name_is_kept(spread, tmp_path, suffix, name, kept_as):
    write(tmp_path / "in.gpkg", [HOME] * 2, **{name: ["mine", "too"]})
    report = spread("-radius", 1, f"out{suffix}", "in.gpkg")
    assert column(tmp_path / f"out{suffix}", kept_as) == ["mine", "too"] and kept_as in report["warnings"][0]
    assert list(read(tmp_path / f"out{suffix}")[0].fields)[-9:] == SPR_FIELDS


def test_four_columns_that_only_look_like_an_earlier_run_are_kept(spread, tmp_path):
    write(tmp_path / "in.gpkg", [HOME] * 2, **{name: [1.0, 2.0] for name in SPR_FIELDS[:4]})
    spread("-radius", 1, "out.gpkg", "in.gpkg")
    assert [column(tmp_path / "out.gpkg", f"{name}_1") for name in SPR_FIELDS[:4]] == [[1, 2]] * 4
