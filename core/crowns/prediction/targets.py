"""The maps that the network should give for known crowns, in training and in teaching."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...raster.labels import borders

CANOPY, CENTRE, BORDER, QUALITY, OFFSET_X, OFFSET_Y, LOG_WIDTH, LOG_HEIGHT = range(8)
"""The network's outputs. The first four are log odds. QUALITY is the overlap to expect between a
cell's box and the true one. The offsets lead to the box's centre, in halves of its sides."""
N_MAPS = 8
UNIT_CELLS = 10.0
"""The side, in cells, of a box whose logarithm is given as 0."""

# The peak of CENTRE has this standard deviation, in halves of its box's sides or else in cells.
_PEAK_WIDTH, _LEAST_PEAK_CELLS = 0.4, 0.7


@dataclass(frozen=True)
class Targets:
    """Each array is (rows, columns), except that `box` has the last four maps in front."""

    centre: np.ndarray
    border: np.ndarray
    box: np.ndarray
    radius: np.ndarray
    """From the centre of the cell's own box, 1 on the ellipse in it; inf where it has none."""
    weight: np.ndarray
    """Evens out the say of small and large crowns."""


def crown_targets(owners: np.ndarray, boxes: np.ndarray) -> Targets:
    """`owners` numbers each cell's crown from 1; `boxes` are left, top, right, bottom in cells."""
    owned = owners > 0
    table = np.vstack([[0, 0, UNIT_CELLS, UNIT_CELLS], boxes]).astype(np.float32).T
    left, top, right, bottom = table.take(owners, axis=1)
    sides = np.maximum(np.stack([right - left, bottom - top]), 1)
    y, x = np.indices(owners.shape, np.float32) + 0.5
    offsets = np.stack([(left + right) / 2 - x, (top + bottom) / 2 - y])
    spread = np.maximum(_PEAK_WIDTH * sides / 2, _LEAST_PEAK_CELLS)
    centre = np.exp(-0.5 * ((offsets / spread) ** 2).sum(axis=0)) * owned
    offsets *= 2 * owned / sides
    return Targets(
        centre=centre,
        border=borders(owners).astype(np.float32),
        box=np.concatenate([offsets, np.log(sides / UNIT_CELLS)]),
        radius=np.where(owned, np.hypot(*offsets), np.float32(np.inf)),
        weight=np.clip((UNIT_CELLS**2 / sides.prod(axis=0)) ** 0.6, 0.2, 4),
    )
