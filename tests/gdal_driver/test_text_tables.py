"""A table as users really save it gives the same result as a clean one, or a message that names the cause."""
import csv
import gzip
import io
import random
import zipfile

import pytest
from vector_files import closest, column, epsg_of, on_ground, positions, read, write

ROWS = [["zip", "lon", "lat", "error", "name"],
        ["01234", "4.355", "50.851", "12.5", "Café, \"Zoë\"; €5"],
        ["00001", "4.355", "50.851", "30", "two\nlines"],
        ["99999", "", "", "", "nowhere"],
        ["20000", "4.355", "50.851", "NA", "plain"]]
OPTIONS = "-radius_field error -radius 5 -spacing 8".split()


def table(rows=ROWS, **dialect):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return text.getvalue()


def with_decimal_commas():
    return [[cell.replace(".", ",") for cell in row] for row in ROWS]


VARIANTS = {
    "bom": table().encode("utf-8-sig"),
    "utf16": table(delimiter="\t", lineterminator="\r\n").encode("utf-16"),
    "utf16 unmarked": table().encode("utf-16-be"),
    "windows": table(lineterminator="\r\n").encode("cp1252"),
    "old mac": table().replace("\n", "\r").encode(),
    "semicolons": table(with_decimal_commas(), delimiter=";").encode(),
    "quoted commas": table(with_decimal_commas()).encode(),
    "pipes": table(delimiter="|").encode(),
    "all quoted": table(quoting=csv.QUOTE_ALL).encode(),
    "blank rows": table([[], ROWS[0], [""] * 5, *ROWS[1:], [], [" "]]).encode(),
    "title": ('sep=,\nSurvey "A, lon, lat\n# 2024\n\n' + table()).encode(),
    "capitals": table([[" ZIP", "LON ", "Lat", "Error", "NAME"], *ROWS[1:]]).encode(),
    "empty columns": table([row + ["", ""] for row in ROWS]).encode(),
    "joined": (table(ROWS[:2]) + "\ufeff" + table([ROWS[0], *ROWS[2:]])).encode(),
    "spaces": table().replace(",4.355,", ", 4.355, ").replace("zip,lon,lat,error,name", "zip, lon, lat, error, name")
                     .replace(",plain", ", plain").encode(),
    "no last line end": table().rstrip().encode(),
}


def essentials(path):
    lower = [{name.lower(): value for name, value in feature.fields.items()} for feature in read(path)]
    return positions(path), [[f[name] for name in ("zip", "name", "spr_radius", "spr_status")] for f in lower]


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_way_of_saving_gives_the_same_result(spread, tmp_path, variant):
    (tmp_path / "clean.csv").write_text(table(), encoding="utf-8")
    (tmp_path / "saved.csv").write_bytes(VARIANTS[variant])
    spread(*OPTIONS, "clean.gpkg", "clean.csv")
    spread(*OPTIONS, "saved.gpkg", "saved.csv")
    placed, fields = essentials(tmp_path / "saved.gpkg")
    assert (placed, fields) == essentials(tmp_path / "clean.gpkg")
    assert [row[:3] for row in fields] == [[r[0], r[4], radius] for r, radius in zip(ROWS[1:], [12.5, 30, None, 5])]
    assert closest([p for p in placed if p], on_ground) == pytest.approx(8, rel=1e-4)


@pytest.mark.parametrize("x, y", [("decimalLongitude", "decimalLatitude"), ("reclong", "reclat"), ("LNG", "LAT"),
                                  ("Longitude (deg)", "Latitude (deg)")])
def test_longitude_and_latitude_are_wgs84_with_a_note(spread, tmp_path, x, y):
    (tmp_path / "in.csv").write_text(f"{y},{x}\n50,4\n")
    assert "WGS 84" in spread("-radius", 1, "out.gpkg", "in.csv")["notes"][0]
    assert (positions(tmp_path / "out.gpkg"), epsg_of(tmp_path / "out.gpkg")) == ([(4, 50)], 4326)


def test_x_and_y_have_no_crs_until_one_is_assigned(spread, tmp_path):
    (tmp_path / "in.csv").write_text("x;y\n400 000,5;300000\n")
    assert spread("-radius", 1, "a.gpkg", "in.csv")["unit"] == "plain"
    assert spread("-radius", "1m", "-a_srs", "EPSG:27700", "b.gpkg", "in.csv")["unit"] == "m"
    assert (positions(tmp_path / "b.gpkg"), epsg_of(tmp_path / "b.gpkg")) == ([(400000.5, 300000)], 27700)


@pytest.mark.parametrize("packing", ["occurrence.txt", "gbif.zip", "occurrence.txt.gz"])
def test_gbif_tables_quote_nothing(spread, tmp_path, packing):
    text = 'locality\tnote\tdecimalLatitude\tdecimalLongitude\n"Old mill\t5" deep\t50\t4\n"A" road\t\t50\t4\n'
    (tmp_path / "occurrence.txt").write_text(text)
    (tmp_path / "occurrence.txt.gz").write_bytes(gzip.compress(text.encode()))
    with zipfile.ZipFile(tmp_path / "gbif.zip", "w") as archive:
        archive.writestr("citations.txt", "about")
        archive.writestr("occurrence.txt", text)
    assert spread("-radius", 1, "out.gpkg", packing)["moved"] == 2
    assert column(tmp_path / "out.gpkg", "locality", "occurrence") == ['"Old mill', '"A" road']


def test_two_candidates_ask_and_take_the_answer(ogrspread, tmp_path):
    (tmp_path / "in.csv").write_text("lon,lat,x,y\n4,50,1000,2000\n")
    said = ogrspread("-radius", 1, "out.gpkg", "in.csv", status=1).stderr
    assert "'lon' or 'x'" in said and "-oo X_POSSIBLE_NAMES" in said
    ogrspread("-radius", 1, "-oo", "X_POSSIBLE_NAMES=X", "-oo", "Y_POSSIBLE_NAMES=y*", "out.gpkg", "in.csv")
    assert positions(tmp_path / "out.gpkg") == [(1000, 2000)]


@pytest.mark.parametrize("content, words", [
    (b"", "empty"), (b"a,b\n1,2\n", "among 'a', 'b'"), (b"lon,lat,n\n4,50,a\n4,5", "line 3 has 2 cells"),
    (b'lon,lat,n\n4,50,"a\n4,50,b\n', "line 2 opens a quote"), (b"lon,lat\n4,5,50,8\n", "line 2 has 4 cells"),
    (b"lon,lat\n\n4,50Q\n", "line 3 has '50Q' for 'lat'"), (b"x;y\n155,123;463,456\n", "'155,123' for 'x'"),
    (b"lon,lat\n4,50\n\0\0\0\0", "zero byte"), ("lon,lat\n4,50\n".encode("utf-16")[:-1], "cut short"),
    (b"lon,lat,n\n4,50,\x81\n", "-oo ENCODING")])
def test_a_broken_table_names_the_cause(ogrspread, tmp_path, content, words):
    (tmp_path / "in.csv").write_bytes(content)
    assert words in ogrspread("-radius", 1, "out.gpkg", "in.csv", status=1).stderr
    assert not (tmp_path / "out.gpkg").exists()


def test_a_stray_byte_leaves_the_rest_intact(spread, tmp_path):
    (tmp_path / "in.csv").write_bytes("lon,lat,n\n4,50,Zoë Rätô\n4,50,".encode() + b"caf\xe9\n")
    assert "not UTF-8" in spread("-radius", 1, "out.gpkg", "in.csv")["warnings"][0]
    assert column(tmp_path / "out.gpkg", "n") == ["Zoë Rätô", "café"]


def test_another_code_page_can_be_named(spread, tmp_path):
    (tmp_path / "in.csv").write_bytes("lon,lat,name\n4,50,Łódź\n".encode("cp1250"))
    assert "Windows-1252" in spread("-radius", 1, "a.gpkg", "in.csv")["warnings"][0]
    spread("-radius", 1, "-oo", "ENCODING=CP1250", "b.gpkg", "in.csv")
    assert column(tmp_path / "b.gpkg", "name") == ["Łódź"]


def test_characters_and_line_ends_that_straddle_a_block(spread, tmp_path):
    names = ["é€" * (1 + number % 7) for number in range(9000)]
    rows = "".join(f"{number};0;{name}\r\n" for number, name in enumerate(names))
    (tmp_path / "in.csv").write_bytes(("x;y;name\r\n" + rows).encode())
    spread("-method", "centers", "out.gpkg", "in.csv")
    assert column(tmp_path / "out.gpkg", "name") == names


def test_csv_output_has_the_new_positions_in_the_tables_own_columns(spread, tmp_path):
    (tmp_path / "in.csv").write_text(table(), encoding="utf-8")
    spread(*OPTIONS, "out.csv", "in.csv")
    spread(*OPTIONS, "out.gpkg", "in.csv")
    with open(tmp_path / "out.csv", encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [(float(r["lon"]), float(r["lat"])) if r["lon"] else None for r in rows] == positions(tmp_path / "out.gpkg")
    assert [[r["zip"], r["name"]] for r in rows] == [[row[0], row[4]] for row in ROWS[1:]]
    assert rows[0]["spr_x0"] == "4.355"


def test_a_column_of_wkt(spread, tmp_path):
    (tmp_path / "in.csv").write_text('id,geometry\n1,"MULTIPOINT (1 1,1 1)"\n2,"LINESTRING (0 0,1 1)"\n')
    assert spread("-radius", 1, "out.csv", "in.csv")["skipped"] == 1
    assert spread("-method", "centers", "-select", "id", "again.gpkg", "out.csv")["points"] == 2
    assert "MULTIPOINT (1 1,1 1)" not in (tmp_path / "out.csv").read_text()


def test_the_prj_of_a_shapefile_with_the_tables_name_is_not_the_tables(spread, tmp_path):
    (tmp_path / "fish.csv").write_text("lon,lat\n4,50\n")
    for _ in range(2):
        spread("-radius", 1, "-overwrite", "-t_srs", "EPSG:32631", "fish.shp", "fish.csv")
        assert positions(tmp_path / "fish.shp")[0] == pytest.approx((571666, 5539110), abs=1)


def test_columns_that_a_geopackage_has_names_for(spread, tmp_path):
    (tmp_path / "in.csv").write_text("fid,geom,Name,name,,lon,lat\n7,dot,a,b,c,4,50\n7,dot,a,b,c,4,50\n")
    spread("-radius", 1, "out.gpkg", "in.csv")
    assert list(read(tmp_path / "out.gpkg")[1].fields.values())[:5] == ["7", "dot", "a", "b", "c"]


@pytest.mark.parametrize("delimiter", ",;\t|")
def test_any_text_arrives_as_pythons_csv_module_wrote_it(spread, tmp_path, delimiter):
    draw = random.Random(7)
    texts = [["".join(draw.choices(',;\t|" \naé\\', k=draw.randrange(6))) for _ in range(3)] for _ in range(300)]
    rows = [["a", "x", "b", "y", "c"]] + [[a, number, b, 0, c] for number, (a, b, c) in enumerate(texts)]
    (tmp_path / "in.csv").write_text(table(rows, delimiter=delimiter), encoding="utf-8")
    spread("-method", "centers", "out.gpkg", "in.csv")
    assert [[feature.fields[name] or "" for name in "abc"] for feature in read(tmp_path / "out.gpkg")] == texts


@pytest.mark.parametrize("header", [
    'id,lon,lat,"Depth\n(m)"', 'id,"Longitude\n(deg)","Latitude\r\n(deg)",Depth (m)',
    '"A title,\nwrapped",,,\n"The\nid",lon,lat,"Depth\n(m)"', 'Over 5" of rain\nid,lon,lat,"Depth (m)"'])
def test_a_header_with_wrapped_cells(spread, tmp_path, header):
    (tmp_path / "in.csv").write_text(header + "\n1,4.5,52.1,3\n2,4.5,52.1,4\n", newline="")
    assert spread("-radius", 5, "out.gpkg", "in.csv")["closest"] == pytest.approx(10)
    assert column(tmp_path / "out.gpkg", "Depth (m)") == ["3", "4"]


def test_a_row_with_one_coordinate_keeps_it(spread, tmp_path):
    (tmp_path / "in.csv").write_text("id,lat,lon\n1,52.1,\n2,52.1,4.5\n")
    spread("-radius", 5, "out.csv", "in.csv")
    assert (tmp_path / "out.csv").read_text().splitlines()[1].startswith("1,52.1,,")


def test_decimal_commas_in_the_coordinates_speak_for_the_radii(spread, ogrspread, tmp_path):
    (tmp_path / "in.csv").write_text("lon;lat;a;b\n4,5;52,1;1,500;1.000\n")
    spread("-radius_field", "a", "out.gpkg", "in.csv")
    assert column(tmp_path / "out.gpkg", "spr_radius") == [1.5]
    assert "ambiguous" in ogrspread("-radius_field", "b", "no.gpkg", "in.csv", status=1).stderr


def test_its_own_table_in_degrees_is_spread_again_in_metres(spread, tmp_path):
    write(tmp_path / "in.gpkg", [(10, 50)] * 3, epsg=4326)
    spread("-radius", 50, "once.csv", "in.gpkg")
    spread("-radius", 70, "twice.gpkg", "once.csv")
    assert [on_ground(at, (10, 50)) for at in positions(tmp_path / "twice.gpkg")] == pytest.approx([70] * 3)


def test_its_own_table_in_feet_asks_for_its_crs(spread, ogrspread, tmp_path):
    write(tmp_path / "in.gpkg", [(1e6, 2e5)] * 2, epsg=2263)
    spread("-radius", 50, "once.csv", "in.gpkg")
    assert "-a_srs" in ogrspread("-radius", 70, "twice.csv", "once.csv", status=1).stderr
    assert spread("-radius", 70, "-a_srs", "EPSG:2263", "twice.csv", "once.csv")["closest"] == pytest.approx(140)
