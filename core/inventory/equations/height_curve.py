"""Heights for the stems that have none, from Näslund's height–diameter curve."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

FEWEST_HEIGHTS = 5
_BREAST_HEIGHT = 1.3
# a / b in cm where the sample is too narrow to show the bend: a stem of 20 cm then has 74% of the
# height of one of 60 cm.
_USUAL_BEND = 6.0
# A class or a plot with so many heights is moved half of the way to their level.
_HALF_TRUSTED = 3


@dataclass(frozen=True)
class HeightCurve:
    """H = 1.3 + (DBH / (a + b DBH))², from `count` heights that it misses by `error` metres."""

    a: float
    b: float
    count: int = 0
    error: float = np.nan
    is_from_map: bool = False

    def __call__(self, dbh: np.ndarray) -> np.ndarray:
        return _BREAST_HEIGHT + (dbh / (self.a + self.b * dbh)) ** 2


def fill_heights(
    dbh: np.ndarray, heights: np.ndarray, groupings: list[np.ndarray], is_from_map: bool = False
) -> tuple[np.ndarray, HeightCurve | None]:
    """Return a height in metres for each DBH in cm, and the curve; None if too few are known.

    Each grouping, such as by class or by plot, moves the curve to its groups' own level.
    """
    known = (dbh > 0) & (heights > _BREAST_HEIGHT + 0.1)
    if known.sum() < FEWEST_HEIGHTS:
        return heights, None
    x, y = dbh[known], dbh[known] / np.sqrt(heights[known] - _BREAST_HEIGHT)
    b, a = np.polyfit(x, y, 1, w=1 / np.sqrt(x)) if x.max() > 1.5 * x.min() else (0, 0)
    if not (a > 0 and b > 0):
        b = np.mean(y / (x + _USUAL_BEND))
        a = _USUAL_BEND * b
    fitted = HeightCurve(a, b)(dbh)
    # The fit is of a root, which leaves the heights a little low.
    level = np.sum(heights[known] - _BREAST_HEIGHT) / np.sum(fitted[known] - _BREAST_HEIGHT)
    a, b = a / level**0.5, b / level**0.5
    fitted = HeightCurve(a, b)(dbh)
    error = np.mean((fitted - heights)[known] ** 2) ** 0.5
    for groups in groupings:
        count, own, expected = (
            np.bincount(groups[known], values, groups.max() + 1)
            for values in (None, heights[known], fitted[known])
        )
        excess = (own - expected) / np.where(count, expected, 1)
        fitted = fitted * (1 + excess * count / (count + _HALF_TRUSTED))[groups]
    curve = HeightCurve(float(a), float(b), int(known.sum()), float(error), is_from_map)
    return np.where(heights > 0, heights, fitted), curve
