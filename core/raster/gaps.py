"""Gaps and pits in a canopy height model."""

from __future__ import annotations

import numpy as np

_PIT_DEPTH = 2.0


def wide_gaps(missing: np.ndarray, radius: int) -> np.ndarray:
    """Return the missing pixels that a missing square of side `2 * radius + 1` covers.

    Sparse pulses leave narrow gaps that join up, so gaps are told by their width, not their area.
    """
    if not missing.any():
        return missing
    return dilated(~dilated(~missing, radius), radius)


def dilated(marks: np.ndarray, radius: int) -> np.ndarray:
    """As `ndimage.maximum_filter` over a square of side `2 * radius + 1`, but far quicker."""
    for _ in range(2):
        reached = 0
        while reached < radius:
            shift, before, marks = min(reached + 1, radius - reached), marks, marks.copy("K")
            marks[shift:] |= before[:-shift]
            marks[:-shift] |= before[shift:]
            reached += shift
        marks = marks.T
    return marks


def fill_gaps(heights: np.ndarray, radius: int) -> np.ndarray:
    """Fill narrow gaps of NaN from their rims inwards, with the mean of the known neighbours."""
    missing = np.isnan(heights)
    filled = np.pad(heights, 1, constant_values=np.nan)
    waiting = np.flatnonzero(np.pad(missing & ~wide_gaps(missing, radius), 1))
    steps = (np.arange(-1, 2)[:, None] * filled.shape[1] + np.arange(-1, 2)).ravel()
    for _ in range(radius):
        around = filled.take(steps[:, None] + waiting)
        is_known = ~np.isnan(around)
        known, total = (
            is_known.sum(axis=0, dtype=np.uint8),
            np.where(is_known, around, 0).sum(axis=0),
        )
        rim = known > 0
        filled.put(waiting[rim], total[rim] / known[rim])
        waiting = waiting[~rim]
    return filled[1:-1, 1:-1]


def fill_pits(heights: np.ndarray) -> np.ndarray:
    """Raise each pixel that lies far below most of its neighbours to their median."""
    rows, columns = heights.shape
    padded, floor = np.pad(np.nan_to_num(heights), 1, "reflect"), heights + _PIT_DEPTH
    around = [padded[r : r + rows, c : c + columns] for r, c in np.ndindex(3, 3)]
    # Counting is ten times as quick as a median filter.
    pits = np.nonzero(sum((beside > floor).view(np.uint8) for beside in around) > 4)
    filled = heights.copy()
    filled[pits] = np.sort(np.column_stack([beside[pits] for beside in around]))[:, 4]
    return filled
