"""One renderer of each kind, for pictures.town. Each maker returns it with the number of symbols that it draws."""
from qgis.core import (QgsApplication, QgsCategorizedSymbolRenderer, QgsEllipseSymbolLayer, QgsFilledMarkerSymbolLayer,
                       QgsGraduatedSymbolRenderer, QgsMarkerSymbol, QgsPointDisplacementRenderer, QgsProperty,
                       QgsPropertyTransformer, QgsRendererCategory, QgsRendererRange, QgsRuleBasedRenderer,
                       QgsSingleSymbolRenderer, QgsSizeScaleTransformer, QgsSvgMarkerSymbolLayer, QgsSymbolLayer)

Key = QgsSymbolLayer.Property
COLOURS = dict(zip("abcd", ["200,0,0", "0,140,0", "0,0,200", "0,0,0"]))


def marker(size=3, defined=None, **properties):
    symbol = QgsMarkerSymbol.createSimple({"size": str(size), "color": "200,0,0", **properties})
    for key, expression in (defined or {}).items():
        symbol.symbolLayer(0).setDataDefinedProperty(key, QgsProperty.fromExpression(expression))
    return symbol


def single(*arguments, **properties):
    return QgsSingleSymbolRenderer(marker(*arguments, **properties)), 24


def of_layers(*layers):
    symbol = QgsMarkerSymbol()
    for layer in layers:
        symbol.appendSymbolLayer(layer)
    symbol.deleteSymbolLayer(0)
    return QgsSingleSymbolRenderer(symbol), 24


def by_kind(size=3):
    return QgsCategorizedSymbolRenderer("kind", [
        QgsRendererCategory(kind, marker(size, color=colour, outline_style="no"), kind)
        for kind, colour in COLOURS.items()])


def categorised():
    return QgsCategorizedSymbolRenderer("upper(kind)", [
        QgsRendererCategory("A", marker(2), "small"), QgsRendererCategory("B", marker(6), "large"),
        QgsRendererCategory("C", marker(30), "off", False)]), 12


def graduated():
    return QgsGraduatedSymbolRenderer("n", [QgsRendererRange(0, 9, marker(2), "few"),
                                            QgsRendererRange(9, 19, marker(5), "many")]), 20


def rule(*arguments, **options):
    """A copy: QGIS 3.22 frees a rule that Python made without telling Python, which later writes to it."""
    return QgsRuleBasedRenderer.Rule(*arguments, **options).clone()


def rules():
    root, group = rule(None), rule(None, filterExp="kind = 'b'")
    group.appendChild(rule(marker(2), filterExp="n < 12"))
    group.appendChild(rule(marker(4), elseRule=True))
    off = rule(marker(30), filterExp="kind = 'c'")
    off.setActive(False)
    for child in (rule(marker(1.5), filterExp="kind = 'a'"), rule(marker(3), filterExp="kind = 'a' AND n > 11"), group,
                  off, rule(marker(30), 1000, 10, "kind = 'a'"), rule(marker(7), elseRule=True)):
        root.appendChild(child)
    return QgsRuleBasedRenderer(root), 18


def assistant():
    symbol, size = marker(), QgsProperty.fromField("weight")
    size.setTransformer(QgsSizeScaleTransformer(QgsSizeScaleTransformer.ScaleType.Flannery, 1, 6, 2, 7))
    assert size.transformer().transformerType() == QgsPropertyTransformer.Type.SizeScaleTransformer
    symbol.setDataDefinedSize(size)
    return QgsSingleSymbolRenderer(symbol), 24


def reference_scale():
    renderer, count = single(1.5, outline_width="0.2")
    renderer.setReferenceScale(75000)
    return renderer, count


def ellipse():
    layer = QgsEllipseSymbolLayer()
    layer.setSymbolWidth(5)
    layer.setSymbolHeight(3)
    layer.setDataDefinedProperty(Key.PropertyWidth, QgsProperty.fromField("weight"))
    return of_layers(layer)


def svg():
    path = f"{QgsApplication.pkgDataPath()}/svg/backgrounds/background_circle.svg"
    return of_layers(QgsSvgMarkerSymbolLayer(path, 5))


def displacement():
    renderer = QgsPointDisplacementRenderer()
    renderer.setEmbeddedRenderer(by_kind(4))
    return renderer, 24


STYLES = {
    "hairline": single,
    "thick outline": lambda: single(2, outline_width="1.5"),
    "square": lambda: single(name="square", outline_width="0.6", joinstyle="miter"),
    "points": lambda: single(12, size_unit="Point", outline_width="2", outline_width_unit="Point"),
    "inches": lambda: single(0.2, size_unit="Inch"),
    "pixels": lambda: single(30, size_unit="Pixel"),
    "map units": lambda: single(110, size_unit="MapUnit"),
    "metres": lambda: single(110, size_unit="RenderMetersInMapUnits"),
    "reference scale": reference_scale,
    "pins": lambda: single(defined={Key.PropertySize: "2 + n % 2 * 3"}, vertical_anchor_point="2"),
    "two layers": lambda: of_layers(marker(5).takeSymbolLayer(0), marker(3, offset="2,0").takeSymbolLayer(0)),
    "ellipse": ellipse,
    "svg": svg,
    "filled": lambda: of_layers(QgsFilledMarkerSymbolLayer(size=4)),
    "categorised": categorised,
    "graduated": graduated,
    "rules": rules,
    "size field": lambda: single(defined={Key.PropertySize: "weight"}),
    "area": lambda: single(defined={Key.PropertySize: "weight * 6"}, scale_method="area"),
    "size by scale": lambda: single(defined={Key.PropertySize: "@map_scale / 5000"}),
    "assistant": assistant,
    "outline field": lambda: single(defined={Key.PropertyStrokeWidth: "weight / 3"}),
    "turning": lambda: single(4, {Key.PropertyAngle: "n * 17"}, name="square"),
    "switched off": lambda: (single(4, {Key.PropertyLayerEnabled: "n % 2"})[0], 12),
    "displacement": displacement,
}
