"""A polygon as an array of edges, for the questions that are asked of it thousands of times."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from shapely.geometry import Polygon
from shapely.geometry.base import BaseGeometry

from ..raster.scene import Window

_MOST_DRAWN = 500_000


@dataclass(frozen=True)
class Region:
    """Edges run from `starts` to `ends`, each (n, 2), with the inside on their left.

    A point on the line between two regions is in exactly one of them.
    """

    starts: np.ndarray
    ends: np.ndarray
    area: float

    @classmethod
    def of(cls, shape: BaseGeometry) -> Region:
        rings = [
            np.array(ring.coords)[:: 1 if ring.is_ccw == (position == 0) else -1, :2]
            for polygon in polygons_in(shape)
            for position, ring in enumerate([polygon.exterior, *polygon.interiors])
        ]
        return cls(
            np.vstack([r[:-1] for r in rings]), np.vstack([r[1:] for r in rings]), shape.area
        )

    def rescaled(self, origin: np.ndarray, unit: float = 1) -> Region:
        """Return the region measured from another origin, in another unit."""
        starts, ends = (self.starts - origin) / unit, (self.ends - origin) / unit
        return Region(starts, ends, self.area / unit**2)

    def contains(self, xy: np.ndarray) -> np.ndarray:
        order = np.argsort(xy[:, 1])
        line, x = self._crossings(xy[order, 1])
        point = order[line]
        return np.bincount(point[x <= xy[point, 0]], minlength=len(xy)) % 2 == 1

    def mask(self, window: Window) -> np.ndarray:
        """Return which pixels have their centres inside a region given in pixel coordinates."""
        rows, columns = window.shape
        row, x = self._crossings(np.arange(window.top, window.bottom) + 0.5)
        column = np.clip(np.ceil(x - 0.5) - window.left, 0, columns).astype(int)
        flips = np.zeros((rows, columns + 1), bool)
        np.logical_xor.at(flips, (row, column), True)
        return np.logical_xor.accumulate(flips[:, :-1], axis=1)

    def random_points(self, count: int, rng: np.random.Generator) -> np.ndarray:
        low, high = self.starts.min(axis=0), self.starts.max(axis=0)
        batch = min(int(1.1 * count * np.prod(high - low) / self.area) + 16, _MOST_DRAWN)
        points = np.zeros((0, 2))
        while len(points) < count:
            drawn = rng.uniform(low, high, (batch, 2))
            points = np.vstack([points, drawn[self.contains(drawn)]])
        return points[:count]

    def _crossings(self, levels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the index and the x of every crossing of an edge with sorted horizontal lines."""
        rising = (self.starts[:, 1] < self.ends[:, 1])[:, None]
        low, high = np.where(rising, [self.starts, self.ends], [self.ends, self.starts])
        edge, line = ranges(np.searchsorted(levels, low[:, 1]), np.searchsorted(levels, high[:, 1]))
        run, rise = (high - low).T
        return line, low[edge, 0] + (levels[line] - low[edge, 1]) * run[edge] / rise[edge]


def ranges(starts: np.ndarray, stops: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the range that each number is from, and the numbers of all ranges end to end."""
    sizes = stops - starts
    source = np.repeat(np.arange(len(sizes)), sizes)
    return source, np.arange(len(source)) + (stops - np.cumsum(sizes))[source]


def polygons_in(shape: BaseGeometry) -> list[Polygon]:
    """Return the polygons of any geometry, without the lines that clipping can leave."""
    if hasattr(shape, "geoms"):
        return [polygon for part in shape.geoms for polygon in polygons_in(part)]
    return [shape] if shape.geom_type == "Polygon" and not shape.is_empty else []
