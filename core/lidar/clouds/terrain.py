"""The terrain of a cloud: its ground, found sheet by sheet, and the surface through it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial
from typing import Callable

import numpy as np

from ...raster.scene import Window
from ...raster.tiling import Engine
from ...runtime.progress import Progress
from ...runtime.text import tr
from ...terrain.planes import Surface, cells_of, extended, fit_surface, interpolate
from . import ground
from . import spool as s
from .grid import CanopyGrid

Locate = Callable[[float, float], str]
"""Words a place in the cloud's metres as the user knows it."""

# A fit of so many levels reaches three of its coarsest cells, which lets tiles agree exactly.
# Between these distances from the ground, in cells, a coarse surface of the whole cloud takes over.
_LEVELS, _NEAR, _FAR = 4, 16, 24
_COARSE_STEP, _MOST_COARSE_CELLS = 8, 250_000
_PLACES_NAMED = 3
_LEAST_GUESSED_SHARE = 0.005


@dataclass(frozen=True)
class TerrainPart:
    """The ground returns in a box of buckets, and the coarse surface around it.

    The corners are in cells, and `shape` is the box's.
    """

    points: s.Buckets
    corner: tuple[int, int]
    shape: tuple[int, int]
    coarse: np.ndarray
    coarse_corner: tuple[int, int]
    step: int

    def surface(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the `extended` elevations of the cells, and whether ground returns gave it."""
        points = s.in_cells(self.points, self.corner)
        points = points.compress(Window(0, 0, *self.shape).contains(points[1], points[0]), axis=1)
        elevations, distances, _ = fit_surface(points, self.shape, levels=_LEVELS)
        is_near = distances < _FAR
        rows, columns = far = np.nonzero(~(distances <= _NEAR))
        left, bottom = np.subtract(self.corner, self.coarse_corner) + 0.5
        u = ((columns + left) / self.step).clip(0, self.coarse.shape[1])
        v = ((rows + bottom) / self.step).clip(0, self.coarse.shape[0])
        coarse = interpolate(extended(self.coarse), u, v)
        share = (_FAR - distances[far]) / (_FAR - _NEAR)
        elevations[far] = coarse + np.where(is_near[far], share * (elevations[far] - coarse), 0)
        return extended(elevations), is_near

    def place(self, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return x / s.CELL - self.corner[0], y / s.CELL - self.corner[1]


@dataclass(frozen=True)
class Terrain:
    """`coarse` starts at the cell `corner`. `n_noise` counts the low noise that was left out."""

    spool: s.Spool
    coarse: Surface
    corner: tuple[int, int]
    n_noise: int

    def around(self, west: float, south: float, east: float, north: float) -> TerrainPart:
        """Return what the surface within a box in metres depends on."""
        align = 2**_LEVELS
        low = (np.floor(np.divide([west, south], s.CELL * align)).astype(int) - 3) * align
        high = (np.ceil(np.divide([east, north], s.CELL * align)).astype(int) + 3) * align
        buckets = self.spool.read_box(*map(range, low // s.CELLS, -(-high // s.CELLS)))
        step = self.coarse.step
        first = np.maximum((low - self.corner) // step - 1, 0)
        last = (high - self.corner) // step + 2
        coarse = self.coarse.elevations[first[1] : last[1], first[0] : last[0]]
        coarse_corner = tuple(first * step + self.corner)
        return TerrainPart(
            buckets, tuple(low), tuple(high - low)[::-1], coarse, coarse_corner, step
        )


def find_terrain(
    lows: s.Spool,
    grid: CanopyGrid,
    engine: Engine,
    progress: Progress,
    *,
    use_class: bool,
    opaque: bool,
    locate: Locate,
) -> Terrain:
    """Find the ground among the `lows` of `thin`, and log where it is not the ground class."""
    west, south, east, north = np.divide(grid.bounds(), s.CELL)
    corner = math.floor(west) - 1, math.floor(south) - 1
    shape = math.ceil(north) + 1 - corner[1], math.ceil(east) + 1 - corner[0]
    step = max(_COARSE_STEP, math.ceil(math.sqrt(shape[0] * shape[1] / _MOST_COARSE_CELLS)))
    spool, means, guesses, tally = s.Spool(), [], [], np.zeros(3, int)
    work = partial(ground.sheet_ground, use_class, opaque)
    for sheet in engine.map(work, s.sheets(lows, ground.SIDE, ground.MARGIN), progress):
        spool.add(sheet.points)
        means.append(_means(s.in_cells(sheet.points, corner), step)[1:])
        tally += sheet.n_noise, sheet.n_cells, sheet.n_found
        if sheet.guessed.size:
            squares = _means(sheet.guessed - sheet.guessed.min(axis=1, keepdims=True), s.CELLS)
            middle = squares[1:, squares[0].argmax()] + sheet.guessed.min(axis=1)
            guesses.append((sheet.guessed.shape[1], *middle.tolist()))
    n_noise, n_cells, n_found = tally.tolist()
    _report(n_found / n_cells, sorted(guesses, reverse=True), n_cells, locate, progress)
    return Terrain(spool, fit_surface(np.hstack(means), shape, step), corner, n_noise)


def _means(points: np.ndarray, step: int) -> np.ndarray:
    """Return the count of the points in each square of `step` that has any, and their means."""
    rows, columns = cells_of(points, step)
    square = rows * (columns.max(initial=0) + 1) + columns
    counts = np.bincount(square)
    held = np.flatnonzero(counts)
    means = [np.bincount(square, axis)[held] / counts[held] for axis in points]
    return np.array([counts[held], *means])


def _report(
    found_share: float,
    guesses: list[tuple[float, ...]],
    n_cells: int,
    locate: Locate,
    progress: Progress,
) -> None:
    if found_share:
        message = tr(
            "The ground was found among the lowest returns in {share:.1%} of the area, and is the "
            "ground class (2) in the rest."
        )
        everywhere = tr("The ground was found among the lowest returns, without a ground class.")
        progress.info(everywhere if found_share == 1 else message.format(share=found_share))
    if share := sum(count for count, *_ in guesses) / n_cells:
        message = tr(
            "No sure ground is near {share:.1%} of the area, so the terrain and the heights there "
            "are a guess. Most of it lies around: {places}."
        )
        places = "; ".join(locate(x, y) for _, x, y in guesses[:_PLACES_NAMED])
        tell = progress.warn if share >= _LEAST_GUESSED_SHARE else progress.info
        tell(message.format(share=max(share, 0.001), places=places))
