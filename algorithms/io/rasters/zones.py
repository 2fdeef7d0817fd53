"""Trees tallied by zone, and how much of each zone the image shows."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np
from shapely.geometry import box
from shapely.geometry.base import BaseGeometry

from ....core import Progress
from ....core.geometry.shapes import contains_xy
from ....core.raster.scene import Scene, Window, under
from ....core.raster.tiling import Engine
from .shapes import Shapes

# Moves a tree off the border of two zones, so that it counts in just one of them.
_NUDGE = np.array([1e-5, 1.618e-5])


class Zones:
    """Polygons in pixel coordinates. A tree counts in every zone that holds it."""

    def __init__(self, polygons: Sequence[BaseGeometry]) -> None:
        self.polygons = polygons
        self.counts = np.zeros(len(polygons), int)
        self._shapes = Shapes(polygons)

    def tally(self, xy: np.ndarray, progress: Progress) -> list[int | None]:
        """Count (n, 2) points, and return the number, from 1, of the first zone of each."""
        if not len(xy):
            return []
        x, y = (xy + _NUDGE).T
        first = np.zeros(len(xy), int)
        extent = Window(int(y.min()), int(x.min()), int(y.max()) + 1, int(x.max()) + 1)
        for index in self._shapes.near(extent)[::-1].tolist():
            progress.check()
            left, top, right, bottom = self._shapes.bounds[index]
            near = np.flatnonzero((x >= left) & (x <= right) & (y >= top) & (y <= bottom))
            inside = near[contains_xy(self.polygons[index], x[near], y[near])]
            self.counts[index] += len(inside)
            first[inside] = index + 1
        return [number or None for number in first.tolist()]

    def imaged_areas(self, scene: Scene, engine: Engine, progress: Progress) -> np.ndarray:
        """Return the pixels of each zone that hold data."""
        extent = box(0, 0, scene.shape[1], scene.shape[0])
        areas = np.array([polygon.intersection(extent).area for polygon in self.polygons])
        tiles = [tile for tile in engine.tiles(scene.shape) if len(self._shapes.near(tile))]
        tallies = np.zeros((2, len(areas)))
        for found in engine.map(partial(_count_pixels, scene, self._shapes), tiles, progress):
            tallies += found
        with_data, covered = tallies
        return areas * np.divide(with_data, covered, out=np.ones(len(areas)), where=covered > 0)


def _count_pixels(scene: Scene, shapes: Shapes, tile: Window) -> np.ndarray:
    """Return each shape's pixels with data, and all of its pixels, in one tile."""
    has_data = ~np.isnan(scene.read(tile)[0])
    counts = np.zeros((2, len(shapes)))
    for index in shapes.near(tile):
        part = under(shapes.bounds[index], tile)
        if min(part.shape) > 0:
            inside = shapes.burn(part, np.array([index])) > 0
            shown = has_data[part.within(tile).slices]
            counts[:, index] = np.count_nonzero(shown[inside]), inside.sum()
    return counts
