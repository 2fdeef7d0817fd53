"""The sums of a comparison for each stand."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from .findings import Change, Findings


class StandChange(NamedTuple):
    """Trees, m² of crowns, metres of growth with its 95% interval, and m³; NaN where unknown.

    The names are those of the fields. `lost_pct` is a share of the trees that could be judged.
    """

    n_before: int
    n_standing: int
    n_lost: int
    n_died: int
    n_new: int
    n_unsure: int
    lost_pct: float
    lost_m2: float
    gained_m2: float
    dh_mean: float
    dh_lo: float
    dh_hi: float
    dh_noise: float
    vol_lost: float
    vol_died: float


def sum_change(found: Findings, areas: np.ndarray, volumes: np.ndarray) -> StandChange:
    """Sum up some trees, with their crown `areas` and their `volumes`, NaN where they have none."""
    standing, lost, died, new, unsure = (found.are(change) for change in Change)
    judged = int((standing | lost | died).sum())

    def volume(marks: np.ndarray) -> float:
        return float(np.nansum(volumes[marks])) if (~np.isnan(volumes)).any() else np.nan

    return StandChange(
        judged + int(unsure.sum()),
        int(standing.sum()),
        int(lost.sum()),
        int(died.sum()),
        int(new.sum()),
        int(unsure.sum()),
        100 * int(lost.sum()) / judged if judged else np.nan,
        float(areas[lost].sum()),
        float(areas[new].sum()),
        *_mean_growth(found[found.has_growth]),
        volume(lost),
        volume(died),
    )


def _mean_growth(found: Findings) -> tuple[float, float, float, float]:
    """Return the mean, its interval, and the root mean square of the single trees' noise."""
    if not (count := len(found)):
        return np.nan, np.nan, np.nan, np.nan
    growth = found.growth.astype(float)
    mean, noise = float(growth.mean()), float(np.sqrt(np.mean(found.noise**2)))
    spread = stdtrit(count - 1, 0.975) * growth.std(ddof=1) if count > 1 else 0
    half = float(np.hypot(max(spread, 1.96 * noise) / count**0.5, 1.96 * found.bias.mean()))
    return mean, mean - half - float(found.excess.mean()), mean + half, noise
