"""A canopy height model from a point cloud, one tile at a time."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from typing import NamedTuple

import numpy as np

from ...raster.gaps import fill_gaps, fill_pits
from ...raster.scene import Window
from ...raster.survey import LOWEST_TREE, TALLEST_TREE
from ...raster.tiling import ONE_THREAD, Engine
from ...runtime.progress import SILENT, Progress
from ...runtime.text import tr
from ...terrain.planes import interpolate
from . import cliffs, thinning
from . import spool as s
from .cloud import Cloud, CloudSurvey
from .grid import CanopyGrid
from .terrain import Locate, Terrain, TerrainPart, find_terrain

_DEEPEST_RETURN = -5.0
# A gap is filled up to this many pulse spacings from its rim; a wider one is water or unsurveyed.
_GAP_SPACINGS = 2.0
_RETURNS_A_SHEET, _WIDEST_SHEET = 1_000_000, 8
_PLACES_NAMED = 3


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


class _Level(NamedTuple):
    """The highest returns of tiles that share a terrain. Heights above the ground need none."""

    tops: s.Buckets
    terrain: TerrainPart | None


class _Unit(NamedTuple):
    tile: Window
    window: Window
    levels: list[_Level]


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
    tiles = model_canopy([survey], grid, CanopyRules(fill), engine, progress)
    return ((tile.window, tile.heights) for tile in tiles)


def model_canopy(
    surveys: Sequence[CloudSurvey],
    grid: CanopyGrid,
    rules: CanopyRules,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
    locate: Locate = "{:.0f}, {:.0f}".format,
) -> Iterator[CanopyTile]:
    """Remove the noise, find the ground, and yield the heights above it.

    Each survey is measured from its own ground. Where they overlap, the greater height counts.
    """
    levels = []
    for number, survey in enumerate(surveys):
        share = progress.part(0.6 * number / len(surveys), 0.6 * (number + 1) / len(surveys))
        levels.append(_tops_and_terrain(survey, grid, rules, engine, share, locate))
    spacing = max(surveys[0].pulse_density, 0.05) ** -0.5
    gap_radius = math.ceil(_GAP_SPACINGS * spacing / grid.pixel_size)
    margin = 2 * gap_radius + 1 + cliffs.margin(grid.pixel_size) * any(t for _, t in levels)

    def read(tile: Window) -> _Unit:
        unit = _Unit(tile, tile.grown(margin, grid.shape), [])
        bounds = grid.bounds(unit.window)
        low, high = np.reshape(bounds, (2, 2)) / (s.CELL * s.CELLS) + [[-1e-6], [1 + 1e-6]]
        for tops, terrain in levels:
            near = tops.read_box(*map(range, map(math.floor, low), map(math.floor, high)))
            is_needed = near or rules.terrain
            unit.levels.append(
                _Level(near, terrain.around(*bounds) if terrain and is_needed else None)
            )
        return unit

    units, at_cliffs = s.Lazily(read, engine.tiles(grid.shape)), []
    work = partial(_tile, grid, rules, gap_radius)
    for tile, pixels in engine.map(work, units, progress.part(0.6, 1)):
        if len(pixels):
            at_cliffs.append((len(pixels), *pixels[len(pixels) // 2].tolist()))
        yield tile
    if at_cliffs:
        _warn_of_cliffs(sorted(at_cliffs, reverse=True), grid, locate, progress)


def _tops_and_terrain(
    survey: CloudSurvey,
    grid: CanopyGrid,
    rules: CanopyRules,
    engine: Engine,
    progress: Progress,
    locate: Locate,
) -> tuple[s.Spool, Terrain | None]:
    tops, lows, n_high = _thinned(survey, grid, rules, engine, progress.part(0, 0.5))
    terrain: Terrain | None = None
    if not survey.is_normalised:
        options = {"use_class": rules.use_class, "opaque": survey.is_opaque}
        terrain = find_terrain(lows, grid, engine, progress.part(0.5, 1), locate=locate, **options)
    n_low = terrain.n_noise if terrain else 0
    if n_high or n_low:
        message = tr("Unflagged noise was removed. Points above: {high:,}. Below: {low:,}.")
        progress.info(message.format(high=n_high, low=n_low))
    return tops, terrain


def _warn_of_cliffs(
    found: list[tuple[int, ...]], grid: CanopyGrid, locate: Locate, progress: Progress
) -> None:
    """`found` has a count of pixels, and the row and column of one, for each tile."""
    size = grid.pixel_size
    places = [
        locate(grid.west + column * size, grid.north - row * size) for _, row, column in found
    ]
    message = tr(
        "{area:,.0f} m² of crowns are at cliffs. They are measured from the ground under each "
        "tree's top, which is too low if the tree leans out. Check the heights around: {places}."
    )
    area = sum(count for count, *_ in found) * size**2
    progress.warn(message.format(area=area, places="; ".join(places[:_PLACES_NAMED])))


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


def _tile(
    grid: CanopyGrid, rules: CanopyRules, gap_radius: int, unit: _Unit
) -> tuple[CanopyTile, np.ndarray]:
    """Return a tile, and the rows and columns of its crowns' pixels at cliffs."""
    tile, window, levels = unit
    own = tile.within(window).slices
    surfaces = [part.surface() if part else None for _, part in levels]
    measured = [
        _heights(grid, window, level, surface[0] if surface else np.zeros((3, 3)))
        for level, surface in zip(levels, surfaces)
    ]
    heights = reduce(np.fmax, (each for each, _ in measured))
    at_cliffs = reduce(np.logical_or, (marks for _, marks in measured)) & (heights > LOWEST_TREE)
    if rules.fill and any(level.tops for level in levels):
        heights = fill_pits(fill_gaps(heights, gap_radius)).round(2)
    heights, terrain = heights[own], None
    if rules.terrain:
        # A pixel takes the terrain of a level that has a return in it, or else of the first near.
        terrain = np.full(tile.shape, np.nan, np.float32)
        for (_, part), surface, (each, _) in zip(levels, surfaces, measured):
            if part and surface:
                has_return = ~np.isnan(heights if len(levels) == 1 else each[own])
                elevations = _elevations(grid, tile, part, *surface, has_return)
                terrain = np.where(has_return | np.isnan(terrain), elevations, terrain)
        terrain = terrain if any(surfaces) else np.float32(0) * heights
    return CanopyTile(tile, heights, terrain), np.argwhere(at_cliffs[own]) + tile[:2]


def _heights(
    grid: CanopyGrid, window: Window, level: _Level, surface: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return the pixels' heights, and which are at a cliff. The `surface` is `extended`."""
    tops, ground = np.full(window.shape, np.nan), np.zeros(window.shape)
    part, at_cliff = level.terrain, np.zeros(window.shape, bool)
    for pixel, x, y, z in _highest(grid, window, level.tops):
        tops.put(pixel, z)
        if part:
            ground.put(pixel, interpolate(surface, *part.place(x, y)))
    above = tops - ground
    if part and cliffs.find_cliffs(terrain := surface[1:-1, 1:-1]).any():
        u, v = _centres(grid, window, part)
        cells = v.astype(np.intp), u.astype(np.intp)
        above, at_cliff = cliffs.above_stems(tops, ground, cells, terrain, grid.pixel_size)
    above[(above > TALLEST_TREE) | (above < _DEEPEST_RETURN)] = np.nan
    return np.maximum(above, 0).round(2).astype(np.float32), at_cliff


def _elevations(
    grid: CanopyGrid,
    tile: Window,
    part: TerrainPart,
    surface: np.ndarray,
    is_near: np.ndarray,
    has_return: np.ndarray,
) -> np.ndarray:
    u, v = _centres(grid, tile, part)
    elevations = interpolate(surface, u.ravel(), v.ravel()).round(2).astype(np.float32)
    is_known = is_near[v.astype(int), u.astype(int)] | has_return
    return np.where(is_known, elevations.reshape(tile.shape), np.float32(np.nan))


def _centres(grid: CanopyGrid, window: Window, part: TerrainPart) -> tuple[np.ndarray, np.ndarray]:
    rows, columns = (np.mgrid[window.slices] + 0.5) * grid.pixel_size
    return part.place(grid.west + columns, grid.north - rows)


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
