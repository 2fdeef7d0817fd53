"""A merge tree as a parent array.

No step loops over levels: each pass doubles its stride, so a chain of a million nodes takes 20.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import sum_by
from ..raster.labels import follow_to_end


@dataclass(frozen=True, eq=False)
class Hierarchy:
    """A forest of nodes numbered from 0: the leaves, and then the merges in their order.

    `parent[node]` is greater than `node`, except at a root, which is its own parent.
    """

    parent: np.ndarray
    n_leaves: int

    def __len__(self) -> int:
        return len(self.parent)

    @cached_property
    def is_root(self) -> np.ndarray:
        return self.parent == np.arange(len(self))

    @cached_property
    def sizes(self) -> np.ndarray:
        """The number of leaves under each node."""
        return self.accumulate(np.ones(self.n_leaves, np.int64))

    @cached_property
    def starts(self) -> np.ndarray:
        """Where the leaves of each node begin in `leaf_order`."""
        family = np.where(self.is_root, len(self), self.parent)
        order = np.argsort(family, kind="stable")
        before = np.cumsum(self.sizes[order]) - self.sizes[order]
        is_eldest = np.diff(family[order], prepend=-1) != 0
        among_siblings = np.empty(len(self), np.int64)
        among_siblings[order] = before - np.maximum.accumulate(before * is_eldest)
        return self.path_sums(among_siblings)

    @cached_property
    def leaf_order(self) -> np.ndarray:
        """The leaves in an order that keeps those of every node together."""
        order = np.empty(self.n_leaves, np.int64)
        order[self.starts[: self.n_leaves]] = np.arange(self.n_leaves)
        return order

    def leaves(self, node: int) -> np.ndarray:
        return self.leaf_order[self.starts[node] : self.starts[node] + self.sizes[node]]

    def path(self, node: int) -> np.ndarray:
        """Return the nodes from `node` to its root, in time proportional to their number."""
        nodes = [node]
        while (parent := int(self.parent[nodes[-1]])) != nodes[-1]:
            nodes.append(parent)
        return np.array(nodes)

    def accumulate(self, values: np.ndarray) -> np.ndarray:
        """Return, for each node, the sum of `values` over it and all the nodes under it.

        `values` has a number or a row for each leaf, or else for each node.
        """
        totals = np.zeros((len(self), *values.shape[1:]), np.result_type(values, np.int64))
        totals[: len(values)] = values
        nodes = np.flatnonzero(~self.is_root)
        above = np.where(self.is_root, -1, self.parent)
        while len(nodes):
            totals += sum_by(above[nodes], totals[nodes], len(self))
            above[nodes] = above[above[nodes]]
            nodes = nodes[above[nodes] >= 0]
        return totals

    def path_sums(self, values: np.ndarray) -> np.ndarray:
        """Return, for each node, the sum of the nodes' `values` from it to its root."""
        totals = values.astype(np.result_type(values, np.int64))
        nodes = np.flatnonzero(~self.is_root)
        above = np.where(self.is_root, -1, self.parent)
        while len(nodes):
            totals[nodes] += totals[above[nodes]]
            above[nodes] = above[above[nodes]]
            nodes = nodes[above[nodes] >= 0]
        return totals

    def common_ancestors(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """Return the lowest node over each pair of nodes, or -1 if they are in different trees."""
        start = np.minimum(self.starts[first], self.starts[second])
        end = np.maximum(*(self.starts[nodes] + self.sizes[nodes] for nodes in (first, second)))
        # Each gap in the leaf order is closed by one merge; the last merge in a range spans it.
        latest = np.full(self.n_leaves, len(self))
        younger = np.flatnonzero(self.starts != self.starts[self.parent])
        latest[self.starts[younger]] = self.parent[younger]
        found = np.maximum(first, second)
        pending, span = np.flatnonzero(end - start > 1), 1
        while len(pending):
            fits = end[pending] - start[pending] <= 2 * span
            now, pending = pending[fits], pending[~fits]
            spanning = np.maximum(latest[start[now] + 1], latest[end[now] - span])
            found[now] = np.maximum(found[now], spanning)
            latest, span = np.maximum(latest[:-span], latest[span:]), 2 * span
        return np.where(found < len(self), found, -1)

    def groups(self, trimmed: np.ndarray) -> np.ndarray:
        """Return the terminal node of each leaf: the last of its path before a trimmed one."""
        highest = np.where(trimmed[self.parent], np.arange(len(self)), self.parent)
        return follow_to_end(highest)[: self.n_leaves]

    def cut(self, n_clusters: int) -> np.ndarray:
        """Return each leaf's node when merging in pairs stops at `n_clusters`, or at the roots."""
        return self.groups(np.arange(len(self)) >= 2 * self.n_leaves - n_clusters)
