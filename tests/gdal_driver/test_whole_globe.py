"""Layers whose crowds cover the globe, measured without Spread."""
import numpy as np
import pytest
from vector_files import WGS84, positions, write


def closest_on_ground(places):
    longitude, latitude = np.radians(places).T
    rays = np.column_stack([np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude),
                            np.sin(latitude)])
    near = np.argsort(-rays @ rays.T, axis=1)[:, 1:7]
    return min(WGS84.inv(*places.T, *places[column].T)[2].min() for column in near.T)


@pytest.mark.parametrize("spacing", [None, 650_000])
def test_crowds_that_meet_all_round_the_globe_share_it_evenly(spread, tmp_path, spacing):
    dice = np.random.default_rng(1)
    corners = np.array([(longitude, latitude) for longitude in (-180, -90, 0, 90) for latitude in (-35, 35)])
    home = np.vstack([np.repeat(corners, 100, axis=0) + dice.normal(0, 1, (800, 2)).round(), [(45, 90)]])
    home[:, 0] = (home[:, 0] + 180) % 360 - 180
    radius = np.r_[np.full(800, 5e6), 0]
    write(tmp_path / "in.gpkg", home.tolist(), 4326, r=radius.tolist())
    report = spread("-radius_field", "r", *(("-spacing", spacing) if spacing else ()), "out.gpkg", "in.gpkg")
    placed = np.array(positions(tmp_path / "out.gpkg"))
    assert (WGS84.inv(*home.T, *placed.T)[2] <= radius + 1e-6).all()
    assert closest_on_ground(placed) == pytest.approx(report["closest"], rel=1e-6)
    # A hexagon of the earth's area for each point would give 857 km.
    assert (spacing or 780_000) <= report["closest"] <= report["upper_bound"]


def test_the_worlds_cities_are_spread_far_apart(spread, test_data):
    report = spread("-radius", "2000km", "out.gpkg", test_data / "raw" / "ne_10m_populated_places_simple.zip")
    assert report["closest"] >= 200_000
    assert report["max_displacement"] <= 2e6
