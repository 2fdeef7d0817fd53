"""Ranking groups of ISOLs by how their pixels spread round their centroid."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .parameters import ratio


@dataclass(frozen=True)
class Dispersion:
    """The mean and greatest distance of each group's `n_pix` pixels from their centroid."""

    mad: np.ndarray
    max_ad: np.ndarray
    n_pix: np.ndarray

    @classmethod
    def joined(cls, parts: Sequence[Dispersion]) -> Dispersion:
        columns = [np.array([part.mad, part.max_ad, part.n_pix]) for part in parts]
        return cls(*np.hstack([np.zeros((3, 0)), *columns]))

    @property
    def score(self) -> np.ndarray:
        """The paper's formula: 2/3 for a disc, and less for a group with outliers."""
        return ratio(self.mad, self.max_ad)

    @property
    def sum_score(self) -> np.ndarray:
        """What the paper's tables print: the sum of the distances in place of their mean."""
        return self.score * self.n_pix

    def ranking(self, *, by_sum: bool = False) -> np.ndarray:
        """Return the groups by rising score; those equal but for rounding keep their order."""
        scores = self.sum_score.round(8) if by_sum else self.score.round(12)
        return np.argsort(scores, kind="stable")


def dispersion(groups: np.ndarray, count: int, pixel_size: float = 1.0) -> Dispersion:
    """Measure an image in which the `count` groups have labels from 1."""
    rows, columns = np.nonzero(groups)
    group = groups[rows, columns] - 1
    n_pix = np.bincount(group, minlength=count)
    down, across = (
        place - ratio(np.bincount(group, place, count), n_pix)[group] for place in (rows, columns)
    )
    distances = np.hypot(down, across) * pixel_size
    greatest = np.zeros(count)
    np.maximum.at(greatest, group, distances)
    return Dispersion(ratio(np.bincount(group, distances, count), n_pix), greatest, n_pix)
