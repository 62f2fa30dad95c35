"""The algorithm's parameters and outputs, and the library's options that they stand for.

Saved models hold these names, and the positions in these lists: only ever add to them, at the end.
"""
from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from qgis.core import (QgsDataSourceUri, QgsProcessing, QgsProcessingAlgorithm, QgsProcessingContext,
                       QgsProcessingException, QgsProcessingOutputLayerDefinition, QgsProcessingOutputNumber,
                       QgsProcessingOutputString, QgsProcessingParameterBoolean, QgsProcessingParameterCrs,
                       QgsProcessingParameterDefinition, QgsProcessingParameterEnum, QgsProcessingParameterFeatureSink,
                       QgsProcessingParameterFeatureSource, QgsProcessingParameterField,
                       QgsProcessingParameterFileDestination, QgsProcessingParameterMultipleLayers,
                       QgsProcessingParameterNumber, QgsProcessingParameters, QgsProcessingParameterScale,
                       QgsProperty, QgsPropertyDefinition)

from .compat import is_null, wkt_of

UNITS = {"": "Meters (layer units if there is no CRS)", "km": "Kilometers", "ft": "Feet", "mi": "Miles",
         "mm": "Millimeters on paper", "pt": "Points on paper"}
METRICS = {"l2": "Disks and round symbols", "linf": "Squares"}
METHODS = {"refined": "Refined: least movement", "lattice": "Lattice: Cabello's algorithm as published",
           "centers": "None: only measure the layer"}

# Each is the report's key, in capitals.
FIGURES = {"POINTS": "Points", "MOVED": "Points moved", "CROWDED": "Points still crowded",
           "SKIPPED": "Features with no point", "PINNED": "Points pinned", "FREE": "Points in no polygon",
           "OBSTRUCTED": "Symbols on an obstacle", "CLOSEST_BEFORE": "Closest pair before", "CLOSEST": "Closest pair",
           "UPPER_BOUND": "Proved limit of the closest pair", "GUARANTEE": "Proved approximation ratio",
           "MEAN_DISPLACEMENT": "Mean displacement", "MAX_DISPLACEMENT": "Longest displacement"}
TEXTS = {"FIT": "Whether the spacing fits", "BOTTLENECK": "Feature ids of the tightest spot", "SUMMARY": "Summary",
         "REPORT": "Report as JSON"}

Source = QgsProcessing.SourceType


def length(name: str, description: str) -> QgsProcessingParameterNumber:
    return QgsProcessingParameterNumber(name, description, QgsProcessingParameterNumber.Type.Double, optional=True,
                                        minValue=0)


def data_defined(parameter: QgsProcessingParameterNumber) -> QgsProcessingParameterNumber:
    parameter.setIsDynamic(True)
    parameter.setDynamicLayerParameterName("INPUT")
    parameter.setDynamicPropertyDefinition(QgsPropertyDefinition(
        parameter.name(), parameter.description(), QgsPropertyDefinition.StandardPropertyTemplate.DoublePositive))
    return parameter


def column(name: str, description: str) -> QgsProcessingParameterField:
    return QgsProcessingParameterField(name, description, parentLayerParameterName="INPUT", optional=True)


def choice(name: str, description: str, choices: dict[str, str]) -> QgsProcessingParameterEnum:
    return QgsProcessingParameterEnum(name, description, list(choices.values()), defaultValue=0)


def advanced(parameter: QgsProcessingParameterDefinition) -> QgsProcessingParameterDefinition:
    parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return parameter


def declare(algorithm: QgsProcessingAlgorithm) -> None:
    for parameter, explanation in [
        (QgsProcessingParameterFeatureSource("INPUT", "Points", [Source.TypeVectorPoint]),
         "Each part of a multipoint is a point."),
        (data_defined(length("RADIUS", "Radius: how far a point may move")),
         "Beside a radius field, the value for blanks."),
        (column("RADIUS_FIELD", "Radius field"), "Numbers, or text that holds numbers."),
        (choice("RADIUS_UNIT", "Unit of radii", UNITS), "For the radius, its field and the largest radius."),
        (length("SPACING", "Spacing, or symbol size"),
         "The wanted distance between points. Beside a symbol size field, the size for blanks."),
        (choice("SPACING_UNIT", "Unit of the spacing", UNITS), "For the spacing, the symbol sizes and the margin."),
        (QgsProcessingParameterScale("SCALE", "Map scale, for units on paper", optional=True), "The N of 1:N."),
        (advanced(column("SIZE_FIELD", "Symbol size field")), "Diameters: a pair needs the mean of its two."),
        (advanced(length("MARGIN", "Margin between symbols")), "Added to the sizes or the spacing."),
        (advanced(QgsProcessingParameterFeatureSource("WITHIN", "Stay within", [Source.TypeVectorPolygon],
                                                      optional=True)),
         "A point never leaves the polygon that holds its home."),
        (advanced(QgsProcessingParameterMultipleLayers("AVOID", "Keep off", Source.TypeVectorAnyGeometry,
                                                       optional=True)),
         "Symbols keep off these points, lines and polygons wherever their radius allows."),
        (advanced(length("MAX_RADIUS", "Largest radius")), "Caps every radius."),
        (advanced(QgsProcessingParameterCrs("MAP_CRS", "Measure the spacing in this map CRS", optional=True)),
         "Radii stay true on the ground."),
        (advanced(choice("METRIC", "Metric", METRICS)), "The shape of the symbols, and of the area a point may reach."),
        (advanced(choice("METHOD", "Method", METHODS)), "The refined method makes the best maps."),
        (advanced(QgsProcessingParameterBoolean("SKIP_FAILURES", "Take a bad radius or size as blank", False)),
         "Otherwise a negative or unreadable value is an error."),
        (QgsProcessingParameterFeatureSink("OUTPUT", "Spread", Source.TypeVectorPoint),
         "Every feature, with its attributes and the spr_ fields."),
        (QgsProcessingParameterFeatureSink("LEADERS", "Leader lines", Source.TypeVectorLine, optional=True,
                                           createByDefault=False), "A line from home to each moved point."),
        (QgsProcessingParameterFileDestination("PREVIEW", "Before-and-after picture", "SVG files (*.svg)",
                                               optional=True, createByDefault=False), "A self-contained SVG."),
    ]:
        parameter.setHelp(explanation)
        algorithm.addParameter(parameter)
    for name, description in FIGURES.items():
        algorithm.addOutput(QgsProcessingOutputNumber(name, description))
    for name, description in TEXTS.items():
        algorithm.addOutput(QgsProcessingOutputString(name, description))


def is_given(values: dict[str, Any], name: str) -> bool:
    """parameterAsDouble cannot tell an empty box from 0, and batch mode wraps an output that is left empty."""
    value = values.get(name)
    if isinstance(value, QgsProcessingOutputLayerDefinition):
        value = value.sink
    if isinstance(value, QgsProperty) and not value.field() and not value.expressionString():
        value = value.staticValue()
    return not is_null(value) and value != ""


def number_or_text(values: dict[str, Any], name: str, context: QgsProcessingContext) -> float | str:
    """parameterAsDouble takes all that it cannot read as 0. Text such as "2mm" is the library's to read or refuse."""
    value = values[name]
    if isinstance(value, QgsProperty):
        value = value.value(context.expressionContext())[0]
        if is_null(value):
            raise QgsProcessingException(f"{name} must be one number for the whole layer.")
    try:
        return float(value)
    except (TypeError, ValueError):
        return str(value)


def library_options(algorithm: QgsProcessingAlgorithm, values: dict[str, Any],
                    context: QgsProcessingContext) -> dict[str, str]:
    def chosen(name: str, choices: dict[str, str]) -> str:
        return list(choices)[algorithm.parameterAsEnum(values, name, context)]

    radius_unit, spacing_unit = chosen("RADIUS_UNIT", UNITS), chosen("SPACING_UNIT", UNITS)
    map_crs = wkt_of(algorithm.parameterAsCrs(values, "MAP_CRS", context))
    if not map_crs and isinstance(values.get("MAP_CRS"), str) and is_given(values, "MAP_CRS"):
        raise QgsProcessingException(f"MAP_CRS: '{values['MAP_CRS']}' is not a known CRS.")
    scale = number_or_text(values, "SCALE", context) if is_given(values, "SCALE") else ""
    if not isinstance(scale, str):
        scale = f"{scale:.6f}" if scale > 0 else ""  # three decimals would look like a mark for thousands
    options = {"METRIC": chosen("METRIC", METRICS), "METHOD": chosen("METHOD", METHODS), "RADIUS_UNIT": radius_unit,
               "SIZE_UNIT": spacing_unit if is_given(values, "SIZE_FIELD") else "", "MAP_SRS": map_crs,
               "SCALE": scale, "SKIPFAILURES": str(algorithm.parameterAsBoolean(values, "SKIP_FAILURES", context))}
    for name, unit in [("RADIUS", radius_unit), ("MAX_RADIUS", radius_unit), ("SPACING", spacing_unit),
                       ("MARGIN", spacing_unit)]:
        if is_given(values, name) and not (name == "RADIUS" and QgsProcessingParameters.isDynamic(values, name)):
            value = number_or_text(values, name, context)
            options[name] = value if isinstance(value, str) else f"{value!r}{unit}"
    return {name: value for name, value in options.items() if value}


def with_room_for_leaders(values: dict[str, Any], context: QgsProcessingContext) -> dict[str, Any]:
    """QGIS would write the leaders over an output in the same file. In a GeoPackage they get a layer beside it."""
    if not is_given(values, "LEADERS"):
        return values
    output, leaders = (sink_text(values.get(name), context) for name in ("OUTPUT", "LEADERS"))
    if not Path(leaders).suffix or Path(leaders).resolve() != Path(output).resolve():
        return values
    if Path(leaders).suffix.lower() != ".gpkg":
        raise QgsProcessingException("The leaders can share the output's file only if that is a GeoPackage.")
    uri = QgsDataSourceUri()
    uri.setDatabase(leaders)
    uri.setDataSource("", f"{Path(leaders).stem}_leaders", "geom")
    given = values["LEADERS"]
    project = given.destinationProject if isinstance(given, QgsProcessingOutputLayerDefinition) else None
    return {**values, "LEADERS": QgsProcessingOutputLayerDefinition(f"ogr:{uri.uri()}", project)}


def sink_text(value: Any, context: QgsProcessingContext) -> str:
    if isinstance(value, QgsProcessingOutputLayerDefinition):
        value = value.sink
    return value.valueAsString(context.expressionContext())[0] if isinstance(value, QgsProperty) else str(value)


PARAMETER_OF_FLAG = {"size_unit": "SPACING_UNIT", "map_srs": "MAP_CRS", "skipfailures": "SKIP_FAILURES"}


def in_dialog_words(message: str, algorithm: QgsProcessingAlgorithm) -> str:
    """The library's messages name ogrspread's flags; here they name the parameters."""
    def label(flag: re.Match) -> str:
        parameter = algorithm.parameterDefinition(PARAMETER_OF_FLAG.get(flag[1], flag[1].upper()))
        return f"“{parameter.description().split(':')[0].split(',')[0]}”" if parameter else flag[0]

    message = re.sub(r"pass -a_srs to give it one \(.*?\)", "assign it one", message)
    message = re.sub(r" \(see -s_srs\)|: give it one with -s_srs", "", message)
    message = re.sub(r", as in -\w+ \S+", "", message)
    return re.sub(r"(?<![\w'-])-([a-z_]+)(?: [A-Z]{3,}\b)?", label, message).replace("pass “", "set “")
