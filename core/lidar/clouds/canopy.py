"""A canopy height model from a point cloud, one tile at a time."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ...raster.gaps import fill_gaps, fill_pits
from ...raster.scene import Window
from ...raster.survey import TALLEST_TREE
from ...raster.tiling import ONE_THREAD, Engine
from ...runtime.progress import SILENT, Progress
from ...runtime.text import tr
from ...terrain.planes import interpolate
from . import spool as s
from . import thinning
from .cloud import Cloud, CloudSurvey
from .grid import CanopyGrid
from .terrain import Locate, Terrain, TerrainPart, find_terrain

_DEEPEST_RETURN = -5.0
# A gap is filled up to this many pulse spacings from its rim; a wider one is water or unsurveyed.
_GAP_SPACINGS = 2.0
_RETURNS_A_SHEET, _WIDEST_SHEET = 1_000_000, 8


@dataclass(frozen=True)
class CanopyRules:
    """`use_class` takes the ground class where there is one; `terrain` asks for that raster too."""

    fill: bool = True
    remove_noise: bool = True
    use_class: bool = True
    terrain: bool = False


class CanopyTile(NamedTuple):
    """Metres, with NaN where nothing is known. `terrain` is None unless it was asked for."""

    window: Window
    heights: np.ndarray
    terrain: np.ndarray | None


class _Unit(NamedTuple):
    tile: Window
    window: Window
    tops: s.Buckets
    terrain: TerrainPart | None


def canopy_tiles(
    cloud: Cloud,
    survey: CloudSurvey,
    grid: CanopyGrid,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
    *,
    fill: bool = True,
) -> Iterator[tuple[Window, np.ndarray]]:
    """Yield windows with their heights in metres, NaN where there is no return.

    The returns come from the survey, so the cloud is not read again.
    """
    tiles = model_canopy(survey, grid, CanopyRules(fill), engine, progress)
    return ((tile.window, tile.heights) for tile in tiles)


def model_canopy(
    survey: CloudSurvey,
    grid: CanopyGrid,
    rules: CanopyRules,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
    locate: Locate = "{:.0f}, {:.0f}".format,
) -> Iterator[CanopyTile]:
    """Remove the noise, find the ground, and yield the heights above it."""
    tops, lows, n_high = _thinned(survey, grid, rules, engine, progress.part(0, 0.3))
    terrain: Terrain | None = None
    if not survey.is_normalised:
        options = {"use_class": rules.use_class, "opaque": survey.is_opaque}
        terrain = find_terrain(
            lows, grid, engine, progress.part(0.3, 0.6), locate=locate, **options
        )
    n_low = terrain.n_noise if terrain else 0
    if n_high or n_low:
        message = tr("Unflagged noise was removed. Points above: {high:,}. Below: {low:,}.")
        progress.info(message.format(high=n_high, low=n_low))
    spacing = max(survey.pulse_density, 0.05) ** -0.5
    gap_radius = math.ceil(_GAP_SPACINGS * spacing / grid.pixel_size)

    def read(tile: Window) -> _Unit:
        window = tile.grown(2 * gap_radius + 1, grid.shape)
        bounds = grid.bounds(window)
        low, high = np.reshape(bounds, (2, 2)) / (s.CELL * s.CELLS) + [[-1e-6], [1 + 1e-6]]
        near = tops.read_box(*map(range, map(math.floor, low), map(math.floor, high)))
        is_needed = near or rules.terrain
        return _Unit(tile, window, near, terrain.around(*bounds) if terrain and is_needed else None)

    units = s.Lazily(read, engine.tiles(grid.shape))
    yield from engine.map(partial(_tile, grid, rules, gap_radius), units, progress.part(0.6, 1))


def _thinned(
    survey: CloudSurvey, grid: CanopyGrid, rules: CanopyRules, engine: Engine, progress: Progress
) -> tuple[s.Spool, s.Spool, int]:
    side = math.sqrt(_RETURNS_A_SHEET / survey.return_density) / (s.CELL * s.CELLS)
    sheets = s.sheets(survey.spool, min(max(round(side), 1), _WIDEST_SHEET), thinning.MARGIN)
    work = partial(thinning.thin, grid, survey.return_density if rules.remove_noise else None)
    tops, lows, n_noise = s.Spool(), s.Spool(), 0
    for thinned in engine.map(work, sheets, progress):
        tops.add(thinned.tops)
        lows.add(thinned.lows)
        n_noise += thinned.n_noise
    return tops, lows, n_noise


def _tile(grid: CanopyGrid, rules: CanopyRules, gap_radius: int, unit: _Unit) -> CanopyTile:
    tile, window, tops, part = unit
    ground, is_near = part.surface() if part else (np.zeros((3, 3)), None)
    heights = np.full(window.shape, np.nan, np.float32)
    for pixel, x, y, z in _highest(grid, window, tops):
        above = z - interpolate(ground, *part.place(x, y)) if part else z
        above[(above > TALLEST_TREE) | (above < _DEEPEST_RETURN)] = np.nan
        heights.put(pixel, np.maximum(above, 0).round(2))
    if rules.fill and tops:
        heights = fill_pits(fill_gaps(heights, gap_radius)).round(2)
    heights = heights[tile.within(window).slices]
    if not rules.terrain:
        return CanopyTile(tile, heights, None)
    if part is None or is_near is None:
        return CanopyTile(tile, heights, 0 * heights)
    rows, columns = (np.mgrid[tile.slices].reshape(2, -1) + 0.5) * grid.pixel_size
    u, v = part.place(grid.west + columns, grid.north - rows)
    elevations = interpolate(ground, u, v).round(2).astype(np.float32)
    elevations[~is_near[v.astype(int), u.astype(int)] & np.isnan(heights).ravel()] = np.nan
    return CanopyTile(tile, heights, elevations.reshape(tile.shape))


def _highest(grid: CanopyGrid, window: Window, tops: s.Buckets) -> Iterator[tuple[np.ndarray, ...]]:
    """Yield the flat index of pixels, and the x, y and z of their highest returns so far."""
    highest = np.full(window.shape[0] * window.shape[1], np.iinfo(np.int64).min)
    for bucket, packed in tops.items():
        x, y = s.metres(bucket, packed)
        u, v = grid.place(x, y)
        pixel = (v.astype(np.intp) - window.top) * window.shape[1] + u.astype(np.intp) - window.left
        # A pixel on the line between buckets has a return in each.
        wins = np.flatnonzero(window.contains(v, u) & (packed > highest.take(pixel, mode="clip")))
        pixel, x, y, top = (each.take(wins) for each in (pixel, x, y, packed))
        highest.put(pixel, top)
        yield pixel, x, y, s.z_of(top) / 1000
