"""Where there is data: the canopy heights, the mapped area, or else the spread of the trees."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import ConvexHull
from shapely.geometry import MultiPoint, Polygon, box
from shapely.geometry.base import BaseGeometry

from ..raster.gaps import fill_gaps
from ..raster.scene import Scene, Window, under, whole
from .trees import MappedTrees

# In metres. A narrower hole in the heights is a few lost pulses, not ground with no data.
_WIDEST_HOLE = 2.5
_MOST_HOLE_PIXELS = 20


@dataclass(frozen=True)
class Site:
    """The pixels in which all shapes are given, with canopy heights and a mapped area, if known."""

    pixel_size: float
    heights: Scene | None = None
    area: BaseGeometry | None = None

    @cached_property
    def outline(self) -> BaseGeometry | None:
        """Beyond it there is no data. None if nothing says where the data ends."""
        if self.heights is None:
            return self.area
        extent = box(0, 0, *self.heights.shape[::-1])
        return extent if self.area is None else extent.intersection(self.area)

    def clipped(self, polygon: BaseGeometry) -> BaseGeometry:
        return polygon if self.outline is None else polygon.intersection(self.outline)

    def hectares(self, pixels: np.ndarray) -> np.ndarray:
        return pixels * self.pixel_size**2 / 10_000

    def read(self, window: Window) -> np.ndarray:
        """Return the heights in any window: NaN where there are none, and 0 with no raster."""
        if self.heights is None:
            return np.zeros(window.shape, np.float32)
        radius = int(np.clip(_WIDEST_HOLE / 2 / self.pixel_size, 1, _MOST_HOLE_PIXELS))
        wide = widened(window, 3 * radius)
        values = np.full(wide.shape, np.nan, np.float32)
        part = under((wide.left, wide.top, wide.right - 1, wide.bottom - 1), whole(self.heights))
        if min(part.shape):
            values[part.within(wide).slices] = self.heights.read(part)[0]
            if np.isnan(values[part.within(wide).slices]).any():
                values = fill_gaps(values, radius)
        return values[window.within(wide).slices]


def widened(window: Window, margin: int) -> Window:
    """Return a window with a margin, which may go past the raster."""
    return Window(*(np.array(window) + margin * np.array([-1, -1, 1, 1])).tolist())


def spread(trees: MappedTrees) -> BaseGeometry:
    """Return the convex hull of the crowns, or that of the points and half their spacing."""
    corners = trees.xy if trees.crowns is None else trees.crowns.outlines.xy
    if not len(corners):
        return Polygon()
    hulls = [_hull_corners(part) for part in np.array_split(corners, len(corners) // 500_000 + 1)]
    hull = MultiPoint(_hull_corners(np.vstack(hulls))).convex_hull
    if trees.crowns is not None or not hull.area:
        return hull
    return hull.buffer((hull.area / len(trees)) ** 0.5 / 2, 2)


def _hull_corners(xy: np.ndarray) -> np.ndarray:
    # Joggling lets Qhull take points that lie on one line.
    return xy if len(xy) < 4 else xy[ConvexHull(xy, qhull_options="QJ").vertices]
