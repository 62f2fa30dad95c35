"""What differs between QGIS 3.22 and QGIS 4."""
from __future__ import annotations

from typing import Any

from qgis.core import Qgis, QgsCoordinateReferenceSystem
from qgis.PyQt import QtCore

if Qgis.QGIS_VERSION_INT >= 33800:
    REAL, TEXT, INTEGER = QtCore.QMetaType.Type.Double, QtCore.QMetaType.Type.QString, QtCore.QMetaType.Type.LongLong
else:
    REAL, TEXT, INTEGER = QtCore.QVariant.Double, QtCore.QVariant.String, QtCore.QVariant.LongLong


def is_null(value: Any) -> bool:
    """With Qt 5 a missing value is a null QVariant; with Qt 6 it is None."""
    return value is None or (isinstance(value, QtCore.QVariant) and value.isNull())


def wkt_of(crs: QgsCoordinateReferenceSystem) -> str:
    """Empty for no CRS."""
    if not crs.isValid():
        return ""
    if Qgis.QGIS_VERSION_INT >= 33600:
        return crs.toWkt(Qgis.CrsWktVariant.Preferred)
    return crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED)


def is_unset(value: Any) -> bool:
    """Newer versions have a class for the default that a provider has yet to fill in."""
    return type(value).__name__ == "QgsUnsetAttributeValue"
