"""The shape of groups of ISOLs, and the means of planes over them and along their borders."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .adjacency import Boundary, Moments


@dataclass(frozen=True)
class Groups:
    """Lengths are in pixels, and `means` is (planes, groups)."""

    area: np.ndarray
    x: np.ndarray
    y: np.ndarray
    spread: np.ndarray
    """The logarithm of the moment of inertia over that of a disc."""
    means: np.ndarray

    @classmethod
    def of(cls, inside: np.ndarray) -> Groups:
        """Take rows of `RegionAdjacency.inside`."""
        sums = Moments.of(inside)
        count = np.maximum(sums.n_pix, 1)
        x, y = sums.x / count, sums.y / count
        inertia = np.maximum(sums.squares / count - x * x - y * y, 0) + 1 / 6
        return cls(count, x, y, np.log(2 * np.pi * inertia / count), sums.planes / count)

    def spread_added_to(self, a: Groups, b: Groups) -> np.ndarray:
        """Return how much less compact these unions are than their parts."""
        return self.spread - (a.area * a.spread + b.area * b.spread) / self.area


def means_along(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the share of each boundary that faces no ISOL, and the (planes, boundaries) means."""
    boundary = Boundary.of(rows)
    length = np.maximum(boundary.length, 1)
    return boundary.free_length / length, boundary.planes / length
