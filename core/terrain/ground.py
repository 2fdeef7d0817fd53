"""Telling ground from vegetation and from low noise, among the lowest points of a grid's cells."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..filters import reduce_blocks
from ..progress import SILENT, Progress
from .densification import FOLLOWING, ROUGHNESS, STIFF, Lows, densify
from .planes import Surface, cells_of

# In metres: how far a point lies under its neighbours to be doubted, and under the ground to be
# noise. The second grows by the third for each metre to the ground's nearest points.
_DOUBTFUL_DEPTH, _NOISE_DEPTH, _NOISE_SLOPE = 1.0, 1.0, 0.4
_DOUBTING_STEPS = 1, 4, 8
_LEAST_NEIGHBOURS = 3
# Where less of a square of this many cells is ground, a lone low point may be the only true one.
_SURE_SIDE, _SURE_SHARE = 11, 0.25
_OPEN_SIDE, _OPEN_SHARE = 3, 0.8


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
        is_sure = lows.share_around(is_ground, _SURE_SIDE) >= _SURE_SHARE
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
    return doubted & _far_under(ground.surface(~doubted), ground) if doubted.any() else doubted


def _among(lows: Lows, chosen: np.ndarray, progress: Progress) -> np.ndarray:
    is_ground = chosen.copy()
    is_ground[chosen] = densify(lows.only(chosen), FOLLOWING, progress=progress)
    return is_ground


def _far_under(surface: Surface, lows: Lows) -> np.ndarray:
    depth = _NOISE_DEPTH + _NOISE_SLOPE * lows.cell * surface.reach(lows.points)
    return surface.heights(lows.points) < -depth


def _doubted(lows: Lows) -> np.ndarray:
    """Mark points well under all but one of the eight squares around theirs; a ditch has two."""
    grid = np.full(lows.shape, np.inf, np.float32)
    grid[cells_of(lows.points)] = lows.points[2]
    doubted = np.zeros(lows.points.shape[1], bool)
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
        doubted |= lows.points[2] < floor[cells_of(lows.points, step)]
    return doubted
