"""The product outside the checkout: installed, packaged, and built as part of another project."""
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SAMPLE = ROOT / "sample_maps/addresses.gpkg"
MAIN_JOB = ["-radius_field", "accuracy", "-spacing", "8"]
MET = "The spacing of 8 m is met"
SEVEN_POINTS = "closest pair 10.000"


def run(*command, cwd=None, **environment):
    done = subprocess.run(command, cwd=cwd, env=os.environ | {name: str(value) for name, value in environment.items()},
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert done.returncode == 0, done.stdout
    return done.stdout


def build(source, folder, *options):
    run("cmake", "-S", source, "-B", folder, *options)
    run("cmake", "--build", folder, "--parallel", str(os.cpu_count()))


def only(folder, pattern):
    path, = folder.rglob(pattern)
    return path


def check_tool_and_driver(root, tmp_path):
    assert MET in run(only(root, "bin/ogrspread"), *MAIN_JOB, tmp_path / "out.gpkg", SAMPLE)
    listing = run("ogrinfo", "-al", f"SPREAD:{SAMPLE}", "-oo", "RADIUS_FIELD=accuracy", "-oo", "SPACING=8",
                  GDAL_DRIVER_PATH=only(root, "ogr_Spread.so").parent)
    assert "spr_status (String) = moved" in listing


def library_found_by_plugin(root, tmp_path):
    plugins = only(root, "share/qgis/python/plugins")
    return Path(run(sys.executable, "-Bc", "from spread.binding import library; print(library.load()._name)",
                    cwd=tmp_path, PYTHONPATH=plugins).strip())


@pytest.fixture(scope="module")
def prefix(build_dir, tmp_path_factory):
    """Moved after it is installed, so that nothing can rest on its first place."""
    folder = tmp_path_factory.mktemp("installed")
    run("cmake", "--install", build_dir, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "my tools")


def test_the_installed_tool_driver_and_plugin(prefix, build_dir, tmp_path):
    check_tool_and_driver(prefix, tmp_path)
    assert prefix in library_found_by_plugin(prefix, tmp_path).parents
    assert "radius_field" in (prefix / "share/man/man1/ogrspread.1").read_text()
    for binary in [prefix / "bin/ogrspread", *prefix.rglob("*.so")]:
        assert str(build_dir) not in run("readelf", "-d", binary)


@pytest.mark.parametrize("package, example, arguments, expected", [
    ("spread", "planar", [], SEVEN_POINTS), ("spread_gdal", "translate", ["out.gpkg", SAMPLE, *MAIN_JOB], MET)])
def test_a_c_program_built_with_pkg_config(prefix, tmp_path, package, example, arguments, expected):
    folder = only(prefix, "pkgconfig")
    flags = shlex.split(run("pkg-config", "--cflags", "--libs", package, PKG_CONFIG_PATH=folder))
    run("cc", "-std=c99", shutil.copy(ROOT / f"examples/{example}.c", tmp_path), *flags, cwd=tmp_path)
    assert expected in run("./a.out", *arguments, cwd=tmp_path, LD_LIBRARY_PATH=folder.parent)


def test_a_project_that_uses_find_package(prefix, tmp_path):
    build(shutil.copytree(ROOT / "examples", tmp_path / "source"), tmp_path / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    assert SEVEN_POINTS in run(tmp_path / "build/planar")
    assert MET in run(tmp_path / "build/translate", tmp_path / "out.gpkg", SAMPLE, *MAIN_JOB)


@pytest.mark.skipif(not shutil.which("dpkg-deb"), reason="not a Debian system")
def test_the_debian_package(build_dir, tmp_path):
    run("cpack", "--config", build_dir / "CPackConfig.cmake", "-B", tmp_path / "packed", cwd=tmp_path)
    package, = (tmp_path / "packed").glob("spread_*.deb")
    depends = run("dpkg-deb", "--field", package, "Depends")
    for library in ("libgdal", "libgeos", r"libstdc\+\+"):
        assert re.search(library, depends)
    assert "-dev" not in depends

    root = tmp_path / "root"
    run("dpkg-deb", "--extract", package, root)
    check_tool_and_driver(root, tmp_path)
    assert root in library_found_by_plugin(root, tmp_path).parents
    architecture = run("dpkg-architecture", "-qDEB_HOST_MULTIARCH").strip()
    assert only(root, "ogr_Spread.so").parent == root / f"usr/lib/{architecture}/gdalplugins"


def test_a_project_that_fetches_libspread_and_has_no_gdal(snapshot, tmp_path):
    project = tmp_path / "project"
    project.mkdir()
    shutil.copy(ROOT / "examples/planar.c", project)
    (project / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.22)
        project(Mine LANGUAGES C)
        include(FetchContent)
        set(SPREAD_WITH_GDAL OFF)
        FetchContent_Declare(Spread GIT_REPOSITORY "{snapshot.as_uri()}" GIT_TAG main)
        FetchContent_MakeAvailable(Spread)
        add_executable(mine planar.c)
        target_link_libraries(mine PRIVATE Spread::spread)""")
    build(project, tmp_path / "build", "-DCMAKE_DISABLE_FIND_PACKAGE_GDAL=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_Catch2=ON")
    assert SEVEN_POINTS in run(tmp_path / "build/mine")
