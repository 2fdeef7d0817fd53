"""Choosing an equation from few plots without overfitting them.

Candidates are ranked by the extended Bayesian information criterion (Chen and Chen 2008), which
charges for each coefficient and also for the number of ways in which the metrics could have been
picked. The plots' mean, and a proportion or a line on mean height, are picked beforehand, so they
pay only for their coefficients, and stand unless the plots speak clearly for something else.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import special

from .metrics import COVER
from .model import Equation, Form

PLOTS_PER_METRIC = 8
MOST_METRICS = 5
# On the criterion's scale, 6 is the usual mark of strong evidence (Kass and Raftery 1995).
_COST_OF_A_CURVE = 6
_LEAST_WEIGHT = 0.001
# A metric joins only if those before it leave this much of its variance unexplained.
_LEAST_TOLERANCE = 0.05
# A curve may run away beyond the plots, so it stops at this multiple of their largest value.
_CEILING = 3
# As Crownwise, lidR, FUSION and LAStools name the mean height.
_MEAN_HEIGHT = re.compile(r"(z|h|ht|height|elev|chm)?[ _.]?(mean|avg)[ _.]?(z|h|ht|height|ch)?")


class _Candidate(NamedTuple):
    form: Form
    columns: list[int]
    cost: float = 0
    has_intercept: bool = True


class _Fit(NamedTuple):
    criterion: float
    """Less is better."""
    equation: Equation


def choose_equation(metrics: np.ndarray, names: Sequence[str], values: np.ndarray) -> Equation:
    """Return the best equation for (plots,) values of 0 or more, from (plots, names) metrics."""
    usable = np.flatnonzero(np.isfinite(metrics).all(axis=0)).tolist()
    means = [c for c in usable if len(names) == 1 or _MEAN_HEIGHT.fullmatch(names[c].lower())][:1]
    sloped = [column for column in means if np.ptp(metrics[:, column])]
    lines, others = (
        [_fitted(candidate, metrics, names, values) for candidate in candidates]
        for candidates in (_lines(metrics, sloped), _others(metrics, values, usable, sloped))
    )
    equation = min([_averaged(lines), *others], key=lambda fit: fit.criterion).equation
    ranges = {
        names[column]: (float(metrics[:, column].min()), float(metrics[:, column].max()))
        for column in (*map(names.index, equation.slopes), *means)
    }
    # An intercept would put timber on lakes and roads, unless the plots find some in the open.
    is_zero = COVER in names and not values[metrics[:, names.index(COVER)] == 0].any()
    return replace(equation, ranges=ranges, is_zero_in_the_open=is_zero)


def _lines(metrics: np.ndarray, means: list[int]) -> Iterator[_Candidate]:
    yield _Candidate(Form.LINEAR, [])
    if means:
        yield _Candidate(Form.LINEAR, means)
    if means and metrics[:, means].min() >= 0:
        yield _Candidate(Form.LINEAR, means, has_intercept=False)


def _averaged(lines: list[_Fit]) -> _Fit:
    """Weigh lines by their evidence. A choice among near equals would turn on a single plot."""
    criteria = np.array([line.criterion for line in lines])
    weights = special.softmax(-criteria / 2)
    weights[weights < _LEAST_WEIGHT] = 0
    intercept, slopes = 0.0, dict[str, float]()
    for weight, (_, equation) in zip((weights / weights.sum()).tolist(), lines):
        intercept += weight * equation.intercept
        for name, slope in equation.slopes.items() if weight else ():
            slopes[name] = slopes.get(name, 0.0) + weight * slope
    return _Fit(criteria.min(), Equation(Form.LINEAR, intercept, slopes, {}))


def _others(
    metrics: np.ndarray, values: np.ndarray, usable: list[int], means: list[int]
) -> Iterator[_Candidate]:
    if not np.ptp(values):
        return
    # A metric that is the same on most plots, such as an empty top layer, would fit the few others.
    varied = [c for c in usable if np.mean(metrics[:, c] == np.median(metrics[:, c])) <= 0.5]
    most = min(max(len(values) // PLOTS_PER_METRIC, 0 if means else 1), MOST_METRICS)
    for form in Form if values.min() > 0 else (Form.LINEAR, Form.ROOT):
        cost = 0 if form is Form.LINEAR else _COST_OF_A_CURVE
        if means and form is not Form.LINEAR:
            yield _Candidate(form, means, cost)
        pool = [c for c in varied if form is not Form.POWER or metrics[:, c].min() >= 0]
        for picked in _forward_steps(form.terms(metrics[:, pool]), form.forward(values), most):
            searching = 2 * math.log(math.comb(len(varied), len(picked)))
            yield _Candidate(form, [pool[c] for c in picked], cost + searching)
        # A few ready-made metrics were picked beforehand too, and may tell only together.
        if pool == varied and 1 < len(pool) <= most:
            yield _Candidate(form, pool, cost)


def _forward_steps(terms: np.ndarray, targets: np.ndarray, most: int) -> Iterator[list[int]]:
    """Yield ever longer lists of columns, each with the one more that explains the most."""
    terms, residuals = terms - terms.mean(axis=0), targets - targets.mean()
    least, picked = _LEAST_TOLERANCE * (terms**2).sum(axis=0), []
    for _ in range(most):
        squares = (terms**2).sum(axis=0)
        if not len(free := np.flatnonzero(squares > least)):
            return
        best = int(free[np.argmax((residuals @ terms[:, free]) ** 2 / squares[free])])
        axis = terms[:, best] / squares[best] ** 0.5
        terms = terms - np.outer(axis, axis @ terms)
        picked.append(best)
        yield list(picked)


def _fitted(
    candidate: _Candidate, metrics: np.ndarray, names: Sequence[str], values: np.ndarray
) -> _Fit:
    form, n = candidate.form, len(values)
    terms, targets = form.terms(metrics[:, candidate.columns]), form.forward(values)
    if candidate.has_intercept:
        centre, scale = terms.mean(axis=0), terms.std(axis=0)
        scale[scale == 0] = 1
        slopes = np.linalg.lstsq((terms - centre) / scale, targets, rcond=None)[0] / scale
        intercept = targets.mean() - centre @ slopes
    else:
        intercept, slopes = 0, np.array([targets.sum() / terms.sum()])
    sums = intercept + terms @ slopes
    used = {names[column]: slope for column, slope in zip(candidate.columns, slopes.tolist())}
    equation = Equation(form, float(intercept), used, {})
    if form is not Form.LINEAR:
        # Snowdon's (1991) ratio: the plots' predictions add up to their measurements.
        factor = float(values.sum() / form.back(sums).sum())
        equation = replace(equation, factor=factor, ceiling=float(_CEILING * values.max()))
    errors = (targets - sums) * _unit(form, values)
    # Among exact fits, rounding must not decide.
    squares = max(errors @ errors, 1e-12 * (values @ values), np.finfo(float).tiny)
    n_coefficients = len(slopes) + candidate.has_intercept
    # Three fewer than the plots, which tempers the likelihood where they are very few.
    criterion = (n - 3) * math.log(squares) + n_coefficients * math.log(n) + candidate.cost
    return _Fit(criterion, equation)


def _unit(form: Form, values: np.ndarray) -> float:
    """Return what a unit on the form's scale is in the attribute's own, as Box and Cox do."""
    if form is Form.LINEAR:
        return 1
    # An empty plot would make the geometric mean 0.
    floor = 0 if form is Form.POWER else values.mean() / 100
    typical = math.exp(np.log(np.maximum(values, floor)).mean())
    return typical if form is Form.POWER else 2 * typical**0.5
