"""The test of both spread:spreadsymbols and the renderer: draw the map, and count the separate symbols."""
import numpy as np
import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsProject
from scipy.spatial import KDTree

from pictures import DPI, PER_MM, TROMSO, centres, draw, label, labels_on, symbols_in, town, view, widths
from qgis_layers import memory_layer
from styles import STYLES, by_kind, single

IF_CROWDED = ["keep", "shrink", "hide"]
UNITS = ["", "km", "ft", "mi", "mm"]


@pytest.fixture(params=["algorithm", "renderer"])
def spread_on(request, run_symbols, canvas):
    """Takes a layer, a view and the renderer's settings. Returns the layer to draw."""
    from spread.renderer import Settings, SpreadRenderer

    def with_renderer(layer, settings, **given):
        renderer = SpreadRenderer.convertFromRenderer(layer.renderer())
        renderer.settings = Settings(**given)
        layer.setRenderer(renderer)
        return layer

    def with_algorithm(layer, settings, radius_unit="", if_crowded="keep", **given):
        canvas.settings = settings
        values = {name.upper().replace("EXPRESSION", "FIELD"): value for name, value in given.items()}
        return run_symbols(INPUT=layer, RADIUS_UNIT=UNITS.index(radius_unit), IF_CROWDED=IF_CROWDED.index(if_crowded),
                           **values)["OUTPUT"]

    return with_renderer if request.param == "renderer" else with_algorithm


def styled(renderer, *arguments, **options):
    layer = town(*arguments, **options)
    layer.setRenderer(renderer)
    QgsProject.instance().addMapLayer(layer)
    return layer


def assert_just_apart(picture, count, slack=0.25):
    """With a margin of 0.5 mm."""
    assert symbols_in(picture) == count
    assert symbols_in(picture, swollen_by=0.25 + slack) < count


@pytest.mark.parametrize("style", STYLES)
def test_every_kind_of_style(spread_on, style):
    renderer, count = STYLES[style]()
    settings = view()
    spread = spread_on(styled(renderer), settings)
    assert_just_apart(draw(settings, spread), count, slack=0.6 if style in ("square", "turning") else 0.25)


@pytest.mark.parametrize("layer_crs, map_crs, at", [
    ("EPSG:4326", "EPSG:4326", TROMSO), ("EPSG:25834", "EPSG:4326", TROMSO), ("EPSG:3857", "EPSG:3857", TROMSO),
    ("EPSG:4326", "EPSG:25834", TROMSO), ("EPSG:4326", "EPSG:4326", (-68.3, -54.8)),
    ("EPSG:4326", "ESRI:54030", TROMSO), ("EPSG:4326", "EPSG:2263", (-74, 40.7)),
    ("EPSG:27700", "EPSG:3857", (-1.1, 60.1))])
@pytest.mark.parametrize("radius", [{}, {"radius_expression": "accuracy"}])
def test_far_from_the_equator(spread_on, layer_crs, map_crs, at, radius):
    settings = view(map_crs, 5000, at)
    spread = spread_on(styled(single()[0], crs=layer_crs, at=at), settings, **radius)
    assert_just_apart(draw(settings, spread), 24)


def test_a_layer_with_no_crs_and_a_turned_map(spread_on):
    settings = view(at=(0, 0))
    settings.setRotation(30)
    layer = memory_layer("Point", [("POINT (10 10)",)] * 9)
    layer.setCrs(QgsCoordinateReferenceSystem())
    layer.setRenderer(single()[0])
    assert_just_apart(draw(settings, spread_on(layer, settings)), 9)


def test_multipoints_and_points_behind_the_globe(spread_on):
    settings = view("PROJ:+proj=ortho +lat_0=70 +lon_0=19 +datum=WGS84")
    layer = memory_layer("MultiPoint?crs=EPSG:4326", [("MULTIPOINT (18.95 69.65, 18.95 69.65, 18.95 69.65)",)] * 3
                         + [("MULTIPOINT (-160 -70)",), (None,)])
    layer.setRenderer(single()[0])
    assert_just_apart(draw(settings, spread_on(layer, settings)), 9)


@pytest.mark.parametrize("crs", ["EPSG:3857", "EPSG:4326"])
def test_a_radius_on_paper_holds_on_paper(spread_on, crs):
    layer, settings = memory_layer("Point?crs=EPSG:4326", [("POINT (18.95 69.65)",)] * 2), view(crs)
    layer.setRenderer(single(1)[0])
    picture = draw(settings, spread_on(layer, settings, radius=3.0, radius_unit="mm", margin=20.0))
    assert np.hypot(*(centres(picture) - 320).T) / PER_MM == pytest.approx([3, 3], abs=0.15)


@pytest.mark.parametrize("style", ["hairline", "thick outline", "map units", "two layers", "ellipse", "rules", "area",
                                   "assistant"])
def test_shrunk_symbols_are_drawn_as_large_as_they_can_be(spread_on, style):
    renderer, count = STYLES[style]()
    settings = view(dpi=3 * DPI)  # the margin shrinks too
    layer = styled(renderer)
    assert symbols_in(draw(settings, spread_on(layer.clone(), settings, radius=40.0))) < count
    assert_just_apart(draw(settings, spread_on(layer, settings, radius=40.0, if_crowded="shrink")), count, slack=0.6)


def test_hidden_points_lose_their_labels_and_leave_their_count(spread_on, request):
    settings, layer = view(), styled(single(5, color="255,220,0")[0])
    label(layer, "n || ':' || " + ("@spr_count" if "renderer" in request.node.name else "spr_count"))
    spread = spread_on(layer, settings, radius=40.0, if_crowded="hide", priority_expression="n", show_counts=True)
    shown = dict(map(int, text.split(":")) for text, _ in labels_on(settings, spread))
    assert 3 < len(shown) < 24 and sum(shown.values()) == 24 and 23 in shown and 0 not in shown
    spread.setLabelsEnabled(False)
    picture = draw(settings, spread)
    assert symbols_in(picture) == len(shown)
    written = [(picture[y - 8:y + 8, x - 8:x + 8, 0] < 100).any() for x, y in centres(picture).astype(int)]
    assert sum(written) == sum(count > 1 for count in shown.values())


def test_proportional_symbols(spread_on):
    settings, layer = view(), styled(single()[0])
    weights = sorted(feature["weight"] for feature in layer.getFeatures())
    picture = draw(settings, spread_on(layer, settings, size_expression="weight", max_size=8.0))
    assert_just_apart(picture, 24)
    assert widths(picture) == pytest.approx([8 * (weight / 6) ** 0.5 for weight in weights], abs=0.3)


def share_alike(picture):
    """Of the pairs of symbols that touch."""
    places = centres(picture)
    colours = [tuple(picture[int(y), int(x)]) for x, y in places]
    return np.mean([colours[one] == colours[other] for one, other in KDTree(places).query_pairs(3.9 * PER_MM)])


@pytest.mark.parametrize("given, together", [({}, True), ({"group_by_style": False}, False),
                                             ({"group_expression": "weight"}, False),
                                             ({"group_by_style": False, "group_expression": "kind"}, True)])
def test_the_classes_of_the_style_are_the_default_groups(spread_on, given, together):
    layer = memory_layer("Point?crs=EPSG:4326&field=kind:string&field=weight:integer",
                         [("POINT (18.95 69.65)", "abcd"[n * 7 // 3 % 4], n % 5) for n in range(120)])
    layer.setRenderer(by_kind())
    picture = draw(view(), spread_on(layer, view(), **given))
    assert symbols_in(picture) == 120 and (share_alike(picture) > 0.6) == together


def test_labels_follow_their_symbols(spread_on):
    settings, layer = view("EPSG:4326"), styled(by_kind(6))
    before = [feature.geometry().asWkt() for feature in layer.getFeatures()]
    spread = spread_on(layer, settings)
    symbols = centres(draw(settings, spread))
    label(spread)
    distances, nearest = KDTree(symbols).query([place for _, place in labels_on(settings, spread)])
    assert sorted(nearest) == list(range(24)) and distances.max() < 0.5 * PER_MM
    assert [feature.geometry().asWkt() for feature in layer.getFeatures()] == before
