"""The top of a hierarchy with its place on the image: all that is needed to cut it again."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..hierarchy import Hierarchy, count_breaks, histogram_threshold, trim
from . import matrices
from .groups import Groups
from .pixels import RadarPixels

SIGNIFICANCE = 0.75
# The termination undoes a share of all the merges, which over thousands gives hundreds of classes.
_TERMINATION_LEAVES = 64
# In plain speckle the greatest of those merges stays under this many times their median.
_STANDS_OUT = 4


@dataclass(frozen=True)
class Partition:
    """`labels` holds 0 for nodata, and else 1 + an index into `groups`, which rise in power."""

    labels: np.ndarray
    groups: Groups


@dataclass(frozen=True)
class Dendrogram:
    """`image` holds 0 for nodata, and else 1 + a leaf of `tree`. Each node has a distance."""

    image: np.ndarray
    leaves: Groups
    tree: Hierarchy
    distances: np.ndarray
    is_spatial: bool = False
    """Whether the nodes are segments, and not classes."""

    @classmethod
    def of(
        cls,
        pixels: RadarPixels,
        labels: np.ndarray,
        tree: Hierarchy,
        distances: np.ndarray,
        *,
        is_spatial: bool = False,
    ) -> Dendrogram:
        image = pixels.image(labels.astype(np.int32) + 1)
        return cls(image, pixels.groups().pooled(labels), tree, distances, is_spatial)

    def cut(self, count: int) -> Partition:
        """Return `count` groups, or as near to that as the leaves and the roots allow."""
        return self._partition(self.tree.cut(count))

    def terminate(self, significance: float = SIGNIFICANCE) -> Partition:
        """Return the groups that the locally adaptive termination leaves, with no set number.

        It reads the last merges only, and undoes none that lost about as little likelihood as
        the middling one.
        """
        top, nodes, labels = top_of(self.tree, _TERMINATION_LEAVES)
        if len(top) == top.n_leaves:
            return self._partition(labels)
        breaks = count_breaks(self.tree, self.distances)[nodes]
        breaks[: top.n_leaves] = 0
        threshold = histogram_threshold(breaks, significance)
        losses = _likelihood_losses(top, self.leaves.pooled(labels))
        breaks[losses <= _STANDS_OUT * np.median(losses[top.n_leaves :])] = 0
        return self._partition(top.groups(trim(top, breaks, threshold))[labels])

    def _partition(self, nodes: np.ndarray) -> Partition:
        labels = np.unique(nodes, return_inverse=True)[1]
        power = matrices.span(self.leaves.pooled(labels).means)
        labels = np.argsort(np.argsort(power, kind="stable"))[labels]
        image = np.append(0, labels + 1).astype(np.int32)[self.image]
        return Partition(image, self.leaves.pooled(labels))


def _likelihood_losses(tree: Hierarchy, leaves: Groups) -> np.ndarray:
    """Return each merge's plain likelihood ratio, whatever distance made the tree."""
    sizes = tree.accumulate(leaves.sizes)
    own = sizes * np.log(matrices.determinant(tree.accumulate(leaves.sums.T).T / sizes))
    children = np.flatnonzero(~tree.is_root)
    losses = own - np.bincount(tree.parent[children], own[children], len(tree))
    losses[: tree.n_leaves] = 0
    return losses


def top_of(tree: Hierarchy, count: int) -> tuple[Hierarchy, np.ndarray, np.ndarray]:
    """Return the tree above the cut at `count`, its nodes' old numbers, and each leaf's new one."""
    cut = tree.cut(count)
    kept = np.arange(len(tree)) >= max(2 * tree.n_leaves - count, tree.n_leaves)
    n_merges = int(kept.sum())
    kept[cut] = True
    nodes, numbers = np.flatnonzero(kept), np.cumsum(kept) - 1
    return Hierarchy(numbers[tree.parent[nodes]], len(nodes) - n_merges), nodes, numbers[cut]
