"""The Spread plugin for QGIS: two Processing algorithms and a renderer, on libspread."""
from typing import Any


def classFactory(iface: Any) -> Any:
    from .plugin import SpreadPlugin
    return SpreadPlugin(iface)
