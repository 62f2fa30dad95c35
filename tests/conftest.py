"""Finds the build and the public test data, and runs the real tool."""
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def build_dir():
    """SPREAD_BUILD_DIR, or build/ in the checkout."""
    return Path(os.environ.get("SPREAD_BUILD_DIR", ROOT / "build")).resolve()


@pytest.fixture(scope="session")
def tool(build_dir):
    path = build_dir / "bin" / "ogrspread"
    assert path.exists(), f"{path} is missing: build first, or set SPREAD_BUILD_DIR"
    return path


@pytest.fixture(scope="session")
def test_data():
    """The folder of public data; a test that asks for it is skipped without it."""
    if not os.environ.get("SPREAD_TEST_DATA"):
        pytest.skip("SPREAD_TEST_DATA is not set")
    return Path(os.environ["SPREAD_TEST_DATA"]).resolve()


@pytest.fixture
def ogrspread(tool, tmp_path):
    """Runs the tool in the test's own folder, checks its exit status, and returns the finished process."""
    def run(*arguments, status=0, **options):
        done = subprocess.run([tool, *map(str, arguments)], cwd=tmp_path, capture_output=True, text=True,
                              timeout=300, **options)
        assert done.returncode == status, done.stderr
        return done
    return run


@pytest.fixture
def spread(ogrspread):
    """Runs the tool, and returns its report."""
    return lambda *arguments: json.loads(ogrspread("-report", "-", *arguments).stdout)


@pytest.fixture
def snapshot(tmp_path):
    """A git repository of the checkout as it is now, committed or not."""
    repository = shutil.copytree(ROOT, tmp_path / "spread", symlinks=True, ignore=lambda folder, names: [
        name for name in names if name in (".git", "node_modules") or
        Path(folder) == ROOT and name.startswith(("build", "dist"))])
    for command in (["init", "-b", "main"], ["add", "."], ["commit", "-m", "Snapshot"]):
        subprocess.run(["git", "-c", "user.name=test", "-c", "user.email=test", "-c", "commit.gpgsign=false", *command],
                       cwd=repository, check=True, capture_output=True)
    return repository
