"""Plots' field values beside their mapped ones, and the line between the two."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

AUTOMATIC, RATIO, REGRESSION, DIFFERENCE = range(4)
FEWEST_FOR_REGRESSION = 8
"""With fewer plots, an intercept costs more than it gains."""


@dataclass(frozen=True)
class Sample:
    """Each plot's field and mapped values per hectare, its hectares, and a number for its stand.

    Choose `DIFFERENCE` where `mapped` is a model's prediction of the field value: the estimate is
    then the stand's mean prediction plus the plots' mean residual. A prediction made with the
    plot left out gives honest residuals.
    """

    field: np.ndarray
    mapped: np.ndarray
    hectares: np.ndarray
    stands: np.ndarray
    estimator: int = AUTOMATIC

    def part(self, chosen: np.ndarray) -> Sample:
        """Return some of the plots, as those of one stand."""
        field, mapped, hectares = self.field[chosen], self.mapped[chosen], self.hectares[chosen]
        return Sample(field, mapped, hectares, np.zeros(len(chosen), int), self.estimator)

    @property
    def is_usable(self) -> bool:
        return bool(len(self.field) if self.estimator == DIFFERENCE else self.mapped.any())

    @property
    def has_spread(self) -> bool:
        return len(self.field) >= 3 and np.ptp(self.mapped) > 1e-3 * self.mapped.max()

    @cached_property
    def is_regression(self) -> bool:
        """Left to choose, take a ratio if the plots are few, or lie in batches in several stands.

        Within a stand, chance in the counts flattens the line, and that slope misleads in others.
        """
        count, n_stands = len(self.field), len(np.unique(self.stands))
        if not self.has_spread:
            return False
        if self.estimator != AUTOMATIC:
            return self.estimator == REGRESSION
        return count >= FEWEST_FOR_REGRESSION and (n_stands == 1 or 2 * n_stands > count)

    @cached_property
    def shares(self) -> np.ndarray:
        return self.hectares / self.hectares.sum()

    def weights(self, mapped: float) -> np.ndarray:
        """Return what each plot's field value weighs in the estimate for a mapped value."""
        if self.is_regression:
            return self.regression_weights(mapped)
        if self.estimator == DIFFERENCE:
            return self.shares
        return self.shares * mapped / (self.shares @ self.mapped)

    def regression_weights(self, mapped: float) -> np.ndarray:
        mean = self.shares @ self.mapped
        centred = self.mapped - mean
        return self.shares * (1 + (mapped - mean) * centred / (self.shares @ centred**2))

    def line(self) -> tuple[float, float]:
        """Return the intercept, which is 0 for a ratio, and the slope."""
        return self._line

    @cached_property
    def _line(self) -> tuple[float, float]:
        if self.estimator == DIFFERENCE:
            return float(self.shares @ (self.field - self.mapped)), 1.0
        intercept = float(self.weights(0) @ self.field)
        return intercept, float(self.weights(1) @ self.field) - intercept

    def fitted(self, mapped: np.ndarray) -> np.ndarray:
        intercept, slope = self.line()
        return intercept + slope * mapped

    @cached_property
    def residuals(self) -> np.ndarray:
        return self.field - self.fitted(self.mapped)

    @property
    def df(self) -> int:
        """The residuals' degrees of freedom."""
        return len(self.field) - 1 - int(self.is_regression)
