"""The largest one-to-one matching of a sparse bipartite graph."""

from __future__ import annotations

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import maximum_bipartite_matching

from ..raster.labels import components
from ..runtime.progress import SILENT, Progress

_LARGEST_DENSE_CELLS = 4_000_000


def largest_matching(
    first: np.ndarray, second: np.ndarray, cost: np.ndarray, progress: Progress = SILENT
) -> np.ndarray:
    """Return the indices of as many edges as share no end. Costs run from 0 to 1.

    Among matchings of that size it is the cheapest, except in a knot of thousands of rivals.
    """
    if not len(first):
        return np.zeros(0, int)
    offset = first.max() + 1
    knot = components(offset + second.max() + 1, first, second + offset)[first]
    alone = np.bincount(knot)[knot] == 1
    contested = np.flatnonzero(~alone)
    contested = contested[np.argsort(knot[contested], kind="stable")]
    groups = np.split(contested, np.flatnonzero(np.diff(knot[contested])) + 1)
    chosen = [np.flatnonzero(alone)]
    for edges in progress.each(groups if len(contested) else []):
        rows, columns = (np.unique(ends[edges], return_inverse=True)[1] for ends in (first, second))
        small = (rows.max() + 1) * (columns.max() + 1) <= _LARGEST_DENSE_CELLS
        partner = (_cheapest if small else _any_largest)(rows, columns, cost[edges])
        chosen.append(edges[partner[rows] == columns])
    return np.sort(np.concatenate(chosen))


def _cheapest(rows: np.ndarray, columns: np.ndarray, cost: np.ndarray) -> np.ndarray:
    gains = np.zeros((rows.max() + 1, columns.max() + 1))
    # One more pair is worth more than any saving in cost.
    gains[rows, columns] = min(gains.shape) + 1 - cost
    partner = np.full(len(gains), -1)
    assigned, to = linear_sum_assignment(gains, maximize=True)
    partner[assigned] = to
    return partner


def _any_largest(rows: np.ndarray, columns: np.ndarray, cost: np.ndarray) -> np.ndarray:
    order = np.lexsort((cost, rows))  # The search tries each row's edges in this order.
    starts = np.concatenate([[0], np.cumsum(np.bincount(rows))])
    graph = csr_matrix((np.ones(len(rows), bool), columns[order], starts))
    return maximum_bipartite_matching(graph, perm_type="column")
