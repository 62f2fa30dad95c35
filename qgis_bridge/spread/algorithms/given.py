"""The values that a run was given, and the library's options that they stand for."""
from __future__ import annotations

from typing import Any, Dict

from qgis.core import (QgsCoordinateReferenceSystem, QgsProcessingAlgorithm, QgsProcessingContext,
                       QgsProcessingException, QgsProcessingFeatureSource, QgsProcessingFeatureSourceDefinition,
                       QgsProcessingOutputLayerDefinition, QgsProcessingParameters, QgsProperty, QgsVectorLayer)

from .. import binding
from ..compat import is_null
from ..host.systems import library
from ..host.values import Getter, blank, expression_getter, field_getter
from .parameters import CHOICES, parameter_of

Values = Dict[str, Any]


class Given:
    def __init__(self, algorithm: QgsProcessingAlgorithm, values: Values, context: QgsProcessingContext) -> None:
        self.algorithm, self.values, self.context = algorithm, values, context

    def __contains__(self, name: str) -> bool:
        """parameterAsDouble cannot tell an empty box from 0, and batch mode wraps an output that is left empty."""
        value = self.values.get(name)
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink
        if isinstance(value, QgsProperty) and not value.field() and not value.expressionString():
            value = value.staticValue()
        return not is_null(value) and value != ""

    def text(self, name: str) -> str:
        return self.algorithm.parameterAsString(self.values, name, self.context)

    def flag(self, name: str) -> bool:
        return self.algorithm.parameterAsBoolean(self.values, name, self.context)

    def choice(self, name: str) -> str:
        return list(CHOICES[name])[self.algorithm.parameterAsEnum(self.values, name, self.context)]

    def number(self, name: str) -> float | str | None:
        """parameterAsDouble takes all that it cannot read as 0. Text such as "2mm" is the library's to read."""
        if name not in self or self.is_expression(name):
            return None
        value = self.values[name]
        if isinstance(value, QgsProperty):
            value = value.value(self.context.expressionContext())[0]
            if is_null(value):
                raise QgsProcessingException(f"{name} must be one number for the whole layer.")
        try:
            return float(value)
        except (TypeError, ValueError):
            return str(value)

    def is_expression(self, name: str) -> bool:
        return name == "RADIUS" and QgsProcessingParameters.isDynamic(self.values, name)

    def length(self, name: str, unit: str) -> str | None:
        value = self.number(name)
        return f"{value!r}{self.choice(unit)}" if isinstance(value, float) else value

    def scale(self) -> float | str | None:
        """The dialog's empty box gives 0."""
        value = self.number("SCALE")
        return None if isinstance(value, float) and not value > 0 else value

    def crs(self, name: str) -> QgsCoordinateReferenceSystem:
        crs = self.algorithm.parameterAsCrs(self.values, name, self.context)
        if not crs.isValid() and isinstance(self.values.get(name), str) and name in self:
            raise QgsProcessingException(f"{name}: '{self.values[name]}' is not a known CRS.")
        return crs

    def source(self, name: str) -> QgsProcessingFeatureSource:
        source = self.algorithm.parameterAsSource(self.values, name, self.context)
        if source is None:
            raise QgsProcessingException(self.algorithm.invalidSourceError(self.values, name))
        return source

    def layer(self) -> QgsVectorLayer | None:
        """That of the input, also where only some of its features are."""
        value = self.values.get("INPUT")
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            value = value.source
        return self.algorithm.parameterAsVectorLayer({"INPUT": value}, "INPUT", self.context)

    def destination(self, name: str) -> str:
        """As the user wrote it."""
        value = self.values.get(name)
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink
        if isinstance(value, QgsProperty):
            value = value.valueAsString(self.context.expressionContext())[0]
        return str(value)

    def columns(self, source: QgsProcessingFeatureSource) -> dict[str, list[Getter]]:
        """For a Reader."""
        fields = source.fields()
        names = {column: self.text(f"{column.upper()}_FIELD") for column in ("radius", "size", "priority", "group")}
        columns = {column: [field_getter(fields, name)] if name else [] for column, name in names.items()}
        if self.is_expression("RADIUS"):
            context = self.algorithm.createExpressionContext(self.values, self.context, source)
            columns["radius"].append(expression_getter(self.values["RADIUS"].asExpression(), fields, context, "radius"))
        columns["earlier"] = [blank if index is None else field_getter(fields, fields.at(index).name())
                              for index in binding.fields.earlier_indexes(fields.names())]
        return columns

    def options(self) -> dict[str, Any]:
        """All but those that describe the map."""
        zoom, threads = self.number("ZOOM"), self.number("THREADS")
        own_radii = "RADIUS_FIELD" in self or self.is_expression("RADIUS")
        return {
            **{name: self.length(name.upper(), "RADIUS_UNIT") for name in ("radius", "max_radius")},
            **{name: self.length(name.upper(), "SPACING_UNIT") for name in ("spacing", "margin", "max_size")},
            **{name: self.choice(name.upper()) for name in ("metric", "method", "if_crowded")},
            "radius_unit": own_radii and self.choice("RADIUS_UNIT") or None,
            "size_unit": "SIZE_FIELD" in self and "MAX_SIZE" not in self and self.choice("SPACING_UNIT") or None,
            "zoom": f"{zoom:g}" if isinstance(zoom, float) else zoom,
            "tile_size": None if zoom is None else self.choice("TILE_SIZE"),
            "threads": f"{threads:g}" if isinstance(threads, float) else threads,
            "skipfailures": self.flag("SKIP_FAILURES")}

    def labels(self) -> dict[str, str]:
        """How messages name the library's options: as the dialog does, up to any explanation."""
        found = {option.name: self.algorithm.parameterDefinition(parameter_of(option.name))
                 for option in binding.options(library())}
        return {name: parameter.description().split(":")[0].split(",")[0]
                for name, parameter in found.items() if parameter is not None}
