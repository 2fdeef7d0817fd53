"""Filling the valleys inside merged crowns."""

from __future__ import annotations

import numpy as np

from ...arrays import DIRECTIONS, neighbours
from ...raster.labels import connected_pieces
from ..published import straight_runs


def fill_valleys(labels: np.ndarray, crown_of: np.ndarray, widest: float) -> np.ndarray:
    """Return an image of crowns, given each label's crown; the background's, first, is 0.

    A crown takes the pixels on links of up to `widest` pixels between its own ISOLs, and the
    gaps that it then encloses. It is as in the whole scene if `widest` + 2 pixels lie round it.
    """
    crowns = crown_of.take(labels)
    pixels, claimants, lengths = _claims(labels, crown_of, widest)
    if not len(pixels):
        return crowns
    # Where the links of two crowns cross, the shorter wins; the last value assigned stays.
    order = np.lexsort((claimants, lengths))[::-1]
    crowns.put(pixels[order], claimants[order])

    pieces, piece_crowns = connected_pieces(crowns)
    attached = np.zeros(len(piece_crowns), bool)
    attached[pieces[labels != 0]] = True
    is_merged = np.zeros(crown_of.max() + 1, bool)
    is_merged[claimants] = True
    return _without_gaps((piece_crowns * attached).take(pieces), is_merged)


def seams(labels: np.ndarray, crowns: np.ndarray) -> np.ndarray:
    """Return the crowns only where they join their ISOLs: in valleys, and a pixel either side."""
    is_seam = labels == 0
    for here, there in map(neighbours, DIRECTIONS):
        joined = (crowns[here] == crowns[there]) & (labels[here] != labels[there])
        is_seam[here] |= joined
        is_seam[there] |= joined
    return crowns * is_seam


def _claims(labels: np.ndarray, crown_of: np.ndarray, widest: float) -> list[np.ndarray]:
    """Return the pixels on links inside crowns, with the crown and the length of the link."""
    claims = []
    for direction in DIRECTIONS:
        runs = straight_runs(labels, direction, widest)
        runs = runs.where(crown_of[runs.first] == crown_of[runs.second])
        pixels, crowns = runs.pixels(), np.repeat(crown_of[runs.first], runs.lengths)
        lengths = np.repeat(runs.lengths * np.hypot(*direction), runs.lengths)
        claims.append((pixels, crowns, lengths))
        if all(direction):
            # Pixels that meet only at corners make no polygon, so a diagonal gets its stairs.
            for beside in (pixels - 1, pixels + 1):
                free = labels.take(beside) == 0
                claims.append((beside[free], crowns[free], lengths[free] + widest))
    return [np.concatenate(column) for column in zip(*claims)]


def _without_gaps(crowns: np.ndarray, is_merged: np.ndarray) -> np.ndarray:
    """Give each gap that has one merged crown all round it to that crown."""
    padded = np.pad(crowns, 1, constant_values=len(is_merged))
    gaps, found = connected_pieces(padded == 0)
    sides = []
    for here, there in map(neighbours, DIRECTIONS[:2]):
        shore = (padded[here] == 0) != (padded[there] == 0)
        sides.append(
            (gaps[here][shore] + gaps[there][shore], padded[here][shore] + padded[there][shore])
        )
    gap, crown = (np.concatenate(column) for column in zip(*sides))
    owner = np.zeros(len(found), crowns.dtype)
    owner[gap] = crown
    owner[gap[(owner[gap] != crown) | ~np.append(is_merged, False)[crown]]] = 0
    return crowns + owner.take(gaps[1:-1, 1:-1])
