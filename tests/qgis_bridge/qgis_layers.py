"""Making and reading layers in the QGIS tests."""
from osgeo import ogr
from qgis.core import QgsFeature, QgsGeometry, QgsVectorLayer


def memory_layer(definition, rows):
    """Each row is a WKT or None, then the attributes."""
    layer = QgsVectorLayer(definition, "points", "memory")
    for wkt, *attributes in rows:
        feature = QgsFeature(layer.fields())
        feature.setAttributes(attributes)
        if wkt:
            feature.setGeometry(QgsGeometry.fromWkt(wkt))
        assert layer.dataProvider().addFeature(feature)
    return layer


def column(layer, name):
    return [feature[name] for feature in layer.getFeatures()]


def coordinates(layer):
    return [(vertex.x(), vertex.y()) for feature in layer.getFeatures() for vertex in feature.geometry().vertices()]


def wkb_of(geometry):
    """QGIS writes a missing geometry as an empty one."""
    return None if geometry is None or geometry.IsEmpty() else geometry.ExportToIsoWkb()


def contents(path):
    """Every feature of a file's first layer, exactly."""
    dataset = ogr.Open(str(path))
    return [(wkb_of(feature.GetGeometryRef()), feature.items()) for feature in dataset.GetLayer(0)]
