"""Gaps and pits in a canopy height model."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

_PIT_DEPTH = 2.0


def wide_gaps(missing: np.ndarray, radius: int) -> np.ndarray:
    """Return the missing pixels that a missing square of side `2 * radius + 1` covers.

    Sparse pulses leave narrow gaps that join up, so gaps are told by their width, not their area.
    """
    if not missing.any():
        return missing
    side = 2 * radius + 1
    return ndimage.maximum_filter(ndimage.minimum_filter(missing, side), side)


def fill_gaps(heights: np.ndarray, radius: int) -> np.ndarray:
    """Fill narrow gaps of NaN from their rims inwards, with the mean of the known neighbours."""
    missing = np.isnan(heights)
    filled = np.pad(heights, 1, constant_values=np.nan)
    waiting = np.flatnonzero(np.pad(missing & ~wide_gaps(missing, radius), 1))
    steps = (np.arange(-1, 2)[:, None] * filled.shape[1] + np.arange(-1, 2)).ravel()
    for _ in range(radius):
        around = filled.take(waiting[:, None] + steps)
        known = np.count_nonzero(~np.isnan(around), axis=1)
        rim = known > 0
        filled.put(waiting[rim], np.nansum(around[rim], axis=1) / known[rim])
        waiting = waiting[~rim]
    return filled[1:-1, 1:-1]


def fill_pits(heights: np.ndarray) -> np.ndarray:
    """Raise each pixel that lies far below most of its neighbours to their median."""
    median = ndimage.median_filter(np.nan_to_num(heights), 3, mode="mirror")
    return np.where(median - heights > _PIT_DEPTH, median, heights)
