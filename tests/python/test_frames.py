"""geospread.spread: what it keeps of a frame, and the frames that people really have."""
import re
from pathlib import Path

import numpy as np
import pytest

from geospread import SpreadError, SpreadWarning, binding, spread

geopandas = pytest.importorskip("geopandas", "1.0")
pandas, shapely = pytest.importorskip("pandas"), pytest.importorskip("shapely")
assert_same = pytest.importorskip("geopandas.testing").assert_geodataframe_equal

ROOT = Path(__file__).resolve().parents[2]
FIELDS = list(binding.fields.ALWAYS)
X, Y = 400_000, 300_000
HERE = shapely.Point(X, Y)


def frame_of(geometries, crs=27700, index=None, **columns):
    return geopandas.GeoDataFrame(columns, geometry=list(geometries), crs=crs, index=index)


def test_the_index_the_types_and_the_order_are_kept():
    frame = frame_of([HERE] * 3, count=pandas.array([1, None, 3], dtype="Int16"), kind=pandas.Categorical(list("aba")),
                     day=pandas.date_range("2020-01-01", periods=3, tz="UTC")).rename_geometry("place")
    frame[7] = np.float32([5, 6, 7])
    frame.index = pandas.MultiIndex.from_tuples([("b", 1), ("a", 2), ("b", 1)], names=["letter", "number"])
    frame.attrs["mine"] = 1
    before = frame.copy()
    moved = spread(frame, radius_field=7, spacing=4)
    assert_same(frame, before)
    assert frame.attrs == {"mine": 1} and moved.attrs["mine"] == 1 and moved.attrs["spread"]["fit"] == "met"
    assert list(moved.columns) == [*frame.columns, *FIELDS] and moved.geometry.name == "place" and moved.crs == 27700
    pandas.testing.assert_frame_equal(moved[list(frame.columns)].drop(columns="place"), frame.drop(columns="place"),
                                      check_column_type=False)
    assert list(moved.spr_radius) == [5, 6, 7] and list(moved.spr_dx) == list(moved.geometry.x - X)


def test_an_empty_frame():
    moved, lines = spread(frame_of([], accuracy=[]), radius_field="accuracy", spacing="2km", leaders=True)
    assert list(moved.columns) == ["accuracy", "geometry", *FIELDS] and len(moved) == len(lines) == 0
    assert moved.crs == lines.crs == 27700 and moved.attrs["spread"]["points"] == 0


def test_rows_with_no_point_are_skipped():
    others = [None, shapely.Point(), shapely.points(np.nan, np.nan), shapely.box(0, 0, 1, 1), shapely.MultiPoint()]
    moved = spread(frame_of([HERE, *others, HERE], accuracy=[5, -1, 1, 1, 1, 1, 5]), radius_field="accuracy", spacing=2)
    assert list(moved.spr_status) == ["moved", *["skipped"] * 5, "moved"] and moved.attrs["spread"]["skipped"] == 5
    assert list(map(str, moved.geometry[1:6])) == list(map(str, others))
    assert moved[FIELDS[:-1]][1:6].isna().all(axis=None)


def test_no_crs_means_plain_units_until_one_is_assigned():
    frame = frame_of([HERE] * 2, crs=None)
    assert spread(frame, radius=5, spacing=2).attrs["spread"]["unit"] == "plain"
    with pytest.raises(SpreadError, match="no CRS.*a_srs"):
        spread(frame, radius="5km")
    assigned = spread(frame, radius="5km", a_srs=27700)
    assert assigned.crs == 27700 and spread(assigned[["geometry"]], radius=1, a_srs="NONE").crs is None


@pytest.mark.parametrize("text", ["POINT Z (1 2 3)", "MULTIPOINT Z (1 2 3, 1 2 4)", "MULTIPOINT ((1 2), EMPTY, (1 2))",
                                  "POINT M (1 2 3)", "MULTIPOINT ZM ((1 2 3 4), EMPTY, (1 2 5 6))"])
def test_heights_measures_and_parts_are_kept(text):
    measured = {"include_m": True} if hasattr(shapely, "has_m") else {}
    if "M (" in text and not measured:
        pytest.skip("this Shapely has no M")
    frame = frame_of([shapely.from_wkt(text), shapely.Point(1, 2)], crs=None)
    moved = spread(frame, radius=9, spacing=3, a_srs="NONE")
    old, new = (shapely.get_coordinates(it.geometry.values, include_z=True, **measured) for it in (frame, moved))
    np.testing.assert_array_equal(new[:, 2:], old[:, 2:])
    assert [it.wkt.split("(")[0] for it in moved.geometry] == [it.wkt.split("(")[0] for it in frame.geometry]
    assert min(np.hypot(*(a - b)[:2]) for i, a in enumerate(new) for b in new[:i]) >= 3


def test_spreading_again_starts_from_home():
    frame = frame_of([HERE] * 9)
    again = spread(spread(frame, radius=30, spacing=12), radius=10, spacing=3)
    assert_same(again, spread(frame, radius=10, spacing=3))
    assert list(spread(again, radius=10, no_fields=True).columns) == ["geometry"]


def test_an_own_column_steps_aside():
    with pytest.warns(SpreadWarning, match="'SPR_dist' is kept as 'SPR_dist_1'"):
        moved = spread(frame_of([HERE] * 2, SPR_dist=["a", "b"], spr_size=[1, 2]), radius=1)
    assert list(moved.columns) == ["SPR_dist_1", "spr_size", "geometry", *FIELDS]
    assert list(moved.SPR_dist_1) == ["a", "b"]


def test_radii_as_text_as_a_series_and_in_another_case():
    frame = frame_of([HERE] * 3, index=list("abc"), Accuracy=["12,5", None, "3"])
    assert list(spread(frame, radius_field="accuracy", radius=7).spr_radius) == [12.5, 7, 3]
    assert list(spread(frame, radius_field=pandas.Series([1, 2, 3], list("cba"))).spr_radius) == [3, 2, 1]


@pytest.mark.parametrize("keywords, words, row", [
    ({"radius_field": "bad"}, "row 'b' of radius_field='bad': .*skipfailures=True", "b"),
    ({"radius": 1, "size_field": "text"}, "row 'b' of size_field='text': .*'wide'", "b"),
    ({"radius_field": "nope"}, "radius_field: .*'nope'.* bad, text", None),
    ({"radius": 1, "spacing": "2mm"}, "spacing .*scale=", None), ({"radius": 1, "metric": "l3"}, "metric", None),
    ({"radius": 1, "spacing": 1, "map_srs": "nowhere"}, "map_srs", None), ({"radius": [1, 2]}, "radius_field", None),
    ({"radius": "bad"}, "radius_field='bad'", None), ({"radius": 1, "within": HERE}, "within holds no polygons", None)])
def test_errors_name_the_row_and_the_keyword(keywords, words, row):
    with pytest.raises(SpreadError, match=words) as error:
        spread(frame_of([HERE] * 2, index=["a", "b"], bad=[1, -1], text=["1", "wide"]), **keywords)
    assert error.value.row == row and not re.search(r"(^|\s)-[a-z]", str(error.value))


def test_skipfailures_passes_over_bad_rows():
    frame = frame_of([shapely.Point(0, latitude) for latitude in (50, 50, 95, np.inf)], 4326, bad=[9, -1, 9, 9])
    with pytest.warns(SpreadWarning):
        moved = spread(frame, radius_field="bad", spacing=5, skipfailures=True)
    assert list(moved.spr_status) == ["moved", "kept", "skipped", "skipped"] and moved.spr_x0[2:].isna().all()


def test_leaders_join_their_rows():
    frame = frame_of([HERE, shapely.Point(X + 99, Y), HERE], index=list("abc"))
    moved, lines = spread(frame, radius=5, spacing=4, leaders=True)
    assert list(lines.index) == ["a", "c"] and lines.crs == frame.crs
    assert list(lines.geometry) == [shapely.LineString([HERE, moved.geometry[label]]) for label in "ac"]
    assert list(lines.spr_dist) == list(moved.spr_dist[["a", "c"]])


def test_leaders_are_cut_at_the_antimeridian():
    _, lines = spread(frame_of([shapely.Point(179.9999, 0)] * 6, 4326), radius=900, spacing=500, leaders=True)
    assert set(lines.geom_type) == {"MultiLineString"} and set(shapely.get_num_geometries(lines.geometry)) == {1, 2}
    assert shapely.length(lines.geometry.values).max() < 0.1


@pytest.mark.parametrize("form", [lambda it: it, lambda it: [None, it], lambda it: frame_of([it]).to_crs(4326),
                                  lambda it: [frame_of([it]).geometry]])
def test_shapes_in_every_form(form):
    yard, shed = shapely.box(X - 1, Y - 1, X + 20, Y + 20), shapely.box(X + 2, Y + 2, X + 6, Y + 6)
    moved = spread(frame_of([HERE] * 8), radius=25, spacing=4, within=form(yard), avoid=form(shed))
    assert moved.within(yard.buffer(0.01)).all() and moved.distance(shed).min() > 1.99


def test_invalid_and_overlapping_obstacles():
    bow = shapely.Polygon([(X - 3, Y - 3), (X + 3, Y + 3), (X + 3, Y - 3), (X - 3, Y + 3)])
    with pytest.warns(SpreadWarning, match="1 invalid shape of avoid"):
        moved = spread(frame_of([HERE] * 3), radius=25, spacing=2, avoid=[bow, HERE.buffer(4), HERE.buffer(2)])
    assert moved.distance(HERE).min() > 4.9


def test_polygons_need_centroids():
    ring = HERE.buffer(50) - HERE.buffer(40)
    frame = frame_of([ring, shapely.LineString([(X, Y), (X + 10, Y)]), shapely.Polygon(), None])
    with pytest.raises(SpreadError, match="centroids=True"):
        spread(frame, spacing=1)
    moved = spread(frame, spacing=1, centroids=True)
    assert ring.contains(moved.geometry[0]) and moved.geometry[1] == shapely.Point(X + 5, Y)
    assert list(moved.spr_status) == ["kept", "kept", "skipped", "skipped"]


def test_the_examples_in_the_manual_run(monkeypatch, tmp_path):
    (tmp_path / "sample_maps").symlink_to(ROOT / "sample_maps")
    monkeypatch.chdir(tmp_path)
    names = {}
    for example in re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.S):
        exec(example, names)
    assert names["moved"].attrs["spread"]["moved"] > 0 and names["result"].report["fit"] == "met"
    recipe, = re.findall(r"```python\n(.*?)```", (ROOT / "docs/recipes.md").read_text(), re.S)
    exec(recipe, names)
    assert names["geopandas"].read_file("shown.gpkg").spr_count.sum() == len(names["addresses"])
