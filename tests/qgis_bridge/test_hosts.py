"""The plugin as a user has it, in each place where QGIS runs algorithms."""
import json
import shutil
import subprocess
from pathlib import Path

import pytest

from qgis_layers import contents

HERE = Path(__file__).parent


@pytest.fixture
def qgis_process(profile, tmp_path):
    # Debian's launcher passes an option that the program itself refuses.
    program = shutil.which("qgis_process.bin") or "qgis_process"

    def run(*arguments):
        done = subprocess.run([program, *arguments], env=profile, cwd=tmp_path, capture_output=True, text=True,
                              timeout=300)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout
    run("plugins", "enable", "spread")
    return run


def test_qgis_process(qgis_process, samples, spread, tmp_path):
    source = samples / "addresses.gpkg"
    printed = qgis_process("--json", "run", "spread:spreadpoints", "--", f"INPUT={source}", "RADIUS=40", "SPACING=8",
                           f"AVOID={samples / 'lake.gpkg'}", "OUTPUT=qgis.gpkg")
    report = spread("-radius", 40, "-spacing", 8, "-avoid", samples / "lake.gpkg", "tool.gpkg", source)
    assert contents(tmp_path / "qgis.gpkg") == contents(tmp_path / "tool.gpkg")
    assert json.loads(printed)["results"]["MOVED"] == report["moved"] > 0


def test_qgis_process_reads_lengths_as_the_tool_does(qgis_process, samples, ogrspread, tmp_path):
    source = samples / "addresses.gpkg"
    command = ["run", "spread:spreadpoints", "--", f"INPUT={source}", "OUTPUT=qgis.gpkg"]
    qgis_process(*command, "RADIUS=90ft", "SPACING=2mm", "SCALE=1:2000")
    ogrspread("-radius", "90ft", "-spacing", "2mm", "-scale", "1:2000", "tool.gpkg", source)
    assert contents(tmp_path / "qgis.gpkg") == contents(tmp_path / "tool.gpkg")
    with pytest.raises(AssertionError, match="not a length"):
        qgis_process(*command, "RADIUS=accuracy")


def test_a_model_saved_by_the_first_release(qgis_process, samples, ogrspread, tmp_path):
    """It sets every parameter by name, and takes its points from another algorithm. It must never be edited."""
    source = samples / "addresses.gpkg"
    qgis_process("run", str(HERE / "first_release.model3"), "--", f"points={source}", "spread:spread=qgis.gpkg")
    ogrspread("-where", "accuracy > 20", "-radius_field", "accuracy", "-radius", 10, "-max_radius", 35,
              "-spacing", "1mm", "-margin", "0.2mm", "-scale", 5000, "-metric", "linf", "tool.gpkg", source)
    assert contents(tmp_path / "qgis.gpkg") == contents(tmp_path / "tool.gpkg")


def test_the_desktop(profile, samples, ogrspread, tmp_path):
    subprocess.run(["xvfb-run", "-a", "-s", "-screen 0 1280x1024x24", "timeout", "280", "qgis", "--nologo",
                    "--noversioncheck", "--code", HERE / "desktop.py"], cwd=tmp_path, check=True,
                   env=profile | {"QT_QPA_PLATFORM": "xcb", "SAMPLES": str(samples), "TESTS": str(HERE)})
    seen = json.loads((tmp_path / "seen.json").read_text())
    assert not seen["exceptions"], "".join(seen["exceptions"])
    assert seen["use_toolbar"] == {"symbols": [1, 24], "layers": ["town", "town (spread)"]}
    assert seen["use_layer_styling"] == {"symbols": 24, "settings": [None, "accuracy", 1.5, True]}
    assert seen["use_live_button"] == [["spread", True, 24], ["categorizedSymbol", False, 1]]
    assert seen["use_help"] == [True, True]
    count = len(contents(samples / "addresses.gpkg"))
    assert seen["dialog"]["loaded"] == [["Spread", count, "#123456"]], seen["dialog"]["log"]
    assert "The spacing of 8 m is met" in seen["dialog"]["log"]
    for spacing in (4, 6):
        ogrspread("-radius", 40, "-spacing", spacing, f"tool{spacing}.gpkg", samples / "addresses.gpkg")
        assert contents(tmp_path / f"batch{spacing}.gpkg") == contents(tmp_path / f"tool{spacing}.gpkg"), seen["batch"]
    assert seen["unloaded"]
