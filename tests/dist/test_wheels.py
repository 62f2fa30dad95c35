"""geospread outside the checkout, beside today's GeoPandas from PyPI."""
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BARE = {name: value for name, value in os.environ.items() if name not in ("SPREAD_LIBRARY", "PYTHONPATH")}
ONLY_NUMPY = """
import geospread, importlib.util
assert not any(map(importlib.util.find_spec, ["pandas", "shapely", "pyproj"]))
print(geospread.solve([[0, 0], [0, 0]], 5, spacing=8).report["fit"], geospread.__file__)"""


@pytest.fixture
def python(output_of, tmp_path):
    """Runs the Python of a new environment."""
    folder = tmp_path / "мои карты"
    output_of(sys.executable, "-m", "venv", folder)
    return lambda *arguments, **more: output_of(folder / "bin/python", *arguments, cwd=tmp_path, env=BARE | more)


def check_installation(python, requirement):
    python("-m", "pip", "install", "--no-compile", requirement)
    printed = python("-c", ONLY_NUMPY)
    assert printed.startswith("met ") and "site-packages" in printed
    python("-m", "pip", "install", "--no-compile", "-r", ROOT / "tests/python/requirements.txt")
    python("-m", "pytest", "-p", "no:cacheprovider", ROOT / "tests/python", SPREAD_TEST_INSTALLED="1")


def test_each_wheel_has_its_own_library(built, dist_file):
    with zipfile.ZipFile(dist_file("spread-qgis-*.zip")) as plugin:
        for name, platform in built.items():
            with zipfile.ZipFile(dist_file(f"geospread-*-py3-none-{platform.wheel_tag}.whl")) as wheel:
                library, = (path for path in wheel.namelist() if "/lib/" in path and not path.endswith("/"))
                assert library == f"geospread/binding/lib/{platform.library}"
                assert wheel.read(library) == plugin.read(f"spread/binding/lib/{name}/{platform.library}")
                assert "geospread/py.typed" in wheel.namelist()


def test_installing_the_wheel(python, need, dist_file):
    check_installation(python, dist_file(f"geospread-*-{need('linux-x86_64').wheel_tag}.whl"))


def test_installing_from_a_git_url(python, snapshot):
    check_installation(python, f"git+{snapshot.as_uri()}")


def test_without_boost_the_error_says_what_to_install(tmp_path):
    done = subprocess.run([shutil.which("cmake"), "-S", ROOT, "-B", tmp_path, "-DCMAKE_DISABLE_FIND_PACKAGE_Boost=ON"],
                          capture_output=True, text=True, check=False)
    assert done.returncode != 0 and "apt-get install libboost-dev" in done.stderr
