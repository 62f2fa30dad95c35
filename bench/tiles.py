"""Vector tiles for a range of zooms, beside ogr2ogr writing the same zooms."""
from functools import cache

from .contestants import Arena
from .layers import Layer
from .table import Cell, Tables, at_most, number

FIRST, LAST = 10, 16


def compare_tiles(arena: Arena, tables: Tables, layer: Layer) -> None:
    output = arena.folder / "out.mbtiles"

    def cost(command: list) -> tuple[float, str]:
        seconds = arena.once([*command, output, arena.source(layer)]).seconds
        return seconds, number(output.stat().st_size / 1e6)

    @cache
    def by_ogr2ogr() -> tuple[float, str]:
        return cost(["ogr2ogr", "-dsco", f"MINZOOM={FIRST}", "-dsco", f"MAXZOOM={LAST}"])

    def row(*options: str) -> list[Cell]:
        plain, plain_size = by_ogr2ogr()
        ours, our_size = cost([arena.tool, "-q", "-radius_field", "radius", "-spacing", "8px", "-zoom",
                               f"{FIRST}-{LAST}", *options])
        return [number(ours), our_size, number(plain), plain_size, at_most(ours / plain, 2)]

    tables.start(f"Vector tiles, zooms {FIRST} to {LAST}, 8 px", "Layer", "If crowded", "Seconds", "MB written",
                 "ogr2ogr, seconds", "MB written", "Times ogr2ogr")
    for choice in ("hide", "keep"):
        tables.row([layer.name, choice], lambda: row("-if_crowded", choice))
