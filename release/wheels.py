"""A wheel of geospread for each platform: the Python files once, and then each platform's library beside them."""
from __future__ import annotations

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Mapping

from .cross import ROOT
from .platforms import Platform


def run_module(*arguments: str | Path) -> None:
    subprocess.run([sys.executable, "-m", *map(str, arguments)], check=True, stdout=subprocess.DEVNULL)


def pack(libraries: Mapping[Platform, Path], folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        run_module("pip", "wheel", "--disable-pip-version-check", "--no-deps", "--no-build-isolation",
                   "--config-settings=wheel.cmake=false", "--wheel-dir", scratch, ROOT)
        bare, = Path(scratch).glob("*.whl")
        for platform, library in libraries.items():
            run_module("wheel", "unpack", "--dest", Path(scratch, platform.name), bare)
            tree, = Path(scratch, platform.name).iterdir()
            (tree / "geospread/binding/lib").mkdir()
            shutil.copy(library, tree / "geospread/binding/lib" / platform.library)
            description, = tree.glob("*.dist-info/WHEEL")
            text = re.sub("(?m)^Tag: .*", f"Tag: py3-none-{platform.wheel_tag}", description.read_text())
            description.write_text(text.replace("Root-Is-Purelib: true", "Root-Is-Purelib: false"))
            run_module("wheel", "pack", "--dest-dir", folder, tree)
