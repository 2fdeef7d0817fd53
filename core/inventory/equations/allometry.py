"""Published equations of stem diameter and biomass, and a DBH curve fitted to field stems."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .regions import regions

CARBON_SHARE = 0.47
"""Of dry biomass: the default of the IPCC's 2006 guidelines, volume 4, table 4.3."""
FEWEST_MATCHES = 20
"""With fewer stems, a local curve's two coefficients are less sure than the published ones."""


def published_dbh(
    heights: np.ndarray,
    crown_diameters: np.ndarray,
    conifer_share: np.ndarray | float = 0,
    region: int = 0,
) -> np.ndarray:
    """Return DBH in cm from metres, by Jucker et al. (2017): 0.557 (H·CD)^0.809 · exp(0.056²/2).

    The other `regions()` have an equation for broadleaves and one for conifers. A share between 0
    and 1 weights the two basal areas.

    >>> round(float(published_dbh(20, 5)), 1), round(float(published_dbh(20, 5, 1, region=12)), 1)
    (23.1, 30.5)
    """
    size, (_, first, second) = np.multiply(heights, crown_diameters), regions()[region]
    if second in (None, first):
        return first[0] * size ** first[1]
    broadleaf, conifer = (a * size**b for a, b in (first, second or first))
    return np.sqrt(broadleaf**2 + conifer_share * (conifer**2 - broadleaf**2))


def biomass(
    heights: np.ndarray, crown_diameters: np.ndarray, conifer_share: np.ndarray | float = 0
) -> np.ndarray:
    """Return dry mass above the ground in kg: (0.016 + a)(H·CD)^(2.013 + b) · exp(0.204²/2).

    After Jucker et al. (2017). For conifers a = 0.093 and b = −0.223, and for broadleaves both
    are 0. A share between 0 and 1 weights the two results.

    >>> round(float(biomass(20, 5, conifer_share=1)))
    423
    """
    size = np.multiply(heights, crown_diameters)
    broadleaf, conifer = 0.016 * size**2.013, (0.016 + 0.093) * size ** (2.013 - 0.223)
    return (broadleaf + conifer_share * (conifer - broadleaf)) * np.exp(0.204**2 / 2)


def stem_biomass(dbh: np.ndarray, heights: np.ndarray, wood_density: float) -> np.ndarray:
    """Return dry mass above the ground in kg: 0.0673 (ρ DBH² H)^0.976 (Chave et al. 2014)."""
    return 0.0673 * (wood_density * dbh**2 * heights) ** 0.976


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
    """Fit by least squares on logarithms, and scale the curve to the stems' basal area.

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
    # Leaving a stem out needs no new fit: its residual grows by a factor that its leverage gives.
    unseen = residuals / (1 - 1 / count - centred**2 / (centred @ centred))
    squares = np.exp(2 * (y - residuals))
    measured, fitted = dbh @ dbh, squares.sum()
    # The others' fitted squares move with the line: to first order, as it does at their centre.
    centres = (squares @ centred - squares * centred) / (fitted - squares)
    moved = unseen * (1 / count + centred * centres / (centred @ centred))
    left_out = np.exp(y - unseen + moved) * np.sqrt((measured - dbh**2) / (fitted - squares))
    factor = np.exp(y.mean() - exponent * x.mean()) * (measured / fitted) ** 0.5
    return DbhCurve(float(factor), float(exponent), left_out)


def rmse(estimates: np.ndarray, truth: np.ndarray) -> float:
    """Return the root mean square error, or NaN if there is nothing to compare."""
    return float(np.mean((estimates - truth) ** 2) ** 0.5) if len(truth) else np.nan
