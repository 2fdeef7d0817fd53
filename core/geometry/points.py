"""Finding the points that lie in a box or a polygon."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry.base import BaseGeometry

from .region import Region


class Places:
    """(n, 2) points with a spatial index. Those that are NaN are never found."""

    def __init__(self, xy: np.ndarray) -> None:
        self.xy = xy
        self._known = np.flatnonzero(np.isfinite(xy).all(axis=1))
        self._index = cKDTree(xy[self._known], 64, compact_nodes=False, balanced_tree=False)

    def near(self, point: np.ndarray, reach: float) -> np.ndarray:
        """Return, in rising order, the points within `reach` along both axes."""
        return np.sort(self._known[self._index.query_ball_point(point, reach, np.inf)])

    def distances(self, xy: np.ndarray) -> np.ndarray:
        """Return how far each of some other points is from the nearest of these."""
        return self._index.query(xy)[0]

    def in_box(self, bounds: Sequence[float], margin: float = 0) -> np.ndarray:
        low, high = np.array(bounds[:2]) - margin, np.array(bounds[2:]) + margin
        found = self.near((low + high) / 2, (high - low).max() / 2 + 1)
        return found[((self.xy[found] >= low) & (self.xy[found] <= high)).all(axis=1)]

    def in_polygon(self, polygon: BaseGeometry) -> np.ndarray:
        """A point on the line between two polygons is in just one of them."""
        if not polygon.area:
            return np.zeros(0, int)
        found = self.in_box(polygon.bounds)
        return found[Region.of(polygon).contains(self.xy[found])]
