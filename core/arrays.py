"""Small operations on arrays that several methods share."""

from __future__ import annotations

import numpy as np

# Rows and columns of a step along a row, a column and the two diagonals.
DIRECTIONS = (0, 1), (1, 0), (1, 1), (1, -1)


def sum_by(index: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    """Return the sums of the real numbers or rows of `values` for each index below `count`."""
    if values.ndim == 1:
        return np.bincount(index, values, count).astype(values.dtype, copy=False)
    sums = np.empty((count, *values.shape[1:]), values.dtype, order="F")
    for column in range(values.shape[1]):
        sums[:, column] = sum_by(index, values[:, column], count)
    return sums


def pair_keys(one: np.ndarray, other: np.ndarray, count: int) -> np.ndarray:
    """Return a number for each unordered pair of numbers below `count`. Keys sort like pairs."""
    return np.minimum(one, other).astype(np.int64, copy=False) * count + np.maximum(one, other)


def key_pairs(keys: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Undo `pair_keys`: return the lesser and the greater number of each pair."""
    return np.divmod(keys, max(count, 1))


def middling_size(sizes: np.ndarray) -> float:
    """Return the size of the group that holds the middle member, so that specks hardly count."""
    ordered = np.sort(np.append(sizes, 1))
    return float(ordered[np.searchsorted(np.cumsum(ordered), ordered.sum() / 2)])


def circle_diameter(areas: np.ndarray | float) -> np.ndarray:
    """Return the diameters of circles of these areas."""
    return 2 * np.sqrt(np.divide(areas, np.pi))


def row_runs(image: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the flat index and the length of each run of equal values along the rows."""
    starts = np.flatnonzero(run_starts(image))
    return starts, np.diff(starts, append=image.size)


def run_starts(image: np.ndarray) -> np.ndarray:
    """Mark the pixels that differ from the one on their left, or have none."""
    marks = np.ones(image.shape, bool)
    np.not_equal(image[:, 1:], image[:, :-1], out=marks[:, 1:])
    return marks


def neighbours(direction: tuple[int, int]) -> tuple[tuple[slice, slice], tuple[slice, slice]]:
    """Return the slices of all pixels that have a neighbour in a direction, and of those."""
    ahead = {-1: slice(None, -1), 0: slice(None), 1: slice(1, None)}
    down, across = direction
    return (ahead[-down], ahead[-across]), (ahead[down], ahead[across])
