"""Scores a placement from coordinates alone, trusting nothing that its maker reports."""
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

ROUNDING = 1e-6  # metres
CROWDED_BELOW = 0.99  # of the spacing: iterative peers approach it without ever reaching it


@dataclass(frozen=True)
class Score:
    outside: int
    closest: float
    crowded: int = 0
    clearance: float = 1
    travel: float = 0
    strays: int = 0


def nearest_other(placed: np.ndarray, norm: float) -> np.ndarray:
    """Equal points are searched once: a k-d tree is quadratic in the size of a stack."""
    spots, spot_of, heights = np.unique(placed[:, 0] + 1j * placed[:, 1], return_inverse=True, return_counts=True)
    distinct = np.column_stack([spots.real, spots.imag])
    gaps = cKDTree(distinct, balanced_tree=False).query(distinct, 2, p=norm, workers=-1)[0][:, 1]
    return np.where(heights > 1, 0, gaps)[spot_of]


def count_strays(home: np.ndarray, placed: np.ndarray, spacing: float, norm: float) -> int:
    """Moved points that could go straight home and crowd nobody."""
    moved = np.flatnonzero((home != placed).any(axis=1))
    distance, neighbour = cKDTree(placed, balanced_tree=False).query(
        home[moved], 2, p=norm, distance_upper_bound=spacing * 1.001, workers=-1)
    return int((np.isinf(distance) | (neighbour == moved[:, None])).all(axis=1).sum())


def score(home: np.ndarray, radius: np.ndarray, placed: np.ndarray, spacing: float = 0, norm: float = 2) -> Score:
    if home.shape != placed.shape:
        raise ValueError(f"{len(home)} points went in and {len(placed)} came out")
    travel = np.linalg.norm(placed - home, norm, axis=1)
    gap = nearest_other(placed, norm)
    outside = int((travel > radius + ROUNDING).sum())
    if not spacing:
        return Score(outside, float(gap.min()))
    return Score(outside, float(gap.min()), crowded=int((gap < CROWDED_BELOW * spacing).sum()),
                 clearance=float(np.minimum(gap / spacing, 1).mean()), travel=float(travel.mean() / spacing),
                 strays=count_strays(home, placed, spacing, norm))
