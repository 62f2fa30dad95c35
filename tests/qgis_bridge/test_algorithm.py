"""What is QGIS's own: sources, expressions, styles, the log, cancelling and errors."""
from itertools import combinations
from math import dist

import pytest
from qgis.core import (QgsCoordinateReferenceSystem, QgsProcessingException, QgsProcessingFeatureSourceDefinition,
                       QgsProcessingFeedback, QgsProject, QgsProperty, QgsVectorLayer)
from qgis.PyQt.QtGui import QColor

from pictures import draw, symbols_in, town, view, widths
from qgis_layers import column, coordinates, memory_layer
from styles import single

GRID = "Point?crs=EPSG:27700&field=r:double"
HERE = "POINT (400000 300000)"


def stack(*radii):
    return memory_layer(GRID, [(HERE, radius) for radius in radii])


def test_a_memory_layer_with_its_summary(run):
    outputs = run(INPUT=stack(*[None] * 7), RADIUS=10)
    assert min(dist(*pair) for pair in combinations(coordinates(outputs["OUTPUT"]), 2)) == pytest.approx(10, rel=1e-4)
    assert outputs["CLOSEST"] == pytest.approx(10, rel=1e-4)
    assert outputs["BOTTLENECK"] == "1,2,3,4,5,6,7"
    assert outputs["SUMMARY"].startswith("7 points") and outputs["SUMMARY"].splitlines()[0] in outputs["log"]
    assert "-spacing" not in outputs["log"] and "LEADERS" not in outputs


def test_only_the_selection(run):
    layer = stack(1, 2, 3, 4)
    QgsProject.instance().addMapLayer(layer)
    layer.selectByIds([2, 4])
    layer.renderer().symbol().setColor(QColor("#123456"))
    outputs = run(INPUT=QgsProcessingFeatureSourceDefinition(layer.id(), True), RADIUS_FIELD="r")
    assert sorted(column(outputs["OUTPUT"], "r")) == [2, 4]
    assert outputs["CLOSEST"] == pytest.approx(6)
    assert outputs["OUTPUT"].renderer().symbol().color().name() == "#123456"


@pytest.mark.parametrize("values, radii", [
    ({"RADIUS": QgsProperty.fromExpression("r * 2")}, [6, 0, 10]),
    ({"RADIUS": QgsProperty.fromField("r"), "RADIUS_UNIT": 1}, [3000, 0, 5000]),
    ({"RADIUS": QgsProperty.fromExpression("r || ',5'")}, [3.5, 0, 5.5]),
    ({"RADIUS": QgsProperty.fromExpression("$id * 10"), "RADIUS_FIELD": "r"}, [3, 20, 5]),
    ({"RADIUS": QgsProperty.fromValue(4)}, [4, 4, 4]),
])
def test_a_data_defined_radius(run, values, radii):
    assert column(run(INPUT=stack(3, None, 5), **values)["OUTPUT"], "spr_radius") == radii


def test_multipoints_keep_z_and_m_and_empty_features_are_copied(run):
    layer = memory_layer("MultiPointZM?crs=EPSG:27700", [("MULTIPOINT ZM (400000 300000 1 2, 400000 300000 3 4)",),
                                                         (None,)])
    outputs = run(INPUT=layer, RADIUS=5)
    moved = next(outputs["OUTPUT"].getFeatures()).geometry()
    assert [(vertex.z(), vertex.m()) for vertex in moved.vertices()] == [(1, 2), (3, 4)]
    assert dist(moved.boundingBox().center(), (400000, 300000)) < 1e-6
    assert dist((0, 0), (moved.boundingBox().width(), moved.boundingBox().height())) == pytest.approx(10)
    assert column(outputs["OUTPUT"], "spr_status") == ["moved", "skipped"]
    assert (outputs["POINTS"], outputs["SKIPPED"]) == (2, 1)


def test_an_empty_layer(run):
    outputs = run(INPUT=stack(), RADIUS_FIELD="r", LEADERS="TEMPORARY_OUTPUT")
    assert (outputs["OUTPUT"].featureCount(), outputs["LEADERS"].featureCount(), outputs["POINTS"]) == (0, 0, 0)


def test_a_layer_with_no_crs_is_in_plain_units(run):
    layer = memory_layer("Point?crs=", [("POINT (1 1)",)] * 2)
    layer.setCrs(type(layer.crs())())
    assert dist(*coordinates(run(INPUT=layer, RADIUS=3)["OUTPUT"])) == pytest.approx(6)
    with pytest.raises(QgsProcessingException, match="no CRS: pass “CRS of the points”"):
        run(INPUT=layer, RADIUS=3, RADIUS_UNIT=1)


def test_the_output_keeps_the_style(run, tmp_path):
    import processing
    layer = stack(5, 5)
    layer.renderer().symbol().setColor(QColor("#123456"))
    assert run(INPUT=layer, RADIUS=5)["OUTPUT"].renderer().symbol().color().name() == "#123456"
    processing.runAndLoadResults("spread:spreadpoints", {"INPUT": layer, "RADIUS": 5,
                                                         "OUTPUT": str(tmp_path / "out.gpkg")})
    loaded, = QgsProject.instance().mapLayers().values()
    assert loaded.renderer().symbol().color().name() == "#123456"


@pytest.mark.parametrize("values, message", [
    ({}, "“Spacing” or “Symbol size field”.*“Radius” or “Radius field”"),
    ({"RADIUS_FIELD": "r"}, "feature 2: the radius -4 is negative; “Take a bad radius or size as blank”"),
    ({"RADIUS_FIELD": "radius"}, "no field 'radius'. The fields are: r"),
    ({"RADIUS": 5, "SPACING": 2, "SPACING_UNIT": 4}, "is in mm, a length on paper"),
    ({"RADIUS": QgsProperty.fromExpression("nowhere * 2")}, "radius expression fails.*nowhere"),
])
def test_errors_name_the_cause_and_write_nothing(run, tmp_path, values, message):
    with pytest.raises(QgsProcessingException, match=message):
        run(INPUT=stack(3, -4), OUTPUT=tmp_path / "out.gpkg", **values)
    assert not (tmp_path / "out.gpkg").exists()


def test_a_bad_radius_can_be_taken_as_blank(run):
    outputs = run(INPUT=stack(3, -4), RADIUS_FIELD="r", SKIP_FAILURES=True)
    assert outputs["PINNED"] == 1 and "1 bad radius value" in outputs["warnings"][0]


def test_progress_rises_and_cancelling_the_solver_writes_nothing(run, samples, tmp_path):
    feedback, seen = QgsProcessingFeedback(), []
    feedback.progressChanged.connect(seen.append)
    run(feedback, INPUT=samples / "addresses.gpkg", RADIUS=30, SPACING=5)
    assert seen == sorted(seen) and seen[-1] > 80

    feedback = QgsProcessingFeedback()
    feedback.progressChanged.connect(lambda percent: percent > 33 and feedback.cancel())
    assert "OUTPUT" not in run(feedback, INPUT=samples / "addresses.gpkg", RADIUS=30, OUTPUT=tmp_path / "out.gpkg")
    assert not (tmp_path / "out.gpkg").exists()


def test_a_missing_library_is_explained(run, monkeypatch, tmp_path):
    from spread import binding
    binding.load.cache_clear()
    monkeypatch.setenv("SPREAD_LIBRARY", str(tmp_path / "absent.so"))
    with pytest.raises(QgsProcessingException, match="absent.so cannot be loaded"):
        run(INPUT=stack(1), RADIUS=1)


@pytest.mark.parametrize("name, lacks", [("spreadpoints", set()), ("spreadsymbols", {"spacing"})])
def test_every_option_of_the_library_has_its_parameter(qgis_app, name, lacks):
    from spread import binding
    from spread.algorithms.parameters import CHOICES, parameter_of
    from spread.host.systems import library
    algorithm = qgis_app.processingRegistry().algorithmById(f"spread:{name}")
    options = binding.options(library())
    assert {option.name for option in options
            if algorithm.parameterDefinition(parameter_of(option.name)) is None} == lacks
    for option in options:
        if "|" in option.value:
            assert set(CHOICES[parameter_of(option.name)]) == set(option.value.split("|"))


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857"])
@pytest.mark.parametrize("in_project", [False, True])
def test_lengths_on_paper_are_those_of_the_map(run, project, crs, in_project):
    layer, values = town(), {} if in_project else {"MAP_CRS": crs}
    layer.setRenderer(single(outline_style="no")[0])
    if in_project:
        project.setCrs(QgsCoordinateReferenceSystem(crs))
    output = run(INPUT=layer, SPACING=3.5, SPACING_UNIT=4, SCALE=9000, **values)["OUTPUT"]
    picture = draw(view(crs, 9000), output)
    assert symbols_in(picture) == 24 > symbols_in(picture, swollen_by=0.5)


def test_a_geographic_scale_is_taken_where_the_canvas_looks(run, canvas):
    layer = memory_layer("Point?crs=EPSG:4326", [("POINT (18.95 69.65)",)] * 9 + [("POINT (18.95 -60)",)])
    layer.setRenderer(single(outline_style="no")[0])
    canvas.settings = view("EPSG:4326", 9000)
    output = run(INPUT=layer, SPACING=3.5, SPACING_UNIT=4, SCALE=9000, MAP_CRS="EPSG:4326")["OUTPUT"]
    assert symbols_in(draw(canvas.settings, output)) == 9


@pytest.mark.parametrize("values, largest", [
    ({"SIZE_FIELD": "weight", "MAX_SIZE": 0.25, "SPACING_UNIT": 8, "MARGIN": 0.02}, 6.35),
    ({"SIZE_FIELD": "weight", "MAX_SIZE": 150, "MARGIN": 12}, 6),
    ({"SPACING": 40, "MARGIN": 2, "SPACING_UNIT": 6, "RADIUS": 40, "IF_CROWDED": 1}, 10.58)])
def test_the_size_that_was_chosen_is_drawn(run, values, largest):
    outputs = run(INPUT=town(), SCALE=25000, MAP_CRS="EPSG:3857", **values)
    found = widths(draw(view(), outputs["OUTPUT"]))
    assert len(found) == 24 and found[-1] == pytest.approx(largest * outputs["SIZE_FACTOR"], abs=0.3)
    assert (outputs["SIZE_FACTOR"] < 1) == ("IF_CROWDED" in values)


@pytest.mark.parametrize("name", ["", "out.shp", "out.geojson", "out.fgb"])
def test_leaders_join_to_the_output_across_the_antimeridian(run, tmp_path, name):
    layer = memory_layer("Point?crs=EPSG:4326", [("POINT (10 10)",), *[("POINT (179.9999 0.5)",)] * 5])
    outputs = run(INPUT=layer, RADIUS=500, SPACING=200, LEADERS="TEMPORARY_OUTPUT",
                  OUTPUT=tmp_path / name if name else "TEMPORARY_OUTPUT")
    written = QgsVectorLayer(outputs["OUTPUT"]) if name else outputs["OUTPUT"]
    assert outputs["LEADERS"].featureCount() == outputs["MOVED"] >= 4
    for leader in outputs["LEADERS"].getFeatures():
        *_, end = leader.geometry().vertices()
        assert leader.geometry().length() < 0.01 and leader["spr_srcfid"] > 1
        assert dist(written.getFeature(leader["spr_fid"]).geometry().asPoint(), (end.x(), end.y())) < 1e-9


def test_within_a_curved_polygon_with_z_and_within_nothing(run):
    circle = "CURVEPOLYGON Z (CIRCULARSTRING Z (399995 300000 1, 400005 300000 1, 399995 300000 1))"
    areas = "CurvePolygonZ?crs=EPSG:27700"
    outputs = run(INPUT=stack(50, 50, 50), RADIUS_FIELD="r", WITHIN=memory_layer(areas, [(circle,)]))
    assert outputs["FREE"] == 0 and 4.5 < outputs["MAX_DISPLACEMENT"] <= 5
    with pytest.raises(QgsProcessingException, match="no polygons"):
        run(INPUT=stack(50), RADIUS_FIELD="r", WITHIN=memory_layer(areas, []))


@pytest.mark.parametrize("dx, kept", [(3, False), (9, True)])
def test_four_spr_fields_are_an_earlier_run_only_if_they_match(run, dx, kept):
    fields = "".join(f"&field=spr_{name}:double" for name in ("x0", "y0", "dx", "dy"))
    layer = memory_layer("Point?crs=EPSG:27700" + fields, [(HERE, 399997, 300000, dx, 0)])
    output = run(INPUT=layer, RADIUS=5)["OUTPUT"]
    assert ("spr_dx_1" in output.fields().names()) == kept
    assert coordinates(output) == [(400000 if kept else 399997, 300000)]


def test_leaders_share_the_geopackage_of_the_output_and_no_other_file(run, tmp_path):
    path = tmp_path / "it's out.gpkg"
    run(INPUT=stack(3, 3), RADIUS_FIELD="r", OUTPUT=path, LEADERS=path)
    points, lines = (QgsVectorLayer(f"{path}|layername=it's out{suffix}") for suffix in ("", "_leaders"))
    assert column(lines, "spr_fid") == column(points, "fid") == [1, 2]
    with pytest.raises(QgsProcessingException, match="only if that is a GeoPackage"):
        run(INPUT=stack(3, 3), RADIUS=3, OUTPUT=tmp_path / "out.shp", LEADERS=tmp_path / "out.shp")


@pytest.mark.parametrize("values, message", [
    ({"SPACING": QgsProperty.fromField("r")}, "one number"), ({"MAP_CRS": "EPSG:99999"}, "not a known CRS"),
    ({"INPUT": lambda: memory_layer("LineString", [("LINESTRING (0 0,1 1)",)])}, "no points")])
def test_a_value_that_cannot_be_used_is_never_passed_over(run, values, message):
    values = {name: value() if callable(value) else value for name, value in values.items()}
    with pytest.raises(QgsProcessingException, match=message):
        run(**{"INPUT": stack(3, 3), "RADIUS": 5, **values})


def test_repeated_ids_are_renumbered_in_a_geopackage(run, tmp_path):
    merged = memory_layer("Point?crs=EPSG:27700&field=fid:integer", [(HERE, 1), (HERE, 1)])
    run(INPUT=merged, RADIUS=5, OUTPUT=tmp_path / "out.gpkg")
    assert column(QgsVectorLayer(str(tmp_path / "out.gpkg")), "fid") == [1, 2]


def test_a_scale_from_the_canvas_may_have_three_decimals(run):
    outputs = run(INPUT=stack(3, 3), RADIUS=10, SPACING=2, SPACING_UNIT=4, SCALE=2500.125)
    assert outputs["CLOSEST"] == pytest.approx(5.00025)
