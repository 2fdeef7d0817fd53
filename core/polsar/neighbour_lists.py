"""Clustering of very many groups, each of which remembers only its few nearest neighbours."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..hierarchy.nearest import mutual_edges, shortest_edges
from ..raster.labels import follow_to_end
from ..raster.tiling import ONE_THREAD, Engine
from ..runtime.progress import SILENT, Progress
from .groups import DWARFING, Groups
from .index import Index, index_order

# A round merges only among the groups whose nearest neighbours are in this closest share.
_SHARE = 0.5
# Lists thin out as their entries merge, so they are made anew when either of these is reached.
_STALE_SHRINKAGE, _STALE_ROUNDS = 3, 16
_CELLS_AT_ONCE, _ROWS_AT_ONCE = 64, 8192


def merge_by_lists(
    groups: Groups,
    count: int,
    n_neighbours: int,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
) -> np.ndarray:
    """Merge close groups, in rounds, until `count` remain. Return each one's cluster from 0."""
    total = len(groups)
    labels = np.arange(total)
    while len(groups) > count:
        order, indexed = index_order(groups), len(groups)
        groups, labels = groups.selected(order), np.argsort(order)[labels]
        done, left = 1 - indexed / total, indexed / total
        listed = done + left * (1 - 1 / _STALE_SHRINKAGE) / 2
        lists = _new_lists(groups, n_neighbours, engine, progress.part(done, listed))
        for _ in range(_STALE_ROUNDS):
            kept, absorbed, into = _choose_merges(groups, lists, len(groups) - count)
            remains = into == np.arange(len(groups))
            numbers = (np.cumsum(remains, dtype=np.int32) - 1)[into]
            labels, groups = numbers[labels], groups.pooled(numbers)
            if len(groups) <= max(count, indexed / _STALE_SHRINKAGE):
                break
            now = listed + (indexed - len(groups)) / total / 2
            waiting = progress.part(now, now)
            lists = _merged_lists(groups, lists, numbers, remains, kept, absorbed, engine, waiting)
    return labels


@dataclass(frozen=True)
class _Lists:
    """A row for each group. A spare place has an infinite distance.

    A distance is `outdated` once the neighbour has merged; it is measured again when it matters.
    """

    neighbours: np.ndarray
    distances: np.ndarray
    outdated: np.ndarray

    def fill(self, groups: Groups, owners: np.ndarray, others: np.ndarray) -> None:
        """Give each of `owners` the nearest in its row of `others`."""
        others, length = np.sort(others, axis=1), self.neighbours.shape[1]
        distinct = np.flatnonzero(np.diff(others, axis=1, prepend=-1))
        first, second = owners[distinct // others.shape[1]], others.take(distinct)
        distances = np.full(others.shape, np.inf, np.float32)
        distances.put(distinct, _distances(groups, first, second))
        best = distances.argpartition(length - 1, axis=1)[:, :length]
        self.neighbours[owners] = np.take_along_axis(others, best, 1)
        self.distances[owners] = np.take_along_axis(distances, best, 1)
        self.outdated[owners] = False


def _new_lists(groups: Groups, length: int, engine: Engine, progress: Progress) -> _Lists:
    index, shape = Index(groups), (len(groups), length)
    lists = _Lists(np.empty(shape, np.int32), np.empty(shape, np.float32), np.empty(shape, bool))

    def search(cells: np.ndarray) -> None:
        likely = np.vstack([index.preselect(cell, length + 1) for cell in cells])
        is_own = index.is_own[cells].ravel()
        lists.fill(groups, index.cells[cells].ravel()[is_own], likely[is_own])

    list(engine.map(search, _batches(len(index.cells), _CELLS_AT_ONCE), progress))
    return lists


def _choose_merges(
    groups: Groups, lists: _Lists, most: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the mutual nearest pairs, and the group that every group goes into.

    A small group also joins a nearest neighbour that dwarfs it. Under the unweighted distance one
    cluster is the nearest of thousands, and would otherwise take a round for each.
    """
    own, place = np.arange(len(groups)), lists.distances.argmin(axis=1)
    nearest, shortest = lists.neighbours[own, place], lists.distances[own, place]
    last = min(int(_SHARE * len(own)), most - 1)
    close = np.sort(np.argpartition(shortest, last)[: last + 1])
    close = close[shortest[close] < np.inf]
    edges = shortest_edges(len(own), close, nearest[close], shortest[close])
    absorbed = close[mutual_edges(edges, len(close))]
    kept = nearest[absorbed]
    small = close[groups.sizes[close] * DWARFING <= groups.sizes[nearest[close]]]
    into = own.copy()
    into[small] = nearest[small]
    into[kept] = into[absorbed] = kept
    return kept, absorbed, follow_to_end(into)


def _merged_lists(
    groups: Groups,
    old: _Lists,
    numbers: np.ndarray,
    remains: np.ndarray,
    kept: np.ndarray,
    absorbed: np.ndarray,
    engine: Engine,
    progress: Progress,
) -> _Lists:
    """Renumber the lists and measure what moved. A pair keeps the best of its two lists."""
    moved = np.bincount(numbers) > 1
    lists = _Lists(old.neighbours[remains], old.distances[remains], old.outdated[remains])
    is_pair = np.zeros(len(groups), bool)
    is_pair[numbers[kept]] = True

    def renumber(owners: np.ndarray) -> None:
        rows = slice(owners[0], owners[-1] + 1)
        lists.neighbours[rows] = neighbours = numbers.take(lists.neighbours[rows])
        distances, outdated = lists.distances[rows], lists.outdated[rows]
        outdated |= moved.take(neighbours) | moved[rows, None]
        to_beat = np.where(outdated, np.inf, distances).min(axis=1, keepdims=True)
        due = np.flatnonzero(outdated & (distances <= to_beat) & ~is_pair[rows, None])
        first, second = owners[due // neighbours.shape[1]], neighbours.take(due)
        distances.put(due, _distances(groups, first, second))
        outdated.put(due, False)

    def unite(pairs: np.ndarray) -> None:
        both = np.hstack([old.neighbours[kept[pairs]], old.neighbours[absorbed[pairs]]])
        lists.fill(groups, numbers[kept[pairs]], numbers.take(both))

    list(engine.map(renumber, _batches(len(groups), _ROWS_AT_ONCE), progress))
    list(engine.map(unite, _batches(len(kept), _ROWS_AT_ONCE), progress))
    return lists


def _distances(groups: Groups, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.where(first == second, np.inf, groups.distances(first, second))


def _batches(count: int, size: int) -> list[np.ndarray]:
    return [np.arange(start, min(start + size, count)) for start in range(0, count, size)]
