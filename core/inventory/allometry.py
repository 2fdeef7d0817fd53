"""Stem diameter and biomass from height and crown diameter (Jucker et al. 2017)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

FEWEST_MATCHES = 20
"""With fewer stems, a local curve's two coefficients are less sure than the published ones."""


def published_dbh(heights: np.ndarray, crown_diameters: np.ndarray) -> np.ndarray:
    """Return DBH in cm from metres: 0.557 (H·CD)^0.809 · exp(0.056²/2).

    >>> round(float(published_dbh(20, 5)), 1)
    23.1
    """
    return 0.557 * np.multiply(heights, crown_diameters) ** 0.809 * np.exp(0.056**2 / 2)


def biomass(
    heights: np.ndarray, crown_diameters: np.ndarray, conifer_share: np.ndarray | float = 0
) -> np.ndarray:
    """Return dry mass above the ground in kg: (0.016 + a)(H·CD)^(2.013 + b) · exp(0.204²/2).

    For conifers a = 0.093 and b = −0.223, and for broadleaves both are 0. A share between 0 and 1
    weights the two results.

    >>> round(float(biomass(20, 5, conifer_share=1)))
    423
    """
    size = np.multiply(heights, crown_diameters)
    broadleaf, conifer = 0.016 * size**2.013, (0.016 + 0.093) * size ** (2.013 - 0.223)
    return (broadleaf + conifer_share * (conifer - broadleaf)) * np.exp(0.204**2 / 2)


def basal_areas(dbh: np.ndarray) -> np.ndarray:
    """Return square metres from centimetres."""
    return np.pi * (dbh / 200) ** 2


@dataclass(frozen=True)
class DbhCurve:
    """DBH = factor × size^exponent. `left_out` has each stem's DBH by the curve of the others."""

    factor: float
    exponent: float
    left_out: np.ndarray

    def __call__(self, sizes: np.ndarray) -> np.ndarray:
        return self.factor * sizes**self.exponent


def fit_dbh_curve(sizes: np.ndarray, dbh: np.ndarray) -> DbhCurve | None:
    """Fit by least squares on logarithms, with the correction exp(s²/2) for going back.

    Returns None if the stems are too few, or do not thicken with size.
    """
    count, x, y = len(dbh), np.log(sizes), np.log(dbh)
    if count < FEWEST_MATCHES or len(np.unique(x.round(6))) < 3:
        return None
    centred = x - x.mean()
    exponent = centred @ y / (centred @ centred)
    if exponent <= 0:
        return None
    residuals = y - y.mean() - exponent * centred
    squares = residuals @ residuals
    # Leaving a stem out needs no new fit: its residual grows by a factor that its leverage gives.
    unseen = residuals / (1 - 1 / count - centred**2 / (centred @ centred))
    left_out = np.exp(y - unseen + (squares - residuals * unseen) / (count - 3) / 2)
    factor = np.exp(y.mean() - exponent * x.mean() + squares / (count - 2) / 2)
    return DbhCurve(float(factor), float(exponent), left_out)


def rmse(estimates: np.ndarray, truth: np.ndarray) -> float:
    """Return the root mean square error, or NaN if there is nothing to compare."""
    return float(np.mean((estimates - truth) ** 2) ** 0.5) if len(truth) else np.nan
