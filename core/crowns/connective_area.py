"""The connective distance: the size of the union of the link pixels between two groups.

No set of pixels is kept. A pixel lies on links of at most four pairs, so it is enough to count
the pixels that belong to one pair alone, and those that each combination of pairs shares.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..hierarchy import Contraction
from ..hierarchy.tree import sum_by
from ..progress import Progress

# Small enough to stay in the processor's cache.
_BATCH = 2**16


@dataclass(frozen=True)
class ConnectiveArea:
    """A `Linkage` over numbered pairs.

    Each column of `shared`, which has four rows, names the different pairs that share `weights`
    pixels, and has -1 in its spare places.
    """

    alone: np.ndarray
    shared: np.ndarray
    weights: np.ndarray

    @classmethod
    def of_pixels(cls, crossing: np.ndarray, n_pairs: int, progress: Progress) -> ConnectiveArea:
        """Sum up (4, pixels) pair numbers, which have -1 where no link crosses the pixel."""
        lone, shared, weights = [], [], []
        for start in range(0, max(crossing.shape[1], 1), _BATCH):
            progress.update(start / max(crossing.shape[1], 1))
            batch = crossing[:, start : start + _BATCH].copy()
            is_shared = _drop_repeats(batch)
            lone.append(batch.max(axis=0)[~is_shared])
            columns, counts = _distinct_columns(batch.compress(is_shared, axis=1))
            shared.append(columns)
            weights.append(counts)
        alone = np.bincount(np.concatenate(lone), minlength=n_pairs)
        return cls(alone, np.hstack(shared), np.concatenate(weights))

    @classmethod
    def joined(
        cls, parts: Sequence[ConnectiveArea], pairs: Sequence[np.ndarray], n_pairs: int
    ) -> ConnectiveArea:
        """Add up parts with no pixel in common; `pairs` has the new numbers of each one's pairs."""
        return cls(
            sum_by(np.concatenate(pairs), np.concatenate([p.alone for p in parts]), n_pairs),
            np.hstack([_lookup(new, part.shared) for part, new in zip(parts, pairs)]),
            np.concatenate([part.weights for part in parts]),
        )

    def sizes(self) -> np.ndarray:
        """Return the number of pixels that each pair's links cover."""
        count = len(self.alone) + 1
        return sum((sum_by(row + 1, self.weights, count)[1:] for row in self.shared), self.alone)

    def renumbered(self, pairs: np.ndarray, n_pairs: int) -> ConnectiveArea:
        """Unite the pairs that get the same new number, and forget those that get -1."""
        shared = _lookup(pairs, self.shared)
        is_shared = _drop_repeats(shared)
        freed = np.flatnonzero(~is_shared)
        alone = sum_by(pairs + 1, self.alone, n_pairs + 1)
        alone += sum_by(shared.take(freed, axis=1).max(axis=0) + 1, self.weights[freed], len(alone))
        return ConnectiveArea(
            alone[1:], shared.compress(is_shared, axis=1), self.weights[is_shared]
        )

    def distances(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return self.sizes()

    def contracted(self, contraction: Contraction) -> ConnectiveArea:
        return self.renumbered(contraction.edges, contraction.n_edges)


def _lookup(numbers: np.ndarray, shared: np.ndarray) -> np.ndarray:
    return np.append(numbers, -1).astype(np.int32).take(shared)


def _drop_repeats(shared: np.ndarray) -> np.ndarray:
    """Blank the repeats in each column, and return which columns still name several pairs."""
    for upper, lower in combinations(shared, 2):
        lower |= -(upper == lower).view(np.int8)
    return (shared >= 0).sum(axis=0, dtype=np.int8) > 1


def _distinct_columns(shared: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Gather equal columns and count them. The few that a hash keeps apart do no harm."""
    for upper, lower in ((0, 1), (2, 3), (0, 2), (1, 3), (1, 2)):
        a, b = shared[upper], shared[lower]
        shared[upper], shared[lower] = np.maximum(a, b), np.minimum(a, b)
    hashes = shared[0].astype(np.int64) << 32
    hashes += (shared[1] * 40_503 + shared[2] * 1_021 + shared[3]).view(np.uint32)
    shared = shared.take(np.argsort(hashes), axis=1)
    starts = np.flatnonzero(np.diff(shared, prepend=np.int32(-2)).any(axis=0))
    return shared.take(starts, axis=1), np.diff(starts, append=shared.shape[1])
