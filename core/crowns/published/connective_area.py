"""The connective distance: the size of the union of the link pixels between two groups.

No set of pixels is kept. A pixel lies on links of at most four pairs, so when pairs unite it is
enough to add their sizes and take off the pixels that they shared.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Callable

import numpy as np

from ...arrays import sum_by
from ...hierarchy import Contraction
from ...runtime.progress import SILENT, Progress

# Small enough to stay in the processor's cache.
_BATCH = 2**15
_SORTING_NETWORK = (0, 1), (2, 3), (0, 2), (1, 3), (1, 2)


_Tidy = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]


def _pruned(columns: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Leave out the columns that no longer name two pairs."""
    kept = np.flatnonzero((columns >= 0).sum(axis=0, dtype=np.int8) > 1)
    return columns.take(kept, axis=1), weights[kept]


@dataclass(frozen=True)
class ConnectiveArea:
    """A `Linkage` over numbered pairs, whose links cover `sizes` pixels.

    Each column of `shared`, which has four rows, names the pairs that share `weights` pixels,
    and has -1 in its spare places.
    """

    sizes: np.ndarray
    shared: np.ndarray
    weights: np.ndarray

    @classmethod
    def of_pixels(cls, crossing: np.ndarray, n_pairs: int, progress: Progress) -> ConnectiveArea:
        """Sum up (4, pixels) pair numbers, which have -1 where no link crosses the pixel."""
        sizes = np.sum(
            [np.bincount(row + 1, minlength=n_pairs + 1)[1:] for row in crossing], axis=0
        )
        pixels = cls(sizes, crossing, np.ones(crossing.shape[1], np.int32))
        return pixels.renumbered(np.arange(n_pairs), n_pairs, progress, _gathered)

    @classmethod
    def joined(
        cls, parts: Sequence[ConnectiveArea], pairs: Sequence[np.ndarray], n_pairs: int
    ) -> ConnectiveArea:
        """Add up parts with no pixel in common; `pairs` has the new numbers of each one's pairs."""
        return cls(
            sum_by(np.concatenate(pairs), np.concatenate([p.sizes for p in parts]), n_pairs),
            np.hstack([_with_none(new).take(part.shared) for part, new in zip(parts, pairs)]),
            np.concatenate([part.weights for part in parts]),
        )

    def renumbered(
        self,
        pairs: np.ndarray,
        n_pairs: int,
        progress: Progress = SILENT,
        tidy: _Tidy | None = _pruned,
    ) -> ConnectiveArea:
        """Unite the pairs that get the same new number, and forget those that get -1."""
        numbers, count = _with_none(pairs), len(self.weights)
        shared, weights = np.empty_like(self.shared), np.empty_like(self.weights)
        overlaps, end = [np.zeros((2, 0), np.int32)], 0
        for start in range(0, count, _BATCH):
            progress.update(start / count)
            columns = numbers.take(self.shared[:, start : start + _BATCH])
            counts = self.weights[start : start + _BATCH]
            overlaps += _take_repeats(columns, counts)
            if tidy:
                columns, counts = tidy(columns, counts)
            kept = slice(end, end + len(counts))
            shared[:, kept], weights[kept], end = columns, counts, kept.stop
        pair, twice = np.hstack(overlaps)
        sizes = sum_by(pairs + 1, self.sizes, n_pairs + 1)[1:] - sum_by(pair, twice, n_pairs)
        return ConnectiveArea(sizes, np.ascontiguousarray(shared[:, :end]), weights[:end])

    def distances(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return self.sizes

    def contracted(self, contraction: Contraction) -> ConnectiveArea:
        # Few columns fall out in one round, so pruning pays only when the pairs have halved.
        halved = contraction.n_edges.bit_length() < len(self.sizes).bit_length()
        return self.renumbered(
            contraction.edges, contraction.n_edges, tidy=_pruned if halved else None
        )


def _with_none(numbers: np.ndarray) -> np.ndarray:
    """Return a look-up table that leaves -1 as it is."""
    return np.append(numbers, -1).astype(np.int32)


def _take_repeats(columns: np.ndarray, weights: np.ndarray) -> list[np.ndarray]:
    """Blank the repeats in each column, and return their pairs and weights, in two rows."""
    repeats = []
    for place, row in enumerate(columns[1:], 1):
        seen = row == columns[0]
        for earlier in columns[1:place]:
            seen |= row == earlier
        if len(again := np.flatnonzero(seen & (row >= 0))):
            repeats.append(np.array([row[again], weights[again]]))
            row[again] = -1
    return repeats


def _gathered(columns: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Prune, and gather equal columns. The few that the hash keeps apart do no harm."""
    for upper, lower in _SORTING_NETWORK:
        a, b = columns[upper], columns[lower]
        columns[upper], columns[lower] = np.maximum(a, b), np.minimum(a, b)
    order = np.flatnonzero(columns[1] >= 0)
    first, second, third, fourth = columns.take(order, axis=1)
    hashes = (first.astype(np.int64) << 32) + (second * 40_503 + third * 1_021 + fourth)
    order = order[np.argsort(hashes)]
    columns = columns.take(order, axis=1)
    starts = np.flatnonzero(np.diff(columns, prepend=np.int32(-2)).any(axis=0))
    return columns.take(starts, axis=1), np.add.reduceat(weights[order], starts)
