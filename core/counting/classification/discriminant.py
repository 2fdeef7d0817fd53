"""Discriminant analysis: each group is a normal distribution, and the likeliest group wins."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

LINEAR, QUADRATIC = 1.0, 0.0
"""How far each group's covariance is drawn towards the pooled one."""

# In units of the variables' overall variance, so that a flat or saturated class has a density.
_LEAST_VARIANCE = 1e-5
_REDUNDANT = 1e-9
_LEAST_GAIN = 0.05
# A larger matrix product wakes the threads of BLAS, which then spin on the cores that tiles need.
_MOST_PRODUCTS = 200_000


@dataclass(frozen=True)
class Discriminant:
    """(groups, variables) means, (groups, variables, variables) covariances, and priors."""

    means: np.ndarray
    covariances: np.ndarray
    priors: np.ndarray

    @cached_property
    def _whiteners(self) -> np.ndarray:
        return np.linalg.inv(np.linalg.cholesky(self.covariances))

    def scores(self, values: np.ndarray) -> np.ndarray:
        """Return (groups, n) log priors plus log densities of (n, variables) values."""
        whiteners, step = self._whiteners, max(_MOST_PRODUCTS // values.shape[1] ** 2, 256)
        levels = np.log(self.priors) + np.log(np.diagonal(whiteners, axis1=1, axis2=2)).sum(axis=1)
        scores = np.empty((len(self.means), len(values)))
        for start in range(0, len(values), step):
            rows = slice(start, start + step)
            for group, (mean, whitener) in enumerate(zip(self.means, whiteners)):
                white = whitener @ (values[rows].T - mean[:, None])
                scores[group, rows] = levels[group] - np.einsum("ij,ij->j", white, white) / 2
        return scores

    def probabilities(self, values: np.ndarray) -> np.ndarray:
        """Return the (groups, n) posterior probabilities."""
        scores = self.scores(values)
        odds = np.exp(scores - scores.max(axis=0))
        return odds / odds.sum(axis=0)


def fit_discriminant(
    values: np.ndarray,
    groups: np.ndarray,
    priors: np.ndarray,
    pooling: float = QUADRATIC,
    ridge: float = 0.0,
) -> Discriminant:
    """Fit (n, variables) values in groups numbered from 0, none of them empty.

    A group too small to have a covariance of its own takes the pooled one. `ridge` is the share
    of each variable's overall variance that is added to every group's.
    """
    members = [values[groups == group] for group in range(len(priors))]
    sizes = np.array([len(member) for member in members])
    scatters = np.array([_scatter(member) for member in members])
    pooled = scatters.sum(axis=0) / max(len(values) - len(members), 1)
    own = scatters / np.maximum(sizes - 1, 1)[:, None, None]
    shares = np.where(sizes > values.shape[1], pooling, LINEAR)[:, None, None]

    deviations = np.where(np.ptp(values, axis=0) > 0, values.std(axis=0), 1)
    units = np.outer(deviations, deviations)
    variances, axes = np.linalg.eigh((own + shares * (pooled - own)) / units)
    variances = np.maximum(variances + ridge, _LEAST_VARIANCE)
    covariances = (axes * variances[:, None]) @ axes.transpose(0, 2, 1) * units
    means = np.array([member.mean(axis=0) for member in members])
    return Discriminant(means, covariances, priors / priors.sum())


def independent_variables(values: np.ndarray) -> list[int]:
    """Return the columns that are neither constant nor a linear mix of earlier ones."""
    scatter = _scatter(values)
    whole = np.diag(scatter).copy()
    kept = []
    for column in np.flatnonzero(np.ptp(values, axis=0) > 0).tolist():
        if scatter[column, column] > _REDUNDANT * whole[column]:
            kept.append(column)
            scatter = _without(scatter, column)
    return kept


def select_variables(values: np.ndarray, groups: np.ndarray, count: int = 0) -> list[int]:
    """Return independent columns, best first: `count`, or while each cuts Wilks' lambda by 5%."""
    total = _scatter(values)
    within = sum(_scatter(values[groups == group]) for group in np.unique(groups))
    within = within + _LEAST_VARIANCE * np.diag(np.diag(total))
    waiting = list(range(values.shape[1]))
    chosen: list[int] = []
    while waiting:
        ratios = np.diag(within)[waiting] / np.diag(total)[waiting]
        enough = len(chosen) == count if count else ratios.min() > 1 - _LEAST_GAIN
        if chosen and enough:
            break
        chosen.append(waiting.pop(int(ratios.argmin())))
        total, within = _without(total, chosen[-1]), _without(within, chosen[-1])
    return chosen


def _scatter(values: np.ndarray) -> np.ndarray:
    centred = values - values.mean(axis=0)
    return centred.T @ centred


def _without(scatter: np.ndarray, column: int) -> np.ndarray:
    """Return the scatter that is left after regression on one variable."""
    return scatter - np.outer(scatter[column], scatter[column]) / scatter[column, column]
