"""A canopy height model from a point cloud, one tile at a time."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..errors import CrownwiseError
from ..progress import SILENT, Progress
from ..scene import Window
from ..survey import TALLEST_TREE
from ..text import tr
from ..tiling import ONE_THREAD, Engine
from .cloud import Cloud, CloudSurvey
from .gaps import fill_gaps, fill_pits
from .ground import REACH, Ground

_MOST_PIXELS = 4e9
_GROUND_CELL = 1.0
_DEEPEST_RETURN = -5.0
# A gap is filled up to this many pulse spacings from its rim; a wider one is water or unsurveyed.
_GAP_SPACINGS = 2.0


@dataclass(frozen=True)
class CanopyGrid:
    """North-up pixels whose edges are whole multiples of `pixel_size` metres."""

    west: float
    north: float
    shape: tuple[int, int]
    pixel_size: float

    @classmethod
    def covering(cls, survey: CloudSurvey, pixel_size: float) -> CanopyGrid:
        west, south = np.floor(np.nanmin(survey.bounds[:, :2], axis=0) / pixel_size)
        east, north = np.ceil(np.nanmax(survey.bounds[:, 2:], axis=0) / pixel_size)
        rows, columns = max(int(north - south), 1), max(int(east - west), 1)
        if rows * columns > _MOST_PIXELS:
            raise CrownwiseError(
                tr(
                    "The canopy model would be {columns:,} by {rows:,} pixels, and the limit is "
                    "{most:,.0f} in all. Use larger pixels, or remove far stray points."
                ).format(columns=columns, rows=rows, most=_MOST_PIXELS)
            )
        return cls(float(west * pixel_size), float(north * pixel_size), (rows, columns), pixel_size)

    def place(self, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return pixel coordinates. Points on the far edges are moved just inside."""
        u, v = (x - self.west) / self.pixel_size, (self.north - y) / self.pixel_size
        return u.clip(0, self.shape[1] - 1e-6), v.clip(0, self.shape[0] - 1e-6)


def canopy_tiles(
    cloud: Cloud,
    survey: CloudSurvey,
    grid: CanopyGrid,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
    *,
    fill: bool = True,
) -> Iterator[tuple[Window, np.ndarray]]:
    """Yield windows with their heights in metres, NaN where there is no return."""
    tiles = engine.tiles(grid.shape)
    heights = engine.map(partial(_tile, cloud, survey, grid, fill), tiles, progress)
    return ((tile, values) for values, tile in zip(heights, tiles))


def _tile(
    cloud: Cloud, survey: CloudSurvey, grid: CanopyGrid, fill: bool, tile: Window
) -> np.ndarray:
    spacing = max(survey.pulse_density, 0.05) ** -0.5
    gap_radius = math.ceil(_GAP_SPACINGS * spacing / grid.pixel_size)
    step = max(round(_GROUND_CELL / grid.pixel_size), 1)
    margin = 2 * gap_radius + 1 + (0 if survey.terrain is None else REACH * step)
    top, left, bottom, right = tile.grown(margin, grid.shape)
    window = Window(top - top % step, left - left % step, bottom, right)

    heights = _heights(cloud, survey, grid, window, step)
    heights[(heights > TALLEST_TREE) | (heights < _DEEPEST_RETURN)] = np.nan
    heights = np.maximum(heights, 0).round(2).astype(np.float32)
    if fill:
        heights = fill_pits(fill_gaps(heights, gap_radius)).round(2)
    return heights[tile.within(window).slices]


def _heights(
    cloud: Cloud, survey: CloudSurvey, grid: CanopyGrid, window: Window, step: int
) -> np.ndarray:
    """Return the highest return in each pixel, less the ground right under that return."""
    rows, columns = window.shape
    highest = np.full(rows * columns, -np.inf)
    places = np.zeros((2, rows * columns))
    ground = Ground((-(-rows // step), -(-columns // step)))
    for block in _blocks_near(survey, grid, window):
        returns = cloud.read(block)
        u, v = grid.place(returns.x, returns.y)
        near = window.holds(v, u)
        u, v, z = u[near] - window.left, v[near] - window.top, returns.z[near]
        pixel = v.astype(int) * columns + u.astype(int)
        np.maximum.at(highest, pixel, z)
        if survey.terrain is not None:
            is_top, is_ground = z == highest[pixel], returns.is_ground[near]
            places[:, pixel[is_top]] = u[is_top] / step, v[is_top] / step
            ground.add(u[is_ground] / step, v[is_ground] / step, z[is_ground])
    hit = np.isfinite(highest)
    if survey.terrain is not None and hit.any():
        u, v = grid.place(survey.terrain[:, 0], survey.terrain[:, 1])
        coarse = [(u - window.left) / step, (v - window.top) / step, survey.terrain[:, 2]]
        highest[hit] -= ground.elevations(places[0, hit], places[1, hit], np.column_stack(coarse))
    return np.where(hit, highest, np.nan).reshape(window.shape)


def _blocks_near(survey: CloudSurvey, grid: CanopyGrid, window: Window) -> list[int]:
    west, south, east, north = survey.bounds.T
    (left, top), (right, bottom) = grid.place(west, north), grid.place(east, south)
    across = (right >= window.left) & (left < window.right)
    return np.flatnonzero(across & (bottom >= window.top) & (top < window.bottom)).tolist()
