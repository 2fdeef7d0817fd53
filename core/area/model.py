"""A small regression from metrics to a stand attribute."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..runtime.errors import CrownwiseError
from ..runtime.text import listed, tr
from .metrics import COVER

# Of a metric's size: a cell that is a plot, but for rounding, is within the plots' range.
_ROUNDING = 1e-5


class Form(Enum):
    """The scale on which the attribute is a sum of terms. The values are stored in files."""

    LINEAR = "linear"
    ROOT = "square root"
    POWER = "power"

    def terms(self, metrics: np.ndarray) -> np.ndarray:
        return np.log1p(np.maximum(metrics, 0)) if self is Form.POWER else metrics

    def forward(self, values: np.ndarray) -> np.ndarray:
        if self is Form.LINEAR:
            return values
        return np.sqrt(values) if self is Form.ROOT else np.log(values)

    def back(self, sums: np.ndarray) -> np.ndarray:
        """Undo `forward`, but never go below 0."""
        if self is Form.POWER:
            with np.errstate(over="ignore"):
                return np.exp(sums)
        return np.maximum(sums, 0) ** (2 if self is Form.ROOT else 1)


@dataclass(frozen=True)
class Equation:
    """The attribute is `factor` × `form.back`(`intercept` + Σ slope × term), up to `ceiling`.

    `slopes` has an entry for each metric that is used, and `ranges` the plots' least and greatest
    value of those and of the mean height. `factor` corrects the bias of transforming back.
    """

    form: Form
    intercept: float
    slopes: dict[str, float]
    ranges: dict[str, tuple[float, float]]
    factor: float = 1.0
    ceiling: float = np.inf
    is_zero_in_the_open: bool = False

    def require(self, names: Sequence[str], raster: str) -> None:
        """Raise unless a raster with these metrics has all that the equation needs."""
        needed = [*self.ranges, *[COVER] * self.is_zero_in_the_open]
        if lacking := [name for name in dict.fromkeys(needed) if name not in names]:
            message = tr(
                "The model needs the metrics {lacking}, and {raster} gives {names}. Use the kind "
                "of raster that the model was made from, with the same names for its bands."
            )
            raise CrownwiseError(
                message.format(lacking=listed(lacking), raster=raster, names=listed(names))
            )

    def predict(self, metrics: np.ndarray, names: Sequence[str]) -> np.ndarray:
        """Return a value for each row of (n, names) metrics; NaN where one that it needs is."""
        terms = self.form.terms(_columns(metrics, names, list(self.slopes)))
        sums = self.intercept + (terms * np.array(list(self.slopes.values()))).sum(axis=1)
        values = np.minimum(self.factor * self.form.back(sums), self.ceiling)
        if self.is_zero_in_the_open:
            values[metrics[:, names.index(COVER)] == 0] = 0
        is_unknown = np.isnan(_columns(metrics, names, list(self.ranges))).any(axis=1)
        return np.where(is_unknown | np.isnan(metrics).all(axis=1), np.nan, values)

    def extrapolates(self, metrics: np.ndarray, names: Sequence[str]) -> np.ndarray:
        """Return which rows have a metric beyond the plots' range."""
        values = _columns(metrics, names, list(self.ranges))
        low, high = np.reshape(list(self.ranges.values()), (-1, 2)).T
        slack = _ROUNDING * np.maximum(np.abs(low), np.abs(high))
        return ((values < low - slack) | (values > high + slack)).any(axis=1)

    def written(self, attribute: str) -> str:
        """Return the equation as a line of text."""
        if self.form is Form.POWER:
            powers = [f"(1 + {name})^{slope:.5g}" for name, slope in self.slopes.items()]
            scale = self.factor * np.exp(self.intercept)
            return f"{attribute} = {' × '.join([f'{scale:.5g}', *powers])}"
        parts = [f"{slope:.5g} × {name}" for name, slope in self.slopes.items()]
        if self.intercept or not parts:
            parts.insert(0, f"{self.intercept:.5g}")
        line = " + ".join(parts).replace("+ -", "− ")
        if self.form is Form.ROOT:
            line = f"{self.factor:.5g} × ({line})²"
        return f"{attribute} = {line}"


@dataclass(frozen=True)
class AreaModel:
    """An equation for `attribute`, with what it was made from.

    `cell_size` and `pixel_size` are in metres; the second is 0 if the metrics came ready-made.
    `rmse` is that of the `n_plots` plots, each left out in turn.
    """

    attribute: str
    equation: Equation
    cell_size: float
    pixel_size: float
    n_plots: int
    rmse: float


def _columns(metrics: np.ndarray, names: Sequence[str], wanted: Sequence[str]) -> np.ndarray:
    return metrics[:, [names.index(name) for name in wanted]].astype(float)
