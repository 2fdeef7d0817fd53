"""Simulated stands of which only some stems are mapped, to try the intervals on."""

from __future__ import annotations

import numpy as np

from .double_sampling import Sample, adjust

_CELLS, _CELL_HECTARES = 60, 0.04
_SEEN = 0.6


def interval_coverage(n_stands: int, n_plots: int, spread: float, runs: int, seed: int) -> float:
    """Return the share of 95% intervals that hold their stand's true stems a hectare.

    A stand is 60 cells of 400 m², of which `n_plots` are drawn. Its density is 375 to 875 stems a
    hectare, and patchy. The map shows 60% of them, give or take `spread` from stand to stand.
    """
    rng, hits = np.random.default_rng(seed), []
    stands = np.repeat(np.arange(n_stands), n_plots)
    plots_in = np.split(np.arange(len(stands)), n_stands)
    for _ in range(runs):
        means = rng.uniform(15, 35, (n_stands, 1)) * rng.gamma(16, 1 / 16, (n_stands, _CELLS))
        stems = rng.poisson(means)
        seen = rng.binomial(stems, rng.normal(_SEEN, spread, (n_stands, 1)).clip(0.1, 1))
        field, mapped = stems / _CELL_HECTARES, seen / _CELL_HECTARES
        # The cells are in random order, so the first few are a random sample.
        drawn = field[:, :n_plots].ravel(), mapped[:, :n_plots].ravel()
        sample = Sample(*drawn, np.full(len(stands), _CELL_HECTARES), stands)
        areas = np.full(n_stands, _CELLS * _CELL_HECTARES)
        _, low, high = np.transpose(adjust(sample, mapped.mean(axis=1), areas, plots_in)[0])
        hits.append((low <= field.mean(axis=1)) & (field.mean(axis=1) <= high))
    return float(np.mean(hits))
