"""Writing: tables, old files, unsaved features, and editing in place."""
import csv
from math import dist

import pytest
from qgis.core import (QgsApplication, QgsFeature, QgsGeometry, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingFeedback, QgsVectorFileWriter, QgsVectorLayer, QgsVectorLayerUtils)

from pictures import draw, symbols_in, town, view
from qgis_layers import column, contents, coordinates, memory_layer
from styles import by_kind


def rows_of(path):
    with open(path, encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def saved(project, tmp_path):
    """A layer of the project, in a file of that name."""
    def save(layer, name):
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName = QgsVectorFileWriter.driverForExtension(name.split(".")[1])
        QgsVectorFileWriter.writeAsVectorFormatV3(layer, str(tmp_path / name), project.transformContext(), options)
        return project.addMapLayer(QgsVectorLayer(str(tmp_path / name), "saved"))
    return save


@pytest.mark.parametrize("source, provider", [
    ("file://{}?xField=east%20m&yField=north&crs=EPSG:27700", "delimitedtext"),
    ("{}|option:X_POSSIBLE_NAMES=east*|option:Y_POSSIBLE_NAMES=north", "ogr")])
def test_a_table_gets_the_new_positions_in_its_own_columns(run, tmp_path, source, provider):
    (tmp_path / "in.csv").write_text("name,east m,north\na,400000,300000\nb,400000,300000\nc,,\n")
    layer = QgsVectorLayer(source.format(tmp_path / "in.csv"), "table", provider)
    run(INPUT=layer, RADIUS=2.5, OUTPUT=tmp_path / "out.csv")
    rows = rows_of(tmp_path / "out.csv")[:2]
    assert dist(*[(float(row["east m"]), float(row["north"])) for row in rows]) == pytest.approx(5)
    assert "X" not in rows[0] and float(rows[0]["spr_x0"]) == 400000


@pytest.mark.parametrize("kind, wkt, field, columns", [
    ("Point", "POINT (5 6)", "name", ["X", "Y"]), ("PointZ", "POINT Z (5 6 7)", "x", ["spr_x", "spr_y", "spr_z"]),
    ("MultiPoint", "MULTIPOINT (5 6)", "name", ["WKT"])])
@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_other_sources_get_columns_for_them(run, tmp_path, kind, wkt, field, columns, name):
    layer = memory_layer(f"{kind}?crs=EPSG:27700&field={field}:string", [(wkt, "a"), (wkt, "b")])
    run(INPUT=layer, RADIUS=2.5, OUTPUT=tmp_path / name, LEADERS=tmp_path / "leaders.csv")
    rows = [fields for _, fields in contents(tmp_path / name)][-2:]
    assert list(rows[0])[-len(columns):] == columns
    places = [tuple(QgsGeometry.fromWkt(row["WKT"]).asMultiPoint()[0]) if columns == ["WKT"]
              else [float(row[column]) for column in columns] for row in rows]
    assert dist(*places) == pytest.approx(5)
    assert [QgsGeometry.fromWkt(row["WKT"]).length() for row in rows_of(tmp_path / "leaders.csv")] == pytest.approx(
        [2.5, 2.5])


@pytest.mark.parametrize("name", ["out.gpkg", "out.shp", "out.csv", "ogr:dbname='{}/out.gpkg' table=\"out\" (geom)"])
@pytest.mark.parametrize("percent", [55, 80])
def test_cancelling_during_the_write_leaves_the_old_files_or_whole_new_ones(run, samples, tmp_path, name, percent):
    values = {"OUTPUT": name.format(tmp_path) if "{" in name else tmp_path / name, "RADIUS": 30, "SPACING": 3,
              "LEADERS": tmp_path / "leaders.gpkg"}
    run(INPUT=town(), **values)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    feedback = QgsProcessingFeedback()
    feedback.progressChanged.connect(lambda done: done > percent and feedback.cancel())
    outputs = run(feedback, INPUT=samples / "addresses.gpkg", **values)
    assert feedback.isCanceled()
    if "{" in name and percent == 80:  # the layer had been written by then
        assert len(contents(tmp_path / "leaders.gpkg")) == outputs["MOVED"] > 100
    else:
        assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_failed_write_leaves_the_old_file(run, tmp_path):
    run(INPUT=town(), RADIUS=30, OUTPUT=tmp_path / "out.shp")
    (tmp_path / "out.qix").write_text("an index of the old points")
    before = contents(tmp_path / "out.shp")
    with pytest.raises(QgsProcessingException, match="absent"):
        run(INPUT=town(6), RADIUS=30, OUTPUT=tmp_path / "out.shp", PREVIEW=tmp_path / "absent/out.svg")
    assert contents(tmp_path / "out.shp") == before
    run(INPUT=town(6), RADIUS=30, OUTPUT=tmp_path / "out.shp")
    assert len(contents(tmp_path / "out.shp")) == 6
    assert sorted(path.suffix for path in tmp_path.iterdir()) == [".cpg", ".dbf", ".prj", ".shp", ".shx"]


@pytest.mark.parametrize("name", ["", "out.gpkg", "out.shp"])
def test_new_points_that_are_not_saved_yet(run, saved, tmp_path, name):
    layer = saved(town(3), "in.gpkg")
    layer.startEditing()
    for _ in range(2):
        feature = QgsVectorLayerUtils.createFeature(layer, layer.getFeature(1).geometry())
        assert "Autogenerate" in str(feature["fid"]) and layer.addFeature(feature)
    output = run(INPUT=layer, RADIUS=5, OUTPUT=tmp_path / name if name else "TEMPORARY_OUTPUT")["OUTPUT"]
    output = QgsVectorLayer(output) if name else output
    assert sorted(column(output, "fid")) == [1, 2, 3, 4, 5] and len(set(coordinates(output))) == 5
    assert {feature["fid"]: feature["n"] for feature in output.getFeatures()}.items() >= {1: 0, 2: 1, 3: 2}.items()


@pytest.fixture
def in_place(project):
    from processing.gui.AlgorithmExecutor import execute_in_place_run

    def edit(name, **values):
        context = QgsProcessingContext()
        context.setProject(project)
        algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"spread:{name}")
        return execute_in_place_run(algorithm, values, context, QgsProcessingFeedback(), raise_exceptions=True)[0]
    return edit


@pytest.mark.parametrize("name", ["in.gpkg", "in.shp"])
def test_editing_in_place_keeps_ids_and_can_be_undone(in_place, canvas, saved, name):
    canvas.settings, layer = view(), saved(town(), name)
    layer.setRenderer(by_kind())
    before = [(feature.id(), feature.attributes()) for feature in layer.getFeatures()], coordinates(layer)
    assert in_place("spreadsymbols", INPUT=layer)
    layer.removeSelection()
    assert [(feature.id(), feature.attributes()) for feature in layer.getFeatures()] == before[0]
    assert symbols_in(draw(view(), layer)) == 24
    layer.undoStack().undo()
    assert coordinates(layer) == before[1]


def test_editing_a_result_in_place_starts_from_home(in_place, run, project):
    layer = project.addMapLayer(run(INPUT=memory_layer("Point?crs=EPSG:27700", [("POINT (400000 300000)",)] * 2),
                                    RADIUS=5)["OUTPUT"])
    assert in_place("spreadpoints", INPUT=layer, RADIUS=2)
    assert dist(*coordinates(layer)) == pytest.approx(4) and column(layer, "spr_dist") == pytest.approx([2, 2])


def test_a_refusal_in_place_keeps_the_edits_of_the_user(in_place, project):
    layer = project.addMapLayer(town())
    layer.startEditing()
    layer.addFeature(QgsFeature(layer.getFeature(1)))
    before = coordinates(layer)
    in_place("spreadpoints", INPUT=layer, RADIUS_FIELD="nowhere")
    assert coordinates(layer) == before and len(before) == 25
