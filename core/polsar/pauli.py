"""Pauli colours: red for double bounce, green for volume and blue for surface scattering."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from . import matrices
from .groups import Groups

_CLIPPED_SHARE = 0.02
_MARGIN_DB = 2.0


@dataclass(frozen=True)
class PauliStretch:
    """The decibels of the darkest and the brightest red, green and blue.

    Two channels have no Pauli vector, and get the first power, the second, and their ratio.
    """

    low: np.ndarray
    high: np.ndarray

    @classmethod
    def fitted(cls, groups: Groups) -> PauliStretch:
        if not len(groups):
            return cls(np.zeros(3), np.ones(3))
        limits = []
        for channel in _decibels(groups.means):
            order = np.argsort(channel)
            shares = np.cumsum(groups.sizes[order]) / groups.sizes.sum()
            limits.append(np.interp([_CLIPPED_SHARE, 1 - _CLIPPED_SHARE], shares, channel[order]))
        low, high = np.transpose(limits)
        return cls(low - _MARGIN_DB, high + _MARGIN_DB)

    def colours(self, planes: np.ndarray) -> np.ndarray:
        """Return (3, n) bytes for (elements, n) matrices. None is 0, which is kept for nodata."""
        levels = (_decibels(planes) - self.low[:, None]) / (self.high - self.low)[:, None]
        return (1.5 + 254 * levels.clip(0, 1)).astype(np.uint8)


def _decibels(planes: np.ndarray) -> np.ndarray:
    powers = 10 * np.log10(planes[matrices.diagonal(planes)])
    return powers[[1, 2, 0]] if len(powers) == 3 else np.vstack([powers, powers[0] - powers[1]])
