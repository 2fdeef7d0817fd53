"""A shift that varies slowly, fitted to the shifts of blocks by local linear regression."""

from __future__ import annotations

import numpy as np

from .shift import Shift

_FEWEST_BLOCKS = 6
_NODES = 32
# The widths tried for the regression's Gaussian, in distances between neighbouring blocks.
_BANDWIDTHS = (1.0, 2.0, 4.0, 16.0)
# A drift is believed if it predicts blocks left out with this share of a uniform shift's error.
_MOST_ERROR_LEFT = 0.7
# In cells: errors under the first are of no account, and a block is no outlier within the second.
_PRECISION, _AGREEMENT = 0.1, 1.5


def fit_drift(
    places: np.ndarray, shifts: np.ndarray, extent: np.ndarray, cell: float
) -> Shift | None:
    """Return the drift over `extent`, or None if one shift is as good. All are x, y in metres."""
    if len(places) < _FEWEST_BLOCKS:
        return None
    distances = np.linalg.norm(places[:, None] - places, axis=2)
    apart = float(np.median(np.sort(distances)[:, 1]))
    neighbours = np.argsort(distances, kind="stable")[:, :5]
    strays = np.linalg.norm(shifts - np.median(shifts[neighbours], axis=1), axis=1)
    agree = strays <= max(_AGREEMENT * cell, 4 * np.median(strays))
    places, shifts = places[agree], shifts[agree]
    if len(places) < _FEWEST_BLOCKS:
        return None

    def error(predicted: np.ndarray) -> float:
        return float(np.linalg.norm(predicted - shifts, axis=1).mean())

    least, width = min(
        (error(_regress(places, shifts, places, n * apart, leave_out=True)), n * apart)
        for n in _BANDWIDTHS
    )
    if max(least, _PRECISION * cell) > _MOST_ERROR_LEFT * error(shifts.mean(axis=0)):
        return None
    spacing = float(extent.max()) / _NODES
    x, y = np.meshgrid(*(np.arange(np.ceil(side / spacing) + 1) * spacing for side in extent))
    nodes = _regress(places, shifts, np.column_stack([x.ravel(), y.ravel()]), width)
    # Far from any block, a trend is followed only a little way.
    slack = np.ptp(shifts, axis=0) / 4
    nodes = nodes.clip(shifts.min(axis=0) - slack, shifts.max(axis=0) + slack)
    return Shift(nodes.T.reshape(2, *x.shape), spacing)


def _regress(
    places: np.ndarray, shifts: np.ndarray, at: np.ndarray, width: float, leave_out: bool = False
) -> np.ndarray:
    offsets = (places - at[:, None]) / width
    squares = (offsets**2).sum(axis=2)
    if leave_out:
        np.fill_diagonal(squares, np.inf)
    weights = np.exp((squares.min(axis=1, keepdims=True) - squares) / 2) + 1e-6 * (squares < np.inf)
    weights /= weights.sum(axis=1, keepdims=True)
    centres, means = np.einsum("ab,abi->ai", weights, offsets), weights @ shifts
    offsets -= centres[:, None]
    spread = np.einsum("ab,abi,abj->aij", weights, offsets, offsets)
    # The ridge leaves no slope across a single line of blocks.
    spread += np.eye(2) * (0.01 * np.trace(spread, axis1=1, axis2=2)[:, None, None] + 1e-9)
    slopes = np.linalg.solve(spread, np.einsum("ab,abi,bj->aij", weights, offsets, shifts))
    return means - np.einsum("ai,aij->aj", centres, slopes)
