"""Writes and reads small layers with GDAL's own bindings, and measures them without Spread."""
import itertools
import math
from collections import namedtuple

from osgeo import gdal, ogr, osr
from pyproj import Geod

gdal.UseExceptions()
ogr.UseExceptions()

DRIVERS = {".gpkg": "GPKG", ".shp": "ESRI Shapefile", ".geojson": "GeoJSON", ".fgb": "FlatGeobuf"}
FIELD_TYPES = {int: ogr.OFTInteger, float: ogr.OFTReal, str: ogr.OFTString}
SPR_FIELDS = ["spr_x0", "spr_y0", "spr_dx", "spr_dy", "spr_dist", "spr_azim", "spr_radius", "spr_gap", "spr_status"]
HOME = (400000.0, 300000.0)  # in the British grid, the default CRS here
WGS84 = Geod(ellps="WGS84")

Feature = namedtuple("Feature", "fid geometry xy fields")


def crs_of(code):
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(code)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs


def write(path, geometries, epsg=27700, layer="wells", kind=ogr.wkbPoint, fids=None, options=(), **columns):
    """Each geometry is (x, y), WKT or None. A GeoPackage that exists gets another layer."""
    gdal.SetConfigOption("SHAPE_ENCODING", None)  # QGIS's tests may have left it set
    driver = ogr.GetDriverByName(DRIVERS[path.suffix])
    dataset = ogr.Open(str(path), update=1) if path.exists() else driver.CreateDataSource(str(path))
    made = dataset.CreateLayer(layer, crs_of(epsg) if epsg else None, kind, list(options))
    for name, values in columns.items():
        made.CreateField(ogr.FieldDefn(name, FIELD_TYPES[type(next(v for v in values if v is not None))]))
    made.StartTransaction()
    for row, geometry in enumerate(geometries):
        feature = ogr.Feature(made.GetLayerDefn())
        if geometry is not None:
            wkt = geometry if isinstance(geometry, str) else "POINT (%r %r)" % tuple(geometry)
            feature.SetGeometry(ogr.CreateGeometryFromWkt(wkt))
        for column, values in enumerate(columns.values()):
            if values[row] is not None:
                feature.SetField(column, values[row])
        if fids:
            feature.SetFID(fids[row])
        made.CreateFeature(feature)
    made.CommitTransaction()
    return path


def features_of(layer):
    features = []
    for feature in layer:
        geometry = feature.GetGeometryRef()
        is_point = geometry and ogr.GT_Flatten(geometry.GetGeometryType()) == ogr.wkbPoint and not geometry.IsEmpty()
        features.append(Feature(feature.GetFID(), geometry.Clone() if geometry else None,
                                geometry.GetPoint_2D() if is_point else None, feature.items()))
    return features


def read(path, layer=0):
    options = ["X_POSSIBLE_NAMES=X", "Y_POSSIBLE_NAMES=Y"] if str(path).endswith(".csv") else []
    dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR, open_options=options)
    return features_of(dataset.GetLayer(layer))


def column(path, name, layer=0):
    return [feature.fields[name] for feature in read(path, layer)]


def positions(path, layer=0):
    return [feature.xy for feature in read(path, layer)]


def layer_names(path):
    dataset = ogr.Open(str(path))
    return [layer.GetName() for layer in dataset]


def epsg_of(path):
    dataset = ogr.Open(str(path))
    return int(dataset.GetLayer(0).GetSpatialRef().GetAuthorityCode(None))


def on_ground(a, b):
    return WGS84.inv(*a, *b)[2]


def closest(points, distance=math.dist):
    return min(distance(a, b) for a, b in itertools.combinations(points, 2))


def snapshot(folder):
    """Every file below the folder, hidden ones too, with its bytes."""
    return {str(path.relative_to(folder)): path.is_file() and path.read_bytes() for path in folder.rglob("*")}
