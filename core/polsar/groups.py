"""Groups of pixels, and the Wishart likelihood-ratio distance between them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..runtime.progress import SILENT, Progress
from . import matrices

DWARFING = 8
"""A group this many times larger than another hardly moves on taking it in."""

# So many pairs, with every intermediate result, stay in the processor's cache.
_BLOCK = 4096
# Well over rounding and far under any real distance: among equal matrices the lightest groups
# merge first, where otherwise one would take in the rest at one a round.
_TIE_BREAK = 1e-11


@dataclass(frozen=True)
class Groups:
    """The (elements, groups) sums of matrices, and the number of pixels in each group.

    The distance is (wi + wj) ln|Σij| − wi ln|Σi| − wj ln|Σj|, where Σij is the mean of Σi and Σj
    by the weights w. If `weighted`, w is the size, which gives the likelihood ratio of the pixels.
    Otherwise w is 1, which gives the published distance between the two means.
    """

    sums: np.ndarray
    sizes: np.ndarray
    weighted: bool = True

    def __len__(self) -> int:
        return len(self.sizes)

    @property
    def means(self) -> np.ndarray:
        return self.sums / self.sizes

    @cached_property
    def weights(self) -> np.ndarray:
        return self.sizes if self.weighted else np.ones(len(self))

    @cached_property
    def terms(self) -> np.ndarray:
        """A row (w Σ, w, w ln|Σ|) for each group: the sum of two rows gives their distance."""
        terms = np.empty((len(self), len(self.sums) + 2))
        for start in range(0, len(self), _BLOCK):
            block = slice(start, start + _BLOCK)
            means = self.sums[:, block] / self.sizes[block]
            weights = self.weights[block]
            terms[block, :-2] = (means * weights).T
            terms[block, -2] = weights
            terms[block, -1] = weights * (np.log(matrices.determinant(means)) - _TIE_BREAK)
        return terms

    def distances(
        self, first: np.ndarray, second: np.ndarray, progress: Progress = SILENT
    ) -> np.ndarray:
        distances = np.empty(len(first))
        for start in range(0, len(first), _BLOCK):
            progress.check()
            block = slice(start, start + _BLOCK)
            pairs = self.terms.take(first[block], axis=0)
            pairs += self.terms.take(second[block], axis=0)
            distances[block] = pair_distances(pairs.T)
        return distances

    def pooled(self, labels: np.ndarray) -> Groups:
        """Return the groups made by pooling those with the same label, from 0 and with no gaps."""
        sums = np.array([np.bincount(labels, plane) for plane in self.sums])
        return replace(self, sums=sums, sizes=np.bincount(labels, self.sizes))

    def selected(self, indices: np.ndarray) -> Groups:
        return replace(self, sums=self.sums.take(indices, axis=1), sizes=self.sizes[indices])


def pair_distances(terms: np.ndarray) -> np.ndarray:
    """Return the distances of pairs, given the sums of their `Groups.terms` as planes."""
    pooled, weights, apart = terms[:-2], terms[-2], terms[-1]
    scale = weights * weights if matrices.order(pooled) == 2 else weights * weights * weights
    return weights * np.log(matrices.determinant(pooled) / scale) - apart
