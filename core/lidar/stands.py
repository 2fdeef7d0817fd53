"""The first pass over each stand: where it lies, and how its trees are to be found."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..geometry.region import Region
from ..raster.scene import Scene, Window, placed
from ..raster.tiling import Engine, sample_windows, tile_windows
from ..runtime.progress import Progress
from ..runtime.text import tr
from .grid import Grid, grid_size, window_size
from .maxima import Maxima

_PATCH_SIDE = 512
_SAMPLE_PIXELS = 1_000_000


@dataclass(frozen=True)
class Stand:
    """A name for messages, and a polygon in the pixel coordinates of a scene."""

    name: str
    outline: BaseGeometry


@dataclass(frozen=True)
class TreeRules:
    """Lengths are metres. A `grid_size` of 0 is estimated, and no `breaks` means quartiles."""

    on_grid: bool = False
    grid_size: float = 0
    min_height: float = 2.0
    radius: float = 0.75
    growth: float = 0.05
    breaks: tuple[float, ...] = ()
    dip: float = 0.9

    @property
    def n_classes(self) -> int:
        return len(self.breaks) + 1 if self.breaks else 4


@dataclass(frozen=True)
class Area:
    """The pixels of a stand: those of `window` that are in `region`."""

    region: Region
    window: Window

    def tiles(self, size: int) -> list[Window]:
        return [placed(tile, self.window) for tile in tile_windows(self.window.shape, size)]

    def canopy_samples(self, scene: Scene, min_height: float, side: int) -> Iterator[np.ndarray]:
        """Yield patches spread over the stand, NaN except on its canopy."""
        seen = 0
        for part in sample_windows(self.window.shape, side):
            window = placed(part, self.window)
            if (inside := self.region.mask(window)).any():
                heights = scene.read(window)[0]
                inside &= heights >= min_height
                if inside.any():
                    yield np.where(inside, heights, np.nan)
                if (seen := seen + inside.sum()) >= _SAMPLE_PIXELS:
                    return


@dataclass(frozen=True)
class Plan:
    area: Area
    finder: Maxima | Grid


def plan_stands(
    scene: Scene, stands: Sequence[Stand], rules: TreeRules, engine: Engine, progress: Progress
) -> list[Plan]:
    areas = [_area(stand.outline, scene.shape) for stand in stands]
    if not rules.on_grid:
        maxima = Maxima(scene.pixel_size, rules.min_height, rules.radius, rules.growth, rules.dip)
        return [Plan(area, maxima) for area in areas]
    if rules.grid_size:
        grid = Grid(scene.pixel_size, rules.min_height, rules.grid_size)
        return [Plan(area, grid) for area in areas]
    grids = list(engine.map(partial(_estimate_grid, scene, rules.min_height), areas, progress))
    for stand, grid in zip(stands, grids):
        if grid.window:
            message = tr("{stand}: window of {window:g} m, grid size {size:g} m.")
            progress.info(message.format(stand=stand.name, window=grid.window, size=grid.size))
    return [Plan(area, grid) for area, grid in zip(areas, grids)]


def _area(outline: BaseGeometry, shape: tuple[int, int]) -> Area:
    left, top, right, bottom = np.clip(np.round(outline.bounds), 0, [*shape[::-1]] * 2).tolist()
    return Area(Region.of(outline), Window(int(top), int(left), int(bottom), int(right)))


def _estimate_grid(scene: Scene, min_height: float, area: Area) -> Grid:
    # A grid as fine as the raster would make a tree of every pixel.
    finest = math.ceil(2 * scene.pixel_size - 0.01)
    canopy = [p[~np.isnan(p)] for p in area.canopy_samples(scene, min_height, _PATCH_SIDE)]
    if not canopy:
        return Grid(scene.pixel_size, min_height, finest)
    window = max(window_size(float(np.median(np.concatenate(canopy)))), finest)
    side = round(window / scene.pixel_size)
    patches = area.canopy_samples(scene, min_height, side * math.ceil(_PATCH_SIDE / side))
    return Grid(scene.pixel_size, min_height, max(grid_size(patches, side), finest), window)
