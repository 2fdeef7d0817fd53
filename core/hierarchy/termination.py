"""Locally adaptive termination (Richardson and Leckie): trim the tree where its paths break.

Along a leaf's path, D is the step in a parameter from one node to the next: as it stands
(their equation 4), or over the number of merges between the two (equation 3, with leaves formed
at merge 0). A break is a step above every earlier one, and belongs to the node that it reaches.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from .tree import Hierarchy


@dataclass(frozen=True)
class PathCurves:
    """One value for each node of a path. A step stands at the node that it reaches, so the first
    node has NaN for `differences` and `maxima`."""

    nodes: np.ndarray
    values: np.ndarray
    differences: np.ndarray
    maxima: np.ndarray
    is_break: np.ndarray


def path_curves(tree: Hierarchy, values: np.ndarray, leaf: int, equation: int = 4) -> PathCurves:
    """Follow the nodes' `values` from one leaf to its root."""
    nodes = tree.path(leaf)
    steps = np.append(np.nan, _steps(tree, values, nodes[:-1], equation))
    maxima = np.fmax.accumulate(steps)
    return PathCurves(
        nodes, values[nodes], steps, maxima, np.append(False, steps[1:] > maxima[:-1])
    )


def count_breaks(tree: Hierarchy, values: np.ndarray, equation: int = 4) -> np.ndarray:
    """Return, for each node, how many leaves' paths break there."""
    inner = np.flatnonzero(~tree.is_root)
    steps = np.full(len(tree), np.inf)
    steps[inner] = _steps(tree, values, inner, equation)
    # A path's breaks are a chain from each step to the next greater one, and such chains form a
    # forest of their own, in which the leaves under a step are the paths that break at it.
    records = Hierarchy(_next_greater(tree.parent, steps), tree.n_leaves)
    later = inner[inner >= tree.n_leaves]
    return np.bincount(tree.parent[later], records.sizes[later], len(tree)).astype(np.int64)


def histogram_threshold(breaks: np.ndarray, significance: float = 0.25) -> int:
    """Return the count that at most a share `significance` of the nodes with a break exceed."""
    counts = np.sort(breaks[breaks > 0])
    # Rounded first, or (1 - 0.7) * 10 would come to more than 3.
    position = math.ceil(round((1 - significance) * len(counts), 6))
    return int(counts[position - 1]) if position > 0 else 0


def trim(tree: Hierarchy, breaks: np.ndarray, threshold: float) -> np.ndarray:
    """Mark the nodes with more breaks than `threshold`, and every later node on their paths."""
    return tree.accumulate(breaks > threshold) > 0


def _steps(tree: Hierarchy, values: np.ndarray, nodes: np.ndarray, equation: int) -> np.ndarray:
    parents = tree.parent[nodes]
    steps = values[parents].astype(float) - values[nodes]
    if equation == 3:
        return steps / (parents - np.maximum(nodes, tree.n_leaves - 1))
    if equation != 4:
        raise ValueError(f"the difference equation is 3 or 4, not {equation}")
    return steps


def _next_greater(parent: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """Return the first node above each that has a greater step; a root has an infinite one."""
    strides = [(parent, steps)]
    while True:
        above, highest = strides[-1]
        further = np.maximum(highest, highest[above])
        if not (further[parent] <= steps)[steps < np.inf].any():
            break
        strides.append((above[above], further))
    found = parent
    for above, highest in reversed(strides):
        found = np.where(highest[found] <= steps, above[found], found)
    return found
