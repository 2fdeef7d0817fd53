"""Outlines turned back into labels."""

from __future__ import annotations

import numpy as np

from ...geometry.tracing import Outlines


def paint(image: np.ndarray, outlines: Outlines, labels: np.ndarray) -> None:
    """Label the pixels whose middles lie in each outline. Outlines do not overlap."""
    if not len(outlines):
        return
    left, top = np.floor(outlines.xy.min(axis=0)).astype(int)
    right, bottom = np.minimum(np.ceil(outlines.xy.max(axis=0)).astype(int), image.shape[::-1])
    x, y = (outlines.xy - [left, top] - 0.5).T
    rows = np.ceil(y).astype(int)
    crossed = np.diff(rows)
    crossed[outlines.ring_starts[1:-1] - 1] = 0
    counts = np.abs(crossed)
    side = np.repeat(np.arange(len(counts)), counts)
    # Taken from its upper end, a side crosses a row at one place for both outlines along it.
    upper, lower = side + (crossed[side] < 0), side + (crossed[side] > 0)
    row = rows[upper] + np.arange(len(side)) - (np.cumsum(counts) - counts)[side]
    slope = (x[lower] - x[upper]) / (y[lower] - y[upper])
    column = np.ceil(x[upper] + (row - y[upper]) * slope).astype(int)
    shape_starts = outlines.ring_starts[outlines.part_starts[outlines.shape_starts]]
    label = np.repeat(labels, np.diff(shape_starts))[side]
    marks = np.zeros((bottom - top, right - left + 1), np.int64)
    np.add.at(marks, (row, column), -np.sign(crossed[side]) * label)
    filled = marks.cumsum(axis=1)[:, :-1]
    np.copyto(image[top:bottom, left:right], filled, where=filled > 0)
