"""How far plots, and whole stands, lie off the line: an analysis of variance of the residuals."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from .sample import Sample

# Quantiles at which each mean square's chi-squared distribution is summed. With few stands the
# interval is set by the tail of the one between them, which so needs many.
_BETWEEN, _WITHIN = (np.arange(96)[:, None] + 0.5) / 96, (np.arange(8) + 0.5) / 8


def t_reach(variance: float, df: float) -> float:
    """Return half the 95% interval by Student's t, or NaN with no degree of freedom."""
    return float(special.stdtrit(df, 0.975) * max(variance, 0) ** 0.5) if df > 0 else np.nan


@dataclass(frozen=True)
class Scatter:
    """Likely values of the variance of a hectare `within` a stand, and of that `between` stands.

    They are generalised pivotal quantities (Weerahandi 1993): each mean square is divided by the
    quantiles of its own distribution. So the variance between a few stands that happen to agree is
    not taken for 0. If the plots cannot tell the two apart, either may be all of the scatter.
    """

    within: np.ndarray
    between: np.ndarray
    is_either: bool = False

    @classmethod
    def of(cls, sample: Sample, scales: np.ndarray, n_slopes: int) -> Scatter:
        """Residuals are taken to be in proportion to `scales`. It takes three stands or more."""
        residuals, groups = sample.residuals / scales, np.unique(sample.stands, return_inverse=True)
        areas = np.bincount(groups[1], sample.hectares)
        hectares = (areas.sum() - areas @ areas / areas.sum()) / (len(areas) - 1)
        total = sample.hectares @ residuals**2
        df_within, df_between = len(residuals) - len(areas), len(areas) - 1 - n_slopes
        if df_within < 2:
            pooled = total / special.chdtri(df_within + df_between, _BETWEEN)
            return cls(pooled, pooled / hectares, is_either=True)
        squares = np.bincount(groups[1], sample.hectares * residuals) ** 2 @ (1 / areas)
        within = max(total - squares, 0) / special.chdtri(df_within, _WITHIN)
        between = squares / special.chdtri(df_between, _BETWEEN) - within
        return cls(within, between.clip(0) / hectares)

    def reach(self, of_plots: float, of_stands: float) -> float:
        """Return half the 95% interval of an error that has these multiples of the variances."""
        parts = max(of_plots, 0) * self.within, of_stands * self.between
        deviations = np.sqrt(np.maximum(*parts) if self.is_either else np.add(*parts))
        if not (widest := deviations.max()) > 0:
            return 0.0
        relative = (deviations / widest).clip(1e-9)
        return widest * optimize.brentq(
            lambda reach: special.ndtr(reach / relative).mean() - 0.975, 0, 2, rtol=1e-4
        )
