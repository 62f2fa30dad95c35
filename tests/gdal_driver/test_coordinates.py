"""The written file keeps its promises on the ground, by PROJ's geodesics and GEOS's own tests."""
import bisect
import itertools
import math
import random

import pytest
from osgeo import ogr
from pyproj import Transformer
from vector_files import WGS84, closest, column, on_ground, positions, read, write


def reproject(points, source, target):
    return list(Transformer.from_crs(source, target, always_xy=True).itransform(points))


def stacks_around(centre, metres, seed=1):
    dice = random.Random(seed)
    return [WGS84.fwd(*centre, dice.uniform(0, 360), dice.uniform(0, metres))[:2] for _ in range(6)] * 5


@pytest.mark.parametrize("epsg, centre", [
    (4326, (0, 90)), (4326, (0, -90)), (4326, (180, -17)), (3857, (20, 70)), (3857, (180, 60)), (3031, (0, -90)),
])
@pytest.mark.parametrize("radius", [20, 200_000])
def test_radii_and_spacing_are_true_metres(spread, tmp_path, epsg, centre, radius):
    homes = stacks_around(centre, radius)
    write(tmp_path / "in.gpkg", reproject(homes, 4326, epsg), epsg)
    report = spread("-radius", radius, "-spacing", radius / 3, "out.gpkg", "in.gpkg")
    placed = reproject(positions(tmp_path / "out.gpkg"), epsg, 4326)
    moves = [on_ground(*pair) for pair in zip(homes, placed)]
    assert max(moves) <= radius + 1e-6
    assert column(tmp_path / "out.gpkg", "spr_dist") == pytest.approx(moves, abs=1e-6)
    assert closest(placed, on_ground) == pytest.approx(radius / 3, rel=1e-3)
    assert (report["crowded"], report["fit"], report["guarantee"]) == (0, "met", pytest.approx(2.2393))


def test_one_layer_holds_stacks_everywhere_with_radii_to_2000_km(spread, tmp_path):
    stacks = list(itertools.product([(0, 90), (0, -90), (180, 0), (-73, 41), (100, 70)], [50, 5000, 2e6]))
    homes, radii = zip(*stacks * 6)
    write(tmp_path / "in.gpkg", homes, 4326, radius=[float(radius) for radius in radii])
    report = spread("-radius_field", "radius", "out.gpkg", "in.gpkg")
    placed = positions(tmp_path / "out.gpkg")
    assert all(on_ground(home, at) <= radius for home, at, radius in zip(homes, placed, radii))
    # Six points in a disk of radius r can be r apart, and no more.
    assert closest(placed, on_ground) == pytest.approx(50, rel=1e-3)
    assert report["upper_bound"] >= 50


def test_a_grid_in_feet_takes_metres(spread, tmp_path):
    write(tmp_path / "in.shp", [(1e6, 2e5)] * 2, 2263)
    spread("-radius", 10, "out.shp", "in.shp")
    assert closest(positions(tmp_path / "out.shp")) * 1200 / 3937 == pytest.approx(20)


def test_swapped_axes_name_the_feature(ogrspread, tmp_path):
    write(tmp_path / "in.gpkg", [(10, 20), (37.7, -122.4)], 4326, fids=[5, 77])
    message = ogrspread("-radius", 10, "out.gpkg", "in.gpkg", status=1).stderr
    assert "77" in message and "swapped" in message


def test_the_worlds_places_keep_apart_on_a_robinson_map(spread, test_data, tmp_path):
    source = test_data / "raw" / "ne_10m_populated_places_simple.zip"
    spread("-radius", "100km", "-spacing", "1.5mm", "-scale", "1:30000000", "-map_srs", "ESRI:54030",
           "-select", "name", "p.gpkg", source)
    places = read(tmp_path / "p.gpkg")
    assert max(on_ground((place.fields["spr_x0"], place.fields["spr_y0"]), place.xy) for place in places) <= 100_000
    drawn = sorted(reproject([place.xy for place in places], 4326, "ESRI:54030"))
    for k, at in enumerate(drawn):
        near = drawn[k + 1:bisect.bisect(drawn, (at[0] + 45_000,))]
        assert all(math.dist(at, other) >= 44_999 for other in near)


@pytest.mark.parametrize("points, areas, options", [
    ("cases/burglaries.gpkg", "raw/manchester_areas.gpkg", ["-radius_field", "radius", "-spacing", 15]),
    ("raw/ne_10m_populated_places_simple.zip", "raw/ne_110m_admin_0_countries.zip",
     ["-radius", "100km", "-spacing", "30km"]),
])
def test_no_real_point_leaves_its_polygon(spread, test_data, tmp_path, points, areas, options):
    report = spread(*options, "-within", test_data / areas, "out.gpkg", test_data / points)
    dataset = ogr.Open(str(tmp_path / "out.gpkg"))
    layer = dataset.GetLayer(0)
    held = 0
    for area in read(("/vsizip/" if areas.endswith(".zip") else "") + str(test_data / areas)):
        polygon = area.geometry.MakeValid()
        layer.SetSpatialFilter(polygon.ConvexHull().Buffer(1 if "ne_" in areas else 75))
        for feature in layer:
            home = ogr.CreateGeometryFromWkt("POINT (%r %r)" % (feature["spr_x0"], feature["spr_y0"]))
            if feature["spr_dist"] > 0 and polygon.Contains(home):
                held += 1
                assert polygon.Intersects(feature.GetGeometryRef())
    assert held > 1000
    assert (report["crowded"], report["guarantee"]) == (0, None)


@pytest.mark.parametrize("epsg, centre", [(27700, (-2, 53)), (4326, (180, 60))])
@pytest.mark.parametrize("metric", ["l2", "linf"])
def test_800_proportional_symbols_end_with_no_overlap(spread, tmp_path, epsg, centre, metric):
    dice = random.Random(2)
    homes = [WGS84.fwd(*centre, dice.uniform(0, 360), abs(dice.gauss(0, 60)))[:2] for _ in range(800)]
    sizes = [dice.lognormvariate(2, 0.6) for _ in homes]
    write(tmp_path / "in.gpkg", reproject(homes, 4326, epsg), epsg, size=sizes)
    report = spread("-radius", 600, "-size_field", "size", "-margin", 1, "-metric", metric, "out.gpkg", "in.gpkg")
    placed = positions(tmp_path / "out.gpkg")
    if epsg == 4326:
        placed = reproject(placed, 4326, f"+proj=merc +lon_0={centre[0]} +lat_ts={centre[1]} +datum=WGS84")
    distance = math.dist if metric == "l2" else lambda a, b: max(abs(a[0] - b[0]), abs(a[1] - b[1]))
    pairs = itertools.combinations(zip(placed, sizes), 2)
    assert min(distance(a, b) / ((a_size + b_size) / 2 + 1) for (a, a_size), (b, b_size) in pairs) > 0.9995
    assert (report["crowded"], report["guarantee"]) == (0, None)
