"""Single shapely geometries: their parts, their middles, and the points and pixels in them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry import Polygon
from shapely.geometry.base import BaseGeometry

from ..raster.scene import Window, under


def polygons_in(shape: BaseGeometry) -> list[Polygon]:
    """Return the polygons of any geometry, without the lines that clipping can leave."""
    if hasattr(shape, "geoms"):
        return [polygon for part in shape.geoms for polygon in polygons_in(part)]
    return [shape] if shape.geom_type == "Polygon" and not shape.is_empty else []


def middles(shapes: Sequence[BaseGeometry]) -> np.ndarray:
    """Return (n, 2) centroids, or another point of each shape that does not hold its centroid."""
    points = (s.centroid if s.intersects(s.centroid) else s.representative_point() for s in shapes)
    return np.array([point.coords[0] for point in points]).reshape(-1, 2)


def contains_xy(shape: BaseGeometry, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Return which of the points lie inside a polygon."""
    if hasattr(shapely, "contains_xy"):
        return shapely.contains_xy(shape, x, y)
    from shapely.vectorized import contains

    return contains(shape, x, y)


def pixels_under(shape: BaseGeometry, window: Window) -> tuple[np.ndarray, np.ndarray]:
    """Return the rows and columns, in a window, of the pixels whose centres a shape covers.

    A point, or a polygon too small to cover a centre, takes the pixel that it lies in. A line is
    one pixel wide.
    """
    if shape.length and not shape.area:
        shape = shape.buffer(0.5, 2)
    rows, columns = np.mgrid[under(shape.bounds, window).slices].reshape(2, -1)
    inside = (
        contains_xy(shape, columns + 0.5, rows + 0.5) if shape.area else np.zeros(len(rows), bool)
    )
    if len(rows) and not inside.any():
        x, y = np.floor(shape.representative_point().coords[0])
        inside = (rows == y) & (columns == x)
    return rows[inside] - window.top, columns[inside] - window.left
