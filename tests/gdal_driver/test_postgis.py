"""PostGIS as the source and as the output, against a real server."""
import signal
import subprocess
import time

import pytest
from postgis_server import PASSWORD, USER
from vector_files import HOME, write

TABLES = """
    CREATE TABLE fish (id serial PRIMARY KEY, kind text, geom geometry(Point, 27700));
    INSERT INTO fish (kind, geom) SELECT 'pike', ST_SetSRID(ST_Point(400000, 300000), 27700) FROM generate_series(1, 3);
    CREATE TABLE f_6 AS TABLE fish;
    CREATE TABLE f_6_leaders (id integer);
    CREATE TABLE lake AS SELECT ST_Expand(geom, 99)::geometry(Polygon, 27700) AS geom FROM fish LIMIT 1;
    CREATE VIEW pike AS SELECT * FROM fish;
    CREATE VIEW big_pike AS SELECT * FROM pike;
    CREATE MATERIALIZED VIEW census AS SELECT * FROM fish;
    CREATE SCHEMA "Atlas";"""


@pytest.fixture
def lake(database):
    database.sql(TABLES)
    return database


@pytest.fixture(scope="module")
def unchanged(postgres):
    """The same, shared by the tests that must leave it as it was."""
    made = postgres()
    made.sql(TABLES)
    return made


def content(database):
    return database.sql("""SELECT oid, relname FROM pg_class ORDER BY 1; TABLE fish; TABLE f_6; TABLE lake;
                           SELECT count(*) FROM spatial_ref_sys""")


@pytest.mark.parametrize("arguments", [
    "-overwrite -nln public.fish NAME NAME fish", "-overwrite -nln FISH NAME NAME public.fish",
    "-overwrite URI NAME fish", "-append NAME URI fish", "-overwrite -nln F-6 NAME NAME f_6",
    "-overwrite -nln fish NAME URI big_pike", "-overwrite -nln fish NAME NAME census",
    "-append -nln pike NAME NAME fish", "-nln fish NAME URI fish", "-overwrite -nln fish -sql QUERY NAME URI",
    "-overwrite -nln lake -within SHAPES NAME NAME fish"])
def test_a_table_that_is_read_is_never_changed(ogrspread, unchanged, arguments):
    words = {"NAME": unchanged.name, "URI": unchanged.uri, "QUERY": "SELECT * FROM big_pike",
             "SHAPES": f"{unchanged.uri}|layername=public.lake"}
    before = content(unchanged)
    said = ogrspread("-radius", 5, *(words.get(word, word) for word in arguments.split()), status=1).stderr
    assert "never changed" in said and PASSWORD not in said
    assert content(unchanged) == before


def test_the_same_name_elsewhere_is_another_table(spread, lake, unchanged):
    for options in ([], ["-overwrite"]):
        spread("-radius", 5, *options, "-lco", "SCHEMA=Atlas", lake.name, lake.name, "fish")
    assert lake.sql('SELECT count(DISTINCT geom) FROM "Atlas".fish; SELECT count(DISTINCT geom) FROM fish') == ["3",
                                                                                                                "1"]
    report = spread("-radius", 5, "-overwrite", lake.name, unchanged.name, "fish")
    assert lake.sql("SELECT count(DISTINCT geom) FROM fish") == ["3"]
    assert report["warnings"] == ["replacing 'fish' drops the views on it: big_pike, census, pike"]


@pytest.mark.parametrize("name, table", [("G-7", "g_7"), ("Atlas.Fish #2", '"Atlas"."fish _2"')])
def test_leaders_join_a_table_whose_name_is_laundered(ogrspread, lake, name, table):
    leaders = table[:-1] + '_leaders"' if table.endswith('"') else table + "_leaders"
    join = f"""SELECT count(*), count(*) FILTER (WHERE ST_Equals(ST_EndPoint(l.wkb_geometry), p.geom))
               FROM {leaders} l LEFT JOIN {table} p ON p.id = l.spr_fid"""
    command = ["-radius", 5, "-nln", name, "-leaders", lake.uri, lake.name, lake.name, "fish"]
    ogrspread(*command)
    assert lake.sql(join) == ["3|3"]
    assert "-overwrite" in ogrspread(*command, status=1).stderr
    ogrspread("-overwrite", *command)
    assert lake.sql(join) == ["3|3"]
    ogrspread("-append", *command)
    assert lake.sql(join) == ["6|6"]


def test_a_failed_run_leaves_the_database_as_it_was(ogrspread, unchanged, tmp_path):
    before = content(unchanged)
    write(tmp_path / "far.gpkg", [(0, 0), (170, 0)], epsg=4326)
    ogrspread("-radius", 1, "-t_srs", "+proj=ortho +datum=WGS84", "-overwrite", "-nln", "fish", unchanged.name,
              "far.gpkg", status=1)
    assert content(unchanged) == before


def test_rows_that_the_server_refuses_at_the_end_undo_every_output(ogrspread, lake, tmp_path):
    lake.sql("ALTER TABLE f_6 ADD CHECK (kind = 'pike')")
    before = content(lake)
    write(tmp_path / "in.gpkg", [HOME] * 2, kind_of=["pike", "eel"])
    ogrspread("-radius", 1, "-append", "-nln", "f_6", "-sql", "SELECT geom, kind_of AS kind FROM wells", "-report",
              "r.json", "-leaders", "l.geojson", "--config", "PG_USE_COPY", "YES", lake.name, "in.gpkg", status=1)
    assert content(lake) == before and [path.name for path in tmp_path.iterdir()] == ["in.gpkg"]


@pytest.mark.parametrize("lock, source", [
    ("f_6 IN ACCESS SHARE MODE", ["fish"]), ("f_6", ["fish"]), ("fish", ["fish"]),
    ("f_6_leaders IN ACCESS SHARE MODE", ["fish", "-leaders", "PG:"]),  # when the points are already written
    ("fish", ["-sql", "SELECT * FROM pike"]), ("lake", ["fish", "-within", "PG:|layername=lake"])])
def test_a_run_that_waits_for_a_lock_can_be_stopped(tool, unchanged, lock, source):
    before = content(unchanged)
    command = [tool, "-radius", "5", "-overwrite", "-nln", "f_6", "PG:", "PG:", *source]
    with unchanged.holding(f"LOCK TABLE {lock}"):
        process = subprocess.Popen(command, env=unchanged.environment, stderr=subprocess.PIPE, text=True)
        try:
            while not unchanged.sql("SELECT pid FROM pg_locks WHERE NOT granted"):
                assert process.poll() is None, process.stderr.read()
                time.sleep(0.05)
            process.terminate()
            assert "nothing was changed" in process.communicate(timeout=30)[1]
        finally:
            process.kill()
    assert process.returncode == -signal.SIGTERM and content(unchanged) == before


@pytest.mark.parametrize("spelling", [
    "PG:{rest} password=hush", "PG:password = hush {rest}", "pg:{rest} password='hush it\\'s hush'",
    "PG:password=hush hush {rest}", "PG:{rest} password='hush", "PG:{rest} sslpassword=hush password=hush2",
    "postgresql://{user}:hush@/{dbname}?host={host}", "PG:postgresql://{user}:hush%40hush@/{dbname}?host={host}",
    "postgresql://{user}:hush%zz@/{dbname}?host={host}", "postgresql:///{dbname}?password=hush&host={host}",
    "postgres://{user}:hush@/{dbname}?host={host}"])
def test_no_message_shows_a_password(tool, unchanged, tmp_path, spelling):
    name = spelling.format(rest=f"host={unchanged.host} dbname={unchanged.dbname} user={USER}", user=USER,
                           host=unchanged.host, dbname=unchanged.dbname)
    write(tmp_path / "in.gpkg", [HOME])
    for arguments in (["out.gpkg", name], [name, "in.gpkg"]):
        done = subprocess.run([tool, "-radius", "5", *arguments], cwd=tmp_path,
                              capture_output=True, text=True)
        assert done.returncode != 0 and "hush" not in done.stderr and "***" in done.stderr, done.stderr


def test_no_warning_report_or_metadata_shows_a_password(ogrspread, lake, tmp_path):
    lake.sql("DELETE FROM f_6")
    done = ogrspread("-radius", 5, "-spacing", 2, "-avoid", f"{lake.name}|layername=f_6", "-report", "r.json",
                     "-preview", "p.svg", "-leaders", "out.gpkg", "out.gpkg", lake.uri, "fish")
    assert "holds no shapes" in done.stderr and PASSWORD not in done.stderr
    assert not any(PASSWORD.encode() in path.read_bytes() for path in tmp_path.iterdir())


def test_a_connection_string_that_the_shell_split(ogrspread, tmp_path):
    write(tmp_path / "in.gpkg", [HOME])
    assert "hush" not in ogrspread("-radius", 5, "out.gpkg", "in.gpkg", "password=hush", status=1).stderr
