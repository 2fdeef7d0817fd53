"""Image filters that pass over missing data."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

GAUSSIAN_REACH = 3.0
"""How many deviations a Gaussian reaches, which is the margin that it needs."""

_CACHED_PIXELS = 100_000
_LEAST_SIGMA = 0.25  # A narrower Gaussian gives its neighbours no weight to speak of.


def smooth(values: np.ndarray, sigma: float) -> np.ndarray:
    """Return the Gaussian mean of the values that are not NaN; NaN stays NaN."""
    if sigma < _LEAST_SIGMA:
        return values.copy()
    missing = np.isnan(values)
    if not missing.any():
        return _gaussian(values, sigma)
    # One minus the missing share is exactly 1 far from nodata, whatever else is in the window.
    weight = 1 - _gaussian(missing.astype(values.dtype), sigma)
    weight[missing] = np.nan
    return _gaussian(np.where(missing, 0, values), sigma) / weight


def fill_small_holes(values: np.ndarray, largest: float) -> np.ndarray:
    """Fill each enclosed patch of up to `largest` NaN pixels from its rim inwards."""
    missing = np.isnan(values)
    if not missing.any():
        return values
    holes = ndimage.label(np.pad(missing, 1, constant_values=True))[0]
    small = np.bincount(holes.ravel()) <= largest
    small[:2] = False  # The data, and what is open to the outside.
    rows, columns = np.nonzero(small.take(holes[1:-1, 1:-1]))
    filled = values.copy()
    down, across = np.array([[-1, 0, 0, 1], [0, -1, 1, 0]])
    while len(rows):
        around = filled[rows[:, None] + down, columns[:, None] + across]
        known = np.count_nonzero(~np.isnan(around), axis=1)
        rim = known > 0
        filled[rows[rim], columns[rim]] = np.nansum(around[rim], axis=1) / known[rim]
        rows, columns = rows[~rim], columns[~rim]
    return filled


def reduce_blocks(operation: np.ufunc, values: np.ndarray, step: int) -> np.ndarray:
    """Reduce the last two axes over square blocks, of which the last ones may be partial."""
    for _ in range(2):
        blocks = values[..., ::step, :].copy()
        for offset in range(1, step):
            rows = values[..., offset::step, :]
            part = blocks[..., : rows.shape[-2], :]
            operation(part, rows, out=part)
        values = blocks.swapaxes(-1, -2)
    return np.ascontiguousarray(values)


def block_means(values: np.ndarray, step: int) -> np.ndarray:
    """Average (bands, rows, columns) over square blocks, passing over NaN."""
    if step == 1:
        return values
    missing = np.isnan(values[0])
    counts = reduce_blocks(np.add, (~missing).astype(values.dtype), step)
    totals = reduce_blocks(np.add, np.where(missing, 0, values) if missing.any() else values, step)
    return totals / np.where(counts > 0, counts, np.nan)


def otsu_threshold(values: np.ndarray) -> float:
    """Return the level that best splits values into two classes (Otsu 1979)."""
    low, high = np.percentile(values, [0.1, 99.9])
    if high - low <= 1e-4 * max(abs(low), abs(high)):
        return float(low)
    counts, edges = np.histogram(np.clip(values, low, high), 256)
    share = np.cumsum(counts)[:-1] / counts.sum()
    moment = np.cumsum(counts * np.arange(256)) / counts.sum()
    between = (moment[-1] * share - moment[:-1]) ** 2 / (share * (1 - share))
    return float(edges[1 + np.argmax(between)])


def _gaussian(values: np.ndarray, sigma: float) -> np.ndarray:
    """As `ndimage.gaussian_filter` with nearest edges, but twice as fast on float32 images."""
    radius = int(GAUSSIAN_REACH * sigma + 0.5)
    weights = np.exp(-0.5 * (np.arange(radius + 1) / sigma) ** 2)
    weights = (weights / (2 * weights.sum() - weights[0])).astype(values.dtype)
    padded = np.pad(values, radius, mode="edge")
    (rows, columns), width = values.shape, padded.shape[1]
    smoothed = np.empty_like(values)
    strip = max(_CACHED_PIXELS // width, 1)
    for top in range(0, rows, strip):
        down = _weighted_shifts(padded[top : top + strip + 2 * radius].ravel(), weights, width)
        down[: len(down) - 2 * radius] = _weighted_shifts(down, weights, 1)
        smoothed[top : top + strip] = down.reshape(-1, width)[:, :columns]
    return smoothed


def _weighted_shifts(line: np.ndarray, weights: np.ndarray, stride: int) -> np.ndarray:
    middle = (len(weights) - 1) * stride
    length = len(line) - 2 * middle
    total, pair = weights[0] * line[middle:][:length], np.empty(length, line.dtype)
    for shift, weight in zip(range(stride, middle + 1, stride), weights[1:]):
        np.add(line[middle - shift :][:length], line[middle + shift :][:length], out=pair)
        pair *= weight
        total += pair
    return total
