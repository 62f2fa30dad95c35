"""The benchmark's scoring and layers, against brute force."""
import numpy as np
import pytest

from bench import layers
from bench.score import score


@pytest.mark.parametrize("norm", [2, np.inf])
def test_score_agrees_with_brute_force(norm):
    random = np.random.default_rng(1)
    home = random.integers(0, 25, (200, 2)).astype(float)
    placed = home + random.normal(0, 1, home.shape) * (random.random((200, 1)) < 0.5)
    others = np.diag(np.full(200, np.inf))
    gap = (np.linalg.norm(placed[:, None] - placed, norm, axis=2) + others).min(axis=1)
    room_at_home = (np.linalg.norm(home[:, None] - placed, norm, axis=2) + others).min(axis=1)
    travel = np.linalg.norm(placed - home, norm, axis=1)

    found = score(home, np.full(200, 1.5), placed, 0.8, norm)

    assert found.outside == (travel > 1.5).sum() > 0
    assert found.closest == gap.min()
    assert found.crowded == (gap < 0.99 * 0.8).sum() > 0
    assert found.strays == ((travel > 0) & (room_at_home > 0.8008)).sum() > 0
    assert found.travel == pytest.approx(travel.mean() / 0.8)
    assert found.clearance == pytest.approx(np.minimum(gap / 0.8, 1).mean())


def test_gdal_reads_a_written_layer(tmp_path):
    layer = layers.tiled(layers.city(300), 3)
    layer.write(tmp_path / "city.gpkg")
    assert np.array_equal(layers.read_any(tmp_path / "city.gpkg"), layer.home)
    assert np.array_equal(layers.read_geopackage(tmp_path / "city.gpkg"), layer.home)
