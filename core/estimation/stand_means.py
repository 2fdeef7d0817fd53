"""What is mapped everywhere, corrected by what was measured on a few plots.

A stand with plots of its own uses only those, and its interval holds however the stands differ.
Any other borrows all plots, and its error then includes the way that whole stands lie off the line.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..runtime.text import tr
from .sample import DIFFERENCE, Sample
from .scatter import Scatter, t_reach

FEWEST_OWN_PLOTS = 3
FEWEST_STANDS = 3
"""It takes plots in so many stands to say how far another may lie off the line."""
# The line is not trusted beyond the plots' mapped values by more than this factor.
_RANGE_SLACK = 1.25
# The whole has an interval if the stands without one hold no more than this share of its total.
_MOST_UNSUPPORTED = 0.02
# Where scatter grows with the fitted value, even bare ground has this share of the mean's.
_LEAST_SCALE = 0.25


class Estimate(NamedTuple):
    """A value and the ends of its 95% interval, NaN where they cannot be known."""

    value: float = np.nan
    low: float = np.nan
    high: float = np.nan

    @classmethod
    def around(cls, value: float, reach: float) -> Estimate:
        return cls(float(value), float(np.maximum(value - reach, 0)), float(value + reach))


class Basis(IntEnum):
    """What a stand's estimate rests on. Only OWN and BORROWED have an interval."""

    NONE = 0
    OWN = 1
    BORROWED = 2
    ONE_PLOT = 3
    FEW_STANDS = 4
    BEYOND_THE_PLOTS = 5

    @property
    def note(self) -> str:
        """Why there is no interval, or nothing."""
        return {
            Basis.ONE_PLOT: tr("No interval: it takes two plots."),
            Basis.FEW_STANDS: tr("No interval: it takes 3 plots here, or plots in 3 stands."),
            Basis.BEYOND_THE_PLOTS: tr("No interval: it is unlike any plot."),
        }.get(self, "")


@dataclass(frozen=True)
class StandMeans:
    """An estimate for each stand and for all together.

    `weights` is (stands, plots): what each plot's field value weighs in each stand's estimate.
    """

    stands: list[Estimate]
    overall: Estimate
    bases: list[Basis]
    weights: np.ndarray
    sample: Sample


def estimate_means(
    sample: Sample,
    mapped: np.ndarray,
    hectares: np.ndarray,
    plots_in: Sequence[np.ndarray],
    exclusive: tuple[np.ndarray, np.ndarray] | None = None,
) -> StandMeans:
    """Return the stands' means per hectare, never negative.

    `mapped` and `hectares` are the stands', and `plots_in` and `sample.stands` come from
    `locate_plots`. Where stands overlap, `exclusive` has the mapped value and the hectares of each
    stand's part outside the earlier ones, so that the whole counts no ground twice. A stand with
    no mapped value gets no estimate, and nor, for a ratio or regression, does one with 0.

    >>> plots = Sample(np.array([9.0, 10, 14]), np.full(3, 5.0), np.ones(3), np.zeros(3, int))
    >>> found = estimate_means(plots, np.array([6.0, 4]), np.full(2, 1e9), [np.arange(3), []])
    >>> np.round(found.stands, 1).tolist()
    [[13.2, 5.3, 21.1], [8.8, nan, nan]]
    """
    count = len(mapped)
    estimates, bases = [Estimate()] * count, [Basis.NONE] * count
    weights = np.zeros((count, len(sample.field)))
    is_mapped = (hectares > 0) & (mapped >= 0 if sample.estimator == DIFFERENCE else mapped > 0)
    if not sample.is_usable or not is_mapped.any():
        return StandMeans(estimates, Estimate(), bases, weights, sample)
    forest = _Forest(sample, np.nan_to_num(mapped), hectares, plots_in)
    stands = np.flatnonzero(is_mapped).tolist()
    for stand in stands:
        bases[stand], weights[stand] = forest.basis(stand), forest.weights(stand, mapped[stand])
        estimates[stand] = forest.estimate({stand: (1, mapped[stand])})
    values, areas = (mapped, hectares) if exclusive is None else exclusive
    parts = {s: (areas[s] / areas.sum(), values[s]) for s in stands if areas[s] > 0}
    return StandMeans(estimates, forest.estimate(parts), bases, weights, sample)


_Parts = dict[int, tuple[float, float]]
"""For some stands, the share of the area that is estimated, and the mapped value there."""


class _Forest:
    def __init__(
        self,
        sample: Sample,
        mapped: np.ndarray,
        hectares: np.ndarray,
        plots_in: Sequence[np.ndarray],
    ) -> None:
        self._sample, self._mapped = sample, mapped
        self._plots_in = [np.asarray(own, int) for own in plots_in]
        self._hectares = np.maximum(hectares, [sample.hectares[p].sum() for p in self._plots_in])
        fewest = min(FEWEST_OWN_PLOTS, len(sample.field))
        parts = {s: sample.part(p) for s, p in enumerate(self._plots_in) if len(p) >= fewest}
        self._own = {stand: part for stand, part in parts.items() if part.is_usable}
        self._n_groups = len(np.unique(sample.stands))

    def basis(self, stand: int) -> Basis:
        seen = self._sample.mapped
        if len(seen) == 1:
            return Basis.ONE_PLOT
        if stand in self._own:
            return Basis.OWN
        if self._n_groups < FEWEST_STANDS:
            return Basis.FEW_STANDS
        is_like = seen.min() / _RANGE_SLACK <= self._mapped[stand] <= seen.max() * _RANGE_SLACK
        return Basis.BORROWED if is_like else Basis.BEYOND_THE_PLOTS

    def weights(self, stand: int, mapped: float) -> np.ndarray:
        if stand not in self._own:
            return self._sample.weights(mapped)
        weights = np.zeros(len(self._sample.field))
        weights[self._plots_in[stand]] = self._own[stand].weights(mapped)
        return weights

    def estimate(self, parts: _Parts) -> Estimate:
        totals = {
            stand: share * max(float(self._own.get(stand, self._sample).fitted(np.array(x))), 0)
            for stand, (share, x) in parts.items()
        }
        bases, value = {stand: self.basis(stand) for stand in parts}, sum(totals.values())
        sure = {s: parts[s] for s in parts if bases[s] in (Basis.OWN, Basis.BORROWED)}
        if not sure or sum(totals[s] for s in parts if s not in sure) > _MOST_UNSUPPORTED * value:
            return Estimate(value)
        is_stratified = all(bases[stand] is Basis.OWN for stand in sure)
        return Estimate.around(value, (self._stratified if is_stratified else self._borrowed)(sure))

    def _stratified(self, parts: _Parts) -> float:
        """Each stand has its own variance. The degrees of freedom are Satterthwaite's."""
        variances, dfs = np.zeros(len(parts)), np.zeros(len(parts))
        for n, (stand, (share, mapped)) in enumerate(parts.items()):
            own = self._own[stand]
            weights, dfs[n] = own.weights(mapped), own.df
            # The stand's own plots share its scatter: the finite population correction.
            multiple = weights**2 @ (1 / own.hectares)
            multiple += (1 - 2 * weights.sum()) / self._hectares[stand]
            variances[n] = share**2 * multiple * (own.hectares @ own.residuals**2) / own.df
        if not variances.sum() > 0:
            return 0.0
        return t_reach(variances.sum(), variances.sum() ** 2 / (variances**2 @ (1 / dfs)))

    def _borrowed(self, parts: _Parts) -> float:
        """Take the wider of the intervals for an even scatter, and for one that grows."""
        sample, stands = self._sample, np.array(list(parts))
        shares, mapped = np.array(list(parts.values())).T
        weights = sum(share * self._error_weights(s, x) for s, (share, x) in parts.items())
        reaches = []
        for grows, scatter in enumerate(self._scatters):
            of_plots = weights * self._scales(sample.mapped) ** grows
            of_stands = shares * self._scales(mapped) ** grows
            own = np.array([of_plots[self._plots_in[stand]].sum() for stand in stands])
            within = of_plots**2 @ (1 / sample.hectares)
            within += (of_stands * (of_stands - 2 * own)) @ (1 / self._hectares[stands])
            offsets = np.bincount(sample.stands, of_plots, len(self._mapped))
            offsets[stands] -= of_stands
            reaches.append(scatter.reach(float(within), float(offsets @ offsets)))
        return max(reaches)

    def _error_weights(self, stand: int, mapped: float) -> np.ndarray:
        """A model's slope was fitted to the plots too, and its error tells far from their mean."""
        if self._has_slope and stand not in self._own:
            return self._sample.regression_weights(mapped)
        return self.weights(stand, mapped)

    @cached_property
    def _has_slope(self) -> bool:
        sample = self._sample
        return sample.is_regression or (sample.estimator == DIFFERENCE and sample.has_spread)

    def _scales(self, mapped: np.ndarray) -> np.ndarray:
        return self._sample.fitted(mapped).clip(_LEAST_SCALE * self._sample.field.mean() or 1)

    @cached_property
    def _scatters(self) -> list[Scatter]:
        scales = self._scales(self._sample.mapped)
        return [Scatter.of(self._sample, scales**grows, int(self._has_slope)) for grows in (0, 1)]
