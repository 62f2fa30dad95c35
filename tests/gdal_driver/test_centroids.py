"""-centroids, with GEOS as the judge of what is inside."""
import math
import random

import pytest
from osgeo import ogr
from vector_files import HOME, column, positions, read, write

X, Y = HOME
STILL = ["-centroids", "-method", "centers"]


def ring(*corners):
    return "(" + ",".join(f"{x} {y}" for x, y in corners + corners[:1]) + ")"


def box(west, south, east, north):
    return ring((west, south), (east, south), (east, north), (west, north))


def point(xy):
    return ogr.CreateGeometryFromWkt("POINT (%r %r)" % tuple(xy))


def star(draw):
    angles = [2 * math.pi * (k + draw.random()) / 12 for k in range(12)]
    reaches = [draw.uniform(5, 500) for _ in angles]
    return "POLYGON (" + ring(*((X + r * math.cos(a), Y + r * math.sin(a)) for a, r in zip(angles, reaches))) + ")"


def test_the_point_is_nearly_as_deep_as_any(spread, tmp_path):
    draw = random.Random(3)
    shapes = [star(draw) for _ in range(60)] + [
        f"POLYGON ({box(X, Y, X + 90, Y + 90)},{box(X + 10, Y + 10, X + 80, Y + 80)})",
        f"POLYGON ({ring((X, Y), (X + 5000, Y + 5000), (X + 5000, Y + 5000.1), (X, Y + 0.1))})"]
    spread(*STILL, "out.gpkg", write(tmp_path / "in.gpkg", shapes, kind=ogr.wkbPolygon))
    for text, xy in zip(shapes, positions(tmp_path / "out.gpkg"), strict=True):
        shape = ogr.CreateGeometryFromWkt(text)
        assert shape.Contains(point(xy)) and shape.Buffer(-shape.Boundary().Distance(point(xy)) / 0.87).IsEmpty()


def test_each_kind_of_shape(spread, tmp_path):
    expected = {
        f"MULTIPOLYGON (({box(0, 0, 2, 2)}),({box(10, 0, 14, 4)}))": (12, 2),
        f"MULTIPOLYGON (({box(0, 0, 4, 4)}),({box(10, 0, 15, 5)},{box(10.5, 0.5, 14.5, 4.5)}))": (2, 2),
        "MULTILINESTRING ((50 50,51 50),(0 0,2 0,2 8))": (2, 3), "POLYGON ((0 0,4 0,0 0))": (4, 0),
        f"GEOMETRYCOLLECTION (LINESTRING (0 0,99 99),POLYGON ({box(0, 0, 2, 2)}))": (1, 1),
        "POLYGON Z ((0 0 1,2 0 1,2 2 1,0 2 1,0 0 1))": (1, 1), "CURVEPOLYGON (CIRCULARSTRING (0 0,8 0,0 0))": (4, 0),
        "POINT (7 7)": (7, 7), "POLYGON EMPTY": None, None: None}
    write(tmp_path / "in.gpkg", expected, epsg=None, kind=ogr.wkbUnknown, fids=range(10, 20), name=list("abcdefghij"))
    assert spread(*STILL, "out.gpkg", "in.gpkg")["skipped"] == 2
    assert positions(tmp_path / "out.gpkg") == [xy and pytest.approx(xy, abs=0.01) for xy in expected.values()]
    assert [(f.fid, f.fields["name"]) for f in read(tmp_path / "out.gpkg")] == list(zip(range(10, 20), "abcdefghij"))
    dataset = ogr.Open(str(tmp_path / "out.gpkg"))
    assert dataset.GetLayer(0).GetGeomType() == ogr.wkbPoint


def test_across_the_antimeridian_and_round_a_pole(spread, tmp_path):
    expected = {
        f"POLYGON ({box(176, -1, -172, 1)})": (-178, 0), "LINESTRING (179 0,-177 0)": (-179, 0),
        f"POLYGON ({box(176, -1, 188, 1)})": (182, 0),
        # One island in two halves is larger than the other, and a square degree is smaller in the north.
        f"MULTIPOLYGON (({box(177, -1, 180, 1)}),({box(-180, -1, -178, 1)}),({box(170, -1, 174, 1)}))": (178.5, 0),
        f"MULTIPOLYGON (({box(0, 80, 4, 84)}),({box(0, -1, 2, 1)}))": (1, 0)}
    polar = f"POLYGON ({ring((0, -70), (120, -70), (-120, -70))})"
    spread(*STILL, "out.gpkg", write(tmp_path / "in.gpkg", [*expected, polar], epsg=4326, kind=ogr.wkbUnknown))
    *placed, (_, latitude) = positions(tmp_path / "out.gpkg")
    assert placed == [pytest.approx(xy) for xy in expected.values()] and latitude < -75


def test_within_the_same_layer_keeps_each_centre_in_its_own_polygon(spread, tmp_path):
    shapes = [f"POLYGON ({box(X + 10 * i, Y, X + 10 * i + 10, Y + 300)})" for i in range(6)]
    write(tmp_path / "in.shp", shapes, kind=ogr.wkbPolygon)
    assert spread("-centroids", "-spacing", 40, "-within", "in.shp", "out.shp", "in.shp")["crowded"] == 0
    assert [math.floor((x - X) / 10) for x, _ in positions(tmp_path / "out.shp")] == list(range(6))


def test_filters_come_first(spread, tmp_path):
    shapes = [f"POLYGON ({box(X + 10 * i, Y, X + 10 * i + 10, Y + 10)})" for i in range(3)]
    write(tmp_path / "in.gpkg", shapes, kind=ogr.wkbPolygon, n=[1, 2, 3])
    spread(*STILL, "-where", "n > 1", "-spat", X, Y, X + 11, Y + 1, "out.gpkg", "in.gpkg")
    assert column(tmp_path / "out.gpkg", "n") == [2]


def test_a_dorling_map_of_the_countries(spread, test_data, tmp_path):
    countries = test_data / "raw" / "ne_110m_admin_0_countries.zip"
    report = spread(*"-centroids -size_field POP_EST -max_size 20mm -scale 1:120000000 -map_srs EPSG:8857".split(),
                    "world.gpkg", countries)
    assert (report["points"], report["crowded"]) == (177, 0)
    for country, symbol in zip(read(f"/vsizip/{countries}"), read(tmp_path / "world.gpkg"), strict=True):
        assert country.geometry.Contains(point((symbol.fields["spr_x0"], symbol.fields["spr_y0"])))
