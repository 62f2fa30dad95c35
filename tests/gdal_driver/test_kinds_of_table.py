"""Workbooks, JSON records and archives, and the types of their columns."""
import gzip
import io
import json
import shlex
import tarfile
import zipfile

import pytest
from osgeo import ogr
from vector_files import column, epsg_of, layer_names, positions, read

STILL = ["-method", "centers"]
STOPS = "id,stop_lat,stop_lon\n007,48.25,10.5\n"


def own_fields(path, row=0):
    return {name: value for name, value in read(path)[row].fields.items() if not name.startswith("spr_")}


def write_zip(path, **members):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)


def write_xlsx(path, sheets):
    def cell(row, place, value):
        at = f'r="{"ABCDEFGH"[place]}{row}"'
        return f'<c {at} t="inlineStr"><is><t>{value}</t></is></c>' if isinstance(value, str) else \
            f"<c {at}><v>{value}</v></c>"

    def cells_of(row, values):
        return "".join(cell(row, place, value) for place, value in enumerate(values) if value is not None)

    def sheet(rows):
        return "<worksheet><sheetData>" + "".join(
            f'<row r="{row}">{cells_of(row, values)}</row>' for row, values in enumerate(rows, 1) if values
        ) + "</sheetData></worksheet>"
    numbered = list(enumerate(sheets, 1))
    write_zip(path, **{f"xl/worksheets/sheet{i}.xml": sheet(sheets[name]) for i, name in numbered}, **{
        "[Content_Types].xml": '<Types><Override ContentType="application/vnd.openxmlformats-officedocument.'
                               'spreadsheetml.worksheet+xml"/></Types>',
        "xl/workbook.xml": "<workbook><sheets>" + "".join(
            f'<sheet name="{name}" sheetId="{i}" r:id="r{i}"/>' for i, name in numbered) + "</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": "<Relationships>" + "".join(
            f'<Relationship Id="r{i}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/'
            f'worksheet" Target="worksheets/sheet{i}.xml"/>' for i, _ in numbered) + "</Relationships>"})


@pytest.mark.parametrize("above", [[], [["Wells of 2024"], []], [[], []]])
def test_a_sheet_keeps_its_numbers_and_its_text(spread, tmp_path, above):
    write_xlsx(tmp_path / "in.xlsx", {"wells": [
        *above, ["zip", "Breitengrad\n(°)", "Längengrad\n(°)", "depth", "n"],
        ["01234", 48.123456789012, "10°30'E", None, 3], [], ["20000", "48,5", 10.5, 2.5, 4]]})
    spread(*STILL, "out.gpkg", "in.xlsx")
    assert positions(tmp_path / "out.gpkg") == [(10.5, 48.123456789012), (10.5, 48.5)]
    assert [column(tmp_path / "out.gpkg", name) for name in ("zip", "depth", "n")] == [
        ["01234", "20000"], [None, 2.5], [3, 4]]


def test_each_sheet_with_coordinates_is_a_layer(spread, ogrspread, tmp_path):
    write_xlsx(tmp_path / "in.xlsx", {
        "About": [["Wells and springs"]], "wells": [["lon", "lat", "code"], [4, 50, "12"]],
        "springs": [["name", "緯度", "経度"], ["a", 50, 4]], "draft": [["lon", "lat"], [4, 50], [4, "soon"]]})
    assert "in sheet 'draft', row 3 has 'soon'" in ogrspread(*STILL, "out.gpkg", "in.xlsx", status=1).stderr
    assert spread("-radius", 5, "out.gpkg", "in.xlsx", "wells", "springs")["closest"] == pytest.approx(10)
    assert (layer_names(tmp_path / "out.gpkg"), column(tmp_path / "out.gpkg", "code")) == (["wells", "springs"], ["12"])
    assert "left out: 'About'" in str(spread(*STILL, "-skipfailures", "all.gpkg", "in.xlsx")["notes"])


@pytest.mark.parametrize("driver", ["XLSX", "ODS"])
def test_a_workbook_with_dates_goes_round(spread, tmp_path, driver):
    source, output = (tmp_path / f"{stem}.{driver.lower()}" for stem in ("in", "out"))
    workbook = ogr.GetDriverByName(driver).CreateDataSource(str(source))
    sheet = workbook.CreateLayer("wells")
    for name, kind in ("lat", ogr.OFTReal), ("lon", ogr.OFTReal), ("day", ogr.OFTDate):
        sheet.CreateField(ogr.FieldDefn(name, kind))
    for _ in range(2):
        row = ogr.Feature(sheet.GetLayerDefn())
        row["lat"], row["lon"], row["day"] = 48.25, 10.5, "2024/05/01"
        sheet.CreateFeature(row)
    del sheet, workbook
    spread("-radius", 5, output, source)
    assert spread("-radius", 7, "again.gpkg", output)["closest"] == pytest.approx(14)
    assert column(tmp_path / "again.gpkg", "day") == ["2024/05/01"] * 2


RECORDS = [{"id": "007", "n": 1, "depth": 2, "ok": True, "tags": ["a"], "site": {"lat": 48.25, "lon": 10.5}},
           {"id": "8", "n": 2**40, "depth": 2.5, "ok": None, "site": {"lat": "48.5", "lon": "10.5"}, "note": "é\n"}]


@pytest.mark.parametrize("name, content", [
    ("in.json", json.dumps(RECORDS).encode()), ("in.json", json.dumps(RECORDS, indent=2).encode("utf-16")),
    ("in.json", json.dumps(RECORDS, ensure_ascii=False).encode("utf-8-sig")),
    ("in.json", json.dumps({"links": [{"a": 1}], "data": {"stations": RECORDS}}).encode()),
    ("in.jsonl", "\n".join(map(json.dumps, RECORDS)).encode()), ("download", json.dumps(RECORDS).encode()),
    ("in.json.gz", gzip.compress(json.dumps(RECORDS).encode(), mtime=0))], ids=range(7))
def test_json_records(spread, tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    spread(*STILL, "out.gpkg", name)
    assert positions(tmp_path / "out.gpkg") == [(10.5, 48.25), (10.5, 48.5)]
    assert [column(tmp_path / "out.gpkg", name) for name in ("id", "n", "depth", "ok", "tags", "note")] == [
        ["007", "8"], [1, 2**40], [2, 2.5], [True, None], ['["a"]', ""], ["", "é\n"]]


def test_records_that_hold_a_geometry(spread, tmp_path):
    records = [{"name": "a", "where": {"type": "Point", "coordinates": [10.5, 48.25]}}]
    for content in records, {"results": records}:
        (tmp_path / "in.json").write_text(json.dumps(content))
        spread(*STILL, "-overwrite", "out.gpkg", "in.json")
        assert (positions(tmp_path / "out.gpkg"), epsg_of(tmp_path / "out.gpkg")) == ([(10.5, 48.25)], 4326)


@pytest.mark.parametrize("content, words", [
    ('[{"lat": 1, "lon": 2}, {"lat"', "cut short"), ("[1, 2]", "nor a list of records"),
    ('[{"lat": 1, "lon": 2}] and more', "corrupt"), ('[{"lat": 1, "lon": 2}, {"lat": "?!", "lon": 2}]', "record 2")])
def test_broken_json_names_the_cause(ogrspread, tmp_path, content, words):
    (tmp_path / "in.json").write_text(content)
    assert words in ogrspread(*STILL, "out.gpkg", "in.json", status=1).stderr


@pytest.mark.parametrize("members", [
    {"feed/stops.txt": STOPS, "feed/shapes.txt": "shape_pt_lat,shape_pt_lon\n1.5,2.5\n"},
    {"README.txt": "About, these\ndata, of, ours\n", "codes.csv": "code,name\n1,a\n", "sites.csv": STOPS},
    {"datapackage.json": '{"resources": [{"name": "sites"}]}', "data/sites.tsv": STOPS.replace(",", "\t")}])
def test_an_archive_with_one_table_of_coordinates(spread, tmp_path, members):
    write_zip(tmp_path / "in.zip", **members)
    with tarfile.open(tmp_path / "in.tar.gz", "w:gz") as archive:
        for name, text in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(text)
            archive.addfile(member, io.BytesIO(text.encode()))
    for source in "in.zip", "in.tar.gz":
        spread(*STILL, "-overwrite", "-nln", "sites", "out.gpkg", source)
        assert own_fields(tmp_path / "out.gpkg") == {"id": "007", "stop_lat": 48.25, "stop_lon": 10.5}


def test_an_archive_with_a_choice_names_a_table_of_coordinates(ogrspread, tmp_path):
    write_zip(tmp_path / "my data.zip", **{"a.csv": "code\n1\n", "b c.csv": STOPS, "d.csv": STOPS})
    said = ogrspread(*STILL, "out.gpkg", "my data.zip", status=1).stderr
    assert "holds b c.csv, d.csv:" in said
    ogrspread(*STILL, "out.gpkg", *shlex.split(said.split("as in ")[1]))
    assert positions(tmp_path / "out.gpkg") == [(10.5, 48.25)]


def test_darwin_core_with_its_coordinates_in_an_extension(spread, tmp_path):
    term = 'term="http://rs.tdwg.org/dwc/terms/'
    write_zip(tmp_path / "in.zip", **{"taxa.txt": "1,Esox\n", "seen.csv": b'a;b;c;extra\n1;10.5;48.25;"R\xf4;ne"\n'},
              **{
        "meta.xml": f'''<archive xmlns="http://rs.tdwg.org/dwc/text/">
          <core><files><location>taxa.txt</location></files><id index="0"/></core>
          <extension encoding="ISO-8859-1" fieldsTerminatedBy=";" ignoreHeaderLines="1">
            <files><location>seen.csv</location></files><coreid index="0"/>
            <field index="2" {term}decimalLatitude"/><field index="1" {term}decimalLongitude"/>
            <field default="30" {term}coordinateUncertaintyInMeters"/></extension></archive>'''})
    zipfile.ZipFile(tmp_path / "in.zip").extractall(tmp_path / "unpacked")
    for source in "in.zip", "unpacked", "unpacked/seen.csv":
        assert spread(*STILL, "-overwrite", "out.gpkg", source)["warnings"] == []
        assert own_fields(tmp_path / "out.gpkg") == {"coreid": "1", "decimalLongitude": 10.5, "decimalLatitude": 48.25,
                                                     "extra": "Rô;ne", "coordinateUncertaintyInMeters": "30"}


def test_detected_types_keep_codes_as_text(spread, tmp_path):
    header = "lon;lat;zip;phone;id;count;depth;day;ok;late\n"
    row = "4,5;50,5;12345;+4930;1234567890123456789012;-3;2,5;2024-05-01;true;1\n"
    (tmp_path / "in.csv").write_text(header + row * 2500 + "4,5;50,5;01234;1;1;NA;1;;false;x\n")
    spread(*STILL, "-oo", "AUTODETECT_TYPE=YES", "out.geojson", "in.csv")
    features = json.loads((tmp_path / "out.geojson").read_text())["features"]
    first, last = ([feature["properties"].get(name) for name in header.strip().split(";")[2:]]
                   for feature in (features[0], features[-1]))
    assert first == ["12345", "+4930", "1234567890123456789012", -3, 2.5, "2024-05-01", True, "1"]
    assert last == ["01234", "1", "1", None, 1, None, False, "x"]


def test_a_csvt_gives_types(spread, tmp_path):
    (tmp_path / "in.csv").write_text("lon,lat,a,b\n4,50,01,01\n")
    (tmp_path / "in.csvt").write_text('"Real","Real","Integer(5)","String"\n')
    spread(*STILL, "out.gpkg", "in.csv")
    assert own_fields(tmp_path / "out.gpkg") == {"lon": 4, "lat": 50, "a": 1, "b": "01"}
