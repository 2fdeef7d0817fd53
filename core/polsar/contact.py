"""Shared boundaries between groups of pixels, and how they favour a merge."""

from __future__ import annotations

import numpy as np

# At this distance between two means, a difference of some 10 dB in `cluster_segments`, contact
# counts half as much: a lake is not drawn into the forest around it.
_DISTINCT = 1.0


def pixel_edges(numbers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the two numbers at each side between pixels, where they differ and neither is -1."""
    padded = np.pad(numbers, ((0, 1), (0, 1)), constant_values=-1)
    first = np.repeat(numbers.ravel(), 2)
    second = np.stack([padded[:-1, 1:], padded[1:, :-1]], axis=-1).ravel()
    kept = (first >= 0) & (second >= 0) & (first != second)
    return first[kept], second[kept]


class Contacts:
    """The length of boundary between every two groups of an image, kept up as they merge.

    Contact divides a distance by exp(`strength` × the share of the shorter outline in common).
    It never brings one far over `speckle`, the distance that chance gives, down to that level.
    """

    def __init__(self, numbers: np.ndarray, strength: float, speckle: float) -> None:
        self._strength, self._speckle = strength, speckle
        # A last group stands for nodata, which is -1, and for what lies outside the image.
        outside = int(numbers.max()) + 1
        framed = np.pad(np.where(numbers < 0, outside, numbers), 1, constant_values=outside)
        lengths = np.zeros((outside + 1, outside + 1), np.float32)
        np.add.at(lengths, pixel_edges(framed), 1)
        self._lengths = lengths + lengths.T
        self._outlines = self._lengths.sum(axis=1, dtype=float)

    def shorten(self, group: int, distances: np.ndarray, weights: np.ndarray) -> None:
        """Change, in place, the distances from one group to all of them."""
        near = np.flatnonzero(self._lengths[group, :-1] > 0)
        plain = np.abs(distances[near])
        shares = self._lengths[group, near] / np.minimum(
            self._outlines[near], self._outlines[group]
        )
        between_means = plain * (1 / weights[near] + 1 / weights[group]) / 2
        distances[near] *= np.exp(-self._strength * shares / (1 + between_means / _DISTINCT))
        if self._speckle > 0:
            least = self._speckle * np.log(np.maximum(plain / self._speckle, 1))
            distances[near] = np.maximum(distances[near], least)

    def merge(self, kept: int, absorbed: int) -> None:
        joined = self._lengths[kept] + self._lengths[absorbed]
        joined[[kept, absorbed]] = 0
        near = np.append(np.flatnonzero(joined > 0), kept)
        self._lengths[kept], self._lengths[near, kept] = joined, joined[near]
        self._lengths[near, absorbed], self._outlines[kept] = 0, joined.sum()
