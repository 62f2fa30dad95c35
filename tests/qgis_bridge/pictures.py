"""Draws maps in the real QGIS, and counts the separate symbols on them."""
import numpy as np
from qgis.core import (QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsExpressionContext,
                       QgsExpressionContextUtils, QgsLayoutExporter, QgsLayoutItemMap, QgsLayoutSize,
                       QgsMapRendererParallelJob, QgsMapSettings, QgsPalLayerSettings, QgsPointXY, QgsPrintLayout,
                       QgsProject, QgsRectangle, QgsVectorLayerSimpleLabeling)
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QImage
from scipy import ndimage

from qgis_layers import memory_layer

DPI = 192
PER_MM = DPI / 25.4
TROMSO = (18.95, 69.65)


def town(count=24, crs="EPSG:4326", at=TROMSO):
    """Three stacks some 30 m apart, with the fields n, kind, weight and accuracy."""
    to_layer = transform("EPSG:4326", crs)
    homes = [to_layer.transform(QgsPointXY(at[0] + 0.0008 * k, at[1] + 0.0002 * (k % 2))) for k in range(3)]
    layer = memory_layer(f"Point?crs={crs}&field=n:integer&field=kind:string&field=weight:double&field=accuracy:double",
                         [(homes[n % 3].asWkt(), n, "abcd"[n // 3 % 4], 1 + n * 7 % 11 / 2, 900 + n)
                          for n in range(count)])
    layer.setName("town")
    return layer


def transform(source, target):
    return QgsCoordinateTransform(QgsCoordinateReferenceSystem(source), QgsCoordinateReferenceSystem(target),
                                  QgsProject.instance())


def view(crs="EPSG:3857", scale=25000, at=TROMSO, size=(640, 640), dpi=DPI):
    settings = QgsMapSettings()
    settings.setDestinationCrs(QgsCoordinateReferenceSystem(crs))
    settings.setEllipsoid("EPSG:7030")
    settings.setOutputDpi(dpi)
    settings.setOutputSize(QSize(*size))
    middle = transform("EPSG:4326", crs).transform(QgsPointXY(*at))
    settings.setExtent(QgsRectangle.fromCenterAndSize(middle, 1, size[1] / size[0]))
    width = scale / settings.scale()
    settings.setExtent(QgsRectangle.fromCenterAndSize(middle, width, width * size[1] / size[0]))
    expressions = QgsExpressionContext()
    expressions.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(expressions)
    return settings


def panned(settings, right, down):
    """By whole pixels."""
    moved, step, extent = QgsMapSettings(settings), settings.mapUnitsPerPixel(), settings.visibleExtent()
    moved.setExtent(QgsRectangle(extent.xMinimum() + right * step, extent.yMinimum() - down * step,
                                 extent.xMaximum() + right * step, extent.yMaximum() - down * step))
    return moved


def job_for(settings, *layers):
    settings = QgsMapSettings(settings)
    settings.setLayers(list(layers))
    return QgsMapRendererParallelJob(settings)


def finished(settings, *layers):
    job = job_for(settings, *layers)
    job.start()
    job.waitForFinished()
    return job


def pixels(image):
    """Rows of red, green and blue."""
    image = image.convertToFormat(QImage.Format.Format_RGBA8888)
    data = image.constBits().asstring(image.sizeInBytes())
    return np.frombuffer(data, np.uint8).reshape(image.height(), image.width(), 4)[..., :3].astype(int)


def draw(settings, *layers):
    return pixels(finished(settings, *layers).renderedImage())


def ink(picture):
    return ndimage.binary_fill_holes(picture.min(axis=2) < 235)


def symbols_in(picture, swollen_by=0.0):
    """How many, after each has grown by that many mm all round."""
    solid = ink(picture)
    if swollen_by:
        solid = ndimage.distance_transform_edt(~solid) <= swollen_by * PER_MM
    return ndimage.label(solid, np.ones((3, 3)))[1]


def centres(picture):
    """x and y in pixels."""
    labels, count = ndimage.label(ink(picture))
    return np.array(ndimage.center_of_mass(labels > 0, labels, range(1, count + 1)))[:, ::-1] + 0.5


def widths(picture):
    """In mm, ascending."""
    return sorted((columns.stop - columns.start) / PER_MM
                  for _, columns in ndimage.find_objects(ndimage.label(ink(picture))[0]))


def label(layer, expression="n"):
    """Each on its point."""
    settings = QgsPalLayerSettings()
    settings.fieldName, settings.isExpression, settings.displayAll = expression, True, True
    settings.placement = QgsPalLayerSettings.Placement.OverPoint
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)


def labels_on(settings, layer):
    """The text and the middle of each, in pixels."""
    results = finished(settings, layer).takeLabelingResults()
    return [(found.labelText, tuple(settings.mapToPixel().transform(found.labelRect.center())))
            for found in results.allLabels() if not found.isUnplaced]


def layout_with_map(crs, scale, layers, at=TROMSO):
    layout = QgsPrintLayout(QgsProject.instance())
    layout.initializeDefaults()
    layout.setName("Sheet")
    layout.pageCollection().page(0).setPageSize(QgsLayoutSize(90, 90))
    item = QgsLayoutItemMap(layout)
    layout.addLayoutItem(item)
    item.attemptResize(QgsLayoutSize(90, 90))
    item.setCrs(QgsCoordinateReferenceSystem(crs))
    item.setExtent(view(crs, scale, at).extent())
    item.setScale(scale)
    item.setLayers(layers)
    QgsProject.instance().layoutManager().addLayout(layout)
    return layout, item


def printed(layout):
    return pixels(QgsLayoutExporter(layout).renderPageToImage(0, QSize(), DPI))
