"""-leaders, and the sources of -within and -avoid."""
import math

import pytest
from osgeo import ogr
from vector_files import HOME, crs_of, layer_names, positions, read, write

X, Y = HOME


def ends(line):
    parts = list(line) if line.GetGeometryCount() else [line]
    return parts[0].GetPoint_2D(0), parts[-1].GetPoint_2D(1)


@pytest.mark.parametrize("output, leaders, options", [
    ("out.gpkg", "out.gpkg", []), ("out.shp", "lines.shp", []), ("out.csv", "lines.geojson", []),
    ("out.geojson", "lines.gpkg", ["-t_srs", "EPSG:4326"]), ("out.fgb", "lines.fgb", ["-lco", "SPATIAL_INDEX=YES"])])
def test_leaders_join_back_to_the_written_features(spread, tmp_path, output, leaders, options):
    homes = [(X + 900, Y), HOME, (X - 500, Y + 70), HOME, (X - 500, Y + 70), HOME]
    write(tmp_path / "in.gpkg", homes, fids=[2, 4, 6, 8, 10, 12], number=[2, 4, 6, 8, 10, 12])
    report = spread("-radius", 10, "-spacing", 5, "-leaders", leaders, *options, output, "in.gpkg")
    points = {feature.fid: feature for feature in read(tmp_path / output)}
    lines = read(tmp_path / leaders, "wells_leaders" if leaders.endswith(".gpkg") else 0)
    assert len(lines) == report["moved"] >= 4
    for line in lines:
        point = points[line.fields["spr_fid"]]
        home = float(point.fields["spr_x0"]), float(point.fields["spr_y0"])
        assert max(map(math.dist, ends(line.geometry), (home, point.xy))) < 1e-8
        assert line.fields["spr_srcfid"] == int(point.fields["number"])


def test_leaders_of_several_layers_name_their_layer(spread, tmp_path):
    write(write(tmp_path / "in.gpkg", [HOME]), [f"MULTIPOINT ({X} {Y},{X} {Y})"], layer="pumps", kind=ogr.wkbMultiPoint)
    spread("-radius", 10, "-leaders", "out.gpkg", "out.gpkg", "in.gpkg")
    assert layer_names(tmp_path / "out.gpkg") == ["wells", "pumps", "leaders"]
    assert [(line.fields["spr_layer"], line.fields["spr_fid"]) for line in read(tmp_path / "out.gpkg", "leaders")] == [
        ("wells", 1), ("pumps", 1), ("pumps", 1)]


@pytest.mark.parametrize("longitude, options, edge, longest", [
    (179.999, [], 180, 0.1), (-179.999, [], 180, 0.1), (179.999, ["-t_srs", "EPSG:3857"], 20037508.34, 5000)])
def test_leaders_are_cut_at_the_antimeridian(spread, tmp_path, longitude, options, edge, longest):
    write(tmp_path / "in.gpkg", [(longitude, 20)] * 6, epsg=4326)
    spread("-radius", "2km", "-leaders", "out.gpkg", *options, "out.gpkg", "in.gpkg")
    points = {feature.fid: feature.xy for feature in read(tmp_path / "out.gpkg")}
    lines = read(tmp_path / "out.gpkg", "wells_leaders")
    cut = [line.geometry for line in lines if line.geometry.GetGeometryCount() == 2]
    assert cut and all(line.geometry.Length() < longest for line in lines)
    assert all(ends(line.geometry)[1] == points[line.fields["spr_fid"]] for line in lines)
    for leaving, returning in cut:
        (x0, y0), (x1, y1) = leaving.GetPoint_2D(1), returning.GetPoint_2D(0)
        assert (abs(x0), x0, y0) == pytest.approx((edge, -x1, y1))


def test_leaders_cannot_share_a_shapefile(ogrspread, tmp_path):
    write(tmp_path / "in.gpkg", [HOME] * 2)
    assert "another file" in ogrspread("-radius", 1, "-leaders", "out.shp", "out.shp", "in.gpkg", status=2).stderr


@pytest.fixture
def parish(tmp_path):
    write(tmp_path / "in.gpkg", [(X + 1, Y + 1)] * 6)
    corner = f"CURVEPOLYGON Z (({X} {Y} 0,{X + 99} {Y} 0,{X + 99} {Y + 99} 0,{X} {Y + 99} 0,{X} {Y} 0))"
    write(tmp_path / "in.gpkg", [corner, None], layer="field", kind=ogr.wkbUnknown)
    return write(tmp_path / "in.gpkg", [f"LINESTRING ({X + 1} 0,{X + 1} 900000)"], layer="road", kind=ogr.wkbLineString)


def test_within_takes_the_polygons_of_a_source(ogrspread, parish, tmp_path):
    ogrspread("-radius", 10, "-within", parish, "out.gpkg", parish, "wells")
    assert all(x >= X and y >= Y for x, y in positions(tmp_path / "out.gpkg"))
    said = ogrspread("-radius", 10, "-within", f"{parish}|layername=road", "no.gpkg", parish, status=1).stderr
    assert "no polygons" in said


def test_avoid_takes_a_named_layer_and_is_repeatable(spread, parish, tmp_path):
    (tmp_path / "trees.csv").write_text(f"x,y\n{X + 4},{Y + 1}\n")
    spread("-radius", 20, "-spacing", 4, "-avoid", f"{parish}|layername=road", "-avoid", "trees.csv", "out.gpkg",
           parish, "wells")
    for x, y in positions(tmp_path / "out.gpkg"):
        assert min(abs(x - X - 1), math.dist((x, y), (X + 4, Y + 1))) >= 2 * 0.999


@pytest.mark.parametrize("output, options, inset", [
    ("out.geojson", ["-lco", "COORDINATE_PRECISION=1"], 0), ("out.gpkg", ["-t_srs", "EPSG:4326"], 1e-4)])
def test_within_still_holds_after_rounding_or_reprojection(spread, tmp_path, output, options, inset):
    wedge = f"POLYGON (({X} {Y},{X + 90} {Y + 13},{X + 17} {Y + 90},{X} {Y}))"
    write(tmp_path / "wedge.gpkg", [wedge], kind=ogr.wkbPolygon)
    write(tmp_path / "in.gpkg", [(X + 2, Y + 2)] * 30)
    spread("-radius", 40, "-spacing", 4, "-within", "wedge.gpkg", *options, output, "in.gpkg")
    inside = ogr.CreateGeometryFromWkt(wedge).Buffer(-inset)
    for feature in read(tmp_path / output):
        feature.geometry.TransformTo(crs_of(27700))
        assert inside.Intersects(feature.geometry)


def test_earlier_leaders_are_replaced_or_warned_of(spread, tmp_path):
    write(tmp_path / "in.gpkg", [HOME] * 2)
    spread("-radius", 5, "-leaders", "a.gpkg", "a.gpkg", "in.gpkg")
    spread("-radius", 9, "-leaders", "b.gpkg", "b.gpkg", "a.gpkg")
    assert layer_names(tmp_path / "b.gpkg") == ["wells", "wells_leaders"]
    assert [line.geometry.Length() for line in read(tmp_path / "b.gpkg", 1)] == pytest.approx([9, 9])
    for arguments in (["c.gpkg", "a.gpkg"], ["-overwrite", "a.gpkg", "in.gpkg"]):
        assert "leads to the earlier positions" in spread("-radius", 9, *arguments)["warnings"][0]
