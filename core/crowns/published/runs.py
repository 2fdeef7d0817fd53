"""Straight runs of valley pixels from one ISOL to another: the connective links themselves."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...arrays import DIRECTIONS, neighbours

OPENING_MARGIN = 2
# In pixels: a limit of 2 m has to take four pixels of 0.50002 m, as a raster in degrees has.
_SLACK = 0.005


@dataclass(frozen=True)
class Runs:
    """Runs in one direction. Pixels are flat indices, and `first` and `second` are labels."""

    stride: int
    starts: np.ndarray
    lengths: np.ndarray
    first: np.ndarray
    second: np.ndarray

    def where(self, kept: np.ndarray) -> Runs:
        columns = self.starts, self.lengths, self.first, self.second
        return Runs(self.stride, *(column[kept] for column in columns))

    def pixels(self) -> np.ndarray:
        """Return the pixels of all the runs, one run after another."""
        before = np.cumsum(self.lengths) - self.lengths
        origins = np.repeat(self.starts - before * self.stride, self.lengths)
        return origins + np.arange(len(origins)) * self.stride


def straight_runs(labels: np.ndarray, direction: tuple[int, int], longest: float) -> Runs:
    """Return the runs of zeros between two different labels, up to `longest` pixel sides long."""
    walled = np.pad(labels, 1, constant_values=-1).ravel()
    width = labels.shape[1] + 2
    stride = direction[0] * width + direction[1]
    is_valley = walled == 0
    before = np.flatnonzero(is_valley[stride:] > is_valley[:-stride])
    after = np.flatnonzero(is_valley[stride:] < is_valley[:-stride]) + stride
    if stride > 1:
        # Along each line, the nth run to start is the nth to end.
        small = np.min_scalar_type(stride)
        before = before[np.argsort((before % stride).astype(small), kind="stable")]
        after = after[np.argsort((after % stride).astype(small), kind="stable")]
    first, second, lengths = walled[before], walled[after], (after - before) // stride - 1
    short = lengths <= longest / math.hypot(*direction) + _SLACK
    kept = np.flatnonzero((first != second) & (first > 0) & (second > 0) & short)
    rows, columns = np.divmod(before[kept] + stride, width)
    return Runs(
        stride - 2 * direction[0],
        (rows - 1) * labels.shape[1] + columns - 1,
        lengths[kept],
        first[kept],
        second[kept],
    )


def open_valleys(labels: np.ndarray) -> np.ndarray:
    """Return the labels with a valley one pixel wide wherever two ISOLs touch.

    Of two pixels that touch, the earlier in scan order gives way: first along sides, and then
    at the corners that still touch.
    """
    opened = labels.copy()
    for directions in (DIRECTIONS[:2], DIRECTIONS[2:]):
        touching = np.zeros(labels.shape, bool)
        for direction in directions:
            here, there = neighbours(direction)
            touching[here] |= (opened[there] != opened[here]) & (opened[there] != 0)
        opened[touching] = 0
    return opened


def edge_pixels(labels: np.ndarray) -> np.ndarray:
    """Mark the pixels that have another label, or the image's border, among their 8 neighbours."""
    is_edge = np.ones(labels.shape, bool)
    is_edge[1:-1, 1:-1] = False
    for here, there in map(neighbours, DIRECTIONS):
        differs = labels[here] != labels[there]
        is_edge[here] |= differs
        is_edge[there] |= differs
    return is_edge
