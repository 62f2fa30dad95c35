"""The renderer's panel in Layer Styling and in Layer Properties."""
from __future__ import annotations

from typing import Any, Mapping

from qgis.core import Qgis, QgsApplication, QgsRendererAbstractMetadata, QgsStyle, QgsVectorLayer
from qgis.gui import (QgsDoubleSpinBox, QgsFieldExpressionWidget, QgsRendererWidget, QgsSymbolButton,
                      QgsSymbolWidgetContext)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (QCheckBox, QComboBox, QFormLayout, QHBoxLayout, QLabel, QPushButton, QSizePolicy,
                                 QWidget)

from ..style.changes import WRAPPERS
from ..style.markers import PAPER_UNITS
from .memory import memory_of
from .renderer import SpreadRenderer
from .settings import LABELS, Settings

RADIUS_UNITS = {"": "m", "km": "km", "ft": "ft", "mi": "mi", **{unit: f"{unit} on paper" for unit in PAPER_UNITS}}
IF_CROWDED = {"keep": "Let symbols overlap", "shrink": "Shrink all symbols", "hide": "Hide the fewest"}


def number_box(value: float | None, blank: str = "") -> QgsDoubleSpinBox:
    """With text for a `blank`, that stands in the place of 0."""
    box = QgsDoubleSpinBox()
    box.setDecimals(2)
    box.setRange(0, 1e7)
    box.setShowClearButton(bool(blank))
    box.setClearValue(0, blank)
    box.setKeyboardTracking(False)
    box.setMinimumWidth(70)
    box.setValue(value or 0)
    return box


def choice_box(choices: Mapping[str, str], chosen: str) -> QComboBox:
    box = QComboBox()
    for value, text in choices.items():
        box.addItem(text, value)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)  # for a narrow dock
    box.setCurrentIndex(max(box.findData(chosen), 0))
    return box


def check_box(text: str, checked: bool) -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(checked)
    return box


def side_by_side(*widgets: QWidget) -> QHBoxLayout:
    row = QHBoxLayout()
    for widget in widgets:
        row.addWidget(widget, 1)
    return row


class SpreadPanel(QgsRendererWidget):
    def __init__(self, layer: QgsVectorLayer, style: QgsStyle, renderer: SpreadRenderer) -> None:
        super().__init__(layer, style)
        self.edited, self.symbol_library = renderer, style
        self.make_widgets(renderer.settings)
        self.lay_out()
        self.enable()
        for box in self.findChildren(QgsFieldExpressionWidget):
            box.fieldChanged[str].connect(self.read)
        for signal in (self.radius.valueChanged, self.margin.valueChanged, self.max_size.valueChanged,
                       self.radius_unit.currentIndexChanged, self.margin_unit.currentIndexChanged,
                       self.if_crowded.currentIndexChanged, self.show_counts.toggled, self.group_by_style.toggled,
                       self.show_leaders.toggled, self.leader.changed):
            signal.connect(self.read)
        self.kind.currentIndexChanged.connect(self.convert_wrapped)
        self.symbols.clicked.connect(self.edit_wrapped)

    def expression_box(self, text: str, tip: str) -> QgsFieldExpressionWidget:
        box = QgsFieldExpressionWidget()
        box.setAllowEmptyFieldName(True)
        box.setLayer(self.vectorLayer())
        box.setField(text)
        box.setToolTip(tip)
        return box

    def make_widgets(self, settings: Settings) -> None:
        registry = QgsApplication.rendererRegistry()
        kinds = registry.renderersList(QgsRendererAbstractMetadata.LayerType.PointLayer)
        wrapped = self.edited.wrapped.type()
        kinds = [kind for kind in kinds if kind == wrapped or kind not in (*WRAPPERS, "nullSymbol", "heatmapRenderer")]
        self.kind = choice_box({kind: registry.rendererMetadata(kind).visibleName() for kind in kinds}, wrapped)
        self.symbols = QPushButton("Edit…")
        self.radius = number_box(settings.radius, "None")
        self.radius.setToolTip("How far a symbol may move. With none, symbols move as little as they must. Beside a "
                               "field or an expression, the radius for blanks.")
        self.radius_unit = choice_box(RADIUS_UNITS, settings.radius_unit)
        self.radius_from = self.expression_box(settings.radius_expression, "Each point's own radius. 0 pins it.")
        self.margin = number_box(settings.margin)
        self.margin.setSingleStep(0.1)
        self.margin_unit = choice_box({unit: unit for unit in PAPER_UNITS}, settings.margin_unit)
        self.if_crowded = choice_box(IF_CROWDED, settings.if_crowded)
        self.priority = self.expression_box(settings.priority_expression, "Larger values are shown first.")
        self.show_counts = check_box("Show counts", settings.show_counts)
        self.show_counts.setToolTip("Writes in each symbol how many points it stands for.")
        self.group_by_style = check_box("Group by class", settings.group_by_style)
        self.group_by_style.setToolTip("Within a stack, symbols of one class sit together.")
        self.group = self.expression_box(settings.group_expression, "Points with the same value sit together.")
        self.size_from = self.expression_box(settings.size_expression, "A quantity, to which areas are in proportion.")
        self.max_size = number_box(settings.max_size)
        self.max_size.setSuffix(" mm")
        self.show_leaders = check_box("Leaders", settings.show_leaders)
        self.leader = QgsSymbolButton(self, "Leader symbol")
        self.leader.setSymbolType(Qgis.SymbolType.Line)
        self.leader.setLayer(self.vectorLayer())
        self.leader.setSymbol(self.edited.leader.clone())
        self.leader.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.summary = QLabel()
        self.summary.setTextFormat(Qt.TextFormat.PlainText)
        self.summary.setWordWrap(True)

    def lay_out(self) -> None:
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow("Symbols", side_by_side(self.kind, self.symbols))
        form.addRow(LABELS["radius"], side_by_side(self.radius, self.radius_unit))
        form.addRow(LABELS["radius_field"], self.radius_from)
        form.addRow(LABELS["margin"], side_by_side(self.margin, self.margin_unit))
        form.addRow(self.show_leaders, self.leader)
        form.addRow(LABELS["if_crowded"], self.if_crowded)
        form.addRow(LABELS["priority_field"], self.priority)
        form.addRow("", self.show_counts)
        form.addRow("", self.group_by_style)
        form.addRow(LABELS["group_field"], self.group)
        form.addRow(LABELS["size_field"], self.size_from)
        form.addRow(LABELS["max_size"], self.max_size)
        form.addRow(self.summary)

    def enable(self) -> None:
        settings = self.edited.settings
        self.priority.setEnabled(settings.if_crowded == "hide")
        self.show_counts.setEnabled(settings.if_crowded == "hide")
        self.group_by_style.setEnabled(not settings.group_expression)
        self.max_size.setEnabled(bool(settings.size_expression))
        self.leader.setEnabled(settings.show_leaders)

    def read(self, *_: Any) -> None:
        self.edited.settings = Settings(
            radius=self.radius.value() or None, radius_expression=self.radius_from.currentText(),
            radius_unit=self.radius_unit.currentData(), margin=self.margin.value(),
            margin_unit=self.margin_unit.currentData(), if_crowded=self.if_crowded.currentData(),
            priority_expression=self.priority.currentText(), show_counts=self.show_counts.isChecked(),
            group_by_style=self.group_by_style.isChecked(), group_expression=self.group.currentText(),
            size_expression=self.size_from.currentText(), max_size=self.max_size.value(),
            show_leaders=self.show_leaders.isChecked())
        self.edited.leader = self.leader.symbol().clone()
        self.enable()
        self.widgetChanged.emit()

    def wrapped_panel(self) -> QgsRendererWidget | None:
        metadata = QgsApplication.rendererRegistry().rendererMetadata(self.kind.currentData())
        return metadata.createRendererWidget(self.vectorLayer(), self.symbol_library, self.edited.wrapped)

    def take_wrapped(self, panel: QgsRendererWidget) -> None:
        self.edited.setEmbeddedRenderer(panel.renderer())
        self.widgetChanged.emit()

    def convert_wrapped(self, *_: Any) -> None:
        """Only a renderer's panel knows how to convert another to its kind."""
        panel = self.wrapped_panel()
        if panel is not None:
            self.take_wrapped(panel)

    def edit_wrapped(self, *_: Any) -> None:
        panel = self.wrapped_panel()
        if panel is not None:
            panel.setParent(self)
            panel.setContext(self.context())
            panel.setPanelTitle("Symbols")
            panel.setDockMode(self.dockMode())
            panel.widgetChanged.connect(lambda: self.take_wrapped(panel))
            self.openPanel(panel)

    def setContext(self, context: QgsSymbolWidgetContext) -> None:
        super().setContext(context)
        self.leader.setMapCanvas(context.mapCanvas())
        if context.mapCanvas() is not None:
            context.mapCanvas().mapCanvasRefreshed.connect(self.show_summary)
        self.memory = memory_of(self.vectorLayer())
        self.show_summary()

    def show_summary(self) -> None:
        self.summary.setText(self.memory.summary)

    def renderer(self) -> SpreadRenderer:
        return self.edited
