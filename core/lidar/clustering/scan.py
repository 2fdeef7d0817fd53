"""The spatial scan statistic (Kulldorff 1997): the likelihood ratio of the densest windows.

It is the score that the clusters are chosen by, over rectangles in the place of Voronoi cells.
With no tessellation to build, a simulation takes a small part of the time of a fit.
"""

from __future__ import annotations

from itertools import product

import numpy as np

from ...geometry.region import Region
from ...raster.filters import reduce_blocks
from ...raster.scene import Window
from .likelihood import log_ratio

_POINTS_A_CELL, _MOST_CELLS = 1.0, 100_000
# Each cell's share of a region is measured on so many pixels a side.
_PIXELS_A_CELL = 4
# A window is at most so many times as long as wide, and moves by a quarter of its side.
_ELONGATION, _STEPS_A_SIDE = 4, 4
# Several faint pockets show in a sum, where none does alone.
_BEST_WINDOWS = 3


class Scan:
    """Windows over a region, each with the share of `count` points that chance would give it.

    That is its share of the area, or of the (n, 2) `pool` that the points are drawn from.
    """

    def __init__(self, region: Region, count: int, pool: np.ndarray | None = None) -> None:
        self._origin = region.starts.min(axis=0)
        extent = region.starts.max(axis=0) - self._origin
        self._cell = np.sqrt(max(_POINTS_A_CELL * region.area / count, extent.prod() / _MOST_CELLS))
        self._shape = tuple((extent[::-1] // self._cell).astype(int) + 1)
        if pool is None:
            pixels = Window(0, 0, *(side * _PIXELS_A_CELL for side in self._shape))
            mask = region.rescaled(self._origin, self._cell / _PIXELS_A_CELL).mask(pixels)
            weights = reduce_blocks(np.add, mask.astype(int), _PIXELS_A_CELL)
        else:
            weights = self._counts(pool)
        self._corners = _windows(*self._shape)
        shares = self._totals(weights) / max(weights.sum(), 1)
        is_used = (shares > 0) & (shares < 1)
        self._corners, self._shares = self._corners.compress(is_used, axis=1), shares[is_used]

    def statistic(self, xy: np.ndarray) -> float:
        """Return the sum of the log-likelihood ratios of the best few windows that lie apart."""
        counts = self._totals(self._counts(xy))
        dense = np.flatnonzero(counts > len(xy) * self._shares)
        # Unlike a set of cells, a window that holds every point is evidence.
        ratios = log_ratio(counts[dense].clip(max=len(xy) - 1e-9), self._shares[dense], len(xy))
        (top, bottom), (left, right) = np.divmod(self._corners[::3, dense], self._shape[1] + 1)
        total = 0.0
        for _ in range(_BEST_WINDOWS if len(dense) else 0):
            best = ratios.argmax()
            total += ratios[best]
            beside = (left >= right[best]) | (right <= left[best])
            ratios *= beside | (top >= bottom[best]) | (bottom <= top[best])
        return total

    def _counts(self, xy: np.ndarray) -> np.ndarray:
        columns, rows = ((xy - self._origin) / self._cell).astype(int).T
        cells = np.ravel_multi_index((rows, columns), self._shape, mode="clip")
        return np.bincount(cells, minlength=np.prod(self._shape)).reshape(self._shape)

    def _totals(self, grid: np.ndarray) -> np.ndarray:
        """Return the sum in each window, from a summed-area table."""
        table = np.zeros(np.add(self._shape, 1), np.int32)
        table[1:, 1:] = grid.cumsum(axis=0).cumsum(axis=1)
        first, right, below, last = table.take(self._corners)
        return first + last - right - below


def _windows(rows: int, columns: int) -> np.ndarray:
    """Return the flat indices, (4, windows), of their corners in a summed-area table."""
    sides = np.unique(np.rint(2 ** np.arange(1, np.log2(max(rows, columns, 2)) + 0.5, 0.5)))
    corners = []
    for down, across in product(sides.astype(int).tolist(), repeat=2):
        if max(down, across) <= _ELONGATION * min(down, across):
            ends = _spans(rows, down)[:, None, :, None], _spans(columns, across)[None, :, None, :]
            corners.append((ends[0] * (columns + 1) + ends[1]).reshape(4, -1))
    return np.hstack(corners)


def _spans(length: int, side: int) -> np.ndarray:
    """Return the starts and the stops, (2, n), of windows along one axis."""
    step = -(-side // _STEPS_A_SIDE)
    starts = np.arange(0, max(length - side, 0) + step, step)
    return np.array([starts, np.minimum(starts + side, length)])
