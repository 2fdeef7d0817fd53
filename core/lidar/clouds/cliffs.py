"""Cliffs: the ground up to their brinks, and the heights of the crowns that hang over them."""

from __future__ import annotations

import math

import numpy as np
from scipy import ndimage

from ...raster.gaps import dilated
from ...terrain.densification import Lows
from .spool import CELL

# The slope of a cliff, 56°. Soil does not stay on it, so it is rare under a forest.
_STEEP = 1.5
# In cells: how far the terrain smears a wall, a crown hangs over, and the filter cuts a brink.
_SMEAR, _OVERHANG, _LOST_BRINK = 2, 5, 10
# In metres: how much the ground behind a brink changes from cell to cell, and the rock's roughness.
_BRINK_STEP, _ROUGHNESS = 0.35, 0.5
# The way up a crown to its top: so many strides of so many metres.
_STRIDES, _STRIDE = 5, 1.25


def with_brinks(lows: Lows, is_ground: np.ndarray) -> np.ndarray:
    """Add the ground that goes on level towards a cliff, whose edge the filter rounds off."""
    if not is_ground.any():
        return is_ground
    coarse = lows.surface(is_ground, 2).elevations
    is_steep = _slope(coarse, 2 * lows.cell) > _STEEP
    if not is_steep.any():
        return is_ground
    is_near = dilated(is_steep, _LOST_BRINK // 2).repeat(2, 0).repeat(2, 1)
    is_near = is_near[: lows.shape[0], : lows.shape[1]]
    z = np.pad(lows.on_grid(lows.points[2], np.nan), 1, constant_values=np.nan).ravel()
    ground = np.pad(lows.on_grid(is_ground), 1)
    waiting = np.flatnonzero(np.pad(is_near, 1) & ~ground)
    around = (np.arange(-1, 2)[:, None] * ground.shape[1] + np.arange(-1, 2)).reshape(-1, 1)
    for _ in range(_LOST_BRINK):
        beside = waiting + around
        is_level = ground.take(beside) & (np.abs(z[beside] - z[waiting]) <= _BRINK_STEP)
        joins = is_level.sum(axis=0) >= 2
        ground.put(waiting[joins], True)
        waiting = waiting[~joins]
    return ground[1:-1, 1:-1].take(lows.cells)


def margin(pixel_size: float) -> int:
    """Return the pixels around a tile that `above_stems` needs."""
    return max(_STRIDES * _stride(pixel_size), math.ceil((_OVERHANG + 3) * CELL / pixel_size))


def find_cliffs(terrain: np.ndarray) -> np.ndarray:
    return _slope(terrain, CELL) > _STEEP


def above_stems(
    tops: np.ndarray,
    ground: np.ndarray,
    cells: tuple[np.ndarray, np.ndarray],
    terrain: np.ndarray,
    pixel_size: float,
) -> tuple[np.ndarray, np.ndarray]:
    """Return the heights of pixels, and which of them lie at a cliff.

    There, a crown is measured from the ground under its top, and rock has no height. `tops` and
    `ground` are the pixels' elevations, NaN where unknown, and `cells` their places in `terrain`.
    """
    is_cliff = find_cliffs(terrain)
    is_near = dilated(is_cliff, _OVERHANG)[cells] & ~np.isnan(tops)
    foot = ground.take(_summits(tops, _stride(pixel_size)))
    # A way up that began under the stem's foot has climbed the cliff from another tree.
    hangs_over = is_near & (foot > ground) & (tops > foot + _ROUGHNESS)
    heights = tops - np.where(hangs_over, foot, ground)
    brink = ndimage.maximum_filter(terrain, 2 * _SMEAR + 1)[cells]
    heights[dilated(is_cliff, 1)[cells] & (tops <= brink + _ROUGHNESS)] = 0
    return heights, is_near


def _summits(tops: np.ndarray, stride: int) -> np.ndarray:
    """Return the flat index of the pixel that each one reaches by going to the highest nearby."""
    order = np.argsort(np.nan_to_num(tops, nan=-np.inf), axis=None, kind="stable")
    ranks = np.empty(tops.shape, np.int32)
    ranks.put(order, np.arange(tops.size))
    reached = higher = order[ndimage.maximum_filter(ranks, 2 * stride + 1, mode="nearest")]
    for _ in range(_STRIDES - 1):
        reached = higher.take(reached)
    return reached


def _stride(pixel_size: float) -> int:
    return max(round(_STRIDE / pixel_size), 1)


def _slope(elevations: np.ndarray, side: float) -> np.ndarray:
    if min(elevations.shape) < 2:
        return np.zeros(elevations.shape)
    return np.hypot(*np.gradient(elevations, side))
