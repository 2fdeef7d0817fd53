"""A polygon as an array of edges, for the questions that are asked of it thousands of times."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..raster.scene import Window
from .scanlines import Edges, crossings, rasterize
from .shapes import polygons_in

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
        _, line, x = crossings(self.starts, self.ends, xy[order, 1])
        point = order[line]
        return np.bincount(point[x <= xy[point, 0]], minlength=len(xy)) % 2 == 1

    def mask(self, window: Window) -> np.ndarray:
        """Return which pixels have their centres inside a region given in pixel coordinates."""
        edges = Edges(self.starts, self.ends, np.zeros(len(self.starts), int))
        return rasterize(edges, np.ones(1, np.int8), window).view(bool)

    def random_points(self, count: int, rng: np.random.Generator) -> np.ndarray:
        low, high = self.starts.min(axis=0), self.starts.max(axis=0)
        batch = min(int(1.1 * count * np.prod(high - low) / self.area) + 16, _MOST_DRAWN)
        points = np.zeros((0, 2))
        while len(points) < count:
            drawn = rng.uniform(low, high, (batch, 2))
            points = np.vstack([points, drawn[self.contains(drawn)]])
        return points[:count]
