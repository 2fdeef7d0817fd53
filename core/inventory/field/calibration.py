"""Field stems matched to mapped trees, and the DBH curve that serves them best."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...runtime.progress import Progress
from ..equations.allometry import FEWEST_MATCHES, DbhCurve, fit_dbh_curve, rmse
from ..trees import MappedTrees
from .sample import Stems

# In metres. Lean and the error of a field position part a stem from even a narrow crown.
_LEAST_REACH, _GREATEST_REACH = 2.5, 8.0
# Heights of one tree differ by up to so many metres, plus this share.
_HEIGHT_SLACK, _HEIGHT_SHARE = 2.0, 0.15
_QUANTILES = 24


@dataclass(frozen=True)
class Calibration:
    """Matched `stems` and `trees`, and every mapped tree's `dbh` in cm.

    `size` is what DBH follows: "H·CD", or "H" or "CD" where the other is unknown. The errors are
    root mean squares in cm, the local one with each stem left out in turn. `published` is the
    matched trees' DBH by the published equation. `scatter` has equally likely multiples of a tree's
    `dbh`, with a mean square of 1, among which its true one lies.
    """

    stems: np.ndarray
    trees: np.ndarray
    size: str
    curve: DbhCurve | None
    local_error: float
    published_error: float
    is_local: bool
    dbh: np.ndarray
    published: np.ndarray
    scatter: np.ndarray

    @property
    def error(self) -> float:
        return self.local_error if self.is_local else self.published_error


def calibrate(
    trees: MappedTrees,
    is_whole: np.ndarray,
    published: np.ndarray,
    stems: Stems,
    is_dead: np.ndarray,
    pixel_size: float,
    progress: Progress,
) -> Calibration:
    """Crowns that are not whole, and dead stems, still match, but are left out of the fit."""
    choices = {"H·CD": trees.heights * trees.diameters, "H": trees.heights, "CD": trees.diameters}
    size = next((name for name in choices if 2 * np.sum(choices[name] > 0) > len(trees)), "H·CD")
    sizes = choices[size]
    stem, tree = match_stems(trees, stems, pixel_size, progress)
    usable = is_whole[tree] & ~is_dead[stem] & (sizes[tree] > 0)
    stem, tree = stem[usable], tree[usable]
    measured = stems.dbh[stem]
    curve = fit_dbh_curve(sizes[tree], measured)
    local_error = np.nan if curve is None else rmse(curve.left_out, measured)
    published_error = rmse(published[tree], measured)
    is_local = curve is not None and not published_error <= local_error
    dbh = curve(sizes) if curve and is_local else published
    errors, scatter = (local_error, published_error), _scatter(measured, dbh[tree])
    return Calibration(stem, tree, size, curve, *errors, is_local, dbh, published[tree], scatter)


def _scatter(measured: np.ndarray, estimated: np.ndarray) -> np.ndarray:
    """Each stem weighs as its estimated basal area, so the thick ones set the thick end."""
    known = np.isfinite(estimated)
    if known.sum() < FEWEST_MATCHES:
        return np.ones(1)
    ratios = measured[known] / estimated[known]
    order = np.argsort(ratios)
    weights = estimated[known][order] ** 2
    shares = (np.cumsum(weights) - weights / 2) / weights.sum()
    scatter = np.interp((np.arange(_QUANTILES) + 0.5) / _QUANTILES, shares, ratios[order])
    return scatter / np.mean(scatter**2) ** 0.5


def match_stems(
    trees: MappedTrees, stems: Stems, pixel_size: float, progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """Return matched stems and trees, one to one.

    A crown seen from above belongs to the largest stem under it, so the thickest choose first:
    each takes the nearest free tree in reach whose height, if both are known, agrees.
    """
    reaches = np.nan_to_num(trees.diameters / 2).clip(_LEAST_REACH, _GREATEST_REACH)
    is_free, pairs = np.ones(len(trees), bool), []
    placed = np.flatnonzero((stems.dbh > 0) & np.isfinite(stems.xy[:, 0]))
    for stem in placed[np.argsort(-stems.dbh[placed], kind="stable")].tolist():
        progress.check()
        near = trees.places.near(stems.xy[stem], _GREATEST_REACH / pixel_size)
        apart = np.hypot(*(trees.xy[near] - stems.xy[stem]).T) * pixel_size
        taller = np.abs(trees.heights[near] - stems.heights[stem])
        differs = taller > _HEIGHT_SLACK + _HEIGHT_SHARE * stems.heights[stem]
        fits = is_free[near] & (apart <= reaches[near]) & ~differs
        if fits.any():
            tree = near[fits][np.hypot(apart, np.nan_to_num(taller))[fits].argmin()]
            is_free[tree] = False
            pairs.append((stem, tree))
    matched = np.array(pairs, int).reshape(-1, 2)
    return matched[:, 0], matched[:, 1]
