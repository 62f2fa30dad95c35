#!/usr/bin/python3
"""Writes the synthetic sample maps, as GeoPackage and as Shapefile.

    generate.py [FOLDER]
"""
import math
import sys
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import Iterator

from osgeo import gdal, ogr, osr

XY = tuple[float, float]
Value = int | float | str | None

TOWN_CRS, TOWN_ORIGIN = 25833, (412_000, 5_906_000)
TOWN_SIZE = (560, 520)
STREET_NAMES = ["Mill", "Church", "Market", "Linden", "Weaver", "Orchard", "Tanner", "School", "Heron", "Bridge",
                "Garden", "Smithy"]


@dataclass
class Layer:
    name: str
    epsg: int
    fields: dict[str, int]
    rows: list[tuple[ogr.Geometry, list[Value]]] = field(default_factory=list)


def path(points: list[XY], kind: int = ogr.wkbLineString, digits: int = 2) -> ogr.Geometry:
    geometry = ogr.Geometry(kind)
    for x, y in points:
        geometry.AddPoint_2D(round(x, digits), round(y, digits))
    return geometry


def point(x: float, y: float, digits: int = 2) -> ogr.Geometry:
    return path([(x, y)], ogr.wkbPoint, digits)


def polygon(points: list[XY]) -> ogr.Geometry:
    geometry = ogr.Geometry(ogr.wkbPolygon)
    geometry.AddGeometry(path(points + points[:1], ogr.wkbLinearRing))
    return geometry


def in_town(x: float, y: float) -> XY:
    """Bends the planner's grid a little, as the ground would."""
    return (TOWN_ORIGIN[0] + x + 0.07 * y + 13 * math.sin(y / 120),
            TOWN_ORIGIN[1] + y - 0.05 * x + 15 * math.sin(x / 140 + 1))


def lake() -> Layer:
    shore = []
    for step in range(90):
        angle = math.tau * step / 90
        reach = 1 + 0.16 * math.sin(2 * angle + 0.6) + 0.11 * math.sin(3 * angle + 2) + 0.04 * math.sin(5 * angle)
        shore.append(in_town(395 + 112 * reach * math.cos(angle), 195 + 92 * reach * math.sin(angle)))
    return Layer("lake", TOWN_CRS, {"name": ogr.OFTString}, [(polygon(shore), ["Heron Lake"])])


def streets(water: ogr.Geometry) -> Layer:
    width, height = TOWN_SIZE
    lines = [[in_town(x, y) for x in range(0, width + 1, 20)] for y in (30, 140, 255, 375, 490)]
    lines += [[in_town(x, y) for y in range(0, height + 1, 20)] for x in (30, 150, 275, 400, 525)]
    park = water.Buffer(42).Simplify(0.3)
    layer = Layer("streets", TOWN_CRS, {"name": ogr.OFTString})
    for name, line in zip(STREET_NAMES, lines):
        for part in ogr.ForceToMultiLineString(path(line).Difference(park)):
            if part.Length() > 40:
                layer.rows.append((path(part.GetPoints()), [f"{name} Street"]))
    layer.rows.append((path(park.Boundary().GetPoints()), ["Shore Road"]))
    return layer


def plots(street: ogr.Geometry, random: Random) -> Iterator[XY]:
    """Front doors along both sides of a street."""
    for along in range(10, int(street.Length()) - 10, 15):
        (x, y), (x1, y1) = street.Value(along).GetPoint_2D(), street.Value(along + 1).GetPoint_2D()
        for side in (-1, 1):
            setback = side * random.uniform(13, 16)
            yield x - setback * (y1 - y), y + setback * (x1 - x)


def flats_at(door: XY, random: Random) -> int:
    """Blocks are larger and more common near the centre."""
    central = math.exp(-(math.dist(door, in_town(240, 290)) / 230) ** 2)
    if random.random() < 0.03 + 0.15 * central:
        return random.randint(6, 12 + int(36 * central))
    return random.choice([1, 1, 1, 1, 2, 3])


def addresses(roads: Layer, water: ogr.Geometry, random: Random) -> Layer:
    """A geocoder puts every flat of a building on its front door, and knows large buildings less well."""
    layer = Layer("addresses", TOWN_CRS, {"street": ogr.OFTString, "number": ogr.OFTInteger,
                                          "flat": ogr.OFTInteger, "accuracy": ogr.OFTReal})
    doors = [(at, name, number) for street, (name,) in roads.rows
             for number, at in enumerate(plots(street, random), start=1)
             if point(*at).Distance(water) > 8 and all(point(*at).Distance(road) > 12 for road, _ in roads.rows)]
    buildings = [(flats_at(door[0], random), *door) for door in doors]
    taken: list[tuple[XY, float]] = []
    for flats, at, name, number in sorted(buildings, reverse=True):
        room = 1 + 5.6 * math.sqrt(flats)
        if all(math.dist(at, other) > room + other_room for other, other_room in taken):
            taken.append((at, room))
            accuracy = 10.0 * math.ceil(0.4 + 0.7 * math.sqrt(flats))
            layer.rows += [(point(*at), [name, number, flat + 1 if flats > 1 else None, accuracy])
                           for flat in range(flats)]
    layer.rows.sort(key=lambda row: row[1][:2])
    return layer


def gps_fixes(random: Random) -> Layer:
    """Tagged birds that return to their nests. Some fixes are surveyed, and some state no accuracy."""
    layer = Layer("gps_fixes", 32630, {"bird": ogr.OFTString, "receiver": ogr.OFTString, "accuracy": ogr.OFTReal})
    for bird in range(14):
        x, y = 520_000 + random.uniform(0, 260), 6_230_000 + random.uniform(0, 180)
        layer.rows.append((point(x, y), [f"B{bird + 1:02}", "survey", 0.0]))
        for _ in range(random.randint(15, 70)):
            receiver, typical = random.choices([("tag", 4), ("phone", 12), ("radio", 45)], [7, 2, 1])[0]
            accuracy = round(random.lognormvariate(math.log(typical), 0.4), 1)
            fix = point(random.gauss(x, accuracy / 3), random.gauss(y, accuracy / 3), digits=0)
            layer.rows.append((fix, [f"B{bird + 1:02}", receiver, None if random.random() < 0.08 else accuracy]))
    return layer


def pacific_quakes(random: Random) -> Layer:
    """Aftershocks on both sides of the antimeridian, rounded to a tenth of a degree as in an old catalogue."""
    layer = Layer("pacific_quakes", 4326, {"magnitude": ogr.OFTReal, "error_km": ogr.OFTReal,
                                           "symbol_km": ogr.OFTReal})
    for lon, lat in [(178.6, -16.4), (179.5, -17.3), (180.0, -18.1), (180.6, -19.0), (181.5, -17.7), (179.9, -20.2)]:
        for _ in range(random.randint(35, 90)):
            x = (random.gauss(lon, 0.13) + 180) % 360 - 180
            magnitude = round(min(4 + random.expovariate(1.8), 7.4), 1)
            error = round(random.lognormvariate(math.log(32), 0.25))
            layer.rows.append((point(x, random.gauss(lat, 0.16), digits=1),
                               [magnitude, error, round(4 * 1.7 ** (magnitude - 4), 1)]))
    return layer


def write(layer: Layer, target: Path, driver: str, options: list[str]) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    if target.exists():
        ogr.GetDriverByName(driver).DeleteDataSource(str(target))
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(layer.epsg)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    dataset = ogr.GetDriverByName(driver).CreateDataSource(str(target))
    output = dataset.CreateLayer(layer.name, crs, layer.rows[0][0].GetGeometryType(), options)
    for name, kind in layer.fields.items():
        definition = ogr.FieldDefn(name, kind)
        definition.SetWidth(20 if kind == ogr.OFTString else 0)
        output.CreateField(definition)
    output.StartTransaction()
    for geometry, values in layer.rows:
        feature = ogr.Feature(output.GetLayerDefn())
        feature.SetGeometry(geometry)
        for name, value in zip(layer.fields, values):
            feature[name] = value
        output.CreateFeature(feature)
    output.CommitTransaction()


def main(folder: Path) -> None:
    gdal.UseExceptions()
    ogr.UseExceptions()
    # Fixed dates keep the files the same from run to run.
    gdal.SetConfigOption("OGR_CURRENT_DATE", "2026-01-01T00:00:00.000Z")
    water = lake()
    shore = water.rows[0][0]
    roads = streets(shore)
    for layer in (addresses(roads, shore, Random(4)), roads, water, gps_fixes(Random(2)), pacific_quakes(Random(3))):
        write(layer, folder / f"{layer.name}.gpkg", "GPKG", [])
        write(layer, folder / "shapefiles" / f"{layer.name}.shp", "ESRI Shapefile",
              ["ENCODING=UTF-8", "DBF_DATE_LAST_UPDATE=2026-01-01"])


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
