"""ISOLs by valley following (Gougeon 1995), as whole-array work on one window."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ...arrays import DIRECTIONS, key_pairs, neighbours, pair_keys
from ...raster.filters import GAUSSIAN_REACH, smooth
from ...raster.labels import components, connected_pieces
from .basins import watershed

_ASTRAY = 0.5
"""How far from the floor of its valley a border may run, in deviations of the smoothing."""


@dataclass(frozen=True)
class ValleyRules:
    """Lengths are in pixels; `shade` is in the units of the band."""

    shade: float
    sigma: float
    gap: float
    reach: int
    """How far an ISOL may extend from its top."""

    @property
    def margin(self) -> int:
        return 2 * self.reach + math.ceil((GAUSSIAN_REACH + _ASTRAY) * self.sigma) + 4


def follow_valleys(band: np.ndarray, rules: ValleyRules) -> np.ndarray:
    """Return ISOLs numbered from 1 in scan order, with unlabelled valley pixels between them."""
    surface = smooth(band, rules.sigma)
    lit = np.where(surface > rules.shade, surface, np.float32(np.nan))
    hills, _ = watershed(lit, rules.reach)
    # Climbing takes one of eight directions, so on fine pixels a border runs beside its valley.
    floor = ndimage.maximum_filter(_valley_floor(surface), 2 * int(_ASTRAY * rules.sigma) + 1)
    hills = _join_across_wide_gaps(hills, floor, rules.gap)
    return _drop_slivers(_open_valleys(hills, surface))


def _valley_floor(surface: np.ndarray) -> np.ndarray:
    """Mark pixels that have higher ground on both sides, within two pixels along some line."""
    rows, columns = surface.shape
    padded = np.pad(surface, 2, mode="edge")

    def rises(down: int, across: int) -> np.ndarray:
        near, far = (padded[2 + k * down :, 2 + k * across :][:rows, :columns] for k in (1, 2))
        return (near > surface) | ((near == surface) & (far > surface))

    return np.logical_or.reduce([rises(d, a) & rises(-d, -a) for d, a in DIRECTIONS])


def _join_across_wide_gaps(hills: np.ndarray, floor: np.ndarray, gap: float) -> np.ndarray:
    """Join hills where most of their border, and more than `gap` of it, has no valley."""
    count = int(hills.max(initial=0)) + 1
    keys, in_valley = [], []
    for here, there in map(neighbours, DIRECTIONS[:2]):
        one, other = hills[here], hills[there]
        border = (one != other) & (one > 0) & (other > 0)
        keys.append(pair_keys(one[border], other[border], count))
        in_valley.append((floor[here] | floor[there])[border])
    pairs, pair, length = np.unique(np.concatenate(keys), return_inverse=True, return_counts=True)
    unmarked = np.bincount(pair, ~np.concatenate(in_valley), len(pairs))
    joined = pairs[(unmarked > gap) & (2 * unmarked > length)]
    return components(count, *key_pairs(joined, count)).take(hills)


def _open_valleys(hills: np.ndarray, surface: np.ndarray) -> np.ndarray:
    """Clear the lower pixel wherever two hills touch."""
    valley = np.zeros(hills.shape, bool)
    for here, there in map(neighbours, DIRECTIONS):
        one, other = hills[here], hills[there]
        touch = (one != other) & (one > 0) & (other > 0)
        first_is_lower = surface[here] <= surface[there]
        valley[here] |= touch & first_is_lower
        valley[there] |= touch & ~first_is_lower
    return np.where(valley, 0, hills)


def _drop_slivers(hills: np.ndarray) -> np.ndarray:
    """Keep the connected pieces that hold a block of 2 × 2 pixels."""
    pieces, piece_hills = connected_pieces(hills)
    inside = pieces > 0
    block = inside[:-1, :-1] & inside[:-1, 1:] & inside[1:, :-1] & inside[1:, 1:]
    kept = np.zeros(len(piece_hills), bool)
    kept[pieces[:-1, :-1][block]] = True
    return (np.cumsum(kept) * kept).astype(np.int32).take(pieces)
