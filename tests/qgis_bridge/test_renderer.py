"""What only the live renderer does: pans, tiles, edits, layouts, saving, cancelling and failing."""
import threading
import time

import numpy as np
import pytest
from qgis.core import (QgsApplication, QgsDateTimeRange, QgsFeature, QgsGeometry, QgsHeatmapRenderer, QgsLineSymbol,
                       QgsProject, QgsRuleBasedRenderer, QgsVectorFileWriter, QgsVectorLayer)
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime

from pictures import (TROMSO, centres, draw, job_for, layout_with_map, panned, printed, symbols_in, town, view)
from qgis_layers import memory_layer
from styles import by_kind, categorised, marker, reference_scale, rule, single


@pytest.fixture
def live(project):
    """Gives a layer the renderer, around another, and adds it to the project."""
    from spread.renderer import Settings, SpreadRenderer

    def wrap(layer, wrapped=None, **settings):
        renderer = SpreadRenderer.convertFromRenderer(wrapped or single()[0])
        renderer.settings = Settings(**settings)
        layer.setRenderer(renderer)
        return project.addMapLayer(layer)
    return wrap


@pytest.fixture
def solves(qgis_app, monkeypatch):
    """The number of points in each call of the library."""
    from spread import binding
    calls, place = [], binding.place
    monkeypatch.setattr(binding, "place", lambda library, points, *rest: (calls.append(len(points.x)),
                                                                          place(library, points, *rest))[1])
    return calls


@pytest.fixture
def alerts(qgis_app):
    messages, signal = [], QgsApplication.messageLog().messageReceived

    def note(message, tag, *_):
        messages.extend([message] * (tag == "Spread"))
    signal.connect(note, Qt.ConnectionType.DirectConnection)
    yield messages
    signal.disconnect(note)


def as_file(layer, path):
    QgsVectorFileWriter.writeAsVectorFormatV3(layer, str(path), QgsProject.instance().transformContext(),
                                              QgsVectorFileWriter.SaveVectorOptions())
    return QgsVectorLayer(str(path), "town")


def alike(one, other):
    return np.abs(one - other).max() < 40


@pytest.mark.parametrize("crs", ["EPSG:3857", "EPSG:4326"])
def test_tiles_agree_with_the_whole_map_even_if_nothing_is_remembered(live, solves, crs):
    from spread.renderer.memory import memories
    layer, settings = live(town(90), by_kind(), show_leaders=True), view(crs)
    whole = draw(settings, layer)
    assert symbols_in(whole) == 1 and solves == [90]  # the leaders join them
    for forgets in (False, True):
        for right, down in [(350, 0), (0, 350), (370, 345)]:  # none of these holds a home
            if forgets:
                memories.clear()
            tile = draw(panned(settings, right, down), layer)[:640 - down, :640 - right]
            assert tile.min() < 100 and alike(tile, whole[down:, right:])
        assert len(solves) == (4 if forgets else 1)


def test_it_follows_the_zoom_and_remembers_each(live, solves):
    layer = live(town())
    for scale in (25000, 6000, 400000, 25000):
        assert symbols_in(draw(view(scale=scale), layer)) == 24
    assert len(solves) == 3


@pytest.mark.parametrize("in_file", [False, True])
def test_edits_filters_and_the_selection_show(live, solves, tmp_path, in_file):
    layer, settings = live(as_file(town(), tmp_path / "town.gpkg") if in_file else town(), by_kind()), view()
    assert symbols_in(draw(settings, layer)) == 24
    layer.selectByIds([1, 2, 3])
    picture = draw(settings, layer)
    assert sum(tuple(picture[y, x]) == (255, 255, 0) for x, y in centres(picture).astype(int)) == 3
    assert len(solves) == 1

    added = QgsFeature(layer.getFeature(1))
    added.setAttributes([None] * in_file + [99, "a", 1, 1])
    layer.startEditing()
    layer.addFeature(added)
    assert symbols_in(draw(settings, layer)) == 25
    layer.changeGeometry(2, QgsGeometry.fromWkt("POINT (0 0)"))
    layer.changeAttributeValue(3, layer.fields().lookupField("kind"), "none of the classes")
    assert symbols_in(draw(settings, layer)) == 23
    layer.rollBack()
    layer.setSubsetString("n < 12")
    assert symbols_in(draw(settings, layer)) == 12
    layer.renderer().checkLegendSymbolItem(layer.renderer().legendSymbolItems()[0].ruleKey(), False)
    assert symbols_in(draw(settings, layer)) == solves[-1] == 9


def test_a_change_that_no_signal_tells_of(live, solves):
    layer, settings = live(town()), view()
    draw(settings, layer)
    layer.dataProvider().addFeatures([layer.getFeature(1)])
    assert symbols_in(draw(settings, layer)) == 25
    layer.dataProvider().deleteFeatures([1, 2])
    assert symbols_in(draw(settings, layer)) == solves[-1] == 23


def test_only_the_features_of_the_moment_take_room(live, solves):
    layer = memory_layer("Point?crs=EPSG:4326&field=day:date",
                         [("POINT (18.95 69.65)", QDate(2020, 1, 1 + n % 4 * 7)) for n in range(12)])
    timing = layer.temporalProperties()
    timing.setStartField("day")
    timing.setMode(type(timing).ModeFeatureDateTimeInstantFromField)
    timing.setIsActive(True)
    settings = view()
    settings.setIsTemporal(True)
    settings.setTemporalRange(QgsDateTimeRange(*(QDateTime(QDate(2020, 1, day), QTime(0, 0)) for day in (5, 19))))
    assert symbols_in(draw(settings, live(layer))) == solves[-1] == 6


@pytest.mark.parametrize("crs", ["EPSG:3857", "EPSG:4326"])
def test_atlas_pages_whose_rules_test_the_true_position(live, crs):
    x, y = TROMSO
    areas = memory_layer("Polygon?crs=EPSG:4326", [
        (f"POLYGON (({x + west} {y - 1e-4}, {x + east} {y - 1e-4}, {x + east} {y + 3e-4}, {x + west} {y + 3e-4},"
         f"{x + west} {y - 1e-4}))",) for west, east in [(-1e-4, 1e-4), (1e-4, 2e-3)]])
    root = rule(None)
    root.appendChild(rule(marker(), filterExp="intersects($geometry, geometry(@atlas_feature))"))
    layout, item = layout_with_map(crs, 30000, [live(town(), QgsRuleBasedRenderer(root))])
    item.setAtlasDriven(True)
    item.setAtlasScalingMode(type(item).AtlasScalingMode.Fixed)
    atlas = layout.atlas()
    atlas.setCoverageLayer(QgsProject.instance().addMapLayer(areas))
    atlas.setEnabled(True)
    atlas.beginRender()
    counts = [symbols_in(printed(layout)) for page in range(atlas.count()) if atlas.seekTo(page)]
    atlas.endRender()
    assert counts == [8, 16]


def test_it_is_saved_in_a_project_and_in_a_style(live, project, tmp_path):
    layer = live(as_file(town(), tmp_path / "town.gpkg"), reference_scale()[0], radius=200.5, margin=3,
                 margin_unit="pt", radius_expression="if(kind < 'c', \"accuracy\", NULL)", if_crowded="hide",
                 show_leaders=True)
    layer.renderer().leader = QgsLineSymbol.createSimple({"line_color": "0,0,255", "line_width": "0.5"})
    settings, before = layer.renderer().settings, draw(view(), layer)
    assert (before == (0, 0, 255)).all(axis=2).any()
    layer.saveNamedStyle(str(tmp_path / "style.qml"))
    project.write(str(tmp_path / "map.qgz"))
    project.clear()
    project.read(str(tmp_path / "map.qgz"))
    other = town()
    other.loadNamedStyle(str(tmp_path / "style.qml"))
    for layer in (*project.mapLayers().values(), other):
        assert layer.renderer().settings == settings and alike(draw(view(), layer), before)


def test_the_legend_is_that_of_the_wrapped_renderer(live, project):
    from qgis.core import QgsLayerTreeModel
    layer = live(town(), categorised()[0])
    model = QgsLayerTreeModel(project.layerTreeRoot())
    nodes = model.layerLegendNodes(project.layerTreeRoot().findLayer(layer))
    assert [node.data(Qt.ItemDataRole.DisplayRole) for node in nodes] == ["small", "large", "off"]
    nodes[0].setData(Qt.CheckState.Unchecked, Qt.ItemDataRole.CheckStateRole)
    nodes[1].setSymbol(marker(2, color="0,0,255"))
    picture = draw(view(), layer)
    assert [tuple(picture[y, x]) for x, y in centres(picture).astype(int)] == [(0, 0, 255)] * 6


def test_symbol_levels_hold_where_symbols_still_overlap(live):
    wrapped = by_kind(5)
    wrapped.setUsingSymbolLevels(True)
    symbol = marker(5, color="0,0,255")
    symbol.symbolLayer(0).setRenderingPass(1)
    wrapped.updateCategorySymbol(0, symbol)
    layer = memory_layer("Point?crs=EPSG:4326&field=kind:string", [("POINT (18.95 69.65)", kind) for kind in "abd"])
    assert tuple(draw(view(), live(layer, wrapped, radius=1.0))[320, 320]) == (0, 0, 255)


def test_a_renderer_with_no_symbols_draws_as_ever(live):
    plain = town()
    plain.setRenderer(QgsHeatmapRenderer())
    assert alike(draw(view(), live(town(), plain.renderer())), draw(view(), plain))


@pytest.mark.parametrize("expression, cause", [("nowhere * 2", "nowhere"), ("5 - n", "feature 7: the radius -1")])
def test_an_error_draws_the_points_at_home_with_one_message(live, alerts, expression, cause):
    plain = town()
    plain.setRenderer(single()[0])
    layer = live(town(), radius_expression=expression)
    for scale in (25000, 25000, 5000):
        assert alike(draw(view(scale=scale), layer), draw(view(scale=scale), plain))
    assert len(alerts) == 1 and "“town”" in alerts[0] and cause in alerts[0]


def test_a_cancelled_draw_stops_the_library(live, alerts, monkeypatch):
    from spread import binding
    started, outcomes = threading.Event(), []

    def endless(library, points, options, host, progress):
        started.set()
        deadline = time.monotonic() + 20
        while progress(0.5) and time.monotonic() < deadline:
            time.sleep(0.01)
        outcomes.append(progress(0.5))
        raise binding.Cancelled()

    layer = live(town())
    with monkeypatch.context() as patch:
        patch.setattr(binding, "place", endless)
        job = job_for(view(), layer)
        job.start()
        assert started.wait(60)
        job.cancel()
    assert outcomes == [False] and alerts == []
    assert symbols_in(draw(view(), layer)) == 24
