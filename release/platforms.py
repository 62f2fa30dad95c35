"""The platforms that libspread is shipped for."""
from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Platform:
    name: str  # that of its folder in the binding's lib/
    zig_target: str  # with the oldest system that the library runs on
    cmake_system: str
    library: str
    wheel_tag: str


PLATFORMS = {platform.name: platform for platform in (
    Platform("linux-x86_64", "x86_64-linux-gnu.2.28", "Linux", "libspread.so", "manylinux_2_28_x86_64"),
    Platform("windows-x86_64", "x86_64-windows-gnu", "Windows", "spread.dll", "win_amd64"),
    Platform("linux-arm64", "aarch64-linux-gnu.2.28", "Linux", "libspread.so", "manylinux_2_28_aarch64"),
    Platform("macos-arm64", "aarch64-macos.11.0", "Darwin", "libspread.dylib", "macosx_11_0_arm64"),
    Platform("macos-x86_64", "x86_64-macos.11.0", "Darwin", "libspread.dylib", "macosx_11_0_x86_64"),
)}
