"""What spread_map_place asks of a host."""
from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from enum import IntEnum
from typing import Mapping


class Kind(IntEnum):
    NONE = 0  # a placeholder, such as a GeoPackage's "Undefined Cartesian SRS"
    GEOGRAPHIC = 1
    PROJECTED = 2
    LOCAL = 3
    GEOCENTRIC = 4


class Axis(IntEnum):
    OTHER = 0
    EAST = 1
    NORTH = 2
    WEST = 3
    SOUTH = 4


@dataclass(frozen=True)
class Crs:
    """The horizontal part of a CRS. x is the easting or the longitude, whatever order it declares."""
    id: int  # the host's own number, from 0 up: equivalent systems share one
    kind: Kind
    name: str = ""
    geographic_id: int = 0  # that of longitude and latitude in degrees, on the same datum
    unit: float = 1  # the metres in one unit; in a geographic CRS, the radians
    semi_major: float = 0
    inverse_flattening: float = 0  # 0 for a sphere
    x_direction: Axis = Axis.EAST
    y_direction: Axis = Axis.NORTH


class Host(ABC):
    """Its methods run on the thread that called `place`, which raises whatever they raise."""

    # How messages name an option, and an option with a value.
    option_pattern = "{name}"
    setting_pattern = "{name}={value}"
    # Options that the host calls otherwise. No advice mentions one whose name is empty.
    names: Mapping[str, str] = {"where": "", "spat": "", "s_srs": ""}

    @abstractmethod
    def describe(self, definition: str) -> Crs | None:
        """None if the host knows no such CRS."""

    @abstractmethod
    def convert(self, from_id: int, to_id: int, x: memoryview, y: memoryview) -> bool:
        """Converts the doubles in place, and keeps no view of them. False if there is no way between the two.

        A point with no place in the other CRS becomes infinite or NaN.
        """
