"""Which symbols a renderer draws for a feature."""
from __future__ import annotations

from typing import Callable, List

from qgis.core import QgsFeature, QgsFeatureRenderer, QgsRenderContext, QgsRuleBasedRenderer, QgsSymbol

Chooser = Callable[[QgsFeature], List[QgsSymbol]]


class Rule:
    """Follows the rules as drawing does. The renderer's own symbolsForFeature takes ELSE rules to match always."""

    def __init__(self, rule: QgsRuleBasedRenderer.Rule, context: QgsRenderContext, parent_is_on: bool = True) -> None:
        is_on = parent_is_on and rule.active() and rule.isScaleOK(context.rendererScale())
        self.rule, self.context = rule, context
        self.filters = bool(rule.filterExpression()) and not rule.isElse()
        self.symbol = rule.symbol() if is_on else None
        self.claims = rule.symbol() is not None or not rule.active()
        self.children, self.otherwise = ([Rule(child, context, is_on) for child in rule.children()
                                          if child.isElse() == is_else] for is_else in (False, True))

    def collect(self, feature: QgsFeature, symbols: list[QgsSymbol]) -> bool:
        """Whether the feature is kept from an ELSE beside this rule, as it is even by a rule that is switched off."""
        if self.filters and not self.rule.isFilterOK(feature, self.context):
            return False
        if self.symbol is not None:
            symbols.append(self.symbol)
        return (any([child.collect(feature, symbols) for child in self.children])
                or any([child.collect(feature, symbols) for child in self.otherwise]) or self.claims)

    def symbols(self, feature: QgsFeature) -> list[QgsSymbol]:
        found: list[QgsSymbol] = []
        self.collect(feature, found)
        return found


def chooser(renderer: QgsFeatureRenderer, context: QgsRenderContext) -> Chooser:
    """The renderer has been started, and each feature must be that of the context's expressions."""
    if renderer.type() == "singleSymbol":
        symbols = [renderer.symbol()]
        return lambda _: symbols
    if renderer.type() == "RuleRenderer":
        return Rule(renderer.rootRule(), context).symbols
    return lambda feature: renderer.symbolsForFeature(feature, context)
