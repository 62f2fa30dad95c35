"""The algorithms' parameters and outputs.

Saved models hold their names, and the positions in each list of choices: only ever add to those, at the end.
"""
from __future__ import annotations

from qgis.core import (QgsLayoutItemRegistry, QgsProcessing, QgsProcessingAlgorithm, QgsProcessingOutputNumber,
                       QgsProcessingOutputString, QgsProcessingParameterBoolean, QgsProcessingParameterCrs,
                       QgsProcessingParameterEnum, QgsProcessingParameterFeatureSink,
                       QgsProcessingParameterFeatureSource, QgsProcessingParameterField,
                       QgsProcessingParameterFileDestination, QgsProcessingParameterLayout,
                       QgsProcessingParameterLayoutItem, QgsProcessingParameterMultipleLayers,
                       QgsProcessingParameterScale, QgsPropertyDefinition)
from qgis.core import QgsProcessingParameterDefinition as Parameter
from qgis.core import QgsProcessingParameterNumber as Number

UNITS = {"": "Meters (layer units if there is no CRS)", "km": "Kilometers", "ft": "Feet", "mi": "Miles",
         "mm": "Millimeters on paper", "pt": "Points on paper", "px": "Pixels of 1/96 inch",
         "cm": "Centimeters on paper", "in": "Inches on paper"}
CHOICES = {
    "RADIUS_UNIT": UNITS,
    "SPACING_UNIT": UNITS,
    "METRIC": {"l2": "Disks and round symbols", "linf": "Squares"},
    "METHOD": {"refined": "Refined: least movement", "lattice": "Lattice: Cabello's algorithm as published",
               "centers": "None: only measure the layer"},
    "IF_CROWDED": {"keep": "Keep every symbol, and let some overlap", "shrink": "Shrink all symbols",
                   "hide": "Hide the fewest"},
    "TILE_SIZE": {"256": "256 (Leaflet, OpenLayers)", "512": "512 (MapLibre)"},
}

# Any other option of the library has the parameter of its own name, in capitals.
RENAMED = {"size_unit": "SPACING_UNIT", "map_srs": "MAP_CRS", "a_srs": "LAYER_CRS", "skipfailures": "SKIP_FAILURES"}

# Each is the report's key, in capitals.
FIGURES = {"POINTS": "Points", "MOVED": "Points moved", "CROWDED": "Points still crowded", "HIDDEN": "Points hidden",
           "SKIPPED": "Features with no point", "PINNED": "Points pinned", "FREE": "Points in no polygon",
           "OBSTRUCTED": "Symbols on an obstacle", "CLOSEST_BEFORE": "Closest pair before", "CLOSEST": "Closest pair",
           "UPPER_BOUND": "Proved limit of the closest pair", "GUARANTEE": "Proved approximation ratio",
           "MEAN_DISPLACEMENT": "Mean displacement", "MAX_DISPLACEMENT": "Longest displacement",
           "SIZE_FACTOR": "Factor by which symbols shrank"}
TEXTS = {"FIT": "Whether the spacing fits", "BOTTLENECK": "Feature ids of the tightest spot", "SUMMARY": "Summary",
         "REPORT": "Report as JSON"}

Source = QgsProcessing.SourceType


def parameter_of(option: str) -> str:
    return RENAMED.get(option, option.upper())


def length(name: str, description: str, default: float | None = None) -> Number:
    return Number(name, description, Number.Type.Double, default, optional=True, minValue=0)


def data_defined(parameter: Number) -> Number:
    parameter.setIsDynamic(True)
    parameter.setDynamicLayerParameterName("INPUT")
    parameter.setDynamicPropertyDefinition(QgsPropertyDefinition(
        parameter.name(), parameter.description(), QgsPropertyDefinition.StandardPropertyTemplate.DoublePositive))
    return parameter


def column(name: str, description: str) -> Parameter:
    return QgsProcessingParameterField(name, description, parentLayerParameterName="INPUT", optional=True)


def choice(name: str, description: str, default: int = 0) -> Parameter:
    return QgsProcessingParameterEnum(name, description, list(CHOICES[name].values()), defaultValue=default)


def flag(name: str, description: str, default: bool = False) -> Parameter:
    return QgsProcessingParameterBoolean(name, description, default)


def crs(name: str, description: str) -> Parameter:
    return QgsProcessingParameterCrs(name, description, optional=True)


def scale(description: str) -> Parameter:
    return QgsProcessingParameterScale("SCALE", description, optional=True)


def layout_map() -> list[tuple[Parameter, str]]:
    return [(QgsProcessingParameterLayout("LAYOUT", "Print layout, in place of the canvas", optional=True),
             "The scale and the CRS are those of its map."),
            (QgsProcessingParameterLayoutItem("LAYOUT_MAP", "Map in that layout", None, "LAYOUT",
                                              QgsLayoutItemRegistry.ItemType.LayoutMap, optional=True),
             "By default, its main map.")]


def shared() -> list[tuple[Parameter, str]]:
    """What both algorithms have, each with its help."""
    return [
        (QgsProcessingParameterFeatureSource("INPUT", "Points", [Source.TypeVectorAnyGeometry]),
         "Each part of a multipoint is a point. Polygons and lines need “Make a point of each polygon or line”."),
        (data_defined(length("RADIUS", "Radius: how far a point may move")),
         "With none, points move as little as they must. Beside a radius field, the value for blanks."),
        (column("RADIUS_FIELD", "Radius field"), "Numbers, or text that holds numbers. 0 or a blank pins a point."),
        (choice("RADIUS_UNIT", "Unit of radii"), "For the radius, its field and the largest radius."),
        (length("MAX_RADIUS", "Largest radius"), "Caps every radius."),
        (choice("IF_CROWDED", "If crowded"), "Hidden points are still written, but are not drawn."),
        (column("PRIORITY_FIELD", "Priority field"), "When points are hidden, larger values are shown first."),
        (flag("SHOW_COUNTS", "Write how many points a symbol stands for"), "When points are hidden."),
        (column("GROUP_FIELD", "Group field"), "Within a stack, points with the same value sit together."),
        (length("MAX_SIZE", "Largest symbol"),
         "The size field then holds a quantity. Areas are in proportion to it, and the largest symbol is this wide."),
        (Number("ZOOM", "Zoom of a web map", Number.Type.Integer, optional=True, minValue=0),
         "In place of a scale and a map CRS."),
        (choice("TILE_SIZE", "Tile size"), "Pixels across the world at zoom 0."),
        (QgsProcessingParameterFeatureSource("WITHIN", "Stay within", [Source.TypeVectorPolygon], optional=True),
         "A point never leaves the polygon that holds its home."),
        (QgsProcessingParameterMultipleLayers("AVOID", "Keep off", Source.TypeVectorAnyGeometry, optional=True),
         "Symbols keep off these points, lines and polygons wherever their radius allows."),
        (flag("CENTROIDS", "Make a point of each polygon or line"), "Well inside its largest part."),
        (crs("LAYER_CRS", "CRS of the points"), "For a layer that has none, or a wrong one."),
        (choice("METRIC", "Metric"), "The shape of the symbols, and of the area a point may reach."),
        (choice("METHOD", "Method"), "The refined method makes the best maps."),
        (flag("SKIP_FAILURES", "Take a bad radius or size as blank"),
         "Otherwise a negative or unreadable value is an error."),
        (flag("NO_FIELDS", "Add no spr_ fields"), "For formats such as GPX and DXF."),
        (Number("THREADS", "Threads", Number.Type.Integer, optional=True, minValue=1),
         "By default, one for each core. The result is the same on any number."),
        (QgsProcessingParameterFeatureSink("OUTPUT", "Spread", Source.TypeVectorPoint),
         "Every feature, with its attributes and the spr_ fields."),
        (QgsProcessingParameterFeatureSink("LEADERS", "Leader lines", Source.TypeVectorLine, optional=True,
                                           createByDefault=False), "A line from home to each moved point."),
        (QgsProcessingParameterFileDestination("PREVIEW", "Before-and-after picture", "SVG files (*.svg)",
                                               optional=True, createByDefault=False), "A self-contained SVG."),
    ]


def declare(algorithm: QgsProcessingAlgorithm, own: list[tuple[Parameter, str]], main: list[str]) -> None:
    """The dialog shows the `main` ones in that order, and folds the other inputs away."""
    for parameter, explanation in sorted([*own, *shared()], key=lambda entry: (
            entry[0].isDestination(), main.index(entry[0].name()) if entry[0].name() in main else len(main))):
        parameter.setHelp(explanation)
        if parameter.name() not in main and not parameter.isDestination():
            parameter.setFlags(parameter.flags() | Parameter.Flag.FlagAdvanced)
        algorithm.addParameter(parameter)
    for name, description in FIGURES.items():
        algorithm.addOutput(QgsProcessingOutputNumber(name, description))
    for name, description in TEXTS.items():
        algorithm.addOutput(QgsProcessingOutputString(name, description))
