"""Double sampling: what is mapped everywhere, corrected by what was measured on a few plots.

Every estimate is a weighted sum of the plots' field values. Its error has three sources: the plots'
scatter about the line, whose variance falls with their area; the same scatter in the stand itself;
and, where stands borrow each other's plots, the way that whole stands lie off the line.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

AUTOMATIC, RATIO, REGRESSION = range(3)
FEWEST_FOR_REGRESSION = 8
"""With fewer plots, an intercept costs more than it gains."""
FEWEST_OWN_PLOTS = 3
"""A stand with so many borrows none, which makes its interval hold however the stands differ."""


class Estimate(NamedTuple):
    """A value and the ends of its 95% interval, NaN where they cannot be known."""

    value: float = np.nan
    low: float = np.nan
    high: float = np.nan


class Scatter(NamedTuple):
    """Mean squares of the residuals within and between stands, and their degrees of freedom.

    The variance of a hectare is `within`, and that of stands (between − within) / `hectares`.
    """

    within: float
    df_within: int
    between: float = 0
    df_between: int = 1
    hectares: float = np.inf

    def reach(self, of_plots: float, of_stands: float) -> float:
        """Return half the 95% interval of an error that has these multiples of the variances."""
        between = of_stands / self.hectares
        parts = np.array([(of_plots - between) * self.within, between * self.between])
        if not (variance := parts.sum()) > 0:
            return np.maximum(variance, 0)
        df = variance**2 / (parts**2 @ [1 / self.df_within, 1 / self.df_between])  # Satterthwaite
        return special.stdtrit(max(df, 1), 0.975) * variance**0.5


@dataclass(frozen=True)
class Sample:
    """Each plot's field and mapped values a hectare, its hectares, and a number for its stand."""

    field: np.ndarray
    mapped: np.ndarray
    hectares: np.ndarray
    stands: np.ndarray
    estimator: int = AUTOMATIC

    def part(self, chosen: np.ndarray) -> Sample:
        """Return some of the plots, as those of one stand."""
        field, mapped, hectares = self.field[chosen], self.mapped[chosen], self.hectares[chosen]
        return Sample(field, mapped, hectares, np.zeros(len(chosen), int), self.estimator)

    @cached_property
    def is_regression(self) -> bool:
        """Left to choose, take a ratio if the plots are few, or lie in batches in several stands.

        Within a stand, chance in the counts flattens the line, and that slope misleads in others.
        """
        count, n_stands = len(self.field), len(np.unique(self.stands))
        if count < 3 or np.ptp(self.mapped) <= 1e-3 * self.mapped.max():
            return False
        if self.estimator != AUTOMATIC:
            return self.estimator == REGRESSION
        return count >= FEWEST_FOR_REGRESSION and (n_stands == 1 or 2 * n_stands > count)

    def weights(self, mapped: float) -> np.ndarray:
        """Return what each plot's field value weighs in the estimate for a mapped value."""
        shares = self.hectares / self.hectares.sum()
        mean = shares @ self.mapped
        if not self.is_regression:
            return shares * mapped / mean
        centred = self.mapped - mean
        return shares * (1 + (mapped - mean) * centred / (shares @ centred**2))

    def line(self) -> tuple[float, float]:
        """Return the intercept, which is 0 for a ratio, and the slope."""
        intercept = float(self.weights(0) @ self.field)
        return intercept, float(self.weights(1) @ self.field) - intercept

    def scatters(self) -> list[Scatter]:
        """Return the analysis of variance, or both extremes if the plots cannot tell them apart."""
        intercept, slope = self.line()
        residuals = self.field - intercept - slope * self.mapped
        df = len(residuals) - 1 - int(self.is_regression)
        total = float(self.hectares @ residuals**2)
        pooled = Scatter(total / df if df else np.nan, df)
        areas = np.bincount(self.groups, self.hectares)
        df_within = len(residuals) - len(areas)
        if df_within >= df:
            return [pooled]
        hectares = (areas.sum() - areas @ areas / areas.sum()) / (len(areas) - 1)
        if df_within < 2:
            return [pooled, Scatter(0, 1, pooled.within, df, hectares)]
        squares = float(np.bincount(self.groups, self.hectares * residuals) ** 2 @ (1 / areas))
        within, between = (total - squares) / df_within, squares / (df - df_within)
        if between <= within:
            return [pooled]
        return [Scatter(within, df_within, between, df - df_within, hectares)]

    @cached_property
    def groups(self) -> np.ndarray:
        """The plots' stands, numbered from 0 without holes."""
        return np.unique(self.stands, return_inverse=True)[1]


def adjust(
    sample: Sample, mapped: np.ndarray, hectares: np.ndarray, plots_in: Sequence[np.ndarray]
) -> tuple[list[Estimate], Estimate]:
    """Return estimates for each stand, and for all of them together.

    `mapped` and `hectares` are the stands', and `plots_in` lists the plots that lie in each. Plots
    in no stand have numbers past the last. A stand in which nothing is mapped gets no estimate.
    """
    estimates, has_trees = [Estimate()] * len(mapped), mapped > 0
    if not sample.mapped.any() or not has_trees.any():
        return estimates, Estimate()
    scatters, shares = sample.scatters(), hectares / hectares.sum()
    alone = {
        stand: sample.part(own)
        for stand, own in enumerate(plots_in)
        if len(own) >= FEWEST_OWN_PLOTS and sample.mapped[own].any()
    }
    own_scatters = _own_scatters(alone)
    overall = np.zeros(len(sample.field))
    for stand in np.flatnonzero(has_trees).tolist():
        own = plots_in[stand]
        if stand in alone:
            weights, offset, scatter = np.zeros(len(overall)), 0, [own_scatters[stand]]
            weights[own] = alone[stand].weights(mapped[stand])
        else:
            weights, scatter = sample.weights(mapped[stand]), scatters
            borrowed = np.bincount(sample.groups, weights)
            offset = borrowed @ borrowed + 1 - 2 * weights[own].sum()
        estimates[stand] = _estimate(sample, weights, own, hectares[stand], offset, scatter)
        overall += shares[stand] * weights
    borrowed = np.bincount(sample.groups, overall)
    held = np.append(shares, 0)[np.unique(sample.stands).clip(0, len(shares))]
    offset = borrowed @ borrowed + shares @ shares - 2 * borrowed @ held
    inside = np.flatnonzero(sample.stands < len(shares))
    if len(shares) == len(alone) == 1:
        return estimates, estimates[0]
    return estimates, _estimate(sample, overall, inside, hectares.sum(), offset, scatters)


def _own_scatters(alone: dict[int, Sample]) -> dict[int, Scatter]:
    """A stand with few plots takes the variance that all of these stands have on average."""
    own = {stand: sample.scatters()[0] for stand, sample in alone.items()}
    df = sum(each.df_within for each in own.values())
    pooled = Scatter(sum(each.within * each.df_within / df for each in own.values()), df)
    return {s: own[s] if len(alone[s].field) >= FEWEST_FOR_REGRESSION else pooled for s in own}


def _estimate(
    sample: Sample,
    weights: np.ndarray,
    own: np.ndarray,
    hectares: float,
    offset: float,
    scatters: list[Scatter],
) -> Estimate:
    """`offset` is the multiple of the variance between stands that the error has."""
    value = max(float(weights @ sample.field), 0)
    # The stand's own plots share its scatter, which gives the finite population correction.
    of_stand = (1 - 2 * weights[own].sum()) / max(hectares, sample.hectares[own].sum())
    reach = max(s.reach(weights**2 @ (1 / sample.hectares) + of_stand, offset) for s in scatters)
    return Estimate(value, float(np.maximum(value - reach, 0)), float(value + reach))
