"""A watershed's basins as connected ISOLs, with no specks and no pinholes."""

from __future__ import annotations

import numpy as np

from ...raster.labels import connected_pieces


def whole_pieces(
    basins: np.ndarray, surface: np.ndarray, speck: float, spared: np.ndarray | None = None
) -> tuple[np.ndarray, int]:
    """Number the pieces of `basins` from 1 in scan order; return the image and their number.

    A piece or a hole of up to `speck` pixels goes to its highest neighbour on the `surface`. If
    flat indices are `spared`, their pieces stay, and so do holes.
    """
    # The background is labelled too, so that its specks, the holes in crowns, are filled.
    pieces, piece_basins = connected_pieces(np.where(basins > 0, basins, -1))
    is_speck = np.bincount(pieces.ravel()) <= speck
    if spared is not None:
        is_speck[pieces.take(spared)] = False
        is_speck[piece_basins < 0] = False
    is_isol = ~is_speck & (piece_basins > 0)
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
