"""A surface through scattered points, from a plane fitted at each cell (moving least squares).

Unlike a triangulation, it needs only a few sums in each cell, however many points there are, and
goes on along the slope beyond the last of them. The weights fall steeply with distance, so the
nearest points decide wherever there are any; the far ones are summed on a pyramid of coarser grids.

Points are (3, n) arrays: the column and row, counted from the grid's corner, and the elevation.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

# A point weighs this much less with each doubling of its distance.
_FADE = 1 / 64
# In square cells. It levels the plane across points that lie in a line.
_SLOPE_DAMPING = 0.005
_CACHED_POINTS = 8192


class Surface(NamedTuple):
    """Cells of `step` columns and rows of the points' grid.

    Each has the elevation at its centre, and the root mean square distance, in its own cells, of
    the points that gave it.
    """

    elevations: np.ndarray
    distances: np.ndarray
    step: int

    def under(self, points: np.ndarray) -> np.ndarray:
        return interpolate(extended(self.elevations), points[0] / self.step, points[1] / self.step)

    def heights(self, points: np.ndarray) -> np.ndarray:
        return points[2] - self.under(points)

    def reach(self, points: np.ndarray) -> np.ndarray:
        """Return how many columns and rows away the surface under each point was measured."""
        return self.step * self.distances[cells_of(points, self.step)]


def fit_surface(
    points: np.ndarray, shape: tuple[int, int], step: int = 1, levels: int | None = None
) -> Surface:
    """Fit points on a grid of `shape`. With `levels`, they reach only so far; beyond it is NaN."""
    rows, columns = coarser(shape, step)
    levels = max(rows, columns).bit_length() if levels is None else levels
    u, v, z = points[0] / step, points[1] / step, points[2]
    cell = v.astype(np.intp) * columns + u.astype(np.intp)
    weight, *sums = (
        _weighted(np.bincount(cell, term, rows * columns).astype(float).reshape(rows, -1), levels)
        for term in (None, u, v, z, u * u, u * v, v * v, u * z, v * z)
    )
    weight[weight == 0] = np.nan
    u, v, z, uu, uv, vv, uz, vz = (np.divide(total, weight, out=total) for total in sums)
    uu -= u * u - _SLOPE_DAMPING
    vv -= v * v - _SLOPE_DAMPING
    uv -= u * v
    uz -= u * z
    vz -= v * z
    across, down = np.arange(columns) + 0.5 - u, np.arange(rows)[:, None] + 0.5 - v
    z += ((vv * uz - uv * vz) * across + (uu * vz - uv * uz) * down) / (uu * vv - uv * uv)
    return Surface(z, np.sqrt(uu + vv + across**2 + down**2), step)


def interpolate(grid: np.ndarray, u: np.ndarray, v: np.ndarray) -> np.ndarray:
    """Return the bilinear values of a grid that has been `extended`, at points within it."""
    padded, width = grid.ravel(), grid.shape[1]
    values = np.empty(len(u))
    # In parts that stay in the cache, this is three times as quick as `map_coordinates`.
    for start in range(0, len(u), _CACHED_POINTS):
        part = slice(start, start + _CACHED_POINTS)
        across, down = u[part] + 0.5, v[part] + 0.5
        column, row = across.astype(np.intp), down.astype(np.intp)
        across -= column
        corner = row * width + column
        a, b, c, d = (padded[shift:].take(corner) for shift in (0, 1, width, width + 1))
        a += across * (b - a)
        c += across * (d - c)
        values[part] = a + (down - row) * (c - a)
    return values


def extended(grid: np.ndarray) -> np.ndarray:
    """Return a grid with one more cell on every side, along its slope."""
    return np.pad(grid, 1, "reflect", reflect_type="odd")


def coarser(shape: tuple[int, int], step: int) -> tuple[int, int]:
    return -(-shape[0] // step), -(-shape[1] // step)


def cells_of(points: np.ndarray, step: int = 1) -> tuple[np.ndarray, np.ndarray]:
    """Return the row and the column of each point, on a grid that is `step` times coarser."""
    return (points[1] / step).astype(np.intp), (points[0] / step).astype(np.intp)


def _weighted(total: np.ndarray, levels: int) -> np.ndarray:
    result = _blurred(_blurred(total).T).T
    if levels:
        rows, columns = total.shape
        coarse = _FADE * _weighted(_halved(_halved(total).T).T, levels - 1)
        result += _doubled(_doubled(coarse.T, columns).T, rows)
    return result


def _blurred(rows: np.ndarray) -> np.ndarray:
    result = 4 * rows
    result[1:] += rows[:-1]
    result[:-1] += rows[1:]
    return result


def _halved(rows: np.ndarray) -> np.ndarray:
    result = rows[::2].copy("K")
    result[: len(rows) // 2] += rows[1::2]
    return result


def _doubled(rows: np.ndarray, count: int) -> np.ndarray:
    result = np.empty_like(rows, shape=(2 * len(rows), rows.shape[1]))
    result[::2] = result[1::2] = 0.75 * rows
    quarter = 0.25 * rows
    result[2::2] += quarter[:-1]
    result[1:-1:2] += quarter[1:]
    return result[:count]
