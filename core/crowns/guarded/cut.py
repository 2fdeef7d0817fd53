"""The optimal cut of a hierarchy, by dynamic programming from the leaves up.

Guigues, Cocquerez and Le Men (2006), Scale-sets image analysis, IJCV 68(3). The cost of a crown
is their scale parameter.
"""

from __future__ import annotations

import numpy as np

from ...hierarchy import Hierarchy

# A group counts as a crown at this likeness, and costs that much. A cut that keeps the groups
# above half of the expected F1 is the one that maximises it.
LEAST_LIKENESS, CROWN_COST = 0.1, 0.18


def optimal_cut(tree: Hierarchy, likeness: np.ndarray, cost: float = CROWN_COST) -> np.ndarray:
    """Mark the nodes above the cut whose groups have the most likeness, less a cost for each."""
    return tree.path_sums(merge_gains(tree, likeness, cost) > 0) == 0


def merge_gains(tree: Hierarchy, likeness: np.ndarray, cost: float = CROWN_COST) -> np.ndarray:
    """Return what each node is worth as one crown over the best cut under it; inf at a leaf."""
    own = np.maximum(likeness, LEAST_LIKENESS) - cost
    best, parts = own.copy(), np.zeros(len(tree))
    is_leaf = np.arange(len(tree)) < tree.n_leaves
    waiting = np.bincount(tree.parent[~tree.is_root], minlength=len(tree))
    ready = np.flatnonzero(is_leaf & ~tree.is_root)
    while len(ready):
        parents, index, counts = np.unique(
            tree.parent[ready], return_inverse=True, return_counts=True
        )
        parts[parents] += np.bincount(index, best[ready])
        waiting[parents] -= counts
        done = parents[waiting[parents] == 0]
        best[done] = np.maximum(own[done], parts[done])
        ready = done[~tree.is_root[done]]
    return np.where(is_leaf, np.inf, own - parts)
