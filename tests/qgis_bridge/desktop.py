"""Run inside the QGIS desktop with --code: drives the toolbox dialog and batch mode as a user would.

It reads the sample maps from SAMPLES, and leaves dialog.png, the batch's outputs and seen.json in the current folder.
"""
import json
import os
import traceback

import processing
import qgis.utils
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from processing.tools.dataobjects import createContext
from qgis.core import QgsApplication, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QEventLoop, QTimer
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QTextEdit

ALGORITHM = "spread:spreadpoints"


def pause(milliseconds, until=None):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    if until:
        until.connect(loop.quit)
    loop.exec()


def use_dialog(layer):
    dialog = processing.createAlgorithmDialog(ALGORITHM, {"INPUT": layer, "RADIUS_FIELD": "accuracy", "SPACING": 1.6,
                                                          "SPACING_UNIT": 4, "SCALE": 5000})
    dialog.resize(900, 800)
    dialog.show()
    pause(500)
    dialog.grab().save("dialog.png")
    dialog.runButton().click()
    pause(120_000, until=dialog.algorithmFinished)
    pause(200)
    loaded = [other for other in QgsProject.instance().mapLayers().values() if other is not layer]
    return {"log": dialog.findChild(QTextEdit, "txtLog").toPlainText(),
            "loaded": [[other.name(), other.featureCount(), other.renderer().symbol().color().name()]
                       for other in loaded]}


def use_batch(layer):
    dialog = BatchAlgorithmDialog(QgsApplication.processingRegistry().createAlgorithmById(ALGORITHM))
    dialog.show()
    panel = dialog.mainWidget()
    panel.addRow(1)
    for row, spacing in enumerate([4, 6]):
        for name, value in {"INPUT": layer.id(), "RADIUS": 40, "SPACING": spacing}.items():
            panel.wrappers[row][panel.parameter_to_column[name]].setParameterValue(value, createContext())
        output = panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUTPUT"])
        output.setValue(os.path.abspath(f"batch{spacing}.gpkg"))
    dialog.runAlgorithm()
    return dialog.findChild(QTextEdit, "txtLog").toPlainText()


def main():
    seen = {}
    try:
        qgis.utils.updateAvailablePlugins()
        assert qgis.utils.loadPlugin("spread") and qgis.utils.startPlugin("spread")
        layer = QgsVectorLayer(os.path.join(os.environ["SAMPLES"], "addresses.gpkg"), "addresses")
        layer.renderer().symbol().setColor(QColor("#123456"))
        QgsProject.instance().addMapLayer(layer)
        seen["dialog"] = use_dialog(layer)
        seen["batch"] = use_batch(layer)
        seen["unloaded"] = (qgis.utils.unloadPlugin("spread")
                            and QgsApplication.processingRegistry().algorithmById(ALGORITHM) is None)
    except Exception:
        seen["error"] = traceback.format_exc()
    with open("seen.json", "w") as file:
        json.dump(seen, file)
    os._exit(0)


QTimer.singleShot(0, main)
