"""Agglomeration over a sparse graph, by rounds in which all mutual nearest pairs merge."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Callable, Protocol

import numpy as np

from ..arrays import pair_keys, sum_by
from ..runtime.progress import SILENT, Progress
from .nearest import mutual_edges, queue_turns, shortest_edges
from .tree import Hierarchy


@dataclass(frozen=True)
class Contraction:
    """What a round did: the new number of each group and edge; -1 for an edge inside a group."""

    groups: np.ndarray
    n_groups: int
    edges: np.ndarray
    n_edges: int

    def sum_groups(self, values: np.ndarray) -> np.ndarray:
        return sum_by(self.groups, values, self.n_groups)

    def sum_edges(self, values: np.ndarray) -> np.ndarray:
        return sum_by(self.edges + 1, values, self.n_edges + 1)[1:]


class Linkage(Protocol):
    """The distance between groups, with whatever it has to remember about them."""

    def distances(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """Return the distance along every edge, given its groups. Infinity forbids a merge."""

    def contracted(self, contraction: Contraction) -> Linkage: ...


@dataclass(frozen=True)
class AdditiveLinkage:
    """A distance from statistics that add up when groups, or the edges between them, merge.

    `distance` gets the rows of the first groups, of the second groups and of the edges.
    """

    distance: Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]
    group_sums: np.ndarray
    edge_sums: np.ndarray

    def distances(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return self.distance(self.group_sums[first], self.group_sums[second], self.edge_sums)

    def contracted(self, contraction: Contraction) -> AdditiveLinkage:
        return replace(
            self,
            group_sums=contraction.sum_groups(self.group_sums),
            edge_sums=contraction.sum_edges(self.edge_sums),
        )


def agglomerate(
    n_leaves: int,
    first: np.ndarray,
    second: np.ndarray,
    linkage: Linkage,
    progress: Progress = SILENT,
    *,
    share: float = 1.0,
    dwarfing: float = np.inf,
) -> tuple[Hierarchy, np.ndarray]:
    """Merge the closest groups until no edge joins two; return the tree and its nodes' distances.

    Each edge joins the leaves `first` and `second`, and no pair comes twice. A tie goes to the
    groups with the earliest edge between them; where wide areas tie, shuffled edges need far
    fewer rounds than edges in scan order.

    If a merge never brings a group closer than the nearer of its parts was, the tree is exactly
    that of merging one pair at a time. Otherwise it is close to it, and closer when a round
    looks only at a smaller `share` of the edges, the shortest.

    Where a large group is the nearest of many small ones, it takes a round for each. With a
    finite `dwarfing`, it takes in at once the close ones that are so many times smaller, at the
    distances that they had before; the tree is then no longer exact.
    """
    nodes, sizes, ties = np.arange(n_leaves), np.ones(n_leaves, int), np.arange(len(first))
    rounds: list[_Merges] = []
    n_nodes = n_leaves
    while len(first):
        progress.update((n_nodes - n_leaves) / n_leaves)
        distances = linkage.distances(first, second)
        turns = _choose(first, second, distances, sizes, share, dwarfing)
        if not turns:
            break
        for edges, kept, absorbed in turns:
            rounds.append(_Merges(nodes[kept], nodes[absorbed], distances[edges], ties[edges]))
            nodes[kept] = n_nodes + np.arange(len(edges))
            sizes[kept] += sizes[absorbed]
            n_nodes += len(edges)
        _, kept, absorbed = map(np.concatenate, zip(*turns))
        progress.check()
        contraction, survivors = _contract(len(nodes), first, second, kept, absorbed)
        first, second = contraction.groups[first[survivors]], contraction.groups[second[survivors]]
        nodes, sizes, ties = np.delete(nodes, absorbed), np.delete(sizes, absorbed), ties[survivors]
        linkage = linkage.contracted(contraction)
    return _in_merge_order(n_leaves, rounds)


@dataclass(frozen=True)
class _Merges:
    first: np.ndarray
    second: np.ndarray
    distances: np.ndarray
    ties: np.ndarray


def _choose(
    first: np.ndarray,
    second: np.ndarray,
    distances: np.ndarray,
    sizes: np.ndarray,
    share: float,
    dwarfing: float,
) -> list[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """Return a round's turns, each as edges with the groups that they keep and absorb."""
    shortest = shortest_edges(len(sizes), first, second, distances)
    pairs = mutual_edges(shortest, len(first))
    if not len(pairs):
        return []
    if share < 1:
        pairs = pairs[distances[pairs] <= np.quantile(distances[distances < np.inf], share)]
    turns = [(pairs, first[pairs], second[pairs])]
    if sizes.max() < dwarfing:
        return turns
    guests = np.flatnonzero(shortest < len(first))
    edges = shortest[guests]
    hosts = first[edges] + second[edges] - guests
    # Hosts come from the round's pairs, and guests from outside them.
    kept = np.full(len(sizes), -1)
    kept[first[pairs]] = kept[second[pairs]] = first[pairs]
    joins = (kept[hosts] >= 0) & (kept[guests] < 0) & (sizes[hosts] >= dwarfing * sizes[guests])
    joins &= distances[edges] <= np.median(distances[edges])
    edges, hosts, guests = edges[joins], kept[hosts[joins]], guests[joins]
    return turns + [(edges[t], hosts[t], guests[t]) for t in queue_turns(hosts, distances[edges])]


def _contract(
    count: int, first: np.ndarray, second: np.ndarray, kept: np.ndarray, absorbed: np.ndarray
) -> tuple[Contraction, np.ndarray]:
    """Return a round's contraction, and the earliest old edge of each new one, in order."""
    remains = np.ones(count, bool)
    remains[absorbed] = False
    groups = np.cumsum(remains, dtype=np.int64) - 1
    groups[absorbed] = groups[kept]
    merged = ~remains
    merged[kept] = True

    touched = np.flatnonzero(merged[first] | merged[second])
    a, b = groups[first[touched]], groups[second[touched]]
    pairs = pair_keys(a, b, count)
    _, earliest, pair = np.unique(pairs, return_index=True, return_inverse=True)
    inside, leaders = touched[a == b], touched[earliest][pair]
    survives = np.ones(len(first), bool)
    survives[touched] = (leaders == touched) & (a != b)
    edges = np.cumsum(survives) - 1
    edges[touched] = edges[leaders]
    edges[inside] = -1
    survivors = np.flatnonzero(survives)
    return Contraction(groups, count - len(absorbed), edges, len(survivors)), survivors


def _in_merge_order(n_leaves: int, rounds: list[_Merges]) -> tuple[Hierarchy, np.ndarray]:
    """Number the merges by rising distance, yet never before the merges under them."""
    distances = np.concatenate([np.full(n_leaves, -np.inf), *(r.distances for r in rounds)])
    ties = np.concatenate([np.arange(n_leaves), *(r.ties for r in rounds)])
    parent, rank = np.arange(len(ties)), np.arange(len(ties))
    rank[n_leaves + np.lexsort((ties[n_leaves:], distances[n_leaves:]))] = parent[n_leaves:]
    start = n_leaves
    for merges in rounds:
        made = np.arange(start, start + len(merges.first))
        parent[merges.first] = parent[merges.second] = made
        rank[made] = np.maximum(rank[made], np.maximum(rank[merges.first], rank[merges.second]))
        start += len(made)
    order = np.argsort(rank, kind="stable")
    number = np.empty_like(order)
    number[order] = np.arange(len(order))
    distances[:n_leaves] = 0
    return Hierarchy(number[parent[order]], n_leaves), distances[order]
