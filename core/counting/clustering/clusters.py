"""Gleason's second step: pixels clustered by cutting Zahn's inconsistent edges from their tree."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix

from ...raster.labels import components
from ...runtime.progress import SILENT, Progress
from .spanning import SpanningTree, least_of_each, parents_from, spanning_tree

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Inconsistency:
    """Zahn's δ, ST and FT: the depth of a neighbourhood, and how far an edge must stand out."""

    depth: int = 3
    deviations: float = 3.0
    factor: float = 2.0


ZAHN = Inconsistency()


@dataclass(frozen=True)
class Clusters:
    """`labels` numbers the clusters from 1 in scan order; the other arrays have a row for each.

    `measures` holds the size, the longest path in the tree, and the mean and the deviation of
    the edges' lengths, all in pixels. `centres` is the x and y of the pixel nearest the mean.
    If they were asked for, `tree` is the spanning tree and `cut` marks its inconsistent edges.
    """

    labels: np.ndarray
    measures: np.ndarray
    centres: np.ndarray
    tree: SpanningTree | None = None
    cut: np.ndarray | None = None


def cluster_pixels(
    mask: np.ndarray,
    rule: Inconsistency = ZAHN,
    progress: Progress = SILENT,
    *,
    with_tree: bool = False,
) -> Clusters:
    """Cluster the true pixels of a (rows, columns) mask. An empty mask has no tree."""
    labels = np.zeros(mask.shape, np.int32)
    if not mask.any():
        return Clusters(labels, np.zeros((0, 4)), np.zeros((0, 2)))
    tree = spanning_tree(mask, progress.part(0, 0.6))
    kept = ~inconsistent_edges(tree, rule, progress.part(0.6, 0.75))
    first, second, lengths = tree.first[kept], tree.second[kept], tree.lengths[kept]
    cluster = components(len(tree.rows), first, second)
    labels[tree.rows, tree.columns] = cluster + 1

    sizes = np.bincount(cluster)
    x, y = (np.bincount(cluster, along) / sizes for along in (tree.columns, tree.rows))
    off_centre = (tree.columns - x[cluster]) ** 2 + (tree.rows - y[cluster]) ** 2
    middles = least_of_each(cluster, off_centre.round(6))
    progress.update(0.8)
    forest = SpanningTree(tree.rows, tree.columns, first, second, lengths)
    diameters = _longest_paths(forest, cluster, middles, progress.part(0.8, 1))
    owner = cluster[first]
    mean = np.bincount(owner, lengths, len(sizes)) / np.maximum(sizes - 1, 1)
    squares = np.bincount(owner, (lengths - mean[owner]) ** 2, len(sizes))
    measures = np.column_stack(
        [sizes, diameters, mean, np.sqrt(squares / np.maximum(sizes - 2, 1))]
    )
    centres = np.column_stack([tree.columns[middles], tree.rows[middles]]) + 0.5
    if with_tree:
        return Clusters(labels, measures, centres, tree, ~kept)
    return Clusters(labels, measures, centres)


def inconsistent_edges(
    tree: SpanningTree, rule: Inconsistency, progress: Progress = SILENT
) -> np.ndarray:
    """Return which edges stand out from the edges within `depth` steps, on both of their sides.

    Where those edges are all of one length, any longer edge stands out by enough deviations, and
    the factor decides. A side with no edges raises no objection, and edges of 1 are never cut.
    """
    count, n_edges = len(tree.rows), len(tree.lengths)
    tails = np.concatenate([tree.first, tree.second])
    heads = np.concatenate([tree.second, tree.first])
    lengths = np.tile(tree.lengths, 2)
    # For each edge in each direction: the count, sum and sum of squares of the edges beyond it.
    moments = []
    for power in range(3):
        own, beyond = lengths**power, np.zeros(len(lengths))
        for _ in range(rule.depth):
            progress.update(power / 3)
            onward = own + beyond
            beyond = np.bincount(tails, onward, count)[heads] - np.roll(onward, n_edges)
        moments.append(beyond)
    long = np.flatnonzero(tree.lengths > 1)
    n, total, squares = (moment.reshape(2, -1)[:, long] for moment in moments)
    mean = total / np.maximum(n, 1)
    deviation = np.sqrt(np.maximum(squares - total * mean, 0).round(7) / np.maximum(n - 1, 1))
    limit = np.maximum(mean + rule.deviations * deviation, rule.factor * mean)
    cut = np.zeros(n_edges, bool)
    cut[long] = (tree.lengths[long] > limit * (1 + _ROUNDING)).all(axis=0) & n.any(axis=0)
    return cut


def _longest_paths(
    forest: SpanningTree, cluster: np.ndarray, roots: np.ndarray, progress: Progress
) -> np.ndarray:
    """In a tree, the node farthest from any node is one end of the longest path."""
    count = len(cluster)
    ends = np.concatenate([forest.first, forest.second])
    graph = csr_matrix(
        (np.ones(len(ends), bool), (ends, np.roll(ends, len(ends) // 2))), (count,) * 2
    )
    for sweep in range(2):
        above = parents_from(graph.indptr, graph.indices, roots)
        distances = np.hypot(
            forest.rows - forest.rows[above], forest.columns - forest.columns[above]
        )
        while not np.array_equal(further := above.take(above), above):
            progress.update(sweep / 2)
            distances += distances.take(above)
            above = further
        roots = least_of_each(cluster, -distances)
    return distances[roots]
