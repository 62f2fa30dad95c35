"""The QGIS plugin with every platform's library, for "Install from ZIP"."""
from __future__ import annotations

import configparser
import io
import os
import zipfile
from pathlib import Path
from typing import Mapping

from .platforms import Platform

LIBRARIES = "binding/lib"
CONTACTS = ("email", "homepage", "repository", "tracker")
SIZE_LIMIT = 25_000_000


def with_contacts(metadata: Path) -> configparser.ConfigParser:
    """Each comes from the environment, as SPREAD_EMAIL does, or is left out."""
    parser = configparser.ConfigParser(interpolation=None)
    parser.optionxform = str  # type: ignore
    parser.read(metadata, encoding="utf-8")
    for key in CONTACTS:
        if value := os.environ.get(f"SPREAD_{key.upper()}"):
            parser["general"][key] = value.replace("%", "%%")  # QGIS reads the file with interpolation
    return parser


def pack(staged: Path, libraries: Mapping[Platform, Path], folder: Path) -> Path:
    metadata, text = with_contacts(staged / "metadata.txt"), io.StringIO()
    metadata.write(text, space_around_delimiters=False)
    files = {path.relative_to(staged).as_posix(): path.read_bytes() for path in staged.rglob("*")
             if path.is_file() and "__pycache__" not in path.parts and staged / LIBRARIES not in path.parents}
    files["metadata.txt"] = text.getvalue().encode()
    for platform, library in libraries.items():
        files[f"{LIBRARIES}/{platform.name}/{platform.library}"] = library.read_bytes()

    result = folder / f"spread-qgis-{metadata['general']['version']}.zip"
    with zipfile.ZipFile(result, "w") as archive:
        for name, content in sorted(files.items()):
            entry = zipfile.ZipInfo(f"{staged.name}/{name}")  # undated, so that the same files give the same ZIP
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    if result.stat().st_size >= SIZE_LIMIT:
        raise SystemExit(f"{result} is larger than the {SIZE_LIMIT:,} bytes that QGIS allows a plugin")
    return result
