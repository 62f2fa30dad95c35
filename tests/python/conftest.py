"""geospread from the checkout, with the build's library; or as it is installed, with SPREAD_TEST_INSTALLED."""
import os
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
if not os.environ.get("SPREAD_TEST_INSTALLED"):
    sys.path.insert(0, str(ROOT / "python"))


@pytest.fixture(autouse=True)
def library_of_the_build(build_dir, monkeypatch):
    if not os.environ.get("SPREAD_TEST_INSTALLED"):
        monkeypatch.setenv("SPREAD_LIBRARY", str(build_dir / "lib/libspread.so"))


@pytest.fixture(scope="session")
def sample():
    import geopandas
    return lambda name: geopandas.read_file(ROOT / "sample_maps" / f"{name}.gpkg")
