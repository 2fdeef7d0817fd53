"""Presumed trees as the highest point of each cell of a grid (Magnussen and Wulder)."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..raster.scene import Window


@dataclass(frozen=True)
class Grid:
    """Cells of `size` metres from the raster's corner. `window` is that of the first step, or 0."""

    pixel_size: float
    min_height: float
    size: float
    window: float = 0

    @property
    def margin(self) -> int:
        return math.ceil(self.size / self.pixel_size) + 1

    def find(self, heights: np.ndarray, window: Window, inside: np.ndarray) -> np.ndarray:
        """Return the flat index of the first highest pixel of the stand in each cell."""
        canopy = np.where(inside & (heights >= self.min_height), heights, -1)
        row_cell = self._cells(window.top, window.bottom)
        column_cell = self._cells(window.left, window.right)
        highest = cell_maxima(canopy, row_cell, column_cell)
        rows, columns = np.nonzero((canopy == highest) & (canopy >= 0))
        cell = row_cell[rows] * (column_cell[-1] + 1) + column_cell[columns]
        first = np.sort(np.unique(cell, return_index=True)[1])
        return rows[first] * heights.shape[1] + columns[first]

    def _cells(self, start: int, stop: int) -> np.ndarray:
        return ((np.arange(start, stop) + 0.5) * self.pixel_size / self.size + 1e-6).astype(int)


def window_size(median_height: float) -> int:
    """Return the side in metres of the window of the first step."""
    return math.ceil(0.24 * median_height**1.68)


def grid_size(patches: Iterable[np.ndarray], side: int) -> int:
    """Return the least whole number above the commonest drop from a window's maximum.

    Patches hold canopy heights and NaN, and are cut into windows of `side` pixels.
    """
    drops = [np.zeros(0)]
    for patch in patches:
        cells = (np.arange(length) // side for length in patch.shape)
        drop = cell_maxima(patch, *cells) - patch
        drops.append(drop[drop > 0])
    return int(np.argmax(np.bincount(np.concatenate(drops).astype(int), minlength=1))) + 1


def cell_maxima(values: np.ndarray, row_cell: np.ndarray, column_cell: np.ndarray) -> np.ndarray:
    """Return at each pixel the maximum of its cell, passing over NaN."""
    starts = [np.flatnonzero(np.diff(cell, prepend=-1)) for cell in (row_cell, column_cell)]
    maxima = np.fmax.reduceat(np.fmax.reduceat(values, starts[1], 1), starts[0], 0)
    for axis in (1, 0):
        maxima = np.repeat(maxima, np.diff(starts[axis], append=values.shape[axis]), axis)
    return maxima
