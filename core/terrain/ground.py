"""Telling ground from vegetation and from low noise, among the lowest points of a grid's cells."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from ..raster.filters import reduce_blocks
from ..runtime.progress import SILENT, Progress
from .densification import FOLLOWING, ROUGHNESS, STIFF, Lows, densify, lowest_in_squares
from .planes import Surface, cells_of

# In metres: how far a point lies under its neighbours to be doubted, and under the ground to be
# noise. The second grows by the third for each metre to the ground's nearest points.
_DOUBTFUL_DEPTH, _NOISE_DEPTH, _NOISE_SLOPE = 1.0, 1.0, 0.4
_DOUBTING_STEPS = 1, 4, 8
_LEAST_NEIGHBOURS, _AROUND = 3, 16
# Where less of a square of this many cells is ground, a lone low point may be the only true one.
# Photographs need more, as their filter takes dips in the canopy for ground.
_SURE_SIDE, _SURE_SHARE, _SURE_OPAQUE_SHARE = 11, 0.05, 0.25
_OPEN_SIDE, _OPEN_SHARE = 3, 0.8

GROUND_REACH = 30.0
"""In metres. Farther than this from any ground that shows, the terrain is a guess."""

_LEAST_REACH_IN_CELLS = 8
# A crown can have a smooth cell or two, but seldom a patch.
_LEAST_OPEN_CELLS = 12
# Gaps this many metres deep, in a tenth of the cells around. Chosen on 260 canopy models, of
# which 44 do not reach the ground.
_DEEP_GAP, _GAPS_SIDE, _GAPS_SHARE = 5.0, 15, 0.1
# Soil is taken to show once in a square of this many metres. Herbs over it are up to so many times
# as tall as they are rough, and so many metres. Chosen on two photogrammetric canopy models.
_SOIL_SPACING, _HERBS_BY_ROUGHNESS, _TALLEST_HERBS = 16.0, 6.0, 0.5


class Ground(NamedTuple):
    """Marks for each point. Open ground is bare and smooth for a cell around."""

    is_ground: np.ndarray
    is_open: np.ndarray
    is_noise: np.ndarray


def find_ground(lows: Lows, progress: Progress = SILENT, *, opaque: bool = False) -> Ground:
    """Classify the points. An `opaque` canopy, as in photographs, has dips that are not ground."""
    doubted = _doubted(lows)
    is_ground = _among(lows, ~doubted, progress)
    is_noise = np.zeros_like(doubted)
    if doubted.any():
        surface = lows.surface(is_ground)
        least = _SURE_OPAQUE_SHARE if opaque else _SURE_SHARE
        is_sure = lows.share_around(is_ground, _SURE_SIDE) >= least
        is_noise = doubted & is_sure & _far_under(surface, lows)
        heights = np.where(doubted & ~is_noise, surface.heights(lows.points), np.inf)
        if heights.min() < -2 * _NOISE_DEPTH:
            is_ground = _among(lows, ~is_noise, progress)
        else:
            is_ground |= heights < ROUGHNESS
    is_smooth = np.abs(lows.surface(is_ground, 2).heights(lows.points)) < ROUGHNESS * lows.cell**0.5
    is_open = is_ground & (lows.share_around(is_smooth, _OPEN_SIDE) > _OPEN_SHARE)
    if opaque:
        is_ground[~is_noise] = densify(lows.only(~is_noise), STIFF, is_open[~is_noise], progress)
    return Ground(is_ground, is_open, is_noise)


def low_noise(ground: Lows) -> np.ndarray:
    """Mark the points that are said to be ground, but lie alone and far under the rest."""
    doubted = _doubted(ground)
    # Few points are doubted, so only the ground around them is fitted, and coarsely.
    squares = reduce_blocks(np.logical_or, ground.on_grid(doubted), _AROUND)
    around = ndimage.maximum_filter(squares, 3)[cells_of(ground.points, _AROUND)] & ~doubted
    is_noise = doubted.copy()
    if doubted.any():
        is_noise[doubted] = _far_under(ground.surface(around, 2), ground.only(doubted))
    return is_noise


def under_herbs(ground: Lows) -> np.ndarray:
    """Return each cell's elevation, lowered towards the lowest ground points if they are rough.

    In photographs, open ground is the top of the herbs and the slash on it. Bare ground is smooth.
    """
    every = np.ones(ground.points.shape[1], bool)
    tops, step = ground.surface(every).elevations, int(_SOIL_SPACING / 2 / ground.cell + 0.5)
    if step < 2:
        return tops
    roughness = np.median(np.abs(ground.surface(every, 2).heights(ground.points)))
    heights = ground.surface(every, step).heights(ground.points)
    lowest = ground.surface(lowest_in_squares(ground.points, heights, 2 * step), step)
    soil = lowest.under(np.indices(ground.shape)[::-1].reshape(2, -1) + 0.5).reshape(ground.shape)
    return soil.clip(tops - min(_HERBS_BY_ROUGHNESS * roughness, _TALLEST_HERBS), tops)


def near_shown_ground(lows: Lows, ground: Ground) -> np.ndarray:
    """Mark the cells near open ground or the floors of gaps. Elsewhere, ground may be canopy."""
    heights = lows.surface(ground.is_ground).heights(lows.points)
    shows = open_patches(lows, ground.is_open) | _gap_floors(lows, ground.is_ground, heights)
    reach = max(GROUND_REACH / lows.cell, _LEAST_REACH_IN_CELLS)
    return ndimage.distance_transform_edt(~shows) <= reach if shows.any() else shows


def open_patches(lows: Lows, is_open: np.ndarray) -> np.ndarray:
    patches = ndimage.label(lows.on_grid(is_open), np.ones((3, 3)))[0]
    return (patches > 0) & (np.bincount(patches.ravel()) >= _LEAST_OPEN_CELLS)[patches]


def _gap_floors(lows: Lows, is_ground: np.ndarray, heights: np.ndarray) -> np.ndarray:
    """Mark deep gaps where many end on one surface, as dips in a closed canopy do not."""
    beside = ndimage.maximum_filter(lows.on_grid(heights), 5).take(lows.cells)
    is_deep = is_ground & (beside > _DEEP_GAP)
    return lows.on_grid(is_deep & (lows.share_around(is_deep, _GAPS_SIDE) > _GAPS_SHARE))


def _among(lows: Lows, chosen: np.ndarray, progress: Progress) -> np.ndarray:
    is_ground = chosen.copy()
    is_ground[chosen] = densify(lows.only(chosen), FOLLOWING, progress=progress)
    return is_ground


def _far_under(surface: Surface, lows: Lows) -> np.ndarray:
    depth = _NOISE_DEPTH + _NOISE_SLOPE * lows.cell * surface.reach(lows.points)
    return surface.heights(lows.points) < -depth


def _doubted(lows: Lows) -> np.ndarray:
    """Mark points well under all but one of the eight squares around theirs; a ditch has two."""
    grid = lows.on_grid(lows.points[2].astype(np.float32), np.inf)
    doubted = np.zeros(lows.shape, bool)
    for step in _DOUBTING_STEPS:
        squares = np.pad(reduce_blocks(np.minimum, grid, step), 1, constant_values=np.inf)
        rows, columns = np.subtract(squares.shape, 2)
        first = second = np.full((rows, columns), np.inf, np.float32)
        count = np.zeros((rows, columns), np.uint8)
        for down, across in np.ndindex(3, 3):
            if (down, across) != (1, 1):
                beside = squares[down : down + rows, across : across + columns]
                second = np.minimum(second, np.maximum(first, beside))
                first = np.minimum(first, beside)
                count += beside < np.inf
        floor = np.where(count >= _LEAST_NEIGHBOURS, second - _DOUBTFUL_DEPTH, -np.inf)
        doubted |= grid < floor.repeat(step, 0).repeat(step, 1)[: len(grid), : grid.shape[1]]
    return doubted.take(lows.cells)
