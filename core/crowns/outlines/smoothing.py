"""Staircases of cells made into smooth outlines, which stay valid and never overlap.

It is a constrained elastic surface net (Gibson 1998). Every corner of a cell moves once, for all
the outlines through it, and by less than half a cell. No two sides can therefore cross.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...geometry.tracing import Outlines

# Places are whole numbers of this part of a cell, so that every tile gets the same.
_PARTS = 1024
_FARTHEST = int(0.47 * _PARTS)
_PASSES = 4


def corner_shifts(
    known: np.ndarray, crowns: np.ndarray, isols: np.ndarray | None = None
) -> np.ndarray:
    """Return (2, rows + 1, columns + 1): how far each corner moves in x and y, for `smoothed`.

    The borders of `crowns` come first, and those of `isols` fit between them, so that crowns are
    the same with and without. Corners on the rim of what is `known` stay.
    """
    padded = np.pad(known, 1)
    is_free = padded[1:, 1:] & padded[1:, :-1] & padded[:-1, 1:] & padded[:-1, :-1]
    shifts = np.zeros((2, *is_free.shape), np.int16)
    for labels in [crowns] if isols is None else [crowns, isols]:
        _relax(labels, is_free, shifts)
    return shifts


def smoothed(outlines: Outlines, shifts: np.ndarray) -> Outlines:
    """Return outlines traced on the cells, with a moved vertex at each corner that they pass."""
    steps = np.diff(outlines.xy, axis=0, append=outlines.xy[-1:])
    steps[outlines.ring_starts[1:] - 1] = 0
    lengths = np.maximum(np.abs(steps).sum(axis=1), 1)
    starts = np.append(0, np.cumsum(lengths))
    side = np.repeat(np.arange(len(lengths)), lengths)
    xy = outlines.xy[side] + np.sign(steps)[side] * (np.arange(len(side)) - starts[side])[:, None]
    moved = xy + shifts[:, xy[:, 1], xy[:, 0]].T / _PARTS
    return replace(outlines, ring_starts=starts[outlines.ring_starts], xy=moved)


def _relax(labels: np.ndarray, is_free: np.ndarray, shifts: np.ndarray) -> None:
    """Move the free corners between two labels towards their neighbours, and then fix them all."""
    padded, width = np.pad(labels, 1), is_free.shape[1]
    across, down = padded[:, 1:] != padded[:, :-1], padded[1:] != padded[:-1]
    # Whether a border leaves each corner to the east, south, west and north.
    leaves = [down[:, 1:], across[1:], down[:, :-1], across[:-1]]
    degree = sum(side.astype(np.int8) for side in leaves)
    corners = np.flatnonzero(degree)
    number = np.empty(is_free.size, np.int32)
    number[corners] = np.arange(len(corners))
    moving = np.flatnonzero((degree == 2) & is_free)
    ways = np.stack([side.ravel()[moving] for side in leaves], axis=1)
    ends = (moving[:, None] + np.array([1, width, -1, -width]))[ways].reshape(-1, 2)
    before, after = np.tile(np.arange(len(corners)), (2, 1))
    before[number[moving]], after[number[moving]] = number[ends].T

    def blurred(values: np.ndarray) -> np.ndarray:
        for _ in range(_PASSES):
            values = (values.take(before) + 2 * values + values.take(after) + 2) >> 2
        return values

    for shift, place in zip(shifts.reshape(2, -1), np.divmod(corners, width)[::-1]):
        rough = (place * _PARTS + shift[corners]).astype(np.int32)
        smooth = blurred(rough)
        # Smoothing shrinks a ring; adding back the smooth part of what it took undoes that.
        smooth += blurred(rough - smooth)
        shift[corners] = np.clip(smooth - place * _PARTS, -_FARTHEST, _FARTHEST)
    is_free &= degree == 0
