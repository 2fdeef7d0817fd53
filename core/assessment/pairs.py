"""The pairs of a found tree and a reference tree that could be the same tree."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import chain

import numpy as np
from scipy.spatial import cKDTree

from ..runtime.errors import CrownwiseError
from ..runtime.progress import Progress
from ..runtime.text import tr
from .trees import Trees, box_areas

_MOST_PAIRS = 20_000_000
# So that a pair exactly on a limit passes it, whatever the rounding of its coordinates.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Pairs:
    """`cost` runs from 0 for the best match to 1, and is NaN for a pair that cannot match.

    `is_piece` says that half of the found tree lies in the reference; `is_held`, the reverse.
    """

    found: np.ndarray
    reference: np.ndarray
    cost: np.ndarray
    iou: np.ndarray
    is_piece: np.ndarray
    is_held: np.ndarray


def overlapping_crowns(
    found: Trees, reference: Trees, least_iou: float, boxes: bool, progress: Progress
) -> Pairs:
    """With `boxes`, the trees' areas are those of their bounding boxes."""
    i, j = _neighbours(found, reference)
    a, b = found.areas[i], reference.areas[j]
    shared = box_areas(_shared_bounds(found.bounds[i], reference.bounds[j]))
    if not boxes:
        # The boxes' overlap is the most that the crowns can share, which rules out most pairs.
        needed = np.minimum(least_iou * np.maximum(a, b), np.minimum(a, b) / 2)
        likely = shared >= needed * (1 - _ROUNDING)
        i, j, a, b = i[likely], j[likely], a[likely], b[likely]
        pairs = progress.each(list(zip(i.tolist(), j.tolist())))
        shared = np.array(
            [found.shapes[m].intersection(reference.shapes[n]).area for m, n in pairs]
        )
    iou = shared / (a + b - shared)
    cost = np.where((iou >= least_iou - _ROUNDING) & (iou > 0), 1 - iou, np.nan)
    return Pairs(i, j, cost, iou, shared / a >= 0.5 - _ROUNDING, shared / b >= 0.5 - _ROUNDING)


def points_in_crowns(found: Trees, reference: Trees, progress: Progress) -> Pairs:
    """Either side may be the points. The point nearest a crown's middle matches best."""
    i, j = _neighbours(found, reference)
    pairs = progress.each(list(zip(i.tolist(), j.tolist())))
    inside = np.array([found.shapes[m].intersects(reference.shapes[n]) for m, n in pairs], bool)
    i, j = i[inside], j[inside]
    apart = distances(found, reference, i, j)
    is_piece = np.full(len(i), found.are_points)
    cost = apart / (apart.max(initial=0) or 1)
    return Pairs(i, j, cost, np.full(len(i), np.nan), is_piece, ~is_piece)


def near_points(found: Trees, reference: Trees, distance: float) -> Pairs:
    i, j = _within(found.middles, reference.middles, distance + _ROUNDING, 2)
    cost = distances(found, reference, i, j) / (distance + _ROUNDING)
    neither = np.zeros(len(i), bool)
    return Pairs(i, j, cost, np.full(len(i), np.nan), neither, neither)


def distances(found: Trees, reference: Trees, i: np.ndarray, j: np.ndarray) -> np.ndarray:
    return np.hypot(*(found.middles[i] - reference.middles[j]).T)


def _neighbours(first: Trees, second: Trees) -> tuple[np.ndarray, np.ndarray]:
    """Return the pairs whose boxes meet. Each is found from the side of its larger box."""
    a, b = ((t.bounds[:, 2:] - t.bounds[:, :2]).max(axis=1) for t in (first, second))
    i, j = _within(first.middles, second.middles, a + _ROUNDING, np.inf)
    n, m = _within(second.middles, first.middles, b + _ROUNDING, np.inf)
    from_first, from_second = a[i] >= b[j], a[m] < b[n]
    i, j = np.append(i[from_first], m[from_second]), np.append(j[from_first], n[from_second])
    shared = _shared_bounds(first.bounds[i], second.bounds[j])
    meet = (shared[:, 2:] >= shared[:, :2]).all(axis=1)
    return i[meet], j[meet]


def _within(
    first: np.ndarray, second: np.ndarray, reach: np.ndarray | float, norm: float
) -> tuple[np.ndarray, np.ndarray]:
    if not len(first) or not len(second):
        return np.zeros(0, int), np.zeros(0, int)
    index = cKDTree(second)
    counts = index.query_ball_point(first, reach, norm, return_length=True)
    if counts.sum() > _MOST_PAIRS:
        raise CrownwiseError(
            tr(
                "{count:,} pairs of trees are near enough to compare, and the limit is {most:,}. "
                "Check the layers' CRS, or use a shorter match distance."
            ).format(count=int(counts.sum()), most=_MOST_PAIRS)
        )
    near = chain.from_iterable(index.query_ball_point(first, reach, norm))
    return np.repeat(np.arange(len(first)), counts), np.fromiter(near, int)


def _shared_bounds(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.hstack([np.maximum(first, second)[:, :2], np.minimum(first, second)[:, 2:]])
