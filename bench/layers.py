"""The layers that are measured: seeded synthetic ones, and real ones where they are present."""
import math
import os
import sqlite3
import struct
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from osgeo import ogr, osr

ogr.UseExceptions()

DATA = Path(os.environ["SPREAD_TEST_DATA"]) if os.environ.get("SPREAD_TEST_DATA") else None
REAL_SPACINGS = {"fish": 4.5, "quakes": 150.0, "birds": 0.5, "burglaries": 15.0}
SYNTHETIC_CRS = 27700
ORIGIN = np.array([380_000.0, 400_000.0])


@dataclass(frozen=True, eq=False)
class Layer:
    """Points in metres, and the spacing that suits them."""
    name: str
    home: np.ndarray
    radius: np.ndarray
    spacing: float = 0
    epsg: int = SYNTHETIC_CRS

    def with_radius(self, metres: float) -> "Layer":
        """Infinity stands for no radius."""
        name = f"{self.name}, " + (f"radius {metres:,.0f} m" if metres < math.inf else "no radius")
        return replace(self, name=name, radius=np.full(len(self.home), float(metres)))

    def write(self, path: Path) -> None:
        """GDAL makes the table and SQLite fills it, since Python's bindings take minutes for millions of rows."""
        crs = osr.SpatialReference()
        crs.ImportFromEPSG(self.epsg)
        dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
        dataset.CreateLayer("points", crs, ogr.wkbPoint, ["SPATIAL_INDEX=NO"]).CreateField(
            ogr.FieldDefn("radius", ogr.OFTReal))
        dataset.Destroy()
        blob = struct.Struct("<2sBBiBIdd").pack
        with closing(sqlite3.connect(path)) as database, database:
            database.executemany("INSERT INTO points (geom, radius) VALUES (?, ?)", (
                (blob(b"GP", 0, 1, self.epsg, 1, 1, x, y), radius) for x, y, radius in zip(*self.home.T, self.radius)))


def read_geopackage(path: Path) -> np.ndarray:
    """A point's coordinates are the last 16 bytes of its blob."""
    with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as database:
        table, column = database.execute("SELECT table_name, column_name FROM gpkg_geometry_columns").fetchone()
        rows = database.execute(f'SELECT substr("{column}", -16) FROM "{table}" ORDER BY fid')
        return np.frombuffer(b"".join(blob for blob, in rows), "<f8").reshape(-1, 2)


def read_any(path: Path | str) -> np.ndarray:
    dataset = ogr.Open(str(path))
    return np.array([feature.GetGeometryRef().GetPoint_2D() for feature in dataset.GetLayer(0)])


def real(name: str) -> Layer | None:
    if DATA is None:
        return None
    path = DATA / "cases" / f"{name}.gpkg"
    dataset = ogr.Open(str(path))
    source = dataset.GetLayer(0)
    return Layer(name, read_geopackage(path), np.array([feature["radius"] for feature in source]),
                 REAL_SPACINGS[name], int(source.GetSpatialRef().GetAuthorityCode(None)))


def city(count: int) -> Layer:
    """Events snapped to street corners, a few of which take very many."""
    random = np.random.default_rng(1)
    corners = random.normal(0, 16 * math.sqrt(count), (count // 3, 2)).round()
    weight = np.minimum(random.pareto(1.6, len(corners)) + 1, 35)
    home = corners[random.choice(len(corners), count, p=weight / weight.sum())]
    return Layer("synthetic city", ORIGIN + home, np.full(count, 75.0), 15)


def colony(count: int) -> Layer:
    """Dense clusters of fixes with very unequal radii."""
    random = np.random.default_rng(2)
    nests = random.uniform(0, 4 * math.sqrt(count), (max(count // 400, 1), 2))
    radius = random.lognormal(math.log(5), 0.8, count)
    home = nests[random.integers(len(nests), size=count)] + random.normal(0, 2.5, (count, 2))
    return Layer("synthetic colony", ORIGIN + home, radius, 0.5)


def tiled(layer: Layer, copies: int) -> Layer:
    step = np.ptp(layer.home, axis=0) + 4 * layer.radius.max()
    columns = math.ceil(math.sqrt(copies))
    shifts = [step * (np.array(divmod(copy, columns)) - columns // 2) for copy in range(copies)]
    return Layer(f"{layer.name} × {copies}", np.concatenate([layer.home + shift for shift in shifts]),
                 np.tile(layer.radius, copies), layer.spacing, layer.epsg)


def stack(count: int, radius: float) -> Layer:
    return Layer(f"stack of {count:,}", np.tile(ORIGIN, (count, 1)), np.full(count, float(radius)))


def covering(count: int) -> Layer:
    """Uniform points whose radii each cover the layer."""
    home = np.random.default_rng(3).uniform(0, 1000, (count, 2))
    return Layer(f"{count:,} covering", ORIGIN + home, np.full(count, 1500.0))


def planted(count: int, largest_radius: float, square: bool = False) -> Layer:
    """Each disk holds its own site of the unit hexagonal or square lattice, so the optimum is at least 1."""
    random = np.random.default_rng(4)
    row, column = np.divmod(np.arange(count), math.isqrt(count))
    sites = np.column_stack([column, row] if square else [column + row % 2 / 2, row * math.sqrt(3) / 2])
    radius = random.uniform(0, largest_radius, count)
    offset = radius * np.sqrt(random.random(count)) * np.exp(1j * random.uniform(0, math.tau, count))
    return Layer(f"planted {count:,}", ORIGIN + sites + np.column_stack([offset.real, offset.imag]), radius)


def spots(count: int) -> Layer:
    """Hundreds of separate places that each hold too many records, some stacked, with radii in a few steps."""
    random = np.random.default_rng(5)
    places = random.uniform(0, 200 * math.sqrt(count), (max(count // 125, 1), 2))
    weight = random.lognormal(0, 0.6, len(places))
    place = random.choice(len(places), count, p=weight / weight.sum())
    scatter = random.normal(0, 8, (count, 2)) * (random.random((count, 1)) < 0.5)
    radius = random.choice([5.0, 10, 20, 30, 50, 100], count, p=[0.15, 0.25, 0.2, 0.2, 0.1, 0.1])
    return Layer("synthetic spots", ORIGIN + places[place] + scatter, radius, 10)
