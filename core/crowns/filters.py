"""Image filters that pass over missing data."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

GAUSSIAN_REACH = 3.0
"""How many deviations a Gaussian reaches, which is the margin that it needs."""


def smooth(values: np.ndarray, sigma: float) -> np.ndarray:
    """Return the Gaussian mean of the values that are not NaN; NaN stays NaN."""
    if sigma <= 0:
        return values.copy()
    missing = np.isnan(values)
    if not missing.any():
        return _gaussian(values, sigma)
    # One minus the missing share is exactly 1 far from nodata, whatever else is in the window.
    weight = 1 - _gaussian(missing.astype(values.dtype), sigma)
    weight[missing] = np.nan
    return _gaussian(np.where(missing, 0, values), sigma) / weight


def fill_small_holes(values: np.ndarray, radius: int) -> np.ndarray:
    """Fill gaps of NaN that are narrower than `2 * radius + 1` pixels from their surroundings."""
    missing = np.isnan(values)
    if not missing.any():
        return values
    side = 2 * radius + 1
    wide = ndimage.maximum_filter(ndimage.minimum_filter(missing, side), side)
    rows, columns = np.nonzero(missing & ~wide)
    filled = np.pad(values, 1, constant_values=np.nan)
    offsets = np.argwhere(np.ones((3, 3)))
    for _ in range(radius):
        around = filled[rows[:, None] + offsets[:, 0], columns[:, None] + offsets[:, 1]]
        known = np.isfinite(around).sum(axis=1)
        reached = known > 0
        means = np.nansum(around[reached], axis=1) / known[reached]
        filled[rows[reached] + 1, columns[reached] + 1] = means
        rows, columns = rows[~reached], columns[~reached]
    return filled[1:-1, 1:-1]


def block_means(values: np.ndarray, step: int) -> np.ndarray:
    """Average (bands, rows, columns) over square blocks; a block with any NaN in it is NaN."""
    if step == 1:
        return values
    for axis in (1, 2):
        starts = np.arange(0, values.shape[axis], step)
        sizes = np.diff(starts, append=values.shape[axis]).astype(values.dtype)
        values = np.add.reduceat(values, starts, axis) / (sizes[:, None] if axis == 1 else sizes)
    return values


def otsu_threshold(values: np.ndarray) -> float:
    """Return the level that best splits values into two classes (Otsu 1979)."""
    low, high = np.percentile(values, [0.1, 99.9])
    if low == high:
        return float(high)
    counts, edges = np.histogram(np.clip(values, low, high), 256)
    share = np.cumsum(counts)[:-1] / counts.sum()
    moment = np.cumsum(counts * np.arange(256)) / counts.sum()
    between = (moment[-1] * share - moment[:-1]) ** 2 / (share * (1 - share))
    return float(edges[1 + np.argmax(between)])


def _gaussian(values: np.ndarray, sigma: float) -> np.ndarray:
    return ndimage.gaussian_filter(values, sigma, mode="nearest", truncate=GAUSSIAN_REACH)
