"""Outlines that were traced on pixels, turned back into labels."""

from __future__ import annotations

import numpy as np

from ...outlines import Outlines


def paint(image: np.ndarray, outlines: Outlines, labels: np.ndarray) -> None:
    """Fill each outline with its label. Outlines follow the pixels' sides and do not overlap."""
    if not len(outlines):
        return
    (left, top), (right, bottom) = outlines.xy.min(axis=0), outlines.xy.max(axis=0)
    x, y = (outlines.xy - [left, top]).T
    shape_starts = outlines.ring_starts[outlines.part_starts[outlines.shape_starts]]
    label = np.repeat(labels, np.diff(shape_starts))
    upright = np.diff(y) != 0
    upright[outlines.ring_starts[1:-1] - 1] = False
    edges = np.flatnonzero(upright)
    # Summed down the columns these marks become the upright edges, and then along the rows, areas.
    marks = np.zeros((bottom - top + 1, right - left + 1), np.int64)
    np.add.at(marks, (y[edges + 1], x[edges]), label[edges])
    np.subtract.at(marks, (y[edges], x[edges]), label[edges])
    filled = marks.cumsum(axis=0).cumsum(axis=1)[:-1, :-1]
    np.copyto(image[top:bottom, left:right], filled, where=filled > 0)
