"""The ground surface, from planes fitted to the nearby ground returns (moving least squares).

Unlike a triangulation, a fit reaches only so far, so tiles agree exactly; and it needs only a few
sums in each cell, however many returns there are.
"""

from __future__ import annotations

import numpy as np
from scipy import ndimage
from scipy.spatial import cKDTree

# The weights are Gaussians of these widths in cells, each this much fainter than the one before,
# so the nearest returns decide wherever there are any.
_WIDTHS = (0.6, 1.2, 2.4, 4.8, 9.6)
_FADE = 1 / 16
_TRUNCATE = 3.0
_SLOPE_DAMPING = 0.005
_LEAST_SUPPORT = 2e-9
_FAR_NEIGHBOURS = 12

REACH = int(_WIDTHS[-1] * _TRUNCATE + 0.5) + 2
"""How many cells away a return can still affect the surface."""


class Ground:
    """Gathers ground returns over a grid. Positions count cells from the grid's corner."""

    def __init__(self, shape: tuple[int, int]) -> None:
        self._shape = shape
        self._sums = np.zeros((9, shape[0] * shape[1]))

    def add(self, u: np.ndarray, v: np.ndarray, z: np.ndarray) -> None:
        cells, cell = np.unique(v.astype(int) * self._shape[1] + u.astype(int), return_inverse=True)
        for total, term in zip(self._sums, (None, u, v, z, u * u, u * v, v * v, u * z, v * z)):
            total[cells] += np.bincount(cell, term, len(cells))

    def elevations(self, u: np.ndarray, v: np.ndarray, terrain: np.ndarray) -> np.ndarray:
        """Return the ground at positions. A coarse (n, 3) `terrain` bridges the widest gaps."""
        surface, support = self._planes()
        trust = np.minimum(support / _LEAST_SUPPORT, 1)
        needed = np.zeros(self._shape, bool)
        needed[v.astype(int), u.astype(int)] = True
        far = ndimage.maximum_filter(needed, 3) & (trust < 1)
        if far.any():
            coarse = _inverse_distance(terrain, np.argwhere(far)[:, ::-1] + 0.5)
            surface[far] += (1 - trust[far]) * (coarse - surface[far])
        return ndimage.map_coordinates(surface, [v - 0.5, u - 0.5], order=1, mode="nearest")

    def _planes(self) -> tuple[np.ndarray, np.ndarray]:
        """Return each cell's fitted plane at its centre, and the weight of its returns."""
        support, *sums = (_weighted(total.reshape(self._shape)) for total in self._sums)
        u, v, z, uu, uv, vv, uz, vz = (total / np.maximum(support, 1e-300) for total in sums)
        uu, uv, vv = uu - u * u + _SLOPE_DAMPING, uv - u * v, vv - v * v + _SLOPE_DAMPING
        uz, vz = uz - u * z, vz - v * z
        rows, columns = np.indices(self._shape) + 0.5
        rise = (vv * uz - uv * vz) * (columns - u) + (uu * vz - uv * uz) * (rows - v)
        return z + rise / (uu * vv - uv * uv), support


def _weighted(total: np.ndarray) -> np.ndarray:
    result = np.zeros_like(total)
    for level, width in enumerate(_WIDTHS):
        blurred = ndimage.gaussian_filter(total, width, mode="constant", truncate=_TRUNCATE)
        result += _FADE**level * blurred
    return result


def _inverse_distance(terrain: np.ndarray, places: np.ndarray) -> np.ndarray:
    ranks = list(range(1, min(_FAR_NEIGHBOURS, len(terrain)) + 1))
    distances, nearest = cKDTree(terrain[:, :2]).query(places, ranks)
    weights = 1 / (distances**2 + 1)
    return (weights * terrain[nearest, 2]).sum(axis=1) / weights.sum(axis=1)
