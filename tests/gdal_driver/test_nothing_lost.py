"""Whatever goes wrong, the source and the previous output stay whole."""
import os
import resource
import signal
import sqlite3
import subprocess
import sys
import time
import zipfile
from contextlib import closing

import pytest
from osgeo import gdal, ogr
from vector_files import HOME, column, layer_names, read, snapshot, write

FORMATS = [".gpkg", ".shp", ".geojson", ".fgb", ".csv"]


@pytest.fixture
def wells(tmp_path):
    return write(tmp_path / "in.gpkg", [HOME] * 3)


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """Quick to spread, and slow enough to write that a run can be caught at it."""
    path = tmp_path_factory.mktemp("large") / "large.gpkg"
    gdal.VectorTranslate(str(path), str(write(path.with_name("seed.gpkg"), [HOME])), layerName="wells",
                         layerCreationOptions=["SPATIAL_INDEX=NO"], SQLDialect="SQLITE", SQLStatement="""
        WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 59999)
        SELECT MakePoint(400000 + i % 300 * 10, 300000 + i / 300 * 10, 27700) AS geom, hex(zeroblob(60)) AS t FROM n""")
    return path


@pytest.mark.parametrize("suffix", FORMATS)
def test_an_existing_output_is_refused_and_then_replaced(ogrspread, wells, tmp_path, suffix):
    output = tmp_path / f"out{suffix}"
    ogrspread("-radius", 1, output, wells)
    output.chmod(0o640)
    before = snapshot(tmp_path)
    assert "-overwrite" in ogrspread("-radius", 2, output, wells, status=1).stderr
    assert snapshot(tmp_path) == before
    ogrspread("-radius", 2, "-overwrite", output, wells)
    assert list(map(float, column(output, "spr_radius"))) == [2] * 3 and output.stat().st_mode & 0o777 == 0o640
    assert snapshot(tmp_path).keys() == before.keys() and wells.read_bytes() == before["in.gpkg"]


@pytest.mark.parametrize("option, name", [("-report", "r.json"), ("-preview", "p.svg"), ("-leaders", "l.shp")])
def test_side_outputs_are_guarded_too(ogrspread, wells, tmp_path, option, name):
    (tmp_path / name).write_text("precious")
    before = snapshot(tmp_path)
    assert name in ogrspread("-radius", 1, option, name, "out.gpkg", wells, status=1).stderr
    assert "missing" in ogrspread("-radius", 1, option, f"missing/{name}", "out.gpkg", wells, status=1).stderr
    assert snapshot(tmp_path) == before


def test_overwriting_a_shapefile_drops_its_stale_companions(ogrspread, tmp_path):
    write(tmp_path / "out.shp", [HOME], options=["SPATIAL_INDEX=YES"])
    (tmp_path / "out.qml").write_text("style")
    ogrspread("-radius", 1, "-overwrite", "out.shp", write(tmp_path / "in.shp", [(0, 0)], epsg=None))
    assert sorted(path.suffix for path in tmp_path.glob("out.*")) == [".cpg", ".dbf", ".qml", ".shp", ".shx"]


@pytest.mark.parametrize("arguments", [
    "in.shp in.shp", "./in.dbf in.shp", "link.shp in.shp", ". in.shp", "in.csv in.csv", "in.gpkg in.gpkg",
    "-report in.prj out.gpkg in.shp", "-leaders in.shp out.gpkg in.shp", "-within zone.shp zone.shp in.shp",
    "-sql @query.sql -nln wells in.gpkg in.gpkg", "-leaders in.gpkg -nln copy out.gpkg in.gpkg copy_leaders"])
@pytest.mark.parametrize("mode", ["-overwrite", "-append"])
def test_a_source_is_never_changed(ogrspread, wells, tmp_path, arguments, mode):
    write(wells, [HOME], layer="copy_leaders")
    write(tmp_path / "in.shp", [HOME] * 3)
    write(tmp_path / "zone.shp", ["POLYGON ((0 0,1e6 0,0 1e6,0 0))"], kind=ogr.wkbPolygon)
    (tmp_path / "link.shp").symlink_to("in.shp")
    (tmp_path / "in.csv").write_text("x,y\n1,1\n")
    (tmp_path / "query.sql").write_text("SELECT * FROM wells")
    before = snapshot(tmp_path)
    assert "never changed" in ogrspread("-radius", 1, mode, *arguments.split(), status=1).stderr
    assert snapshot(tmp_path) == before


def test_a_layer_is_added_to_the_source_geopackage(ogrspread, wells):
    original = [feature.xy for feature in read(wells)]
    ogrspread("-radius", 1, "-update", "-nln", "spread", "-leaders", wells, wells, wells)
    assert "-overwrite" in ogrspread("-radius", 2, "-update", "-nln", "spread", wells, wells, "wells", status=1).stderr
    ogrspread("-radius", 2, "-overwrite", "-nln", "spread", wells, wells, "wells")
    assert sorted(layer_names(wells)) == ["spread", "spread_leaders", "wells"]
    assert column(wells, "spr_radius", "spread") == [2] * 3 and [f.xy for f in read(wells, "wells")] == original


def tables_in(connection):
    return sorted(connection.execute("SELECT name FROM sqlite_master"))


def test_a_geopackage_that_is_open_elsewhere_gets_one_transaction(ogrspread, wells, tmp_path):
    write(tmp_path / "bad.gpkg", [(0, 0), (170, 0)], epsg=4326, layer="wells")
    with closing(sqlite3.connect(wells)) as other:
        other.execute("PRAGMA journal_mode = WAL")
        before = tables_in(other)
        ogrspread("-radius", 1, "-t_srs", "+proj=ortho +datum=WGS84", "-overwrite", wells, "bad.gpkg", status=1)
        assert tables_in(other) == before and other.execute("SELECT count(*) FROM wells").fetchone() == (3,)
        ogrspread("-radius", 1, "-update", "-nln", "spread", "-leaders", wells, wells, wells)
        for table in ("spread", "spread_leaders", "rtree_spread_geom"):
            assert other.execute(f"SELECT count(*) FROM {table}").fetchone() == (3,)


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("options", [["-overwrite"], ["-append", "-skipfailures"]])
def test_a_limit_on_file_size(ogrspread, wells, large, tmp_path, suffix, options):
    ogrspread("-radius", 1, f"out{suffix}", wells)
    before = snapshot(tmp_path)
    done = ogrspread("-method", "centers", "-where", "fid < 9000", *options, f"out{suffix}", large, status=1,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (300_000, 300_000)))
    assert f"out{suffix}" in done.stderr and snapshot(tmp_path) == before


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_full_disk(tool, wells, large, tmp_path, suffix):
    (tmp_path / "disk").mkdir()
    private = ["unshare", "--map-root-user", "--mount", "sh", "-c"]
    mount = "mount -t tmpfs -o size=600k none disk"
    if subprocess.run([*private, mount], cwd=tmp_path, capture_output=True).returncode != 0:
        pytest.skip("this user cannot mount a small file system")
    script = f"""{mount} && "$0" -q -radius 1 disk/out{suffix} "$1" && cp -a disk before &&
                 ! "$0" -method centers -where 'fid < 9000' -overwrite disk/out{suffix} "$2" && diff -r disk before"""
    done = subprocess.run([*private, script, tool, wells, large], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and ("No space left" in done.stderr or "disk is full" in done.stderr), done


def caught_writing(tool, folder, *arguments):
    """Starts a run, and suspends it once it has written a good deal."""
    process = subprocess.Popen([tool, "-method", "centers", *arguments], cwd=folder, stderr=subprocess.PIPE, text=True)
    while process.poll() is None:
        time.sleep(0.005)
        process.send_signal(signal.SIGSTOP)
        os.waitid(os.P_PID, process.pid, os.WSTOPPED | os.WEXITED | os.WNOWAIT)
        if sum(path.stat().st_size for path in folder.rglob("*")) > 1_000_000:
            return process
        process.send_signal(signal.SIGCONT)
    pytest.fail(f"the run ended first: {process.stderr.read()}")


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".geojson"])
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_stopped_run_leaves_the_previous_output(tool, ogrspread, wells, large, tmp_path, suffix, stop):
    ogrspread("-radius", 1, f"out{suffix}", wells)
    before = snapshot(tmp_path)
    process = caught_writing(tool, tmp_path, "-overwrite", "-report", "r.json", f"out{suffix}", large)
    process.send_signal(stop)
    process.send_signal(signal.SIGCONT)
    process.communicate()
    assert process.returncode == -stop
    after = snapshot(tmp_path)
    assert {name: data for name, data in after.items() if stop != signal.SIGKILL or name[0] != "."} == before
    ogrspread("-radius", 1, "-overwrite", f"out{suffix}", wells)
    assert snapshot(tmp_path).keys() == before.keys()


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_transaction_leaves_an_open_geopackage_as_it_was(tool, wells, large, tmp_path, stop):
    with closing(sqlite3.connect(wells)) as other:
        other.execute("PRAGMA journal_mode = WAL")
        before = tables_in(other)
        process = caught_writing(tool, tmp_path, "-overwrite", wells, large)
        process.send_signal(stop)
        process.send_signal(signal.SIGCONT)
        process.communicate()
        assert tables_in(other) == before and len(read(wells)) == 3


def test_another_programs_change_during_the_run_is_not_lost(tool, wells, large, tmp_path):
    process = caught_writing(tool, tmp_path, "-update", "-nln", "large", "-lco", "SPATIAL_INDEX=NO", wells, large)
    write(wells, [HOME], layer="theirs")
    process.send_signal(signal.SIGCONT)
    assert "another program" in process.communicate()[1] and layer_names(wells) == ["wells", "theirs"]


@pytest.mark.parametrize("source, part", [("in.shp", "in.shp"), ("in.shp", "in.shx"), ("in.shp", "in.dbf"),
                                          ("in.gpkg", "in.gpkg"), ("in.geojson", "in.geojson"), ("in.fgb", "in.fgb"),
                                          ("in.zip", "in.zip")])
@pytest.mark.parametrize("share", [0.3, 0.95])
def test_a_truncated_source_is_an_error(ogrspread, tmp_path, source, part, share):
    homes = [(HOME[0] + number, HOME[1]) for number in range(400)]
    write(tmp_path / source.replace(".zip", ".shp"), homes, name=["well"] * 400)
    if source == "in.zip":
        with zipfile.ZipFile(tmp_path / source, "w") as archive:
            for suffix in (".shp", ".shx", ".dbf"):
                archive.write(tmp_path / f"in{suffix}", f"in{suffix}")
    os.truncate(tmp_path / part, int(share * (tmp_path / part).stat().st_size))
    ogrspread("-radius", 1, "-skipfailures", "out.gpkg", source, status=1)
    assert not (tmp_path / "out.gpkg").exists()


def test_a_changed_byte_in_a_zipped_shapefile(ogrspread, tmp_path):
    write(tmp_path / "in.shp", [HOME] * 3, name=["first", "second", "third"])
    with zipfile.ZipFile(tmp_path / "in.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=0) as archive:
        for suffix in (".shp", ".shx", ".dbf"):
            archive.write(tmp_path / f"in{suffix}", f"in{suffix}")
    (tmp_path / "in.zip").write_bytes((tmp_path / "in.zip").read_bytes().replace(b"second", b"sekond"))
    assert "corrupt" in ogrspread("-radius", 1, "out.gpkg", "in.zip", status=1).stderr


def test_a_flatgeobuf_cut_between_two_features(ogrspread, tmp_path):
    sizes = [write(tmp_path / f"{count}.fgb", [HOME] * count, options=["SPATIAL_INDEX=NO"]).stat().st_size
             for count in (2, 3)]
    os.truncate(tmp_path / "3.fgb", sizes[0])
    assert "cut short" in ogrspread("-radius", 1, "out.gpkg", "3.fgb", status=1).stderr


@pytest.mark.parametrize("layer", ["wells", "roads"])
def test_a_corrupt_page_in_any_layer_is_an_error(ogrspread, tmp_path, layer):
    source = write(tmp_path / "in.gpkg", [(HOME[0] + i, HOME[1]) for i in range(900)], name=["in wells"] * 900)
    write(source, ["LINESTRING (0 0,1 1)"] * 900, layer="roads", kind=ogr.wkbLineString, name=["in roads"] * 900)
    content = bytearray(source.read_bytes())
    page = content.rindex(f"in {layer}".encode()) // 4096 * 4096
    content[page:page + 4096] = bytes(4096)
    source.write_bytes(content)
    assert "corrupt" in ogrspread("-radius", 1, "-skipfailures", "out.gpkg", source, status=1).stderr
    assert list(tmp_path.iterdir()) == [source]


def test_memory_does_not_grow_with_the_attributes(tool, tmp_path):
    def peak(name, text):
        write(tmp_path / name, [(HOME[0] + i, HOME[1]) for i in range(1500)], text=[text] * 1500)
        # Through a small parent, since a child starts out with its parent's peak.
        script = "import os, sys; print(os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)[2].ru_maxrss)"
        command = [sys.executable, "-Sc", script, tool, "-method", "centers", f"out_{name}", name]
        kilobytes = int(subprocess.check_output(command, cwd=tmp_path))
        assert (tmp_path / f"out_{name}").stat().st_size > 1500 * len(text)
        return 1024 * kilobytes
    assert peak("wide.gpkg", "x" * 100_000) - peak("narrow.gpkg", "x") < 1500 * 100_000 / 2


@pytest.mark.parametrize("driver", ["MVT", "OpenFileGDB", "GPKG"])
def test_overwrite_never_replaces_a_folder_of_other_things(ogrspread, wells, tmp_path, driver):
    (tmp_path / "work").mkdir()
    (tmp_path / "work" / "notes.txt").write_text("precious")
    before = snapshot(tmp_path)
    assert "work" in ogrspread("-radius", 1, "-overwrite", "-f", driver, "work", wells, status=1).stderr
    assert snapshot(tmp_path) == before


@pytest.mark.parametrize("suffix", [".shp", ".csv"])
def test_several_layers_go_in_a_folder_and_never_over_files_beside_it(ogrspread, tmp_path, suffix):
    write(write(tmp_path / "in.gpkg", [HOME] * 2), [HOME], layer="pumps")
    mine = tmp_path / f"pumps{suffix}"
    mine.write_text("mine")
    for _ in range(2):
        ogrspread("-overwrite", "-radius", 5, f"out{suffix}", "in.gpkg")
    assert mine.read_text() == "mine"
    assert [len(read(tmp_path / f"out{suffix}/{layer}{suffix}")) for layer in ("wells", "pumps")] == [2, 1]
    assert "write to a folder" in ogrspread("-overwrite", "-radius", 5, mine, "in.gpkg", status=1).stderr
    assert mine.read_text() == "mine"


@pytest.mark.parametrize("options", [
    ["-nln", "wards", "-within", "in.gpkg", "in.gpkg", "in.gpkg", "wells"],
    ["-nln", "WARDS", "-avoid", "in.gpkg|layername=wards", "in.gpkg", "in.gpkg", "wells"],
    ["-nln", "wells", "-sql", "SELECT * FROM fewer", "in.gpkg", "in.gpkg"]])
def test_a_layer_that_is_read_indirectly_is_never_replaced(ogrspread, tmp_path, options):
    write(write(tmp_path / "in.gpkg", [HOME] * 3), ["POLYGON ((0 0,9e5 0,0 9e5,0 0))"], layer="wards",
          kind=ogr.wkbPolygon)
    with closing(sqlite3.connect(tmp_path / "in.gpkg")) as database:
        database.executescript("CREATE VIEW few AS SELECT * FROM wells WHERE fid > 1;"
                               "CREATE VIEW fewer AS SELECT * FROM few")
    before = snapshot(tmp_path)
    assert "never changed" in ogrspread("-overwrite", "-radius", 5, *options, status=1).stderr
    assert snapshot(tmp_path) == before


def test_appending_names_the_fields_that_it_leaves_out(spread, tmp_path):
    write(tmp_path / "in.gpkg", [HOME], scientific_name=["Esox"])
    spread("-radius", 5, "out.shp", "in.gpkg")
    assert "lacks scientific_name" in spread("-append", "-radius", 5, "out.shp", "in.gpkg")["warnings"][0]
