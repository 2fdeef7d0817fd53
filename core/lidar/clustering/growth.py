"""The candidate set at every step at once, as the cells join in order of rising area.

Closing the set anew at each of n steps would take time in n². A cell enters and leaves the set
only a few times, so the set is kept as those spells, and closing works on the spells.
"""

from __future__ import annotations

import heapq
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix, tril

from ...geometry.scanlines import ranges


class Spells(NamedTuple):
    """`cells[i]` is in the set from step `starts[i]` until just before step `stops[i]`."""

    cells: np.ndarray
    starts: np.ndarray
    stops: np.ndarray

    def members(self, step: int) -> np.ndarray:
        return self.cells[(self.starts <= step) & (step < self.stops)]

    def totals(self, values: np.ndarray) -> np.ndarray:
        """Return the sum of the cells' values over the set, at each step."""
        weights, size = values[self.cells], len(values) + 1
        changes = np.bincount(self.starts, weights, size) - np.bincount(self.stops, weights, size)
        return np.cumsum(changes[:-1])


def keep_largest(touching: csr_matrix, weights: np.ndarray, limit: int) -> Spells:
    """Return the `limit` heaviest connected clusters (0 = all), if cell k joins at step k."""
    count = len(weights)
    if not limit:
        return Spells(np.arange(count), np.arange(count), np.full(count, count))
    earlier = tril(touching, -1, "csr")
    bounds, neighbours = earlier.indptr.tolist(), earlier.indices.tolist()
    ranking = _Ranking(weights.tolist(), limit)
    for cell in range(count):
        ranking.add(cell, neighbours[bounds[cell] : bounds[cell + 1]])
    return ranking.spells()


def close(spells: Spells, touching: csr_matrix, rings: int) -> Spells:
    """Dilate and then erode the set of every step, by so many rings of neighbours."""
    for change in [dilate] * rings + [erode] * rings:
        spells = change(spells, touching)
    return spells


def dilate(spells: Spells, touching: csr_matrix) -> Spells:
    return _with_neighbours(spells, touching, np.ones(touching.shape[0], int))


def erode(spells: Spells, touching: csr_matrix) -> Spells:
    return _with_neighbours(spells, touching, np.diff(touching.indptr))


def _with_neighbours(spells: Spells, touching: csr_matrix, needed: np.ndarray) -> Spells:
    """Return the spells in which a cell touches at least `needed` cells of the set."""
    spell, entry = ranges(touching.indptr[spells.cells], touching.indptr[spells.cells + 1])
    bits = len(needed).bit_length()
    cell = touching.indices[entry].astype(np.int64) << bits
    # One sort orders the events by cell, then by step, with leaving before entering.
    events = np.concatenate(
        [(cell | spells.starts[spell]) << 1 | 1, (cell | spells.stops[spell]) << 1]
    )
    events.sort()
    enough = np.cumsum(2 * (events & 1) - 1) >= needed[events >> bits + 1]
    changes = events[np.diff(enough, prepend=False)] >> 1
    steps = changes & (1 << bits) - 1
    return Spells(changes[::2] >> bits, steps[::2], steps[1::2])


class _Ranking:
    """Growing clusters, each named by one of its cells, of which the heaviest are kept."""

    def __init__(self, weights: list[float], limit: int) -> None:
        self._limit = limit
        self._weights = weights
        self._cluster = list(range(len(weights)))
        self._members: dict[int, list[int]] = {}
        self._kept: set[int] = set()
        self._waiting: list[tuple[float, int]] = []
        self._floor = 0.0  # No kept cluster is lighter than this.
        self._since = [0] * len(weights)
        self._ended: list[tuple[int, int, int]] = []

    def add(self, cell: int, neighbours: list[int]) -> None:
        members, weights, kept, cluster = self._members, self._weights, self._kept, self._cluster
        members[cell] = [cell]
        parts = {cell, *[cluster[other] for other in neighbours]}
        host = max(parts, key=weights.__getitem__)
        is_kept = not kept.isdisjoint(parts)
        for part in parts:
            if is_kept and part not in kept:
                self._enter(part, cell)
            if part != host:
                kept.discard(part)
                weights[host] += weights[part]
                for member in members[part]:
                    cluster[member] = host
                members[host] += members.pop(part)
        if not is_kept:
            heapq.heappush(self._waiting, (-weights[host], host))
        if len(kept) < self._limit or (not is_kept and weights[host] > self._floor):
            self._promote(cell)

    def spells(self) -> Spells:
        for cluster in list(self._kept):
            self._leave(cluster, len(self._weights))
        ended = np.array(self._ended, np.int64)
        return Spells(*ended[ended[:, 1] < ended[:, 2]].T)

    def _promote(self, step: int) -> None:
        weights, kept, waiting = self._weights, self._kept, self._waiting
        while waiting:
            weight, best = -waiting[0][0], waiting[0][1]
            if best in kept or best not in self._members or weights[best] != weight:
                heapq.heappop(waiting)
            elif len(kept) < self._limit:
                self._enter(best, step)
                self._floor = min(self._floor, weight)
            else:
                lightest = min(kept, key=weights.__getitem__)
                self._floor = weights[lightest]
                if weight <= self._floor:
                    return
                self._leave(lightest, step)
                heapq.heappush(waiting, (-self._floor, lightest))

    def _enter(self, cluster: int, step: int) -> None:
        self._kept.add(cluster)
        for member in self._members[cluster]:
            self._since[member] = step

    def _leave(self, cluster: int, step: int) -> None:
        self._kept.remove(cluster)
        self._ended += [(member, self._since[member], step) for member in self._members[cluster]]
