"""Whole-array operations on label images, in which 0 is the background."""

from __future__ import annotations

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from ..arrays import run_starts


def components(count: int, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Return the connected component of each of `count` nodes, numbered by their lowest node."""
    graph = coo_matrix((np.ones(len(first), bool), (first, second)), shape=(count, count))
    return connected_components(graph, directed=False)[1]


def connected_pieces(labels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Number the 4-connected pieces of each label from 1, in scan order.

    Returns the image of pieces and the label of each piece, the background's 0 first.
    """
    starts_run = run_starts(labels)
    starts = np.flatnonzero(starts_run)
    run_labels = labels.ravel()[starts]
    lengths = np.diff(starts, append=labels.size)
    runs = np.repeat(np.arange(len(starts), dtype=np.int32), lengths)
    # Two runs in neighbouring rows first meet where one of them starts.
    meets = (labels[1:] == labels[:-1]) & (starts_run[1:] | starts_run[:-1]) & (labels[1:] != 0)
    upper = np.flatnonzero(meets)
    group = components(len(starts), runs[upper], runs[upper + labels.shape[1]])
    group_labels = np.zeros(group.max(initial=-1) + 1, labels.dtype)
    group_labels[group] = run_labels
    kept = group_labels != 0
    numbers = (np.cumsum(kept) * kept).astype(np.int32)
    pieces = np.repeat(numbers[group], lengths).reshape(labels.shape)
    return pieces, np.concatenate([np.zeros(1, labels.dtype), group_labels[kept]])


def follow_to_end(successor: np.ndarray) -> np.ndarray:
    """Return where each chain of `successor` indices ends, which is where it points to itself."""
    ends = successor.take(successor)
    pending = np.flatnonzero(ends != successor)
    while len(pending):
        reached = ends.take(pending)
        further = ends.take(reached)
        ends[pending] = further
        pending = pending[further != reached]
    return ends


def borders(labels: np.ndarray) -> np.ndarray:
    """Mark the pixels on both sides of every edge between two labels."""
    marked = np.zeros(labels.shape, bool)
    across, down = labels[:, 1:] != labels[:, :-1], labels[1:] != labels[:-1]
    marked[:, 1:] |= across
    marked[:, :-1] |= across
    marked[1:] |= down
    marked[:-1] |= down
    return marked
