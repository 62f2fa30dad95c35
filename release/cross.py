"""Builds libspread for a platform with Zig's C++ compiler, which brings each platform's headers and libc++."""
from __future__ import annotations

import os
import shlex
import subprocess
from pathlib import Path

import ziglang

from .platforms import Platform

ROOT = Path(__file__).resolve().parents[1]
ZIG = Path(ziglang.__file__).with_name("zig")
SYSTEM_HEADERS = Path(os.environ.get("SPREAD_SYSTEM_HEADERS", "/usr/include"))


def write_tools(platform: Platform, folder: Path, cache: Path) -> list[str]:
    """CMake wants each tool to be one program. Returns the options that name them."""
    # Zig builds a libc++ for each way of optimising and stripping, so CMake's probes get these flags too.
    compiling = ["-target", platform.zig_target, "-g0", "-O2", "-s"]
    tools = {"C_COMPILER": ["cc", *compiling], "CXX_COMPILER": ["c++", *compiling], "AR": ["ar"], "RANLIB": ["ranlib"]}
    folder.mkdir(parents=True, exist_ok=True)
    for command in tools.values():
        line = shlex.join(["env", f"ZIG_GLOBAL_CACHE_DIR={cache}", f"ZIG_LOCAL_CACHE_DIR={cache}", str(ZIG), *command])
        (folder / command[0]).write_text(f'#!/bin/sh\nexec {line} "$@"\n')
        (folder / command[0]).chmod(0o755)
    return [f"-DCMAKE_{name}={folder / command[0]}" for name, command in tools.items()]


def portable_headers(folder: Path) -> Path:
    """These are the same on every platform, unlike their neighbours."""
    folder.mkdir(parents=True, exist_ok=True)
    for name in ("boost", "catch2"):
        (folder / name).unlink(missing_ok=True)
        (folder / name).symlink_to(SYSTEM_HEADERS / name)
    return folder


def build(platform: Platform, work: Path, with_tests: bool) -> Path:
    """Returns the library. The test programs that link it are in the platform's bin/."""
    folder = work / platform.name
    subprocess.run([
        "cmake", "-S", str(ROOT), "-B", str(folder), "-G", "Ninja", "--log-level=WARNING",
        *write_tools(platform, folder / "tools", work / "zig-cache"), f"-DCMAKE_SYSTEM_NAME={platform.cmake_system}",
        "-DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY",
        "-DCMAKE_LINK_DEPENDS_USE_LINKER=OFF", "--no-warn-unused-cli",
        "-DCMAKE_INSTALL_NAME_DIR=@rpath", "-DCMAKE_BUILD_WITH_INSTALL_NAME_DIR=ON",
        "-DBoost_NO_BOOST_CMAKE=ON", f"-DBoost_INCLUDE_DIR={portable_headers(work / 'include')}",
        "-DSPREAD_UNITY=ON", "-DSPREAD_WITH_GDAL=OFF", "-DSPREAD_INSTALL=OFF",
        f"-DSPREAD_BUILD_TESTS={'ON' if with_tests else 'OFF'}"], check=True)
    subprocess.run(["cmake", "--build", str(folder)], check=True)
    return (folder / ("bin" if platform.cmake_system == "Windows" else "lib") / platform.library).resolve(strict=True)
