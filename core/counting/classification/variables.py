"""What a pixel discriminant works on: the bands' values, and their optical densities."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

VALUES, DENSITIES, BOTH = range(3)

# A density of 3, about the darkest that film records, keeps the logarithm of black finite.
_LEAST_TRANSMISSION = 1e-3


class Variable(NamedTuple):
    """A band's value, or with a `white` above 0 its optical density, −log₁₀(value / white)."""

    band: int
    white: float = 0.0

    def __str__(self) -> str:
        return f"d{self.band}" if self.white else str(self.band)


def variable_values(
    values: np.ndarray, bands: Sequence[int], variables: Sequence[Variable]
) -> np.ndarray:
    """Return (n, variables) from (n, bands) values whose columns are the band numbers `bands`."""
    planes = values.T[[bands.index(variable.band) for variable in variables]]
    if any(variable.white for variable in variables):
        planes = planes.astype(float)
    for plane, (_, white) in zip(planes, variables):
        if white:
            plane[:] = -np.log10(np.maximum(plane / white, _LEAST_TRANSMISSION))
    return planes.T


def listed(variables: Sequence[Variable]) -> str:
    """Return the variables as a stage writes them: "1, d3"."""
    return ", ".join(map(str, variables))
