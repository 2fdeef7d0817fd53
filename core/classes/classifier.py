"""The mean of two classifiers: a shrinkage discriminant, and kernel ridge regression."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import sum_by
from .variables import times

# How far the pooled covariance is drawn towards a sphere: for the discriminant, and for the
# kernel's distances. These and the ridge were chosen on hardwoods; the score is flat around them.
_LINEAR_SHRINKAGE, _KERNEL_SHRINKAGE, _RIDGE = 0.3, 0.6, 0.5
# The regression's outputs lie between 0 and 1; times this, they vary as the log densities do.
_KERNEL_WEIGHT = 8
# The kernel's time grows with the cube of its samples.
_MOST_LANDMARKS = 1000
_LEAST_VARIANCE = 0.01


class Classifier(NamedTuple):
    """For rows x of centred variables, the scores are x·weights + biases + k·duals.

    k is exp(−|x·projection − landmark|²) for each of the `landmarks`.
    """

    weights: np.ndarray
    biases: np.ndarray
    projection: np.ndarray
    landmarks: np.ndarray
    duals: np.ndarray

    def scores(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return (n, classes) scores that favour no class, and the least squared distances."""
        distances = _squared_distances(times(values, self.projection), self.landmarks)
        by_kernel = times(np.exp(-distances), self.duals)
        return times(values, self.weights) + self.biases + by_kernel, distances.min(axis=1)

    def after(self, matrix: np.ndarray) -> Classifier:
        """Return the classifier for variables that have yet to be multiplied by a matrix."""
        weights, projection = times(matrix, self.weights), times(matrix, self.projection)
        return self._replace(weights=weights, projection=projection)


def fit_classifier(values: np.ndarray, codes: np.ndarray) -> Classifier:
    """Fit (n, variables) whitened values, in classes numbered from 0, none of them empty."""
    sizes = np.bincount(codes)
    means = sum_by(codes, values, len(sizes)) / sizes[:, None]
    residuals = values - means[codes]
    variances, axes = np.linalg.eigh(times(residuals.T, residuals).astype(float) / len(values))
    sphere = max(variances.mean(), _LEAST_VARIANCE)

    def whitening(shrinkage: float) -> np.ndarray:
        return axes / np.sqrt((1 - shrinkage) * variances.clip(0) + shrinkage * sphere)

    linear = whitening(_LINEAR_SHRINKAGE)
    centres = times(means, linear)
    weights, biases = times(linear, centres.T), -(centres**2).sum(axis=1) / 2

    kept = _evenly_by_class(codes, _MOST_LANDMARKS)
    projection, codes = whitening(_KERNEL_SHRINKAGE), codes[kept]
    projection /= np.sqrt(max(2 * times(values[kept], projection).var(axis=0).sum(), 1e-9))
    landmarks = times(values[kept], projection)
    ridges = _RIDGE * np.bincount(codes)[codes] * len(sizes) / len(codes)
    kernel = np.exp(-_squared_distances(landmarks, landmarks)) + np.diag(ridges)
    duals = _KERNEL_WEIGHT * np.linalg.solve(kernel, np.eye(len(sizes))[codes] - 1 / len(sizes))
    parts = weights / 2, biases / 2, projection, landmarks, duals / 2
    return Classifier(*(part.astype(np.float32) for part in parts))


def _evenly_by_class(codes: np.ndarray, most: int) -> np.ndarray:
    """Return at most so many samples, thinning the commonest classes all along their order."""
    turns = np.empty(len(codes), int)
    for code in np.unique(codes):
        members = np.flatnonzero(codes == code)
        turns[members] = np.random.default_rng(0).permutation(len(members))
    return np.sort(np.argsort(turns, kind="stable")[:most])


def _squared_distances(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.maximum((a**2).sum(axis=1)[:, None] + (b**2).sum(axis=1) - 2 * times(a, b.T), 0)
