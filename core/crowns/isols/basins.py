"""Watershed by steepest ascent: every pixel belongs to the top that it reaches by climbing.

Unlike the flooding of `ndimage.watershed_ift`, it takes floats and needs no markers, and a basin
depends on its surroundings alone.
"""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from ...raster.labels import follow_to_end

_NEIGHBOURS = ((0, 1), (1, 0), (0, -1), (-1, 0), (1, 1), (1, -1), (-1, -1), (-1, 1))


def watershed(surface: np.ndarray, reach: float | None = None) -> tuple[np.ndarray, np.ndarray]:
    """Label the hills of a float32 surface from 1, in the scan order of their tops.

    Returns the labels and the flat index of each top. A flat top is one top. NaN pixels, and
    those more than `reach` rows or columns from their top, get 0: a hill therefore depends on its
    own surroundings alone, which lets tiles agree.
    """
    rows, columns = surface.shape
    steps = np.array([0] + [down * columns + across for down, across in _NEIGHBOURS])
    direction = _steepest_ascent(surface)
    ends = follow_to_end(np.arange(surface.size) + steps.take(direction.ravel()))

    is_top = (direction == 0) & ~np.isnan(surface)
    plateaus = ndimage.label(is_top, np.ones((3, 3)))[0].ravel()
    top_pixels = np.flatnonzero(is_top)
    tops = top_pixels[np.unique(plateaus[top_pixels], return_index=True)[1]]
    labels = plateaus.take(ends).reshape(rows, columns)
    if reach is None:
        return labels, tops

    top_rows, top_columns = np.divmod(np.concatenate([[0], tops]).astype(np.int32), columns)
    far = np.abs(top_rows.take(labels) - np.arange(rows, dtype=np.int32)[:, None]) > reach
    far |= np.abs(top_columns.take(labels) - np.arange(columns, dtype=np.int32)) > reach
    labels[far] = 0
    return labels, tops


def _steepest_ascent(surface: np.ndarray) -> np.ndarray:
    """Return 1 + the index in `_NEIGHBOURS` of the steepest way up, or 0 where there is none."""
    rows, columns = surface.shape
    missing = np.isnan(surface)
    padded = np.pad(np.where(missing, np.float32(-np.inf), surface), 1, constant_values=-np.inf)
    own = np.where(missing, np.float32(np.finfo(np.float32).max), surface)
    # Positive floats order as their bits do, so one maximum finds the slope and, in the four
    # lowest bits, its direction. Staying put, at 16, beats a slope of zero.
    best = np.full(surface.shape, 16, np.int32)
    slope = np.empty_like(own)
    bits = slope.view(np.int32)
    for number, (down, across) in enumerate(_NEIGHBOURS, 1):
        np.subtract(padded[1 + down :, 1 + across :][:rows, :columns], own, out=slope)
        if down and across:
            slope *= np.float32(0.5**0.5)
        bits &= ~15
        bits |= number
        np.maximum(best, bits, out=best)
    best &= 15
    return best
