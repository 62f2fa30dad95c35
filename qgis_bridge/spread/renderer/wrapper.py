"""A renderer that leaves everything to another."""
from __future__ import annotations

from typing import Any

from qgis.core import QgsFeatureRenderer


def forwarded(name: str) -> Any:
    def method(self: Wrapper, *arguments: Any) -> Any:
        return getattr(self.wrapped, name)(*arguments)

    return method


class Wrapper(QgsFeatureRenderer):
    """Its legend, classes and filter are those of `wrapped`."""

    def __init__(self, kind: str, wrapped: QgsFeatureRenderer) -> None:
        super().__init__(kind)
        self.wrapped = wrapped

    def embeddedRenderer(self) -> QgsFeatureRenderer:
        return self.wrapped

    def setEmbeddedRenderer(self, renderer: QgsFeatureRenderer) -> None:
        self.wrapped = renderer.clone()

    def capabilities(self) -> Any:
        """With symbol levels QGIS would label each feature before it hands it over."""
        capabilities = self.wrapped.capabilities()
        levels = QgsFeatureRenderer.Capability.SymbolLevels
        return capabilities ^ levels if capabilities & levels else capabilities

    accept = forwarded("accept")
    checkLegendSymbolItem = forwarded("checkLegendSymbolItem")
    filter = forwarded("filter")
    filterNeedsGeometry = forwarded("filterNeedsGeometry")
    legendClassificationAttribute = forwarded("legendClassificationAttribute")
    legendKeyToExpression = forwarded("legendKeyToExpression")
    legendKeysForFeature = forwarded("legendKeysForFeature")
    legendSymbolItemChecked = forwarded("legendSymbolItemChecked")
    legendSymbolItems = forwarded("legendSymbolItems")
    legendSymbolItemsCheckable = forwarded("legendSymbolItemsCheckable")
    originalSymbolForFeature = forwarded("originalSymbolForFeature")
    originalSymbolsForFeature = forwarded("originalSymbolsForFeature")
    setLegendSymbolItem = forwarded("setLegendSymbolItem")
    symbolForFeature = forwarded("symbolForFeature")
    symbols = forwarded("symbols")
    symbolsForFeature = forwarded("symbolsForFeature")
    toSld = forwarded("toSld")
    usesEmbeddedSymbols = forwarded("usesEmbeddedSymbols")
    willRenderFeature = forwarded("willRenderFeature")
