"""The commands in the manual run as they are written."""
import json
import os
import re
import shutil
import subprocess

import pytest
from osgeo import ogr
from vector_files import column, read, write


@pytest.fixture
def blocks(pytestconfig):
    return lambda page, language: re.findall(
        rf"```{language}\n(.*?)```", (pytestconfig.rootpath / page).read_text(), re.DOTALL)


@pytest.fixture
def run(tool, tmp_path, pytestconfig):
    (tmp_path / "sample_maps").symlink_to(pytestconfig.rootpath / "sample_maps")

    def in_checkout(*command, environment=os.environ):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True,
                              env={**environment, "PATH": f"{tool.parent}:{os.environ['PATH']}"})
        assert done.returncode == 0 and "Warning" not in done.stderr, done.stderr
        return done.stdout
    return in_checkout


def test_the_recipes_for_files(blocks, run, tmp_path):
    (tmp_path / "occurrence.txt").write_text(
        "scientificName\teventDate\tdecimalLatitude\tdecimalLongitude\tcoordinateUncertaintyInMeters\n"
        + "".join(f"Esox lucius\t2024-05-01\t51.2\t5.1\t{radius}\n" for radius in ("", "30", "90000")))
    (tmp_path / "wells.csv").write_text("lon,lat,zip,depth\n4,50,01234,2.5\n4,50,20000,3\n")
    write(tmp_path / "countries.gpkg", [f"POLYGON (({x} 0,{x + 2} 0,{x} 2,{x} 0))" for x in (0, 3)], 4326,
          kind=ogr.wkbPolygon, POP_EST=[4e6, 1e6])
    shutil.make_archive(tmp_path / "countries", "zip", tmp_path, "countries.gpkg")
    for command in blocks("docs/recipes.md", "sh"):
        if "PG:" not in command:
            run("sh", "-ec", command)
    assert column(tmp_path / "records.gpkg", "spr_radius") == [100, 30, 2000]
    assert 0 < len(read(tmp_path / "long_leaders.gpkg")) < len(read(tmp_path / "labels.gpkg", "addresses_leaders"))
    assert column(tmp_path / "world.gpkg", "spr_size") == pytest.approx([20, 10])
    well = json.loads((tmp_path / "wells.geojson").read_text())["features"][0]["properties"]
    assert (well["zip"], well["depth"]) == ("01234", 2.5)


def test_the_readme(blocks, run, tmp_path):
    run("sh", "-ec", *blocks("README.md", "sh"))
    assert min(column(tmp_path / "out.gpkg", "spr_gap")) == pytest.approx(8)
    assert (tmp_path / "out.mbtiles").exists()


def test_the_page_on_crowding(blocks, run, tmp_path):
    for command in blocks("docs/crowding.md", "sh"):
        run("sh", "-ec", command)
    assert "hidden" in column(tmp_path / "shown.gpkg", "spr_status")
    assert min(column(tmp_path / "flats.gpkg", "spr_gap")) == pytest.approx(8)


def test_the_recipe_for_postgis(blocks, run, database):
    command, = [block for block in blocks("docs/recipes.md", "sh") if "PG:" in block]
    run("sh", "-ec", command, environment=database.environment)
    assert database.sql("SELECT round(min(spr_gap)::numeric, 3) FROM addresses_spread") == ["8.000"]
    assert database.sql("SELECT count(*) FROM addresses_spread_leaders") == database.sql(
        "SELECT count(*) FROM addresses_spread WHERE spr_dist > 0")


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_the_recipe_for_r(blocks, run):
    assert run("Rscript", "-e", *blocks("docs/recipes.md", "r")).split() == ["[1]", "8"]
