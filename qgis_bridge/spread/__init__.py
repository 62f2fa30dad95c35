"""The Spread plugin for QGIS: a Processing provider over libspread_gdal."""
from typing import Any


def classFactory(iface: Any) -> Any:
    from .plugin import SpreadPlugin
    return SpreadPlugin()
