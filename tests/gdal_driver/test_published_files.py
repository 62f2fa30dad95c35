"""Each file in published/ gives 12 points in WGS 84 that moved by metres, at once or by following the advice."""
import json
import shutil

import pytest
from advice import flag, suggested
from published_files import PUBLISHED, check
from vector_files import column, read

OPTIONS = ["-radius", 50, "-spacing", 20]
HOMES = {"named_japanese.csv": (133.5, 34.25), "hemisphere_letters.csv": (-60, 20)}
AT_ONCE = ["named_german.csv", "stops.txt", "named_japanese.csv", "ewkb_srid.csv", "ewkt_srid.csv",
           "repeated_columns.txt", "hemisphere_letters.csv", "minutes_seconds.csv", "mac_roman.csv",
           "stray_byte.geojson", "feed.zip", "dwca_no_header.zip", "sheet.xlsx", "plain_records.json"]


@pytest.mark.parametrize("name", AT_ONCE)
def test_it_works_at_the_first_command(spread, tmp_path, name):
    report = spread(*OPTIONS, "out.gpkg", PUBLISHED / name)
    check(tmp_path / "out.gpkg", HOMES.get(name, (10.5, 48.25)))
    assert len(report["warnings"]) == (name in ("mac_roman.csv", "stray_byte.geojson"))


@pytest.mark.parametrize("name, stdin", [("named_german.csv", "-"), ("stops.txt", "/vsistdin/"), ("feed.zip", "-"),
                                         ("sheet.xlsx", "-"), ("plain_records.json", "/dev/stdin"),
                                         ("stray_byte.geojson", "-")])
def test_it_works_from_standard_input(ogrspread, tmp_path, name, stdin):
    with open(PUBLISHED / name, "rb") as file:
        ogrspread(*OPTIONS, "out.gpkg", stdin, stdin=file)
    check(tmp_path / "out.gpkg")


def test_a_table_on_a_pipe(ogrspread, tmp_path):
    ogrspread(*OPTIONS, "out.gpkg", "/dev/stdin", input=(PUBLISHED / "stops.txt").read_text())
    check(tmp_path / "out.gpkg")


def test_unknown_names_are_asked_for_with_their_crs(ogrspread, tmp_path):
    command = [*OPTIONS, "-q", "-overwrite", "out.gpkg", PUBLISHED / "unknown_names.csv"]
    said = ogrspread(*command, status=1).stderr
    names = [word.replace("=NAME", "=p" if word.startswith("X") else "=q") for word in suggested(said, "-oo")]
    assert "degrees" in ogrspread(*names, *command).stderr
    assert ogrspread(*names, "-a_srs", "NONE", *command).stderr == ""
    assert ogrspread(*names, *suggested(said, "-a_srs"), *command).stderr == ""
    check(tmp_path / "out.gpkg")


def test_one_column_asks_for_its_order(ogrspread, tmp_path):
    said = ogrspread(*OPTIONS, "out.gpkg", PUBLISHED / "one_column.csv", status=1).stderr
    assert "either order is possible" in said
    ogrspread(*OPTIONS, *suggested(said, "-oo")[:2], "a.gpkg", PUBLISHED / "one_column.csv")
    ogrspread(*OPTIONS, *suggested(said, "-oo")[2:], "b.gpkg", PUBLISHED / "one_column.csv")
    check(tmp_path / "a.gpkg")
    check(tmp_path / "b.gpkg", (48.25, 10.5))
    assert list(read(tmp_path / "a.gpkg")[0].fields.items())[1:3] == [("coordinates", "48.2500, 10.5000"),
                                                                      ("spr_x0", 10.5)]


def test_one_bad_latitude_can_be_skipped(ogrspread, spread, tmp_path):
    said = ogrspread(*OPTIONS, "out.gpkg", PUBLISHED / "one_bad_latitude.csv", status=1).stderr
    assert "line 8 has '482510000.0' for 'lat'" in said
    assert spread(*OPTIONS, flag(said, "-skipfailures"), "out.gpkg", PUBLISHED / "one_bad_latitude.csv")["skipped"] == 1
    check(tmp_path / "out.gpkg", points=11)


def test_text_from_an_old_mac(spread, tmp_path):
    spread(*OPTIONS, "out.gpkg", PUBLISHED / "mac_roman.csv")
    assert column(tmp_path / "out.gpkg", "name")[5::3][:2] == ["Rivière 5", "Åsen 8"]


@pytest.mark.parametrize("name", ["in.geojson", "2024-05-01T10:30.geojson"])
def test_a_stray_byte_leaves_the_rest_intact(spread, tmp_path, name):
    shutil.copy(PUBLISHED / "stray_byte.geojson", tmp_path / name)
    assert "not UTF-8" in spread(*OPTIONS, "out.geojson", name)["warnings"][0]
    features = json.loads((tmp_path / "out.geojson").read_text(encoding="utf-8"))["features"]
    assert [feature["properties"]["name"] for feature in features[6:8]] == ["Säule 6", "café"]


def test_darwin_core_names_its_columns(spread, tmp_path):
    spread("-radius_field", "coordinateUncertaintyInMeters", "out.gpkg", PUBLISHED / "dwca_no_header.zip")
    assert column(tmp_path / "out.gpkg", "occurrenceID") == [str(900 + row) for row in range(12)]
    assert column(tmp_path / "out.gpkg", "spr_radius") == [30] * 12
