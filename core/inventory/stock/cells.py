"""Stock as an array of (measure, class, DBH cell): stems, basal area and volume per hectare."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import optimize

from ..equations.allometry import basal_areas
from ..equations.species import UNNAMED

STEMS, BASAL_AREA, VOLUME = range(3)
# The thick end of a distribution is raised or lowered by at most this power of DBH.
_MOST_TILT = 8.0


@dataclass(frozen=True)
class Cells:
    """`edges` are DBH in cm, and the last of `n_classes` is the dead.

    The cell past the last edge holds the stems with no DBH.
    """

    edges: np.ndarray
    n_classes: int

    @property
    def middles(self) -> np.ndarray:
        return np.append((self.edges[1:] + self.edges[:-1]) / 2, np.nan)

    def count(
        self, classes: np.ndarray, dbh: np.ndarray, stems: np.ndarray, volume: np.ndarray
    ) -> np.ndarray:
        """Sum rows that each stand for some `stems` per hectare. What is NaN adds nothing."""
        width = len(self.edges)
        cells = np.searchsorted(self.edges[1:-1], dbh, "right") + np.isnan(dbh) + classes * width
        sums = [
            np.bincount(cells, np.where(np.isnan(values), 0, values), self.n_classes * width)
            for values in (stems, stems * basal_areas(dbh), stems * volume)
        ]
        return np.reshape(sums, (3, self.n_classes, width)).astype(float)

    def fitted(self, living: np.ndarray, totals: np.ndarray) -> np.ndarray:
        """Scale a stock to a stand's stems, basal area and volume, each NaN where not known.

        Scaled apart, a row's stems and basal area would imply a DBH outside its class. So the
        distribution is first tilted until it has the stand's mean basal area a stem.
        """
        if totals[BASAL_AREA] > 0 and living[BASAL_AREA].any():
            living = living * np.isfinite(self.middles)  # Stems with no DBH count as the rest.
            stems, areas = living[:2].sum(axis=1)
            sizes = np.nan_to_num(self.middles, nan=1)

            def excess(power: float) -> float:
                tilt = sizes**power
                return (areas @ tilt) * totals[STEMS] / (stems @ tilt) - totals[BASAL_AREA]

            if excess(-_MOST_TILT) < 0 < excess(_MOST_TILT):
                living = living * sizes ** optimize.brentq(excess, -_MOST_TILT, _MOST_TILT)
        sums = living.sum(axis=(1, 2))
        return living * (totals / np.where(sums > 0, sums, np.inf))[:, None, None]


def named_after(living: np.ndarray, guide: np.ndarray) -> np.ndarray:
    """If a stock has no classes, share each of its DBH cells as `guide` shares that cell."""
    stems = guide[STEMS].copy()
    stems[UNNAMED] = 0
    if living[STEMS, UNNAMED + 1 :].any() or not stems.any():
        return living
    overall = guide[BASAL_AREA if guide[BASAL_AREA, UNNAMED + 1 :].any() else STEMS].sum(axis=1)
    overall[UNNAMED] = 0
    shares = np.where(stems.any(axis=0), stems, overall[:, None])
    return living[:, [UNNAMED]] * shares / shares.sum(axis=0)
