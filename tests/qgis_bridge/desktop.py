"""Run inside the QGIS desktop with --code: drives the menu, Layer Styling, the dialogs and batch mode as a user would.

It reads the sample maps from SAMPLES. It leaves the batch's outputs and seen.json in the current folder.
"""
import json
import os
import sys
import traceback
from pathlib import Path

import processing
import qgis.utils
from processing.gui.AlgorithmDialog import AlgorithmDialog
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from processing.tools.dataobjects import createContext
from qgis.core import QgsApplication, QgsProject, QgsVectorLayer
from qgis.gui import QgsRendererWidget, QgsSymbolButton
from qgis.PyQt.QtCore import QEventLoop, QObject, QTimer, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QColor, QDesktopServices
from qgis.PyQt.QtWidgets import QApplication, QComboBox, QDockWidget, QTextEdit
from qgis.utils import iface

sys.path.append(os.environ["TESTS"])
from pictures import draw, symbols_in, town, view  # noqa: E402
from styles import by_kind  # noqa: E402

ALGORITHM = "spread:spreadpoints"


def pause(milliseconds, until=None):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    if until:
        until.connect(loop.quit)
    loop.exec()


def wait_for(condition):
    for _ in range(200):
        if condition():
            return
        pause(50)
    raise TimeoutError


def menu_entry(text):
    menu, = (action.menu() for action in iface.vectorMenu().actions() if action.text() == "&Spread")
    return next(action for action in menu.actions() if action.text().replace("&", "").startswith(text))


def symbols_on_canvas():
    """At twice the screen's resolution."""
    settings = view()
    canvas = iface.mapCanvas().mapSettings()
    settings.setDestinationCrs(canvas.destinationCrs())
    settings.setOutputDpi(2 * canvas.outputDpi())
    settings.setOutputSize(2 * canvas.outputSize())
    settings.setExtent(canvas.visibleExtent())
    return symbols_in(draw(settings, *QgsProject.instance().layerTreeRoot().checkedLayers()))


def show_town():
    QgsProject.instance().clear()
    layer = town()
    layer.setRenderer(by_kind())
    QgsProject.instance().addMapLayer(layer)
    pause(100)
    QgsProject.instance().setCrs(layer.crs())
    iface.mapCanvas().setCenter(layer.extent().center())
    iface.mapCanvas().zoomScale(20000)
    iface.setActiveLayer(layer)
    return layer


def use_toolbar():
    """Presses the button, and then Run."""
    show_town()
    before = symbols_on_canvas()

    def run():
        dialog = next(widget for widget in QApplication.topLevelWidgets() if isinstance(widget, AlgorithmDialog))
        dialog.runButton().click()
        pause(60_000, until=dialog.algorithmFinished)
        dialog.close()
    QTimer.singleShot(0, run)
    next(action for action in iface.pluginToolBar().actions() if "Symbols" in action.text()).trigger()
    return {"symbols": [before, symbols_on_canvas()],
            "layers": sorted(layer.name() for layer in QgsProject.instance().mapLayers().values())}


def use_layer_styling():
    layer, seen = show_town(), {}
    dock = iface.mainWindow().findChild(QDockWidget, "LayerStyling")
    dock.show()
    wait_for(lambda: dock.findChild(QComboBox, "cboRenderers"))
    kinds = dock.findChildren(QComboBox, "cboRenderers")[-1]
    kinds.setCurrentIndex(kinds.findText("Spread"))
    wait_for(lambda: layer.renderer().type() == "spread")
    seen["symbols"] = symbols_on_canvas()

    panel = next(widget for widget in dock.findChildren(QgsRendererWidget) if hasattr(widget, "radius_from"))
    wait_for(lambda: "24 points" in panel.summary.text())
    panel.radius_from.setField("accuracy")
    panel.margin.setValue(1.5)
    panel.show_leaders.click()
    leader = panel.findChild(QgsSymbolButton)
    leader.setColor(QColor("#123456"))
    wait_for(lambda: layer.renderer().leader.color().name() == "#123456")
    settings = layer.renderer().settings
    seen["settings"] = [settings.radius, settings.radius_expression, settings.margin, settings.show_leaders]

    panel.symbols.click()
    inner, = (widget for widget in dock.findChildren(QgsRendererWidget) if widget.panelTitle() == "Symbols")
    inner.addCategory()
    inner.widgetChanged.emit()
    wait_for(lambda: len(layer.renderer().legendSymbolItems()) == 5)
    inner.acceptPanel()
    panel.kind.setCurrentIndex(panel.kind.findData("singleSymbol"))
    wait_for(lambda: layer.renderer().embeddedRenderer().type() == "singleSymbol")

    panel.radius_from.setField("nowhere * 2")
    wait_for(lambda: any("without spreading" in item.text() for item in iface.messageBar().items()))
    dock.hide()
    return seen


def use_live_button():
    layer, kinds = show_town(), []
    for _ in range(2):
        menu_entry("Draw Layer").trigger()
        kinds.append([layer.renderer().type(), menu_entry("Draw Layer").isChecked(), symbols_on_canvas()])
    return kinds


def use_help():
    class Browser(QObject):
        @pyqtSlot(QUrl)
        def open(self, url):
            pages.append(Path(url.toLocalFile()).read_text(encoding="utf-8"))

    pages, browser = [], Browser()
    QDesktopServices.setUrlHandler("file", browser, "open")
    menu_entry("Help").trigger()
    dialog = processing.createAlgorithmDialog("spread:spreadsymbols")
    dialog.buttonBox().helpRequested.emit()
    return ["<h1>" in page for page in pages]


def use_dialog(layer):
    dialog = processing.createAlgorithmDialog(ALGORITHM, {"INPUT": layer, "RADIUS_FIELD": "accuracy", "SPACING": 1.6,
                                                          "SPACING_UNIT": 4, "SCALE": 5000})
    dialog.show()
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
    log = dialog.findChild(QTextEdit, "txtLog")
    wait_for(lambda: "Batch execution completed" in log.toPlainText())  # newer versions run it in the background
    return log.toPlainText()


def main():
    seen = {"exceptions": []}
    sys.excepthook = lambda *raised: seen["exceptions"].append("".join(traceback.format_exception(*raised)))
    try:
        qgis.utils.updateAvailablePlugins()
        assert qgis.utils.loadPlugin("spread") and qgis.utils.startPlugin("spread")
        for use in (use_toolbar, use_layer_styling, use_live_button, use_help):
            seen[use.__name__] = use()
        QgsProject.instance().clear()
        layer = QgsVectorLayer(os.path.join(os.environ["SAMPLES"], "addresses.gpkg"), "addresses")
        layer.renderer().symbol().setColor(QColor("#123456"))
        QgsProject.instance().addMapLayer(layer)
        seen["dialog"] = use_dialog(layer)
        seen["batch"] = use_batch(layer)
        seen["unloaded"] = (qgis.utils.unloadPlugin("spread")
                            and QgsApplication.processingRegistry().algorithmById(ALGORITHM) is None
                            and "spread" not in QgsApplication.rendererRegistry().renderersList()
                            and not any("Spread" in action.text() for action in iface.pluginToolBar().actions()))
    except Exception:
        seen["exceptions"].append(traceback.format_exc())
    with open("seen.json", "w") as file:
        json.dump(seen, file)
    os._exit(0)


QTimer.singleShot(0, main)
