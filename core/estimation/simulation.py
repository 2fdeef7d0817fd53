"""Simulated stands of which only some stems are mapped, to try the intervals on."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .sample import AUTOMATIC, Sample
from .stand_means import estimate_means

_CELLS, _CELL_HECTARES = 60, 0.04
_SEEN = 0.6


def simulated_cells(
    n_stands: int, spread: float, grows: bool, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Return the field and the mapped stems per hectare in (stands, 60) cells of 400 m².

    A stand has 375 to 875 stems per hectare, in patches. The map shows 60% of them, give or take
    `spread` from stand to stand. If scatter `grows`, the stands have 200 to 2,000 stems, densest
    first, and the share that is seen varies by cell too, so residuals are in proportion to density.
    """
    levels = np.geomspace(80, 8, n_stands) if grows else rng.uniform(15, 35, n_stands)
    stems = rng.poisson(levels[:, None] * rng.gamma(16, 1 / 16, (n_stands, _CELLS)))
    shares = rng.normal(_SEEN, spread, (n_stands, 1)) * rng.lognormal(0, 0.25 * grows, stems.shape)
    return stems / _CELL_HECTARES, rng.binomial(stems, shares.clip(0.1, 1)) / _CELL_HECTARES


def hits(
    field: Sequence[np.ndarray],
    mapped: Sequence[np.ndarray],
    n_plots: Sequence[int],
    rng: np.random.Generator,
    estimator: int = AUTOMATIC,
) -> np.ndarray:
    """Draw `n_plots` of each stand's cells of 400 m², and estimate the stands' means.

    Returns, for each stand and then for the whole, 1 if its interval holds the truth, 0 if not,
    and NaN if it has none.
    """
    drawn = [rng.permutation(len(cells))[:count] for cells, count in zip(field, n_plots)]
    stands = np.repeat(np.arange(len(field)), n_plots)
    y, x = (np.concatenate([c[own] for c, own in zip(each, drawn)]) for each in (field, mapped))
    found = estimate_means(
        Sample(y, x, np.full(len(y), _CELL_HECTARES), stands, estimator),
        np.array([cells.mean() for cells in mapped]),
        np.array([len(cells) for cells in field]) * _CELL_HECTARES,
        np.split(np.arange(len(y)), np.cumsum(n_plots)[:-1]),
    )
    truth = np.array([cells.mean() for cells in (*field, np.concatenate(field))])
    _, low, high = np.transpose([*found.stands, found.overall])
    return np.where(np.isnan(low), np.nan, (low <= truth) & (truth <= high))


def simulated_hits(
    n_plots: Sequence[int], spread: float, grows: bool, runs: int, seed: int
) -> np.ndarray:
    """Return (runs, stands + 1) `hits`, each run in a new forest."""
    rng = np.random.default_rng(seed)
    forests = (simulated_cells(len(n_plots), spread, grows, rng) for _ in range(runs))
    return np.array([hits(list(field), list(mapped), n_plots, rng) for field, mapped in forests])
