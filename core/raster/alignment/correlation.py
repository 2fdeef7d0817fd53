"""Masked normalised cross-correlation (Padfield 2012), and its peak to a fraction of a cell."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import fft, ndimage

# Peaks within so many standard deviations of the highest are as good, as in a plantation.
_TIE = 1.0


@dataclass(frozen=True)
class Peak:
    """`xy` is in cells, and `score` in standard deviations of what unrelated rasters would give."""

    xy: np.ndarray
    correlation: float
    score: float


@dataclass(frozen=True)
class Correlogram:
    """Sums over a block at each lag, with no lag in the middle. Those of several blocks add up.

    `powers` holds either raster's sum of squares where both have data. `chance` is the variance
    that `products` would have if the two were unrelated.
    """

    products: np.ndarray
    powers: np.ndarray
    chance: float

    def __add__(self, other: Correlogram) -> Correlogram:
        return Correlogram(
            self.products + other.products, self.powers + other.powers, self.chance + other.chance
        )

    @property
    def correlations(self) -> np.ndarray:
        scale = np.sqrt(self.powers.prod(axis=0))
        return self.products / np.maximum(scale, 0.25 * scale.max() + 1e-12)

    @property
    def unshifted(self) -> float:
        middle = len(self.products) // 2
        return float(self.correlations[middle, middle])

    def peak(self) -> Peak | None:
        """Return the best lag, or None if there is none or it may lie beyond those tried."""
        if not self.chance > 0:
            return None
        surface, reach = self.correlations, len(self.products) // 2
        scores = surface * np.sqrt(self.powers.prod(axis=0).max() / self.chance)
        is_top = (scores == ndimage.maximum_filter(scores, 3)) & (scores >= scores.max() - _TIE)
        row, column = min(np.argwhere(is_top), key=lambda top: np.hypot(*(top - reach)))
        if max(abs(row - reach), abs(column - reach)) == reach:
            return None
        around = surface[row - 1 : row + 2, column - 1 : column + 2]
        xy = np.array([column, row]) - reach + _summit(around)
        return Peak(xy, float(surface[row, column]), float(scores[row, column]))


def correlate(block: np.ndarray, around: np.ndarray) -> Correlogram:
    """Compare (planes, rows, columns) with the other raster's, which has a margin to search in."""
    lags = around.shape[1] - block.shape[1] + 1
    size = [fft.next_fast_len(side, real=True) for side in around.shape[1:]]

    def spectra(planes: np.ndarray) -> np.ndarray:
        known = ~np.isnan(planes).any(axis=0)
        planes = np.where(known, planes, 0)
        return fft.rfft2(np.array([*planes, (planes**2).sum(axis=0), known]), size)

    first, second = spectra(block).conj(), spectra(around)
    pairs = [(first[:-2] * second[:-2]).sum(axis=0), first[-2] * second[-1], first[-1] * second[-2]]
    sums = fft.irfft2(np.array(pairs), size).astype(float)
    products, powers = sums[0], sums[1:].clip(0)
    # Nearly every lag is a wrong one, so together they show what chance gives for each cell shared.
    shared = fft.irfft2(first[-1] * second[-1], size).astype(float)
    chance = (products**2).sum() / max(shared.sum(), 1) * shared[:lags, :lags].max()
    return Correlogram(products[:lags, :lags].copy(), powers[:, :lags, :lags].copy(), chance)


def _summit(around: np.ndarray) -> np.ndarray:
    """Return x and y of the top of the quadric through 3 × 3 values, from their middle."""
    if around.min() > 0:  # A peak is nearer to a Gaussian than to a parabola.
        around = np.log(around)
    slope = np.array([around[1, 2] - around[1, 0], around[2, 1] - around[0, 1]]) / 2
    twist = (around[0, 0] + around[2, 2] - around[0, 2] - around[2, 0]) / 4
    bend = [[np.diff(around[1], 2)[0], twist], [twist, np.diff(around[:, 1], 2)[0]]]
    return np.linalg.lstsq(bend, -slope, rcond=0.02)[0].clip(-1, 1)
