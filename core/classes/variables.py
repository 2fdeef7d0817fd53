"""From a crown's measures to the variables that a classifier learns from."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..network.blas import product
from .measures import FEW_BANDS

# Beside a long spectrum, size and heights count this much: they differ more between plots than
# between species.
_STRUCTURE_WEIGHT = 0.4
# As a share of the spectrum's size in the darkest sample. Darker values are noise.
_FLOOR = 0.1


@dataclass(frozen=True)
class LogScale:
    """Each band's values become log(max(value + offset, floor)).

    The offset is 0, except in a band that is not positive, such as a vegetation index.
    """

    offsets: np.ndarray
    floors: np.ndarray

    @classmethod
    def of(cls, spectra: np.ndarray) -> LogScale:
        """Suit the (samples, bands) spectra."""
        lowest, span = spectra.min(axis=0), np.ptp(spectra, axis=0)
        offsets = np.where(lowest > 0, 0, np.where(span > 0, span, 1) - lowest)
        return cls(offsets.astype(float), _FLOOR * (lowest + offsets).astype(float))

    def slopes(self, spectra: np.ndarray) -> np.ndarray:
        """Return the mean log of (..., bands) spectra, and then the differences of log bands."""
        logs = np.log(np.maximum(spectra + self.offsets, self.floors))
        return np.concatenate([logs.mean(axis=-1, keepdims=True), np.diff(logs)], axis=-1)

    def variables(self, measures: np.ndarray, gain: float = 1) -> np.ndarray:
        """Turn `measure_image` into rows, for an image that is first multiplied by `gain`."""
        count = len(self.offsets)
        if count > FEW_BANDS:
            return self.slopes(gain * measures[:, 0])
        *spectra, texture = np.split(measures, [count, 2 * count, 3 * count], axis=-1)
        mean, sunlit, shaded = (self.slopes(gain * spectrum) for spectrum in spectra)
        own, around = np.concatenate([mean, sunlit - shaded, texture], axis=-1).swapaxes(0, 1)
        return np.hstack([own, own - around])


def whitener(variables: np.ndarray, pixels: np.ndarray | None) -> np.ndarray:
    """Return the matrix that puts (samples, variables) on a scale where each counts alike.

    `pixels` is (crowns, cells, bands): the first variables again, for single pixels, NaN outside
    the crown. What varies within one crown is light and noise, never species, so the spectrum is
    whitened by that scatter, as in the minimum noise fraction (Green et al. 1988).
    """
    deviations = variables.std(axis=0)
    # What is constant but for rounding must not be blown up.
    scales = np.divide(1, deviations, out=np.zeros_like(deviations), where=deviations > 1e-4)
    if pixels is None:
        return np.diag(scales)
    count, is_inside = pixels.shape[2], np.isfinite(pixels[:, :, :1])
    means = np.nansum(pixels, axis=1, keepdims=True) / np.maximum(is_inside.sum(1)[:, None], 1)
    noise = (pixels - means)[is_inside[:, :, 0]] * scales[:count]
    scatter = times(noise.T, noise).astype(float) / max(len(noise), 1)
    # A few crowns, or crowns of one pixel, tell little of the noise.
    ridge = 0.002 + np.mean(np.diag(scatter)) * min((count / (10 * len(pixels))) ** 2, 1)
    variances, axes = np.linalg.eigh(scatter + ridge * np.eye(count))
    spectral = scales[:count, None] * axes / np.sqrt(variances)
    centred = variables[:, :count] - variables[:, :count].mean(axis=0)
    matrix = np.diag(_STRUCTURE_WEIGHT * scales)
    matrix[:count, :count] = spectral / max(times(centred, spectral).std(axis=0).mean(), 1e-9)
    return matrix


def times(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Multiply in single precision, the only one that is fast inside QGIS on Linux."""
    return product(np.ascontiguousarray(a, np.float32), np.ascontiguousarray(b, np.float32))
