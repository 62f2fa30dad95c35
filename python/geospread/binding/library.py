"""Finds and loads this platform's libspread."""
from __future__ import annotations

import ctypes
import hashlib
import os
import platform
import shutil
import sys
import sysconfig
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

ABI_LEVEL = 2
VARIABLE = "SPREAD_LIBRARY"
FILE_NAMES = {"windows": "spread.dll", "macos": "libspread.dylib", "linux": "libspread.so"}


class LibraryError(OSError):
    """libspread is missing, or cannot be loaded."""


def this_platform() -> tuple[str, str]:
    """That of the process, which may be emulated."""
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, "linux")
    machine = (sysconfig.get_platform().split("-")[-1] if system == "windows" else platform.machine()).lower()
    return system, {"amd64": "x86_64", "aarch64": "arm64"}.get(machine, machine)


def find() -> Path:
    """A build for one platform has its library in lib/; one for several, in lib/SYSTEM-PROCESSOR/."""
    if os.environ.get(VARIABLE):
        return Path(os.environ[VARIABLE]).absolute()
    system, processor = this_platform()
    folder = Path(__file__).absolute().parent / "lib"
    for path in (folder / f"{system}-{processor}" / FILE_NAMES[system], folder / FILE_NAMES[system]):
        if path.is_file():
            return path
    raise LibraryError(f"This copy of Spread has no library for {system} on {processor} in {folder}. Install it "
                       f"again, or build libspread from source and set {VARIABLE} to that file.")


def copy_of(path: Path, copies: Path) -> Path:
    """Named after its content, so that a new release is never taken for one that is loaded already."""
    content = path.read_bytes()
    copy = copies / f"libspread-{hashlib.sha256(content).hexdigest()[:16]}{path.suffix}"
    if not copy.is_file() or copy.read_bytes() != content:
        copies.mkdir(parents=True, exist_ok=True)
        partial = copy.with_name(f"{os.getpid()}.partial")
        shutil.copyfile(path, partial)
        partial.replace(copy)
    for older in set(copies.glob(f"libspread-*{path.suffix}")) - {copy}:
        with suppress(OSError):  # still loaded
            older.unlink()
    return copy


def open_library(path: Path) -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(str(path))
        library.spread_version.restype = ctypes.c_char_p
        level = library.spread_abi_level()
    except (OSError, AttributeError) as error:
        raise LibraryError(f"Spread's library {path} cannot be loaded: {error}") from error
    if level < ABI_LEVEL:
        raise LibraryError(f"Spread's library {path} is of release {library.spread_version().decode()}, which is "
                           f"too old.")
    return library


@lru_cache(maxsize=None)
def load(copies: Path | None = None) -> ctypes.CDLL:
    """With a folder for `copies`, loads a copy from there, so that the original can be replaced or removed.

    Windows locks a DLL that is loaded, and other systems go on using the old file of that name.
    """
    path = find()
    if copies is not None:
        with suppress(OSError):  # the folder may be read-only, or barred from holding programs
            return open_library(copy_of(path, copies))
    return open_library(path)
