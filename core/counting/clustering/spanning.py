"""The Euclidean minimum spanning tree of a mask's pixels, without forming all pairs."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import breadth_first_order, minimum_spanning_tree

from ...runtime.progress import SILENT, Progress

_STRIP_ROWS, _FIRST_MARGIN, _ROWS_AT_A_TIME = 128, 32, 16


@dataclass(frozen=True)
class SpanningTree:
    """Nodes are the pixels in scan order; edge i joins `first[i]` and `second[i]`."""

    rows: np.ndarray
    columns: np.ndarray
    first: np.ndarray
    second: np.ndarray
    lengths: np.ndarray


def spanning_tree(mask: np.ndarray, progress: Progress = SILENT) -> SpanningTree:
    """Span each patch of touching pixels by edges of length 1, then bridge the patches.

    Edges of length 1 all tie. They are taken outwards from each patch's middle, so that the
    longest path in the tree measures the patch's breadth rather than the luck of the ties.
    """
    padded = np.pad(mask, 1)
    places = np.flatnonzero(padded)
    rows, columns = (index - 1 for index in np.divmod(places, padded.shape[1]))
    numbers = ndimage.label(padded)[0].ravel()
    patch = numbers[places] - 1
    numbers[places] = np.arange(1, len(places) + 1)
    steps = np.array([-padded.shape[1], -1, 1, padded.shape[1]])
    neighbours = np.column_stack([numbers[places + step] - 1 for step in steps])
    progress.update(0.1)

    middles = least_of_each(patch, _off_centre(patch, rows) ** 2 + _off_centre(patch, columns) ** 2)
    present = neighbours >= 0
    starts = np.concatenate([[0], np.cumsum(present.sum(axis=1))])
    parents = parents_from(starts, neighbours[present], middles)
    children = np.flatnonzero(parents != np.arange(len(parents)))
    progress.update(0.3)

    a = b = children[:0]
    if len(middles) > 1:
        a, b = _facing_pairs(numbers.reshape(padded.shape), patch, progress.part(0.3, 0.9))
        squares = (rows[a] - rows[b]) ** 2 + (columns[a] - columns[b]) ** 2
        bridges = _cheapest_bridges(patch[a], patch[b], squares, len(middles))
        a, b = a[bridges], b[bridges]
    first, second = np.concatenate([children, a]), np.concatenate([parents[children], b])
    lengths = np.ones(len(first))
    lengths[len(children) :] = np.hypot(rows[a] - rows[b], columns[a] - columns[b])
    return SpanningTree(rows, columns, first, second, lengths)


def parents_from(starts: np.ndarray, neighbours: np.ndarray, roots: np.ndarray) -> np.ndarray:
    """Return each node's parent in a breadth-first search from `roots`, which are their own.

    The neighbours of node i are `neighbours[starts[i]:starts[i + 1]]`.
    """
    # Each root leads on to the next, so that the search stays in one part of memory at a time.
    count, roots = len(starts) - 1, np.sort(roots)
    targets = np.insert(neighbours, starts[roots[:-1] + 1], roots[1:])
    starts = starts + np.cumsum(np.bincount(roots[:-1] + 1, minlength=count + 1))
    graph = csr_matrix((np.ones(len(targets)), targets, starts), (count, count))
    parents = breadth_first_order(graph, roots[0])[1]
    parents[roots] = roots
    return parents


def least_of_each(groups: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Return the index of the first least value in each of the groups 0, 1, 2 and so on."""
    least = np.full(groups.max(initial=-1) + 1, np.inf)
    runs = np.flatnonzero(np.diff(groups, prepend=-1))
    np.minimum.at(least, groups[runs], np.minimum.reduceat(values, runs))
    candidates = np.flatnonzero(values == least[groups])
    return candidates[np.unique(groups[candidates], return_index=True)[1]]


def _off_centre(patch: np.ndarray, positions: np.ndarray) -> np.ndarray:
    """Return distances from the patch's mean times its size: whole numbers, so ties are exact."""
    return positions * np.bincount(patch)[patch] - np.bincount(patch, positions)[patch]


def _facing_pairs(nodes: np.ndarray, patch: np.ndarray, progress: Progress) -> np.ndarray:
    """Return (2, n) pixels of different patches, among which are all the tree's longer edges.

    Nothing is as near to the midpoint of such an edge as its two ends, and midpoints lie on a
    grid twice as fine. So from each point of that grid, take the nearest pixel and its mirror
    image. `nodes` numbers the pixels from 1 and has an empty border.
    """
    patch_at = np.append(-1, patch).astype(np.int32)[nodes]
    top, margin, pairs = 0, _FIRST_MARGIN, []
    # Strips stay in the processor's cache. One is redone if its margin was too narrow.
    while top < len(nodes):
        bottom = min(top + max(_STRIP_ROWS, 5 * margin), len(nodes))
        progress.update(top / len(nodes))
        places, needed = _pairs_in_strip(patch_at, top, bottom, margin)
        if needed <= margin:
            pairs.append(nodes.take(places) - 1)
            top = bottom
        margin = max(3 * needed // 2, _FIRST_MARGIN)
    return np.concatenate(pairs, axis=1)


def _pairs_in_strip(
    patch_at: np.ndarray, top: int, bottom: int, margin: int
) -> tuple[np.ndarray, int]:
    """Return the flat indices of pairs with midpoints in a strip, and the margin that it needs."""
    (height, width), start = patch_at.shape, max(top - margin, 0)
    window = patch_at[start : bottom + margin]
    if window.max() < 0:
        return np.zeros((2, 0), int), 2 * margin
    empty = np.ones((2 * len(window), 2 * width), bool)
    empty[::2, ::2] = window < 0
    nearest = ndimage.distance_transform_edt(empty, return_distances=False, return_indices=True)
    pairs, needed = [], 0.0
    for first in range(2 * top, 2 * bottom, _ROWS_AT_A_TIME):
        y, x = np.ogrid[first : min(first + _ROWS_AT_A_TIME, 2 * bottom), : 2 * width]
        rows, columns = nearest[:, first - 2 * start :][:, : len(y)] >> 1
        rows = rows.astype(np.intp) + start
        far_rows, far_columns = y - rows, x - columns
        near = rows * width + columns
        far = np.clip(far_rows, 0, height - 1) * width + np.clip(far_columns, 0, width - 1)
        other = patch_at.take(far)
        facing = (other >= 0) & (other != patch_at.take(near))
        pairs.append(np.array([near[facing], far[facing]]))

        squares = (far_rows - rows) ** 2 + (far_columns - columns) ** 2
        reach, level = np.sqrt(squares.max(axis=1)) / 2, y[:, 0] / 2
        above = top - np.maximum(level - reach, 0)
        below = np.minimum(level + reach + 1, height) - bottom
        needed = max(needed, above.max(), below.max())
    return np.concatenate(pairs, axis=1), int(np.ceil(needed))


def _cheapest_bridges(a: np.ndarray, b: np.ndarray, costs: np.ndarray, count: int) -> np.ndarray:
    """Return the indices of the edges that join `count` patches. Of equals, the first wins."""
    order = np.argsort(costs, kind="stable")
    low, high = np.minimum(a, b)[order], np.maximum(a, b)[order]
    ranks = np.unique(low.astype(np.int64) * count + high, return_index=True)[1]
    graph = csr_matrix((ranks + 1.0, (low[ranks], high[ranks])), (count, count))
    return order[minimum_spanning_tree(graph).data.astype(int) - 1]
