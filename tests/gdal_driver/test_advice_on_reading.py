"""Each test provokes a message about the source or the arguments, does what it says, and checks the result."""
import json
import shlex

import pytest
from advice import flag, suggested
from osgeo import ogr
from published_files import PUBLISHED, check
from vector_files import HOME, column, epsg_of, layer_names, positions, write

STILL = ["-method", "centers", "out.gpkg"]


@pytest.fixture
def refusal(ogrspread):
    return lambda *arguments, status=1: ogrspread(*arguments, status=status).stderr


@pytest.mark.parametrize("table, home", [
    ("lat,lon\n140.5,-30.25\n", (140.5, -30.25)),
    ('"Start lon, $deg","Start lat, $deg","End lon, $deg","End lat, $deg"\n4,50,5,51\n', (4, 50)),
    ("lon,lat,lat\n4,50,51\n", (4, 50)), ("from,to\nSRID=4326;POINT(4 50),SRID=4326;POINT(5 51)\n", (4, 50))])
def test_a_choice_of_columns(refusal, spread, tmp_path, table, home):
    (tmp_path / "in.csv").write_text(table)
    spread(*suggested(refusal(*STILL, "in.csv"), "-oo"), *STILL, "in.csv")
    assert (positions(tmp_path / "out.gpkg"), epsg_of(tmp_path / "out.gpkg")) == ([home], 4326)


def test_hemisphere_letters_outweigh_the_names(spread, tmp_path):
    (tmp_path / "in.csv").write_text("lat,lon\n10.5E,48.25N\n")
    spread(*STILL, "in.csv")
    assert positions(tmp_path / "out.gpkg") == [(10.5, 48.25)]


def test_a_table_with_no_header(refusal, spread, tmp_path):
    (tmp_path / "in.txt").write_text("a\t48.25\t10.5\nb\t48.5\t10.5\n")
    said = refusal(*STILL, "in.txt")
    assert "'field_2', 'field_3'" in said
    spread("-oo", "X_POSSIBLE_NAMES=field_3", "-oo", "Y_POSSIBLE_NAMES=field_2", *suggested(said, "-a_srs"), *STILL,
           "in.txt")
    assert positions(tmp_path / "out.gpkg") == [(10.5, 48.25), (10.5, 48.5)]


@pytest.mark.parametrize("table, epsg", [("lon,lat\n400000,300000\n400000,300000\n", 27700),
                                         ("id,geom\n1,SRID=999999;POINT(4 50)\n2,POINT(4 50)\n", 4326)])
def test_a_crs_that_the_table_does_not_tell(refusal, spread, tmp_path, table, epsg):
    (tmp_path / "in.csv").write_text(table)
    command = ["-radius", 5, "out.gpkg", "in.csv"]
    assert spread(*suggested(refusal(*command), "-a_srs"), *command)["closest"] == pytest.approx(10)
    assert epsg_of(tmp_path / "out.gpkg") == epsg


def test_another_crs_for_longitude_and_latitude(spread, tmp_path):
    (tmp_path / "in.csv").write_text("lon,lat\n4,50\n")
    note, = spread(*STILL, "in.csv")["notes"]
    assert spread(flag(note, "-a_srs"), "EPSG:4258", "-overwrite", *STILL, "in.csv")["notes"] == []
    assert epsg_of(tmp_path / "out.gpkg") == 4258


@pytest.mark.parametrize("text, encoding", [("Rivière", "mac_roman"), ("東京タワー、芝公園", "cp932")])
def test_an_encoding_that_cannot_be_told(refusal, spread, tmp_path, text, encoding):
    (tmp_path / "in.csv").write_bytes(f"lon,lat,name\n4,50,{text}\n".encode(encoding))
    said = refusal(*STILL, "in.csv")
    assert f"reads '{text}'" in said and "ENCODING=CP1252" not in said
    assert spread(*suggested(said, "-oo", 1), *STILL, "in.csv")["warnings"] == []
    assert column(tmp_path / "out.gpkg", "name") == [text]


@pytest.mark.parametrize("row", ["4,50,wide", "4,50,-1", "4,soon,1", "4,95,1"])
def test_a_bad_cell_is_skipped(refusal, spread, tmp_path, row):
    (tmp_path / "in.csv").write_text(f"lon,lat,r\n4,50,3\n{row}\n")
    command = ["-radius_field", "r", "out.gpkg", "in.csv"]
    assert spread(flag(refusal(*command), "-skipfailures"), *command)["warnings"]
    assert column(tmp_path / "out.gpkg", "spr_radius") in ([3, 0], [3, None])


def test_skipping_every_point_is_no_success(refusal, tmp_path):
    (tmp_path / "in.csv").write_text("lon,lat\neast,north\nwest,south\n")
    assert "skipfailures" not in refusal("-skipfailures", *STILL, "in.csv")
    assert "skipfailures" not in refusal(*STILL, "in.csv")
    assert not (tmp_path / "out.gpkg").exists()


def test_gml_with_the_longitude_first(refusal, spread, tmp_path):
    (tmp_path / "in.gml").write_bytes((PUBLISHED / "lon_first.gml").read_bytes())
    command = ["-radius", 50, "-spacing", 20, "out.gpkg", "in.gml"]
    spread(*suggested(refusal(*command), "-oo"), *command)
    check(tmp_path / "out.gpkg", (140.5, -30.25), epsg=4283)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.gml", "out.gpkg"]


def test_a_swapped_layer_is_not_skipped_point_by_point(refusal, spread, tmp_path):
    write(tmp_path / "in.geojson", [(-30, 140), (35, 139), (40, -120), (50, 4)], epsg=4326)
    advice = suggested(refusal("-skipfailures", *STILL, "in.geojson"), "-oo")
    spread(*advice, "-spat", 100, -90, 180, 90, *STILL, "in.geojson")
    assert positions(tmp_path / "out.gpkg") == [(140, -30), (139, 35)]


def test_polygons(refusal, spread, tmp_path):
    write(tmp_path / "in.gpkg", ["POLYGON ((0 0,2 0,2 2,0 2,0 0))"], kind=ogr.wkbPolygon)
    spread(flag(refusal(*STILL, "in.gpkg"), "-centroids"), *STILL, "in.gpkg")
    assert positions(tmp_path / "out.gpkg") == [(1, 1)]


@pytest.mark.parametrize("cells, where", [
    (["9", "10", "", "2"], "depth > 5"), (["9", "10", "", "2"], '5 < "depth" AND depth <> 0'),
    (["9", "10", "deep", "2"], "depth BETWEEN 5 AND 20"), (["9,5", "10", "NA", "5,0"], "depth >= 5.1")])
def test_a_number_against_a_column_of_a_table(refusal, spread, tmp_path, cells, where):
    rows = "".join(f"4{',5' * (',' in cells[0])};50;{row};{cell}\n" for row, cell in zip("abcd", cells))
    (tmp_path / "in.csv").write_text("lon;lat;id;depth\n" + rows)
    said = refusal("-where", where, *STILL, "in.csv").split(": pass ")[1]
    ways = [shlex.split(way.split(", which")[0]) for way in said.split("; or ")]
    for way in ways:
        spread("-where", where, *way, "-overwrite", *STILL, "in.csv")
        assert column(tmp_path / "out.gpkg", "id") == ["a", "b"]


def test_a_number_against_text_in_a_database(spread, tmp_path):
    write(tmp_path / "in.gpkg", [HOME] * 3, depth=["9", "10", "2"])
    warning, = spread("-where", "depth > 5", *STILL, "in.gpkg")["warnings"]
    assert spread(*suggested(warning, "-where"), "-overwrite", *STILL, "in.gpkg")["warnings"] == []
    assert column(tmp_path / "out.gpkg", "depth") == ["9", "10"]
    assert spread("-where", "depth <> 9 OR depth > '5'", "-overwrite", *STILL, "in.gpkg")["warnings"] == []


def test_a_condition_that_one_layer_cannot_take(refusal, spread, tmp_path):
    write(tmp_path / "in.gpkg", [HOME], depth=[9])
    write(tmp_path / "in.gpkg", [HOME], layer="springs")
    assert "'springs' (to leave it out, name the other" in refusal("-where", "depth > 5", *STILL, "in.gpkg")
    spread("-where", "depth > 5", *STILL, "in.gpkg", "wells")
    assert layer_names(tmp_path / "out.gpkg") == ["wells"]


@pytest.fixture
def pair(tmp_path):
    return write(tmp_path / "in.gpkg", [HOME] * 2, accuracy=[30, 30])


def test_the_source_before_the_output(refusal, spread, pair, tmp_path):
    before = pair.read_bytes()
    said = refusal("-radius", 30, "-overwrite", "in.gpkg", "my map.gpkg")
    assert spread("-radius", 30, *shlex.split(said.split("[options]")[1]))["closest"] == pytest.approx(60)
    assert pair.read_bytes() == before and (tmp_path / "my map.gpkg").exists()


@pytest.mark.parametrize("options", ["--radius=30", "-radius=30", "--radius-field=accuracy", "–radius 30"])
def test_other_spellings_of_an_option(spread, pair, options):
    assert spread(*options.split(), "out.gpkg", pair)["closest"] == pytest.approx(60)


@pytest.mark.parametrize("slip, status, option", [
    ("-radius accuracy", 2, "-radius_field"), ("-radius_field 30m", 1, "-radius"),
    ("-spacing accuracy -radius 90", 2, "-size_field")])
def test_a_field_for_a_length_and_the_reverse(refusal, ogrspread, pair, slip, status, option):
    said = refusal(*slip.split(), "out.gpkg", pair, status=status)
    report = ogrspread(*suggested(said, option), *slip.split()[2:], "-report", "-", "out.gpkg", pair).stdout
    assert json.loads(report)["closest"] == pytest.approx(30 if option == "-size_field" else 60, rel=1e-4)
