"""What QGIS asks of both algorithms."""
from __future__ import annotations

from contextlib import contextmanager
from typing import Any, Iterator

from qgis.core import (QgsCoordinateReferenceSystem, QgsFeature, QgsFields, QgsMapLayer, QgsProcessingAlgorithm,
                       QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback, QgsProcessingUtils,
                       QgsVectorLayer, QgsWkbTypes)
from qgis.PyQt.QtGui import QIcon

from .. import binding
from ..resources import HELP_URL, ICON, alert
from .features import Outcome
from .given import Given, Values
from .looks import style_leaders
from .run import Run


@contextmanager
def as_processing_errors() -> Iterator[None]:
    try:
        yield
    except (binding.Refused, binding.LibraryError) as error:
        raise QgsProcessingException(str(error)) from None
    except MemoryError:
        raise QgsProcessingException("There is not enough memory for this layer.") from None


class SpreadAlgorithm(QgsProcessingAlgorithm):
    def __init__(self, iface: Any = None) -> None:
        super().__init__()
        self.iface = iface
        self.failure = ""
        self.results: Values = {}
        self.edits: tuple[Outcome | None, dict[int, int]] | None = None

    def new_run(self, given: Given) -> Run:
        raise NotImplementedError

    def createInstance(self) -> SpreadAlgorithm:
        return type(self)(self.iface)

    def tags(self) -> list[str]:
        return ["displace", "displacement", "overlap", "stacked", "coincident", "disperse", "declutter", "jitter",
                "dorling"]

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def helpUrl(self) -> str:
        return HELP_URL

    def flags(self) -> Any:
        return super().flags() | QgsProcessingAlgorithm.Flag.FlagSupportsInPlaceEdits

    def prepareAlgorithm(self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> bool:
        """An error is kept for later: raised here, its text would not reach a script."""
        self.given = Given(self, values, context)
        try:
            self.work = self.new_run(self.given)
        except QgsProcessingException as error:
            self.failure = str(error)
        return True

    def prepared(self) -> Run:
        if self.failure:
            raise QgsProcessingException(self.failure)
        return self.work

    def processAlgorithm(self, values: Values, context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> Values:
        self.given.context = context  # another thread has one of its own
        try:
            with as_processing_errors():
                self.results = self.prepared().spread(feedback or QgsProcessingFeedback())
        except binding.Cancelled:
            context.setLayersToLoadOnCompletion({
                place: details for place, details in context.layersToLoadOnCompletion().items()
                if details.outputName not in ("OUTPUT", "LEADERS")})
        return self.results

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Values:
        for name, style in (("OUTPUT", self.work.looks.apply), ("LEADERS", style_leaders)):
            if name in self.results:
                self.finish(name, self.results[name], style, context, feedback)
        return {}

    def finish(self, name: str, place: str, style: Any, context: QgsProcessingContext,
               feedback: QgsProcessingFeedback) -> QgsVectorLayer | None:
        """Styles an output that is held in memory or about to be loaded. Any other is left closed."""
        layer = QgsProcessingUtils.mapLayerFromString(place, context, context.willLoadLayerOnCompletion(place))
        if isinstance(layer, QgsVectorLayer) and layer.isSpatial():
            layer.setCrs(self.work.crs)  # with none, a layer in memory would claim WGS 84
            style(layer)
        return layer

    # With the methods below, QGIS edits a layer in place feature by feature, which keeps their ids.

    def supportInPlaceEdit(self, layer: QgsMapLayer) -> bool:
        return isinstance(layer, QgsVectorLayer) and layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry

    def outputFields(self, fields: QgsFields) -> QgsFields:
        return fields

    def outputWkbType(self, kind: Any) -> Any:
        return kind

    def outputCrs(self, crs: QgsCoordinateReferenceSystem) -> QgsCoordinateReferenceSystem:
        return crs

    def processFeature(self, feature: QgsFeature, context: QgsProcessingContext,
                       feedback: QgsProcessingFeedback) -> list[QgsFeature]:
        if self.edits is None:
            outcome = self.place_for_editing(feedback)
            self.edits = outcome, {} if outcome is None else {fid: row for row, fid in enumerate(outcome.table.ids)}
        outcome, rows = self.edits
        if outcome is not None and feature.id() in rows:
            feature.setGeometry(outcome.geometry(rows[feature.id()]))
            # An earlier run's fields must go on explaining where the point is.
            layout = binding.fields.layout(feature.fields().names(), outcome.placement)
            names = [name.lower() for index, name in enumerate(feature.fields().names())
                     if index not in layout.kept and name.lower() in layout.added]
            for name, value in zip(names, outcome.values(rows[feature.id()], names)):
                feature[feature.fields().lookupField(name)] = value
        return [feature]

    def place_for_editing(self, feedback: QgsProcessingFeedback) -> Outcome | None:
        layer = self.given.layer()
        try:
            with as_processing_errors():
                outcome = self.prepared().place(feedback)
        except binding.Cancelled:
            return None
        except QgsProcessingException as error:
            if layer is None or not layer.isModified():
                raise
            # QGIS would answer an exception by discarding the user's other edits.
            feedback.reportError(str(error))
            alert(f"“{layer.name()}” is left as it was: {error}")
            return None
        if outcome.placement.report["hidden"] or outcome.placement.report["size_factor"] < 1:
            alert("Editing in place only moves points. To have them hidden or shrunk too, write a new layer.")
        return outcome
