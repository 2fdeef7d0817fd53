"""The profile likelihood that separates feature from clutter (Allard and Fraley 1997)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .growth import close, dilate, keep_largest
from .voronoi import Cells

# On a perfect grid, rounding alone gives a ratio a little over zero.
_LEAST_EVIDENCE = 1e-6
_AVERAGING_PASSES = 2
_BORDER_COST = 0.2


@dataclass(frozen=True)
class Profile:
    """`log_ratios[m - 1]` scores the set grown from the m smallest cells against even density.

    `chosen` marks the cells of the set at index `best`, and `cores` those from before closing.
    """

    log_ratios: np.ndarray
    best: int
    chosen: np.ndarray
    cores: np.ndarray


def profile_likelihood(cells: Cells, clusters: int, closing: int, refine: bool) -> Profile:
    """For all m: take the m smallest cells, keep the largest clusters, close them and score them.

    With `refine` and closing, a cell's size is the geometric mean of the areas around it, and in
    the choice of m a set pays for each cell that borders it, which keeps chance tendrils out.
    """
    refine = refine and closing > 0
    sizes = np.log(cells.areas)
    for _ in range(_AVERAGING_PASSES if refine else 0):
        sizes = cells.touching @ sizes / np.diff(cells.touching.indptr)
    order = np.argsort(sizes, kind="stable")
    areas, touching = cells.areas[order] / cells.areas.sum(), cells.touching[order][:, order]
    # The largest cluster has the most cells; of two with as many, the denser comes first.
    kept = keep_largest(touching, 1 - areas / 2, clusters)
    closed = close(kept, touching, closing)
    ones = np.ones(len(areas))
    counts = closed.totals(ones)
    log_ratios = log_ratio(counts, closed.totals(areas), len(areas))
    border = dilate(closed, touching).totals(ones) - counts if refine else 0
    merit = np.where(log_ratios > _LEAST_EVIDENCE, log_ratios - _BORDER_COST * border, -np.inf)

    chosen, cores = np.zeros((2, len(areas)), bool)
    best = int(np.argmax(merit))
    if np.isfinite(merit[best]):
        chosen[order[closed.members(best)]] = True
        cores[order[kept.members(best)]] = True
    return Profile(log_ratios, best, chosen, cores)


def log_ratio(m: np.ndarray, share: np.ndarray, n: int) -> np.ndarray:
    """Return m·ln(m/a) + (n−m)·ln((n−m)/(K−a)) − n·ln(n/K), where `share` is a/K.

    It is 0 for a set that holds all n points or is no denser than the rest.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = m * np.log(m / n / share) + (n - m) * np.log((1 - m / n) / (1 - share))
    return np.where((m > 0) & (m < n) & (m / n > share), ratio, 0)
