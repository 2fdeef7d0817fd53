"""How well a model predicts plots that it has not seen."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..runtime.progress import SILENT, Progress
from .selection import choose_equation

MOST_FOLDS = 200
"""With more plots than this, they are left out in so many groups."""
# A plot is worth a visit only if it is off by this factor, and by this share of the plots' mean.
_LEAST_FACTOR, _LEAST_SHARE = 1.5, 0.25
# The median absolute deviation has about this share of the standard deviation's efficiency.
_MEDIAN_EFFICIENCY = 0.4


@dataclass(frozen=True)
class Validation:
    """Each plot's measured value, and its prediction by a model that was made without it."""

    observed: np.ndarray
    predicted: np.ndarray

    @property
    def rmse(self) -> float:
        return float(np.sqrt(np.mean((self.predicted - self.observed) ** 2)))

    @property
    def relative_rmse(self) -> float:
        return self.rmse / self.observed.mean() if self.observed.any() else np.nan

    @property
    def bias(self) -> float:
        return float(np.mean(self.predicted - self.observed))

    @property
    def rmse_of_the_mean(self) -> float:
        """The error of predicting each plot by the mean of the others."""
        n = len(self.observed)
        return float(self.observed.std() * n / (n - 1)) if n > 1 else np.nan

    @property
    def explained(self) -> float:
        """The share of that mean's squared error that the model removes. It can be negative."""
        return 1 - (self.rmse / self.rmse_of_the_mean) ** 2 if self.rmse_of_the_mean else np.nan

    def misfits(self) -> np.ndarray:
        """Return the plots that lie far outside the scatter of the rest, the worst first.

        Scatter grows with the value, so square roots are compared. It is measured by the median,
        which several bad plots cannot inflate to hide each other.
        """
        errors = np.sqrt(self.observed) - np.sqrt(self.predicted)
        errors = np.abs(errors - np.median(errors))
        deviation = np.median(errors) / special.ndtri(0.75)
        limit = max(special.stdtrit(_MEDIAN_EFFICIENCY * len(errors), 0.995), 3) * deviation
        low, high = np.sort([self.observed, self.predicted], axis=0)
        is_large = (high > _LEAST_FACTOR * low) & (high - low > _LEAST_SHARE * self.observed.mean())
        found = np.flatnonzero((errors > limit) & is_large)
        return found[np.argsort(-errors[found])]


def cross_validate(
    metrics: np.ndarray, names: Sequence[str], values: np.ndarray, progress: Progress = SILENT
) -> Validation:
    """Leave each plot out in turn, and choose the form and the metrics anew without it."""
    folds, predicted = np.arange(len(values)) % MOST_FOLDS, np.zeros(len(values))
    # A metric that one plot lacks is of no use to the others either.
    metrics = np.where(np.isfinite(metrics).all(axis=0), metrics, np.nan)
    for fold in range(folds.max() + 1):
        progress.update(fold / (folds.max() + 1))
        out = folds == fold
        equation = choose_equation(metrics[~out], names, values[~out])
        predicted[out] = equation.predict(metrics[out], names)
    return Validation(values, predicted)
