"""What only spread:spreadsymbols does: where it finds the map, and what its result looks like."""
import pytest
from qgis.core import (QgsCategorizedSymbolRenderer, QgsFillSymbol, QgsProcessingException,
                       QgsProcessingFeatureSourceDefinition, QgsRendererCategory, QgsVectorLayer)

from pictures import centres, draw, label, layout_with_map, printed, symbols_in, town, view, widths
from qgis_layers import column, coordinates, memory_layer
from styles import by_kind, categorised, single


@pytest.fixture
def layer(project):
    layer = town()
    layer.setRenderer(by_kind())
    return project.addMapLayer(layer)


def just_apart(picture):
    return symbols_in(picture) == 24 > symbols_in(picture, swollen_by=0.5)


def test_with_no_canvas_it_asks_for_a_scale(run_symbols, layer):
    with pytest.raises(QgsProcessingException, match="no map canvas.*SCALE"):
        run_symbols(INPUT=layer)
    assert just_apart(draw(view("EPSG:4326", 9000), run_symbols(INPUT=layer, SCALE="1:9000")["OUTPUT"]))


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857"])
def test_a_scale_and_a_crs_take_the_place_of_the_canvas(run_symbols, canvas, layer, crs):
    canvas.settings = view("EPSG:25834", 100000)
    assert just_apart(draw(view(crs, 9000), run_symbols(INPUT=layer, SCALE=9000, MAP_CRS=crs)["OUTPUT"]))
    assert just_apart(draw(view(crs, 100000), run_symbols(INPUT=layer, MAP_CRS=crs)["OUTPUT"]))


@pytest.mark.parametrize("crs, named", [("EPSG:4326", True), ("EPSG:3857", False)])
def test_the_map_of_a_layout(run_symbols, canvas, layer, project, crs, named):
    canvas.settings = view("EPSG:25834", 1000)
    layout, item = layout_with_map(crs, 40000, [layer])
    assert symbols_in(printed(layout)) == 1
    output = run_symbols(INPUT=layer, LAYOUT="Sheet", LAYOUT_MAP=item.uuid() if named else None)["OUTPUT"]
    item.setLayers([project.addMapLayer(output)])
    assert just_apart(printed(layout))


@pytest.mark.parametrize("tile_size, pixels", [(0, 256), (1, 512)])
def test_the_zoom_of_a_web_map(run_symbols, layer, tile_size, pixels):
    scale = 40075016.686 / pixels / 2 ** 13 / (0.0254 / 96)
    assert just_apart(draw(view(scale=scale), run_symbols(INPUT=layer, ZOOM=13, TILE_SIZE=tile_size)["OUTPUT"]))


def test_what_the_style_hides_stays_at_home(run_symbols, layer):
    layer.setRenderer(categorised()[0])
    outputs = run_symbols(INPUT=layer, SCALE=25000)
    assert outputs["POINTS"] == outputs["SKIPPED"] == 12
    for kind, status, home, place in zip(column(layer, "kind"), column(outputs["OUTPUT"], "spr_status"),
                                         coordinates(layer), coordinates(outputs["OUTPUT"])):
        assert (status == "skipped") == (kind in "cd") and (home == place or kind in "ab")


@pytest.mark.parametrize("name", ["", "out.gpkg"])
def test_the_result_takes_the_place_of_its_source(canvas, layer, project, tmp_path, name):
    import processing
    canvas.settings = view()
    label(layer)
    output = str(tmp_path / name) if name else "TEMPORARY_OUTPUT"
    processing.runAndLoadResults("spread:spreadsymbols", {"INPUT": layer, "OUTPUT": output, "LEADERS": output})
    points, leaders = sorted((other for other in project.mapLayers().values() if other is not layer),
                             key=lambda other: other.geometryType())
    if not name:  # QGIS names a layer after its file
        assert (points.name(), leaders.name()) == ("town (spread)", "town (leaders)")
    assert points.labelsEnabled() and points.labeling().settings().fieldName == "n"
    assert leaders.featureCount() > 20 and leaders.renderer().symbol().width() == 0.15
    assert not project.layerTreeRoot().findLayer(layer).isVisible()


@pytest.mark.parametrize("name", ["out.gpkg", "out.shp"])
def test_a_file_opens_with_its_style(run_symbols, layer, tmp_path, name):
    run_symbols(INPUT=layer, SCALE=25000, MAP_CRS="EPSG:3857", OUTPUT=tmp_path / name)
    opened = QgsVectorLayer(str(tmp_path / name))
    assert opened.renderer().type() == "categorizedSymbol" and just_apart(draw(view(), opened))


def test_a_selection_of_a_layer_that_is_drawn_spread(run_symbols, canvas, layer):
    from spread.renderer import SpreadRenderer
    canvas.settings = view()
    layer.setRenderer(SpreadRenderer.convertFromRenderer(layer.renderer()))
    layer.selectByIds(list(range(1, 11)))
    output = run_symbols(INPUT=QgsProcessingFeatureSourceDefinition(layer.id(), True))["OUTPUT"]
    assert output.renderer().type() == "categorizedSymbol" and symbols_in(draw(view(), output)) == 10


def test_a_second_run_shows_what_the_first_hid(run_symbols, canvas, layer):
    canvas.settings = view()
    first = run_symbols(INPUT=layer, RADIUS=20, IF_CROWDED=2, SHOW_COUNTS=True)
    assert symbols_in(draw(view(), first["OUTPUT"])) == 24 - first["HIDDEN"] < 20
    assert just_apart(draw(view(), run_symbols(INPUT=first["OUTPUT"])["OUTPUT"]))


def test_a_second_run_keeps_proportional_symbols(run_symbols, canvas, layer):
    canvas.settings = view()
    first = run_symbols(INPUT=layer, SIZE_FIELD="weight", MAX_SIZE=0.8, SPACING_UNIT=7)["OUTPUT"]
    second = draw(view(), run_symbols(INPUT=first)["OUTPUT"])
    assert just_apart(second) and widths(second) == pytest.approx(widths(draw(view(), first)), abs=0.3)


def test_squares_sit_side_by_side(run_symbols, canvas, layer):
    canvas.settings = view()
    layer.setRenderer(single(4, name="square")[0])
    squares, disks = (run_symbols(INPUT=layer, METRIC=metric) for metric in (1, 0))
    assert just_apart(draw(view(), squares["OUTPUT"])) and squares["CLOSEST"] < 0.8 * disks["CLOSEST"]


def test_polygons_become_symbols_in_their_own_colours(run_symbols):
    areas = memory_layer("Polygon?crs=EPSG:3857&field=kind:string&field=people:double", [
        (f"POLYGON (({x} 0, {x + 9} 0, {x + 9} 9, {x} 9, {x} 0))", kind, people)
        for x, kind, people in [(0, "a", 100), (10, "b", 25)]])
    areas.setRenderer(QgsCategorizedSymbolRenderer("kind", [
        QgsRendererCategory(kind, QgsFillSymbol.createSimple({"color": colour}), kind)
        for kind, colour in [("a", "255,0,0"), ("b", "0,0,255")]]))
    values = {"INPUT": areas, "SCALE": 25000, "SIZE_FIELD": "people", "MAX_SIZE": 20}
    with pytest.raises(QgsProcessingException, match="no points.*CENTROIDS"):
        run_symbols(**values)
    picture = draw(view(at=(0, 0)), run_symbols(CENTROIDS=True, **values)["OUTPUT"])
    assert widths(picture) == pytest.approx([10, 20], abs=0.3)
    assert {tuple(picture[y, x]) for x, y in centres(picture).astype(int)} == {(255, 0, 0), (0, 0, 255)}
