"""-if_crowded hide, -priority_field and -group_field through the tool, measured without Spread."""
import random

import numpy as np
import pytest
from pyproj import Transformer
from vector_files import HOME, WGS84, read, write

HIDE = ("-if_crowded", "hide")
MERCATOR = Transformer.from_crs(4326, 3857, always_xy=True)
PIXEL_AT_ZOOM_0 = 2 * np.pi * 6378137 / 256


def in_plane(a, b):
    return np.hypot(*np.moveaxis(a - b, -1, 0))


def on_ellipsoid(a, b):
    a, b = np.broadcast_arrays(a, b)
    return WGS84.inv(a[..., 0], a[..., 1], b[..., 0], b[..., 1])[2]


def on_web_map(a, b):
    return in_plane(*(np.stack(MERCATOR.transform(p[..., 0], p[..., 1]), axis=-1) for p in (a, b)))


def crowds(centre, unit, count=240, extent=12):
    """Stacks and loose points, so many units about a centre."""
    dice = np.random.default_rng(1)
    places = dice.uniform(-extent / 2, extent / 2, (count // 6, 2))
    scatter = dice.normal(0, 0.5, (count, 2)) * (dice.random((count, 1)) < 0.5)
    return centre + unit * (places[dice.integers(len(places), size=count)] + scatter)


class Result:
    def __init__(self, path, layer=0):
        features = read(path, layer)
        self.at = np.array([feature.xy for feature in features])
        self.status, self.count = (np.array([f.fields[name] for f in features]) for name in ("spr_status", "spr_count"))
        self.shown = self.status != "hidden"


def check_clean(result, home, radius, need, apart, moved_by, priority=None, error=1e-3):
    """`need` is a number, or a matrix with what each pair needs."""
    at, shown = result.at, result.shown
    others = shown[None, :] & ~np.eye(len(home), dtype=bool)
    assert 0 < shown.sum() < len(home)
    assert set(result.status) <= {"kept", "moved", "hidden"}
    assert (at[~shown] == home[~shown]).all()
    assert (moved_by(home, at) <= radius + 1e-6).all()
    assert (apart(at[:, None], at[None]) / need)[others & shown[:, None]].min() >= 1 - 2e-6
    from_home = apart(home[:, None], at[None])
    in_the_way = others & (from_home < need * (1 + error))
    assert in_the_way[(at != home).any(axis=1)].any(axis=1).all(), "a stray"
    if priority is not None:
        in_the_way &= priority[None, :] >= priority[:, None]
    assert in_the_way[~shown].any(axis=1).all(), "a hidden point has room at home"
    # Points that are equally near may share their hidden neighbours either way.
    distance = np.where(shown[None, :], from_home, np.inf)[~shown]
    nearest = distance <= distance.min(axis=1, keepdims=True) * (1 + 1e-5)
    assert result.count.sum() == len(home)
    assert (result.count <= shown + nearest.sum(axis=0)).all()


SURFACES = {
    "grid": (27700, HOME, 10, 10, (), in_plane, in_plane),
    "ellipsoid": (4326, (10, 50), 1e-4, 10, (), on_ellipsoid, on_ellipsoid),
    "across the antimeridian": (4326, (180, -60), 1e-2, 1000, (), on_ellipsoid, on_ellipsoid),
    "a continent": (4326, (20, 10), 3, 300_000, (), on_ellipsoid, on_ellipsoid),
    "web map": (4326, (10, 50), 1e-4, 12, ("-map_srs", "EPSG:3857"), on_web_map, on_ellipsoid),
}


@pytest.mark.parametrize("sized", [False, True])
@pytest.mark.parametrize("surface", SURFACES)
def test_the_shown_points_have_their_room_and_count_the_rest(spread, tmp_path, surface, sized):
    epsg, centre, unit, spacing, options, apart, moved_by = SURFACES[surface]
    home = crowds(centre, unit)
    dice = np.random.default_rng(2)
    radius = spacing * dice.choice([0, 0.3, 1, 1.5], len(home))
    size = spacing * dice.uniform(0.6, 1.4, len(home))
    priority = dice.integers(-2, 3, len(home))
    write(tmp_path / "in.gpkg", home.tolist(), epsg, r=radius.tolist(), size=size.tolist(),
          rank=[None if value == -2 else value for value in priority.tolist()])
    report = spread(*HIDE, *options, "-radius_field", "r", "-priority_field", "rank", "out.gpkg", "in.gpkg",
                    *(("-size_field", "size") if sized else ("-spacing", spacing)))
    result = Result(tmp_path / "out.gpkg")
    check_clean(result, home, radius, (size[:, None] + size[None]) / 2 if sized else spacing, apart, moved_by,
                priority, error=0.01 if surface == "a continent" else 1e-3)
    assert (report["hidden"], report["crowded"]) == ((~result.shown).sum(), 0)
    assert report["closest"] <= report["upper_bound"]


def test_a_layer_that_is_overfull_all_round_the_globe_is_clean_at_its_seams(spread, tmp_path):
    dice = np.random.default_rng(3)
    home = np.column_stack([dice.uniform(-180, 180, 500), dice.uniform(-12, 12, 500)])
    write(tmp_path / "in.gpkg", home.tolist(), 4326)
    spread(*HIDE, "-radius", "300km", "-spacing", "700km", "out.gpkg", "in.gpkg")
    check_clean(Result(tmp_path / "out.gpkg"), home, 3e5, 7e5, on_ellipsoid, on_ellipsoid, error=0.01)


@pytest.mark.parametrize("limit", [("-radius", 200), ()])
@pytest.mark.parametrize("surface", ["grid", "ellipsoid"])
def test_a_layer_that_fits_hides_nothing_and_moves_no_further(spread, tmp_path, surface, limit):
    epsg, centre, unit, spacing = SURFACES[surface][:4]
    write(tmp_path / "in.gpkg", crowds(centre, unit).tolist(), epsg)
    plain = spread(*limit, "-spacing", spacing, "plain.gpkg", "in.gpkg")
    report = spread(*HIDE, *limit, "-spacing", spacing, "out.gpkg", "in.gpkg")
    assert (report["hidden"], report["crowded"]) == (0, 0)
    assert report["mean_displacement"] <= 1.02 * plain["mean_displacement"]


@pytest.mark.parametrize("surface", ["grid", "ellipsoid"])
def test_shown_points_stay_in_their_polygon(spread, tmp_path, surface):
    epsg, (x, y), unit, spacing = SURFACES[surface][:4]
    write(tmp_path / "in.gpkg", [(x + unit / 10, y)] * 30 + [(x - 50 * unit, y)] * 30, epsg)
    west, east, south, north = x, x + 9 * unit, y - 9 * unit, y + 9 * unit
    write(tmp_path / "area.gpkg", [f"POLYGON (({west} {south}, {east} {south}, {east} {north}, {west} {north}, "
                                   f"{west} {south}))"], epsg, kind=3)
    spread(*HIDE, "-radius", 2 * spacing, "-spacing", spacing, "-within", "area.gpkg", "out.gpkg", "in.gpkg")
    result = Result(tmp_path / "out.gpkg")
    assert (result.at[:30, 0] >= x).all()
    assert 9 <= result.shown[:30].sum() < result.shown[30:].sum()


@pytest.mark.parametrize("options", [(), HIDE])
def test_the_order_of_the_rows_changes_nothing_on_the_globe(spread, tmp_path, options):
    rows = [tuple(place) for centre in ((10, 50), (-70, -30)) for place in crowds(centre, 1e-4, 120).tolist()]
    layouts = []
    for name in ("sorted", "shuffled"):
        write(tmp_path / f"{name}.gpkg", rows, 4326)
        spread(*options, "-radius", 12, "-spacing", 10, f"{name}_out.gpkg", f"{name}.gpkg")
        layouts.append(sorted(zip(rows, (feature.xy for feature in read(tmp_path / f"{name}_out.gpkg")))))
        random.Random(1).shuffle(rows)
    assert layouts[0] == layouts[1]


def test_zooming_in_hides_nothing_that_was_shown(spread, tmp_path):
    home = crowds((10, 50), 2e-4, 400)
    write(tmp_path / "in.gpkg", home.tolist(), 4326)
    spread(*HIDE, "-radius", 25, "-spacing", "8px", "-zoom", "12-16", "out.gpkg", "in.gpkg")
    before = np.zeros(len(home), bool)
    for zoom in range(12, 17):
        result = Result(tmp_path / "out.gpkg", f"wells_z{zoom}")
        check_clean(result, home, 25, 8 * PIXEL_AT_ZOOM_0 / 2 ** zoom, on_web_map, on_ellipsoid)
        assert result.shown[before].all()
        before = result.shown


@pytest.mark.parametrize("options", [("-radius", 5000), ("-radius", 150, *HIDE)])
def test_a_point_stays_on_its_side_of_the_stack_from_zoom_to_zoom(spread, tmp_path, options):
    counts = (2, 3, 7, 20, 60)
    home = np.array([(10 + k / 4, 0.5) for k, count in enumerate(counts) for _ in range(count)])
    write(tmp_path / "in.gpkg", home.tolist(), 4326)
    spread(*options, "-spacing", "8px", "-zoom", "13-16", "out.gpkg", "in.gpkg")
    moves = [np.array([f.xy for f in read(tmp_path / "out.gpkg", f"wells_z{zoom}")]) - home for zoom in range(13, 17)]
    along = np.concatenate([(coarse * fine).sum(axis=1) for coarse, fine in zip(moves, moves[1:])])
    assert (along > 0).sum() > 60
    assert (along < 0).sum() <= 0.02 * (along > 0).sum()


@pytest.mark.parametrize("surface", ["grid", "ellipsoid", "web map"])
def test_each_group_lies_together_in_its_stack(spread, tmp_path, surface):
    epsg, centre, _, spacing, options, apart, _ = SURFACES[surface]
    kinds = np.array(random.Random(1).choices(["oak", "elm", "ash", "yew"], k=120))
    write(tmp_path / "in.gpkg", [centre] * 120, epsg, kind_of=kinds.tolist())
    common = (*options, "-radius", 100, "-spacing", spacing)
    plain = spread(*common, "plain.gpkg", "in.gpkg")
    report = spread(*common, "-group_field", "kind_of", "out.gpkg", "in.gpkg")
    at = np.array([feature.xy for feature in read(tmp_path / "out.gpkg")])
    gaps = apart(at[:, None], at[None]) + np.diag(np.full(120, np.inf))
    assert gaps.min() >= spacing * (1 - 2e-6)
    assert (kinds[:, None] == kinds[None])[gaps < 1.1 * spacing].mean() > 0.8
    assert report["mean_displacement"] == pytest.approx(plain["mean_displacement"])


@pytest.mark.parametrize("name, spacing, on_one_lattice", [("fish", 8, 976), ("quakes", 300, 2820)])
def test_real_layers_show_more_than_one_lattice_can(spread, test_data, name, spacing, on_one_lattice):
    report = spread(*HIDE, "-radius_field", "radius", "-spacing", spacing, "out.gpkg",
                    test_data / "cases" / f"{name}.gpkg")
    assert report["points"] - report["hidden"] >= 1.01 * on_one_lattice
    assert report["closest"] >= spacing * (1 - 1e-9)
