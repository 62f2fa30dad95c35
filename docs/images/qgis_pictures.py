"""Takes the pictures of docs/qgis.md and renderer.png in the real QGIS, and leaves them in the current folder.

With the plugin's ZIP in dist/, from the checkout:

    cd docs/images && QGIS_CUSTOM_CONFIG_PATH=$(mktemp -d) xvfb-run -s "-screen 0 1400x900x24" \\
        qgis --nologo --noversioncheck --globalsettingsfile ../../tests/qgis_bridge/offline.ini --code qgis_pictures.py
"""
import os
import traceback
from pathlib import Path
from typing import Any

import processing
import pyplugin_installer
from qgis.core import (QgsCategorizedSymbolRenderer, QgsFillSymbol, QgsLayoutItemLabel, QgsLayoutItemLegend,
                       QgsLayoutItemMap, QgsLayoutItemScaleBar, QgsLineSymbol, QgsMapRendererSequentialJob,
                       QgsMapSettings, QgsMarkerSymbol, QgsPointDisplacementRenderer, QgsPointXY, QgsPrintLayout,
                       QgsProject, QgsRectangle, QgsRendererCategory, QgsVectorLayer)
from qgis.gui import QgsFileWidget, QgsRendererWidget
from qgis.PyQt.QtCore import QEventLoop, QRectF, QSize, Qt, QTimer
from qgis.PyQt.QtGui import QColor, QFont, QImage, QPainter
from qgis.PyQt.QtWidgets import QApplication, QDockWidget, QListWidget, QToolBar, QWidget
from qgis.utils import iface

CHECKOUT = Path(os.environ.get("SPREAD_CHECKOUT", "../..")).resolve()
CLASSES = [("up to 20 m", "#2b7bba"), ("over 20 m", "#f0a030")]
SCALE = 2500


def pause(seconds: float = 1.5) -> None:
    loop = QEventLoop()
    QTimer.singleShot(int(1000 * seconds), loop.quit)
    loop.exec()
    iface.mapCanvas().waitWhileRendering()


def save(picture: Any, name: str) -> None:
    image = picture.grab().toImage() if isinstance(picture, QWidget) else picture
    image.save(f"{name}.png")


def install() -> None:
    archive, = CHECKOUT.glob("dist/spread-qgis-*.zip")

    def in_manager() -> None:
        manager = QApplication.activeModalWidget() or next(
            widget for widget in QApplication.topLevelWidgets() if widget.objectName() == "QgsPluginManagerBase")
        pages = manager.findChild(QListWidget, "mOptionsListWidget")
        pages.setCurrentItem(pages.findItems("ZIP", Qt.MatchFlag.MatchContains)[0])
        manager.findChild(QgsFileWidget).setFilePath(os.path.relpath(archive))
        manager.resize(860, 330)
        pause()
        save(manager, "qgis-install")
        manager.close()

    QTimer.singleShot(1000, in_manager)
    iface.pluginManagerInterface().showPluginManager(0)
    pause(4)
    pyplugin_installer.instance().installFromZipFile(str(archive))
    iface.messageBar().clearWidgets()


def open_town() -> QgsVectorLayer:
    lake, streets, addresses = (QgsVectorLayer(str(CHECKOUT / f"sample_maps/{name}.gpkg"), name)
                                for name in ("lake", "streets", "addresses"))
    lake.renderer().setSymbol(QgsFillSymbol.createSimple({"color": "#d4e8f5", "outline_style": "no"}))
    streets.renderer().setSymbol(QgsLineSymbol.createSimple({"color": "#dddddd", "width": "1.6", "capstyle": "round"}))
    addresses.setRenderer(QgsCategorizedSymbolRenderer("if(accuracy > 20, 1, 0)", [
        QgsRendererCategory(value, QgsMarkerSymbol.createSimple({"color": colour, "size": "2.4"}), f"accuracy {text}")
        for value, (text, colour) in enumerate(CLASSES)]))
    QgsProject.instance().addMapLayers([addresses, streets, lake])
    pause()
    homes = [tuple(feature.geometry().asPoint()) for feature in addresses.getFeatures()]
    x, y = max(homes, key=homes.count)
    iface.mapCanvas().setCenter(QgsPointXY(x, y + 35))
    iface.mapCanvas().zoomScale(SCALE)
    iface.setActiveLayer(addresses)
    return addresses


def comparison(addresses: QgsVectorLayer) -> None:
    from spread.renderer import SpreadRenderer
    plain, side = addresses.renderer().clone(), 560
    settings = QgsMapSettings(iface.mapCanvas().mapSettings())
    settings.setOutputSize(QSize(side, side))
    settings.setOutputDpi(144)
    width = side / 144 * 0.0254 * SCALE
    settings.setExtent(QgsRectangle.fromCenterAndSize(iface.mapCanvas().center(), width, width))
    image = QImage(3 * side + 40, side + 50, QImage.Format.Format_RGB32)
    image.fill(QColor("white"))
    painter = QPainter(image)
    painter.setFont(QFont("DejaVu Sans", 17))
    for column, (title, renderer) in enumerate([
            ("As it is", plain.clone()),
            ("Point displacement", QgsPointDisplacementRenderer.convertFromRenderer(plain)),
            ("Spread", SpreadRenderer.convertFromRenderer(plain))]):
        addresses.setRenderer(renderer)
        job = QgsMapRendererSequentialJob(settings)
        job.start()
        job.waitForFinished()
        frame = QRectF(column * (side + 20), 49, side - 1, side)
        painter.drawImage(frame.topLeft(), job.renderedImage())
        painter.drawRect(frame)
        painter.drawText(QRectF(frame.x(), 0, side, 48), Qt.AlignmentFlag.AlignCenter, title)
    painter.end()
    addresses.setRenderer(plain)
    save(image, "renderer")


def dialog(addresses: QgsVectorLayer) -> None:
    window = processing.createAlgorithmDialog("spread:spreadsymbols", {"INPUT": addresses})
    window.resize(900, 760)
    window.show()
    pause()
    save(window, "qgis-dialog")
    window.close()


def live() -> None:
    next(action for action in iface.pluginToolBar().actions() if action.isCheckable() and "Spread" in action.text()
         ).trigger()
    dock = iface.mainWindow().findChild(QDockWidget, "LayerStyling")
    dock.show()
    pause()
    iface.mainWindow().resizeDocks([dock], [470], Qt.Orientation.Horizontal)
    panel = [widget for widget in dock.findChildren(QgsRendererWidget) if hasattr(widget, "radius_from")][-1]
    panel.radius_from.setField("accuracy")
    panel.show_leaders.click()
    pause()
    iface.mapCanvas().zoomScale(SCALE)
    pause(3)
    save(iface.mainWindow(), "qgis-live")


def layout() -> None:
    sheet = QgsPrintLayout(QgsProject.instance())
    sheet.initializeDefaults()
    sheet.setName("Addresses")
    sheet.pageCollection().page(0).setPageSize("A5", type(sheet.pageCollection().page(0)).Orientation.Landscape)
    page, title, legend, bar = (kind(sheet) for kind in (QgsLayoutItemMap, QgsLayoutItemLabel, QgsLayoutItemLegend,
                                                         QgsLayoutItemScaleBar))
    bar.setLinkedMap(page)
    for item, frame in [(page, (8, 8, 142, 132)), (title, (155, 8, 50, 20)), (legend, (153, 30, 50, 50)),
                        (bar, (154, 126, 45, 12))]:
        sheet.addLayoutItem(item)
        item.attemptSetSceneRect(QRectF(*frame))
    page.zoomToExtent(iface.mapCanvas().extent())
    page.setScale(3000)
    page.setFrameEnabled(True)
    title.setText("Addresses in a synthetic town")
    title.setFont(QFont("DejaVu Sans", 14))
    title.setHAlign(Qt.AlignmentFlag.AlignLeft)
    bar.applyDefaultSize()
    QgsProject.instance().layoutManager().addLayout(sheet)
    designer = iface.openLayoutDesigner(sheet)
    for dock in designer.window().findChildren(QDockWidget):
        dock.hide()
    designer.window().resize(1000, 780)
    pause()
    designer.view().zoomFull()
    pause(4)
    save(designer.window(), "qgis-layout")


def main() -> None:
    try:
        window = iface.mainWindow()
        window.resize(1280, 800)
        for part in [*window.findChildren(QToolBar), window.findChild(QDockWidget, "Browser")]:
            if part.parent() is window:
                part.setVisible(part.objectName() in ("mFileToolBar", "mMapNavToolBar", "mPluginToolBar"))
        install()
        addresses = open_town()
        comparison(addresses)
        dialog(addresses)
        live()
        layout()
    except Exception:
        Path("error.txt").write_text(traceback.format_exc())
    os._exit(0)


QTimer.singleShot(0, main)
