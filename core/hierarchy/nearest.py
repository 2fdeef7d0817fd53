"""Which groups of a sparse graph can merge in the same round."""

from __future__ import annotations

import numpy as np


def shortest_edges(
    count: int, first: np.ndarray, second: np.ndarray, distances: np.ndarray
) -> np.ndarray:
    """Return each group's shortest finite edge, the earliest of a tie, or else `len(first)`."""
    least, earliest = np.full(count, np.finfo(float).max), np.full(count, len(first))
    for ends in (first, second):
        _lower(least, ends, distances)
    for ends in (first, second):
        edges = np.flatnonzero(distances == least[ends])
        _lower(earliest, ends[edges], edges)
    return earliest


def mutual_edges(shortest: np.ndarray, n_edges: int) -> np.ndarray:
    """Return the edges that are the shortest at both of their ends, in order."""
    return np.flatnonzero(np.bincount(shortest, minlength=n_edges)[:n_edges] == 2)


def queue_turns(hosts: np.ndarray, distances: np.ndarray) -> list[np.ndarray]:
    """Split merges into turns in which no host comes twice; each host takes its nearest first."""
    order = np.lexsort((distances, hosts))
    places = np.arange(len(order)) - np.searchsorted(hosts[order], hosts[order])
    return np.split(order[np.argsort(places, kind="stable")], np.cumsum(np.bincount(places))[:-1])


def _lower(least: np.ndarray, index: np.ndarray, values: np.ndarray) -> None:
    """As `np.minimum.at`, which is slow before numpy 1.25, but passing over NaN."""
    # Of the values for one place the last stays, so turning round each time suits any order.
    while len(lower := np.flatnonzero(values < least[index])[::-1]):
        index, values = index[lower], values[lower]
        least[index] = values
