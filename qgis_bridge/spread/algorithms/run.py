"""One run of an algorithm: reads the features, has the library place them, and writes the outputs."""
from __future__ import annotations

import math
from abc import ABC, abstractmethod
from typing import Any, Iterable

from qgis.core import (QgsFeature, QgsFeatureRequest, QgsGeometry, QgsPoint, QgsProcessingException,
                       QgsProcessingFeatureSource, QgsProcessingFeedback, QgsProcessingMultiStepFeedback,
                       QgsRenderContext, QgsVectorLayerFeatureSource, QgsWkbTypes)

from .. import binding
from ..host.points import Table, checked, place
from ..host.shapes import read_shapes, straight
from ..host.systems import QgisHost, library
from ..host.values import Getter
from ..style.changes import size_by
from .features import Outcome, ids_in, settle_defaults
from .given import Given, Values
from .looks import Looks
from .outputs import Outputs
from .parameters import FIGURES
from .tables import is_table, position_columns

READ, PLACE, WRITE_POINTS, WRITE_LEADERS = range(4)
Kinds = QgsWkbTypes.GeometryType


def features_of(source: QgsProcessingFeatureSource) -> Iterable[QgsFeature]:
    """Invalid shapes are let through, since they are repaired."""
    request = QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.EmbeddedSymbols)
    return source.getFeatures(request, QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks)


def figures(placement: binding.Placement) -> Values:
    report = placement.report
    return {**{name: report[name.lower()] for name in FIGURES}, "FIT": report["fit"],
            "BOTTLENECK": ",".join(str(fid) for layer in report["bottleneck"] for fid in layer["fids"]),
            "SUMMARY": placement.summary, "REPORT": placement.report_text}


class Run(ABC):
    def __init__(self, given: Given) -> None:
        """On the main thread, since only there may a layer be touched."""
        self.given, layer = given, given.layer()
        source = given.source("INPUT")
        self.name, self.extent, self.fields = source.sourceName(), source.sourceExtent(), source.fields()
        self.crs = given.crs("LAYER_CRS") if given.crs("LAYER_CRS").isValid() else source.sourceCrs()
        self.layer_id = "" if layer is None else layer.id()
        self.looks = Looks(layer)
        self.own_columns = position_columns(layer) if is_table(given.destination("OUTPUT")) else {}
        provider = None if layer is None else layer.dataProvider()
        self.clauses = {} if provider is None else {
            self.fields.lookupField(field.name()): clause for index, field in enumerate(provider.fields())
            if (clause := provider.defaultValueClause(index))}
        self.obstacles = [(QgsVectorLayerFeatureSource(obstacle), obstacle.crs())
                          for obstacle in given.algorithm.parameterAsLayerList(given.values, "AVOID", given.context)]
        self.kind = source.wkbType()
        self.centroids = given.flag("CENTROIDS") and QgsWkbTypes.geometryType(self.kind) != Kinds.PointGeometry
        if self.centroids:
            self.kind = QgsWkbTypes.Type.Point

    @abstractmethod
    def pose(self, features: list[QgsFeature], columns: dict[str, list[Getter]],
             host: QgisHost) -> tuple[Table, binding.Points, dict[str, Any]]:
        """The points, and the library's options."""

    @abstractmethod
    def resize(self, placement: binding.Placement) -> None:
        """Changes `looks` to the sizes that the library has chosen."""

    def size_by_field(self, mm_per_unit: str, context: QgsRenderContext) -> None:
        diameter = f'"{binding.fields.SIZE}" * {mm_per_unit}'
        self.looks.change(lambda symbol: size_by(symbol, diameter, context, self.given.choice("METRIC") == "linf"))

    def progress(self, fraction: float) -> bool:
        self.steps.setProgress(100 * fraction)
        return not self.feedback.isCanceled()

    def watched(self, items: Iterable) -> Iterable:
        return checked(items, lambda _: not self.feedback.isCanceled())

    def place(self, feedback: QgsProcessingFeedback) -> Outcome:
        self.feedback, self.steps = feedback, QgsProcessingMultiStepFeedback(3 + ("LEADERS" in self.given), feedback)
        given, source = self.given, self.given.source("INPUT")
        host, columns = QgisHost(given.context.transformContext(), given.labels()), given.columns(source)
        total = max(source.featureCount(), 1)
        # They are kept, as not every source gives the same order or ids a second time.
        features = list(checked(features_of(source), lambda done: self.progress(min(done / total, 1))))
        if self.centroids:
            self.take_centroids(features, host)
        elif QgsWkbTypes.geometryType(self.kind) not in (Kinds.PointGeometry, Kinds.UnknownGeometry):
            advice = "" if QgsWkbTypes.geometryType(self.kind) == Kinds.NullGeometry else (
                f" “{host.names['centroids']}” (CENTROIDS) gives it some.")
            raise QgsProcessingException(f"There are no points to spread in '{self.name}'.{advice}")
        table, points, options = self.pose(features, columns, host)
        self.add_shapes(points, host)

        self.steps.setCurrentStep(PLACE)
        placement = place(table, points, options, host, self.progress, leaders="LEADERS" in given,
                          preview="PREVIEW" in given)
        for warning in placement.warnings:
            feedback.pushWarning(warning)
        for line in placement.summary.splitlines():
            feedback.pushInfo(line)
        return Outcome(features, table, placement)

    def take_centroids(self, features: list[QgsFeature], host: QgisHost) -> None:
        shaped = [feature for feature in features if not feature.geometry().isEmpty()]
        wkb = b"".join(bytes(straight(feature.geometry()).asWkb()) for feature in self.watched(shaped))
        crs = host.described(self.crs)
        full_turn = round(math.tau / crs.unit, 6) if crs.kind == binding.Kind.GEOGRAPHIC else 0
        for feature, x, y in zip(shaped, *binding.centroids(library(), wkb, len(shaped), full_turn)):
            feature.setGeometry(QgsGeometry(QgsPoint(x, y)))
        for feature in features:
            if feature.geometry().isEmpty():
                feature.clearGeometry()

    def add_shapes(self, points: binding.Points, host: QgisHost) -> None:
        if "WITHIN" in self.given:
            areas = self.given.source("WITHIN")
            points.within = [read_shapes(self.watched(features_of(areas)), host.define(areas.sourceCrs()), False)]
            if not points.within[0].wkb:
                raise QgsProcessingException(f"There are no polygons to stay within in '{areas.sourceName()}'.")
        layers = (read_shapes(self.watched(obstacle.getFeatures()), host.define(crs), True)
                  for obstacle, crs in self.obstacles)
        points.avoid = [shapes for shapes in layers if shapes.wkb]

    def layout(self, placement: binding.Placement) -> binding.fields.Layout:
        """Of the output's fields. It also changes `looks` to use them."""
        no_fields = self.given.flag("NO_FIELDS")
        layout = binding.fields.layout(self.fields.names(), placement, no_fields)
        size = self.fields.lookupField(binding.fields.SIZE)
        if size >= 0 and binding.fields.SIZE not in layout.added and self.draws_size_field():
            layout.kept = dict(sorted({**layout.kept, size: binding.fields.SIZE}.items()))
        if no_fields and (placement.has_size or placement.has_count):
            self.feedback.pushInfo("With no spr_ fields, the result's style draws every point, at its old size.")
        if placement.has_size and not no_fields:
            self.resize(placement)
        if placement.has_count and not no_fields:
            self.looks.hide(self.given.flag("SHOW_COUNTS"))
        return layout

    def draws_size_field(self) -> bool:
        """As the result of an earlier run may."""
        return binding.fields.SIZE in self.looks.renderer.usedAttributes(QgsRenderContext())

    def spread(self, feedback: QgsProcessingFeedback) -> Values:
        with Outputs(self.given, self.crs, self.own_columns) as outputs:
            outcome = self.place(feedback)
            layout = self.layout(outcome.placement)
            for warning in layout.warnings:
                feedback.pushWarning(warning)
            settle_defaults(outcome.features, self.clauses)
            self.steps.setCurrentStep(WRITE_POINTS)
            outputs.write("OUTPUT", outcome.output(self.fields, layout, self.kind), self.progress)
            if "LEADERS" in self.given:
                self.steps.setCurrentStep(WRITE_LEADERS)
                # Read and closed first: while a file is open, QGIS does not see a layer that is added to it.
                leaders = outcome.leaders(ids_in(outputs.layer("OUTPUT")))
                outputs.write("LEADERS", leaders, self.progress)
            if "PREVIEW" in self.given:
                outputs.write_text("PREVIEW", outcome.placement.preview)
            outputs.check(self.progress)
            return {**figures(outcome.placement), **outputs.commit()}
