"""Progressive densification: ground is grown from the lowest points, on ever finer grids.

It follows Axelsson (2000), with fitted planes in the place of his triangles.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from ..runtime.progress import SILENT, Progress
from .planes import Surface, cells_of, extended, fit_surface

SEED_SPACING = 64.0
"""In metres. Every square of this side is taken to hold some ground."""

ROUGHNESS = 0.15
"""In metres; how far bare ground may lie above the surface through the points around it."""

_GROWING_ROUNDS, _SHAVING_ROUNDS = 3, 2
_LEAST_SEED_SHARE = 0.1


class Tolerance(NamedTuple):
    """The metres that ground may rise above the surface, for each metre from known ground.

    That is `level` on a plain, and more for each unit of the surface's slope and change of slope.
    """

    level: float
    slope: float
    bend: float


# Both were chosen on airborne clouds and a drone's canopy model, on their own and on made ridges.
FOLLOWING = Tolerance(0.04, 0.05, 0.3)
STIFF = Tolerance(0.02, 0.1, 0.0)


@dataclass(frozen=True)
class Lows:
    """The lowest point of each cell that has any, on a grid of `shape` and of `cell` metres."""

    points: np.ndarray
    shape: tuple[int, int]
    cell: float

    def only(self, chosen: np.ndarray) -> Lows:
        return Lows(self.points.compress(chosen, axis=1), self.shape, self.cell)

    def surface(self, chosen: np.ndarray, step: int = 1) -> Surface:
        indices = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        return fit_surface(self.points.take(indices, axis=1), self.shape, step)

    @cached_property
    def cells(self) -> np.ndarray:
        """The flat index of each point's cell."""
        rows, columns = cells_of(self.points)
        return rows * self.shape[1] + columns

    def on_grid(self, values: np.ndarray, empty: float = 0) -> np.ndarray:
        """Return a value for each point as a grid."""
        grid = np.full(self.shape, empty, values.dtype)
        grid.put(self.cells, values)
        return grid

    def share_around(self, marked: np.ndarray, side: int) -> np.ndarray:
        """Return the share of marked points in a square of cells around each point."""
        counts = np.array([self.on_grid(marked), self.on_grid(np.ones_like(marked))], np.float32)
        some, every = ndimage.uniform_filter(counts, (1, side, side), mode="constant")
        return some.take(self.cells) / every.take(self.cells)


def densify(
    lows: Lows, tolerance: Tolerance, sure: np.ndarray | None = None, progress: Progress = SILENT
) -> np.ndarray:
    """Mark the points that are ground. Those marked in `sure` pass every test."""
    points = lows.points
    sure = np.zeros(points.shape[1], bool) if sure is None else sure
    step = 2 ** max(int(np.log2(min(SEED_SPACING / lows.cell, min(lows.shape) / 2)) + 0.1), 1)
    # On a slope, the lowest point of a square lies on its downhill edge, whether ground or not.
    trend = lows.surface(lowest_in_squares(points, points[2], min(step, 4)), step)
    ground = lowest_in_squares(points, trend.heights(points), step)
    # A square that only a sliver of the data reaches may hold no ground.
    counts = np.bincount(square := _squares(points, step))[square[ground]]
    ground = ground[counts >= _LEAST_SEED_SHARE * np.median(counts[counts >= counts.mean()])]
    while step > 1:
        step //= 2
        surface = lows.surface(ground, step)
        candidates = lowest_in_squares(points, surface.heights(points), step)
        tried, passed = points.take(candidates, axis=1), np.zeros(len(candidates), bool)
        for _ in range(_GROWING_ROUNDS):
            progress.check()
            rise = _rise(surface, tried, lows.cell, tolerance) * surface.reach(tried) * lows.cell
            new = ~passed & (sure[candidates] | (surface.heights(tried) < ROUGHNESS + rise))
            if not new.any():
                break
            passed |= new
            surface = lows.surface(candidates[passed], step)
        ground = candidates[passed] if passed.any() else ground
        # A point holds the surface up to itself, so spikes show only against a smoother one.
        for _ in range(_SHAVING_ROUNDS):
            progress.check()
            surface, tried = lows.surface(ground, 2 * step), points.take(ground, axis=1)
            rise = _rise(surface, tried, lows.cell, tolerance._replace(level=tolerance.level / 2))
            passed = sure[ground] | (surface.heights(tried) < ROUGHNESS + rise * step * lows.cell)
            ground = ground[passed] if passed.any() else ground
    marks = np.zeros(points.shape[1], bool)
    marks[ground] = True
    return marks


def lowest_in_squares(points: np.ndarray, heights: np.ndarray, step: int) -> np.ndarray:
    """Return the index of the point of least height in each square of `step` cells."""
    if step == 1:
        return np.arange(len(heights))
    square = _squares(points, step)
    least = np.full(square.max() + 1, np.inf)
    np.minimum.at(least, square, heights)
    tied = np.flatnonzero(heights == least[square])
    return tied[np.unique(square[tied], return_index=True)[1]]


def _squares(points: np.ndarray, step: int) -> np.ndarray:
    rows, columns = cells_of(points, step)
    return rows * (columns.max() + 1) + columns


def _rise(surface: Surface, points: np.ndarray, cell: float, tolerance: Tolerance) -> np.ndarray:
    z = extended(surface.elevations) / (surface.step * cell)
    down, across = np.diff(z[:, 1:-1], axis=0), np.diff(z[1:-1], axis=1)
    slope = np.sqrt((down[1:] + down[:-1]) ** 2 + (across[:, 1:] + across[:, :-1]) ** 2) / 2
    bend = np.sqrt(np.diff(down, axis=0) ** 2 + np.diff(across, axis=1) ** 2)
    ruggedness = ndimage.maximum_filter(tolerance.slope * slope + tolerance.bend * bend, 3)
    return tolerance.level + ruggedness[cells_of(points, surface.step)]
