"""spread:spreadpoints. It reads, calls the library and writes; every decision about the points is the library's."""
from __future__ import annotations

from ctypes import CDLL
from pathlib import Path
from typing import Any, Dict, Iterable

from qgis.core import (QgsFeature, QgsFeatureSink, QgsFields, QgsMapLayer, QgsProcessingAlgorithm,
                       QgsProcessingContext, QgsProcessingException, QgsProcessingFeatureSource,
                       QgsProcessingFeedback, QgsProcessingMultiStepFeedback, QgsProcessingParameters,
                       QgsProcessingUtils, QgsVectorLayer, QgsVectorLayerFeatureSource)
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtXml import QDomDocument

from . import abi, library, parameters, reading, writing
from .fields import Schema

FOLDER = Path(__file__).parent
ICON = str(FOLDER / "icon.svg")
Category = QgsMapLayer.StyleCategory
LOOKS = Category.Symbology | Category.Labeling | Category.Diagrams | Category.Rendering | Category.MapTips

Values = Dict[str, Any]


class SpreadPoints(QgsProcessingAlgorithm):
    def name(self) -> str:
        return "spreadpoints"

    def displayName(self) -> str:
        return "Spread points"

    def shortDescription(self) -> str:
        return "Moves overlapping points apart, each within its own radius."

    def shortHelpString(self) -> str:
        return (FOLDER / "help.html").read_text(encoding="utf-8").replace("\n", "")

    def tags(self) -> list[str]:
        return ["displace", "displacement", "overlap", "stacked", "coincident", "disperse", "declutter", "jitter"]

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def createInstance(self) -> SpreadPoints:
        return SpreadPoints()

    def initAlgorithm(self, configuration: Values | None = None) -> None:
        parameters.declare(self)

    def prepareAlgorithm(self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> bool:
        """Layers may be touched only here and in postProcessAlgorithm, which run on the main thread."""
        self.styled = ""
        self.style = QDomDocument()
        layer = self.parameterAsVectorLayer(values, "INPUT", context)
        if layer is not None:
            layer.exportNamedStyle(self.style, categories=LOOKS)
        self.obstacles = [(QgsVectorLayerFeatureSource(obstacle), obstacle.crs())
                          for obstacle in self.parameterAsLayerList(values, "AVOID", context)]
        return True

    def processAlgorithm(self, values: Values, context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> Values:
        try:
            return self.spread(library.load(), values, context, feedback)
        except abi.Cancelled:
            return {}
        except abi.Refused as refusal:
            raise QgsProcessingException(parameters.in_dialog_words(str(refusal), self)) from None
        except library.LibraryError as error:
            raise QgsProcessingException(str(error)) from None

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Values:
        """Styles an output that is held in memory or about to be loaded. Any other is left closed."""
        if self.styled and self.style.hasChildNodes():
            layer = QgsProcessingUtils.mapLayerFromString(self.styled, context,
                                                          context.willLoadLayerOnCompletion(self.styled))
            if layer is not None:
                layer.importNamedStyle(self.style, LOOKS)
        return {}

    def spread(self, loaded: CDLL, values: Values, context: QgsProcessingContext,
               feedback: QgsProcessingFeedback) -> Values:
        steps = QgsProcessingMultiStepFeedback(3, feedback)
        values = parameters.with_room_for_leaders(values, context)
        source = self.source("INPUT", values, context)
        rows, problem = self.read(source, values, context, steps)

        def progress(fraction: float) -> bool:
            steps.setProgress(100 * fraction)
            return not feedback.isCanceled()

        steps.setCurrentStep(1)
        preview = self.parameterAsFileOutput(values, "PREVIEW", context)
        answer = abi.place(loaded, problem, parameters.library_options(self, values, context), progress,
                           leaders=parameters.is_given(values, "LEADERS"), preview=bool(preview))
        schema = Schema(source.fields(), answer)
        for warning in schema.warnings + answer.warnings:
            feedback.pushWarning(parameters.in_dialog_words(warning, self))
        summary = parameters.in_dialog_words(answer.summary, self)
        for line in summary.splitlines():
            feedback.pushInfo(line)

        steps.setCurrentStep(2)
        flags = writing.sink_flags(rows)

        def write(name: str, fields: QgsFields, kind: Any, features: Iterable[QgsFeature], total: int) -> str:
            sink, destination = self.parameterAsSink(values, name, context, fields, kind, source.sourceCrs(), flags)
            if sink is None:
                raise QgsProcessingException(self.invalidSinkError(values, name))
            write_all(sink, reading.with_progress(features, total, steps), name)
            return destination

        outputs = {**figures(answer), "SUMMARY": summary}
        self.styled = outputs["OUTPUT"] = write("OUTPUT", schema.fields, source.wkbType(),
                                                writing.spread_features(rows, schema, answer), len(rows))
        if parameters.is_given(values, "LEADERS"):
            leaders = writing.Leaders(answer)
            # Read and closed first: while a file is open, QGIS does not see a layer that is added to it.
            ids = writing.ids_in(written_layer(outputs["OUTPUT"], context))
            outputs["LEADERS"] = write("LEADERS", leaders.fields, leaders.kind, leaders.features(rows, ids),
                                       len(leaders.lines))
        if preview:
            outputs["PREVIEW"] = write_text(preview, answer.preview)
        return outputs

    def source(self, name: str, values: Values, context: QgsProcessingContext) -> QgsProcessingFeatureSource:
        source = self.parameterAsSource(values, name, context)
        if source is None:
            raise QgsProcessingException(self.invalidSourceError(values, name))
        return source

    def read(self, source: QgsProcessingFeatureSource, values: Values, context: QgsProcessingContext,
             feedback: QgsProcessingFeedback) -> tuple[list[reading.Row], abi.Problem]:
        radii, sizes = (reading.field_getters(source.fields(), self.parameterAsString(values, name, context))
                        for name in ("RADIUS_FIELD", "SIZE_FIELD"))
        if QgsProcessingParameters.isDynamic(values, "RADIUS"):
            radii.append(reading.property_getter(values["RADIUS"],
                                                 self.createExpressionContext(values, context, source)))
        rows, problem = reading.read_points(source, radii, sizes, feedback)
        if not problem.x and not reading.may_hold_points(source):
            raise QgsProcessingException(f"There are no points to spread in '{source.sourceName()}'.")
        if parameters.is_given(values, "WITHIN"):
            areas = self.source("WITHIN", values, context)
            problem.within = reading.read_shapes(reading.features_of(areas), areas.sourceCrs(), feedback)
            if not problem.within:
                raise QgsProcessingException(f"There are no polygons to stay within in '{areas.sourceName()}'.")
        problem.avoid = [shape for obstacle, crs in self.obstacles
                         for shape in reading.read_shapes(obstacle.getFeatures(), crs, feedback)]
        return rows, problem


def figures(answer: abi.Answer) -> Values:
    report = answer.report
    return {**{name: report[name.lower()] for name in parameters.FIGURES}, "FIT": report["fit"],
            "BOTTLENECK": ",".join(str(fid) for layer in report["bottleneck"] for fid in layer["fids"]),
            "REPORT": answer.report_text}


def written_layer(destination: str, context: QgsProcessingContext) -> QgsVectorLayer:
    """A file is opened outside the context, which would hand it to the caller in place of its name."""
    in_memory = context.getMapLayer(destination)
    return QgsVectorLayer(destination) if in_memory is None else in_memory


def write_all(sink: QgsFeatureSink, features: Iterable[QgsFeature], name: str) -> None:
    if not (all(sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert) for feature in features)
            and sink.flushBuffer()):
        raise QgsProcessingException(f"Could not write {name}: {sink.lastError()}")


def write_text(path: str, text: str) -> str:
    try:
        Path(path).write_text(text, encoding="utf-8")
    except OSError as error:
        raise QgsProcessingException(f"Could not write {path}: {error.strerror}") from None
    return path
