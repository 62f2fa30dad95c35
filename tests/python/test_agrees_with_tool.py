"""pyproj and Shapely as the host give what GDAL and GEOS give."""
import os
from pathlib import Path

import numpy as np
import pytest

import geospread

geopandas = pytest.importorskip("geopandas", "1.0")
pyproj, shapely = pytest.importorskip("pyproj"), pytest.importorskip("shapely")

SAMPLES = Path(__file__).resolve().parents[2] / "sample_maps"
# A wheel's library comes from another compiler, which takes the search down another path.
SAME_COMPILER = not os.environ.get("SPREAD_TEST_INSTALLED")
QUAKES = {"radius_field": "error_km", "radius_unit": "km", "size_field": "symbol_km", "size_unit": "km"}


@pytest.fixture
def both(spread, tmp_path):
    def run(source, same_path=True, **keywords):
        flags = [word for name, given in keywords.items() for value in (given if isinstance(given, list) else [given])
                 for word in (f"-{name}", value) if word is not True]
        report = spread(*flags, "out.gpkg", source)
        ours = geospread.spread(geopandas.read_file(source), **keywords)
        theirs = geopandas.read_file(tmp_path / "out.gpkg")
        assert list(ours.columns.drop("geometry")) == list(theirs.columns.drop("geometry"))
        for key in ("points", "skipped", "pinned", "unit", "fit", "spacing", "free"):
            assert ours.attrs["spread"][key] == report[key], key
        assert (ours.attrs["spread"]["closest_before"] or 0) == pytest.approx(report["closest_before"] or 0, rel=1e-6)
        assert ours.attrs["spread"]["mean_displacement"] == pytest.approx(report["mean_displacement"], rel=0.1)
        if same_path and SAME_COMPILER:
            assert list(ours.geometry) == list(theirs.geometry) and list(ours.spr_status) == list(theirs.spr_status)
            for name in ours.filter(like="spr_").columns.drop("spr_status"):
                np.testing.assert_allclose(ours[name].astype(float), theirs[name].astype(float), rtol=1e-9)
        return ours, theirs
    return run


@pytest.mark.parametrize("name, keywords", [
    ("addresses", {"radius_field": "accuracy", "spacing": "2mm", "scale": 4000, "metric": "linf"}),
    ("addresses", {"radius": 30, "spacing": 8, "avoid": [SAMPLES / "streets.gpkg", SAMPLES / "lake.gpkg"]}),
    ("addresses", {"spacing": 8}),
    ("addresses", {"radius": 6, "spacing": 8, "if_crowded": "hide", "priority_field": "accuracy"}),
    ("addresses", {"radius": 40, "spacing": 5, "group_field": "accuracy"}),
    ("gps_fixes", {"radius_field": "accuracy", "radius": 10, "max_radius": "30ft", "spacing": 1.5}),
    ("pacific_quakes", QUAKES),
    ("pacific_quakes", {"radius": "40km", "size_field": "symbol_km", "max_size": "30km", "if_crowded": "shrink"}),
    ("lake", {"centroids": True, "spacing": 5})])
def test_the_samples(both, name, keywords):
    both(SAMPLES / f"{name}.gpkg", **keywords)


@pytest.mark.parametrize("keywords", [{"zoom": 5, "spacing": "4px"}, {"map_srs": "EPSG:3832", "spacing": "20km"}])
def test_on_a_map(both, keywords):
    both(SAMPLES / "pacific_quakes.gpkg", same_path=False, radius="90km", **keywords)


@pytest.mark.parametrize("crs, longitude, latitude", [
    (2263, -74, 40.7), (3857, 10, 60), (31467, 9, 50), (2065, 15, 50), (2053, 29, -26), (3031, 60, -80), (4807, 2, 48),
    (27572, 2, 47), (7405, -2, 53), (4979, 2, 48), ("+proj=merc +ellps=intl +towgs84=-87,-98,-121", 10, 60)])
def test_feet_grads_heights_and_other_axes(both, tmp_path, crs, longitude, latitude):
    """One point is pinned, and the other must go straight away from it."""
    frame = geopandas.GeoDataFrame({"r": [0, 90]}, crs=4326, geometry=geopandas.points_from_xy(
        [longitude, longitude + 1e-4], [latitude, latitude + 1e-4])).to_crs(crs)
    frame.to_file(tmp_path / "in.gpkg")
    ours, theirs = both(tmp_path / "in.gpkg", same_path=False, radius_field="r", spacing=60)
    for name in ("spr_dx", "spr_dy", "spr_dist", "spr_azim"):
        assert ours[name][1] == pytest.approx(theirs[name][1], rel=1e-4), name
    one, other = ours.to_crs(4326).geometry
    assert pyproj.Geod(ellps="WGS84").inv(one.x, one.y, other.x, other.y)[2] == pytest.approx(60, rel=0.011)


@pytest.mark.parametrize("name, spacing", [("fish", 4.5), ("quakes", 150)])
def test_real_layers(both, test_data, name, spacing):
    both(test_data / f"cases/{name}.gpkg", radius_field="radius", spacing=spacing)
