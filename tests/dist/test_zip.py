"""The ZIP in a QGIS that has nothing else, in a folder whose name has a space and is not Latin."""
import configparser
import json
import re
import shutil
import sys
import zipfile
from pathlib import Path

import pytest

from release import qgis_zip

SAMPLE = Path(__file__).resolve().parents[2] / "sample_maps/addresses.gpkg"


@pytest.fixture
def bare(need, tmp_path):
    need("linux-x86_64")
    home = tmp_path / "Пётр 山田"
    home.mkdir()
    return {"HOME": home, "QGIS_CUSTOM_CONFIG_PATH": home, "QT_QPA_PLATFORM": "offscreen", "LANG": "C.UTF-8",
            "PATH": "/usr/bin:/bin"}


def test_it_has_every_library_and_no_clutter(built, dist_file):
    path = dist_file("spread-qgis-*.zip")
    with zipfile.ZipFile(path) as archive:
        names = archive.namelist()
    assert path.stat().st_size < 25e6
    assert all(name.startswith("spread/") and not name.endswith(".pyc") for name in names)
    assert {name for name in names if "/lib/" in name} == {f"spread/binding/lib/{name}/{platform.library}"
                                                           for name, platform in built.items()}


def test_qgis_process_agrees_with_the_tool(bare, dist_file, output_of, spread, tmp_path):
    with zipfile.ZipFile(dist_file("spread-qgis-*.zip")) as archive:
        archive.extractall(bare["HOME"] / "profiles/default/python/plugins")
    program = shutil.which("qgis_process.bin") or "qgis_process"
    output_of(program, "plugins", "enable", "spread", env=bare)
    printed = output_of(program, "--json", "run", "spread:spreadpoints", "--", f"INPUT={SAMPLE}", "RADIUS=40",
                        "SPACING=8", f"OUTPUT={bare['HOME'] / 'out.gpkg'}", env=bare)
    results = json.JSONDecoder().raw_decode(printed[printed.index("{\n"):])[0]["results"]
    report = spread("-radius", 40, "-spacing", 8, "tool.gpkg", SAMPLE)
    assert results["CROWDED"] == report["crowded"] == 0
    assert results["MOVED"] == pytest.approx(report["moved"], rel=0.02)


def test_no_file_in_the_plugins_folder_is_held_open(bare, dist_file, output_of):
    """On Windows that would stop QGIS from upgrading or removing the plugin."""
    printed = output_of(sys.executable, Path(__file__).with_name("in_qgis.py"), dist_file("spread-qgis-*.zip"), SAMPLE,
                        env=bare)
    assert int(re.search(r"(?m)^moved (\d+)", printed)[1]) > 0
    loaded, = set(re.findall(r"(?m)^loaded (.*)", printed))
    assert bare["HOME"] in Path(loaded).parents and "plugins" not in Path(loaded).relative_to(bare["HOME"]).parts


def test_contacts_come_only_from_the_environment(build_dir, monkeypatch, tmp_path):
    for key in qgis_zip.CONTACTS:
        monkeypatch.delenv(f"SPREAD_{key.upper()}", raising=False)
    monkeypatch.setenv("SPREAD_TRACKER", "file:///my%20issues")
    metadata = configparser.ConfigParser()
    with zipfile.ZipFile(qgis_zip.pack(build_dir / "qgis/spread", {}, tmp_path)) as archive:
        metadata.read_string(archive.read("spread/metadata.txt").decode())
    assert {key: metadata["general"][key] for key in qgis_zip.CONTACTS if key in metadata["general"]} == {
        "tracker": "file:///my%20issues"}
