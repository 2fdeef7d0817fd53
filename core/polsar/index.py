"""Each group's likely neighbours, through a 5-dimensional index and a cheap preselection."""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial import cKDTree

from . import matrices
from .groups import Groups

_CELL_SIZE = 64
_NEAR_CELLS = 16
# With few groups, more cells are searched: as many as make this number of pairs in all.
_AFFORDABLE_PAIRS = 2**25
_HEATS_PER_PLACE = 4


def index_order(groups: Groups) -> np.ndarray:
    """Return the order of a balanced k-d tree, whose cells are therefore equal runs of it."""
    return cKDTree(_features(groups.means), _CELL_SIZE // 2).indices


class Index:
    """Cells of groups that are in `index_order`. A group looks in its own and the nearest cells."""

    def __init__(self, groups: Groups) -> None:
        means, count = groups.means, len(groups)
        features = _features(means)
        n_cells = 2 ** max(round(math.log2(count / _CELL_SIZE)), 0)
        starts = np.arange(n_cells + 1)[:, None] * count // n_cells
        places = starts[:-1] + np.arange(math.ceil(count / n_cells))
        # To make the rows equally long, a cell may borrow a group from the next.
        self.cells, self.is_own = places, places < starts[1:]
        centres = features[self.cells].mean(axis=1)
        n_near = min(max(_NEAR_CELLS, _AFFORDABLE_PAIRS // (count * _CELL_SIZE)), n_cells)
        self._near = cKDTree(centres).query(centres, range(1, n_near + 1))[1]

        self._size = matrices.order(means)
        self._rows = np.empty((count, 2, len(means)), np.float32)
        self._rows[:, 0], self._rows[:, 1] = means.T, matrices.inverse_form(means).T
        weights = groups.weights
        self._lightness = (1 / weights).astype(np.float32) if np.ptp(weights) else None

    def preselect(self, cell: int, count: int) -> np.ndarray:
        """Return a row of `count` likely neighbours for each group of a cell, itself among them.

        To second order the distance is proportional to trace(A⁻¹B) + trace(B⁻¹A) − 2 × order,
        over 1 / wa + 1 / wb. For all the pairs at once, that is one matrix product.
        """
        members, others = self.cells[cell], self.cells[self._near[cell]].ravel()
        if len(others) <= count:
            return np.tile(np.resize(others, count), (len(members), 1))
        swapped = self._rows[members, ::-1].reshape(len(members), -1)
        scores = swapped @ self._rows.take(others, axis=0).reshape(len(others), -1).T
        scores -= 2 * self._size
        if self._lightness is not None:
            scores /= self._lightness[members, None] + self._lightness[others]
        return others[_lowest(scores, count)]


def _lowest(scores: np.ndarray, count: int) -> np.ndarray:
    """Return the columns of nearly the `count` lowest float32 scores of each row.

    Columns compete in small heats first, so the lowest is never lost. Positive floats sort as
    their bits do, and the last bits carry the column.
    """
    width = scores.shape[1]
    column_bits = (1 << width.bit_length()) - 1
    keys = scores.view(np.int32)
    keys &= ~column_bits
    keys |= np.arange(width, dtype=np.int32)
    heat = math.gcd(width, 2 ** int(math.log2(max(width / (_HEATS_PER_PLACE * count), 1))))
    winners = keys.reshape(len(keys), heat, -1).min(axis=1)
    winners.partition(count - 1, axis=1)
    return winners[:, :count] & column_bits


def _features(means: np.ndarray) -> np.ndarray:
    """The log powers and the first complex correlation, scaled as the distance weighs them."""
    powers = means[matrices.diagonal(means)]
    return np.vstack([np.log(powers), means[1:3] * np.sqrt(2 / (powers[0] * powers[1]))]).T
