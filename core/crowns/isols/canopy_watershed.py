"""The ISOLs of `mapcrowns`: the watershed of a canopy's surface, touching one another."""

from __future__ import annotations

import numpy as np

from ...filters import smooth
from ...labels import connected_pieces
from ..canopy import View
from .basins import watershed

# In crown diameters, and their squares.
SMOOTHING, REACH, _SPECK = 0.11, 2.0, 0.03
_LEAST_REACH = 10
_LOWEST_SHARE_OF_TOP = 0.3


def canopy_isols(view: View, diameter: float) -> tuple[np.ndarray, int]:
    """Return connected ISOLs, numbered from 1 in scan order, and their number."""
    surface = smooth(view.surface, SMOOTHING * diameter)
    hills, tops = watershed(surface, max(REACH * diameter, _LEAST_REACH))
    inside = view.mask & (hills > 0)
    if view.heights is not None:
        # Undergrowth round a tall tree climbs to it, but is no part of its crown.
        floor = _LOWEST_SHARE_OF_TOP * np.append(np.float32(0), view.heights.take(tops))
        inside &= view.heights >= floor.take(hills)
    if view.pale is not None:
        hills = 2 * hills + view.pale
    # The background is labelled too, so that its specks, the holes in crowns, are filled.
    pieces, piece_hills = connected_pieces(np.where(inside, hills, -1))
    sizes = np.bincount(pieces.ravel())
    is_speck = sizes <= max(_SPECK * diameter**2, 1)
    if diameter**2 * _SPECK < 1:
        is_speck[pieces.take(tops)] = False
        is_speck[piece_hills < 0] = False
    is_isol = ~is_speck & (piece_hills > 0)
    numbers = np.where(is_speck, -1, np.cumsum(is_isol) * is_isol).astype(np.int32)
    labels = np.where(np.isnan(surface), 0, numbers.take(pieces))
    return _absorb_specks(labels, surface), int(is_isol.sum())


def _absorb_specks(labels: np.ndarray, surface: np.ndarray) -> np.ndarray:
    """Give the pixels marked -1 the label of their highest settled neighbour, from the rim in."""
    padded = np.pad(labels, 1, constant_values=-1)
    heights = np.pad(surface, 1)
    width = padded.shape[1]
    rows, columns = np.nonzero(labels < 0)
    pending = (rows + 1) * width + columns + 1
    while len(pending):
        around = pending[:, None] + np.array([-width, -1, 1, width])
        settled = padded.take(around) >= 0
        highest = np.where(settled, np.fmax(heights.take(around), -1e30), -np.inf).argmax(axis=1)
        rim = settled.any(axis=1)
        if not rim.any():
            break
        padded.ravel()[pending[rim]] = padded.take(around[rim, highest[rim]])
        pending = pending[~rim]
    return np.maximum(padded[1:-1, 1:-1], 0)
