"""Finds libspread_gdal. QGIS's plugin repository takes no binaries, so it is installed separately."""
from __future__ import annotations

import ctypes
import os
import sys
from pathlib import Path

ABI_LEVEL = 1
VARIABLE = "SPREAD_GDAL_LIBRARY"
FILE_NAME = {"darwin": "libspread_gdal.1.dylib", "win32": "spread_gdal.dll"}.get(sys.platform, "libspread_gdal.so.1")
ADVICE = (f"To install it, run ./dev build and then sudo cmake --install build in Spread's source folder, or install "
          f"Spread's .deb. If it is elsewhere, set {VARIABLE} to the file under Settings > Options > System > "
          f"Environment. Then restart QGIS.")


class LibraryError(Exception):
    pass


def candidates() -> list[str]:
    """The library that came with this plugin goes first; the bare name leaves the search to the system."""
    if os.environ.get(VARIABLE):
        return [os.environ[VARIABLE]]
    plugins = Path(__file__).resolve().parent.parent
    prefixes = [Path.home() / ".local", Path("/usr/local")]
    if plugins.match("qgis/python/plugins"):
        prefixes.insert(0, plugins.parents[3])
    elif (plugins.parent / "CMakeCache.txt").exists():
        prefixes.insert(0, plugins.parent)
    found = []
    for prefix in prefixes:
        found += [prefix / "lib" / FILE_NAME, *sorted(prefix.glob(f"lib64/{FILE_NAME}")),
                  *sorted(prefix.glob(f"lib/*-linux-*/{FILE_NAME}"))]
    return [*dict.fromkeys(map(str, found)), FILE_NAME]


def open_library(path: str) -> ctypes.CDLL:
    if os.path.dirname(path) and not os.path.exists(path):
        raise LibraryError("not there")
    try:
        library = ctypes.CDLL(path)
        library.spread_gdal_version.restype = ctypes.c_char_p
        level = library.spread_gdal_abi_level()
    except (OSError, AttributeError) as error:
        raise LibraryError(str(error)) from error
    if level < ABI_LEVEL:
        raise LibraryError(f"Spread {library.spread_gdal_version().decode()} is too old for this plugin")
    return library


def load() -> ctypes.CDLL:
    attempts = []
    for path in candidates():
        try:
            return open_library(path)
        except LibraryError as error:
            attempts.append(f"  {path}: {error}")
    raise LibraryError("\n".join(["Spread needs its library, libspread_gdal. It looked for:", *attempts, ADVICE]))
