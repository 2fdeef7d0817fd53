"""Cluster outlines redrawn along the density of the points.

The cells on a cluster's rim reach out towards the sparse clutter, so the union of cells has spikes
where it takes them in and notches where it does not. The density falls off where the edge is.
"""

from __future__ import annotations

import numpy as np
from scipy import ndimage
from scipy.spatial import cKDTree
from shapely.affinity import affine_transform
from shapely.geometry import MultiPoint, MultiPolygon
from shapely.geometry.base import BaseGeometry

from ...geometry.region import Region
from ...geometry.shapes import polygons_in
from ...geometry.tracing import trace_outlines
from ...raster.scene import Window

_FEWEST_POINTS = 20
_MOST_PIXELS = 4_000_000
# In units of the spacing of the cluster's points.
_PIXEL, _BANDWIDTH, _REACH, _BEYOND = 0.3, 1.8, 4.0, 0.5
_DENSITY_WEIGHT = 0.7
_LEVEL = 0.44


def trimmed(cells: MultiPolygon, xy: np.ndarray) -> MultiPolygon:
    """Cut off what lies well beyond a cluster's own points, as cells on a stand's edge do."""
    spacing = np.sqrt(cells.area / max(len(xy), 1))
    near = MultiPoint(xy).convex_hull.buffer(_BEYOND * spacing, 2)
    return MultiPolygon(polygons_in(cells.intersection(near)))


def smooth_outlines(
    xy: np.ndarray, labels: np.ndarray, polygons: list[MultiPolygon], boundary: BaseGeometry
) -> tuple[np.ndarray, list[MultiPolygon]]:
    """Return new labels for the points, and new outlines. Small clusters are only trimmed."""
    counts = np.bincount(labels)
    canvas = _Canvas(xy, labels, boundary, boundary.area - sum(p.area for p in polygons))
    new_labels, outlines = labels.copy(), list(polygons)
    for label in np.flatnonzero(counts[1:] >= _FEWEST_POINTS) + 1:
        near, outline = canvas.redraw(label, polygons[label - 1], counts[label])
        parts = [(part, near[Region.of(part).contains(xy[near])]) for part in polygons_in(outline)]
        parts = [(part, held) for part, held in parts if len(held) >= _FEWEST_POINTS / 4]
        if sum(len(held) for _, held in parts) > counts[label] / 2:
            new_labels[near[labels[near] == label]] = 0
            new_labels[np.concatenate([held for _, held in parts])] = label
            outlines[label - 1] = MultiPolygon([part for part, _ in parts])
    if not new_labels.all():
        labels, polygons = new_labels, outlines
    return labels, [trimmed(shape, xy[labels == n]) for n, shape in enumerate(polygons, 1)]


class _Canvas:
    def __init__(
        self, xy: np.ndarray, labels: np.ndarray, boundary: BaseGeometry, clutter_area: float
    ) -> None:
        self._xy, self._labels, self._boundary = xy, labels, boundary
        self._region = Region.of(boundary)
        self._points = cKDTree(xy)
        self._features = cKDTree(xy[labels > 0])
        self._feature_labels = labels[labels > 0]
        self._clutter_density = np.count_nonzero(labels == 0) / clutter_area

    def redraw(
        self, label: int, cells: MultiPolygon, count: int
    ) -> tuple[np.ndarray, BaseGeometry]:
        """Return the points around a cluster, and its outline, empty if it cannot be redrawn."""
        spacing = np.sqrt(cells.area / count)
        pixel, excess = _PIXEL * spacing, spacing**-2 - self._clutter_density
        low, high = np.reshape(cells.bounds, (2, 2)) + np.array([[-2], [2]]) * _REACH * spacing
        around = self._points.query_ball_point((low + high) / 2, max(high - low) / 2, np.inf)
        near = np.array(around, int)
        columns, rows = np.ceil((high - low) / pixel).astype(int).tolist()
        if excess <= 0 or rows * columns > _MOST_PIXELS:
            return near, MultiPolygon()

        window = Window(0, 0, rows, columns)
        across, down = ((self._xy[near] - low) / pixel).T
        points = np.histogram2d(down, across, window.shape, [(0, rows), (0, columns)])[0]
        own, stand = (r.rescaled(low, pixel).mask(window) for r in (Region.of(cells), self._region))
        # Both terms are 1 within the cluster and 0 in the clutter.
        dense = (points / pixel**2 - self._clutter_density * stand) / excess
        blend = _DENSITY_WEIGHT * dense + (1 - _DENSITY_WEIGHT) * own
        inside = (_blurred(blend - _LEVEL * stand) > 0) & (_blurred(own - 0.05 * stand) > 0)

        rim = ndimage.maximum_filter(inside, 5)
        nearest = self._features.query(low + (np.argwhere(rim)[:, ::-1] + 0.5) * pixel)[1]
        rim[rim] = self._feature_labels[nearest] != label
        inside &= ~ndimage.maximum_filter(rim, 5)  # Keeps clear of other clusters.
        if not inside.any():
            return near, MultiPolygon()
        # Simplified on whole numbers, as rounding would decide between equally far corners.
        (steps,) = trace_outlines(inside.view(np.int8)).geometries()
        outline = affine_transform(steps.simplify(1).buffer(0), [pixel, 0, 0, pixel, *low])
        return near, outline.buffer(0).intersection(self._boundary)


def _blurred(values: np.ndarray) -> np.ndarray:
    return ndimage.gaussian_filter(values, _BANDWIDTH / _PIXEL, mode="constant", truncate=3)
