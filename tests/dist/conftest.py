"""The files that ./dev test dist has just built."""
import os
import subprocess
from pathlib import Path

import pytest

from release.platforms import PLATFORMS

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def built():
    """The platforms by name: those in SPREAD_PLATFORMS, or all."""
    return {name: PLATFORMS[name] for name in os.environ.get("SPREAD_PLATFORMS", "").split() or PLATFORMS}


@pytest.fixture(scope="session")
def need(built):
    return lambda name: built[name] if name in built else pytest.skip(f"{name} was not built")


@pytest.fixture(scope="session")
def dist_file():
    def find(pattern):
        path, = (ROOT / "dist").glob(pattern)
        return path
    return find


@pytest.fixture(scope="session")
def output_of():
    def run(*command, **options):
        done = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                              errors="replace", timeout=1800, **options)
        assert done.returncode == 0, done.stdout
        return done.stdout
    return run
