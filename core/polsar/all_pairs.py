"""Exact clustering of a few thousand groups: any two may merge, one pair at a time."""

from __future__ import annotations

import numpy as np

from ..hierarchy import Hierarchy
from ..runtime.progress import SILENT, Progress
from .contact import Contacts
from .groups import Groups, pair_distances


def merge_all_pairs(
    groups: Groups, contacts: Contacts | None = None, progress: Progress = SILENT
) -> tuple[Hierarchy, np.ndarray]:
    """Return the tree and its nodes' distances, with no matrix: each group knows its nearest."""
    count = len(groups)
    merging = _Merging(groups, contacts)
    for slot in range(count):
        progress.update(0.3 * slot / count)
        merging.look_around(slot)
    parent, distances = np.arange(max(2 * count - 1, 0)), np.zeros(max(2 * count - 1, 0))
    nodes = np.arange(count)
    for node in range(count, len(parent)):
        progress.update(0.3 + 0.7 * (node - count) / count)
        kept, absorbed, distances[node] = merging.closest_pair()
        parent[nodes[[kept, absorbed]]] = nodes[kept] = node
        merging.merge(kept, absorbed)
    return Hierarchy(parent, count), distances


class _Merging:
    """Of any two groups, the one that looked around last has a `shortest` no more than their
    distance. So a group whose nearest has changed need only look again when its turn comes."""

    def __init__(self, groups: Groups, contacts: Contacts | None) -> None:
        self._contacts = contacts
        self._groups = groups.selected(np.arange(len(groups)))
        self._terms = groups.terms.T.copy()
        self._barred = np.zeros(len(groups))
        self._nearest = np.zeros(len(groups), int)
        self._shortest = np.zeros(len(groups))

    def look_around(self, slot: int) -> None:
        distances = pair_distances(self._terms + self._terms[:, slot, None])
        if self._contacts is not None:
            self._contacts.shorten(slot, distances, self._terms[-2])
        distances += self._barred
        distances[slot] = np.inf
        self._nearest[slot] = nearest = distances.argmin()
        self._shortest[slot] = distances[nearest]

    def closest_pair(self) -> tuple[int, int, float]:
        slot = int(self._shortest.argmin())
        while self._nearest[slot] < 0:
            self.look_around(slot)
            slot = int(self._shortest.argmin())
        return slot, self._nearest[slot], self._shortest[slot]

    def merge(self, kept: int, absorbed: int) -> None:
        self._groups.sums[:, kept] += self._groups.sums[:, absorbed]
        self._groups.sizes[kept] += self._groups.sizes[absorbed]
        self._terms[:, kept] = self._groups.selected(np.array([kept])).terms[0]
        if self._contacts is not None:
            self._contacts.merge(kept, absorbed)
        self._barred[absorbed] = self._shortest[absorbed] = np.inf
        self._nearest[(self._nearest == kept) | (self._nearest == absorbed)] = -1
        self.look_around(kept)
