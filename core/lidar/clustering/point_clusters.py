"""Clusters among any points, as they come: repeated, out of bounds, or with no boundary."""

from __future__ import annotations

import zlib
from dataclasses import replace

import numpy as np
from scipy.spatial import ConvexHull, QhullError
from shapely.affinity import scale
from shapely.geometry import Polygon
from shapely.geometry.base import BaseGeometry

from ...geometry.region import Region
from ...raster.tiling import ONE_THREAD, Engine
from ...runtime.errors import CrownwiseError
from ...runtime.progress import SILENT, Progress
from ...runtime.text import tr
from .clusters import Clustering, ClusterRules, Noise, Pattern, cluster_patterns

# Points nearer than this share of the mean spacing are in one place.
_SAME_PLACE = 1e-5
_DEFAULT_RULES = ClusterRules()


def find_clusters(
    xy: np.ndarray,
    boundary: BaseGeometry,
    rules: ClusterRules = _DEFAULT_RULES,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
) -> Clustering:
    """Find where (n, 2) points in metres are denser than elsewhere in a boundary.

    Points outside it are labelled clutter, and points in one place count once.
    """
    tolerance = _SAME_PLACE * np.sqrt(boundary.area / max(len(xy), 1))
    inside = np.zeros(0, int)
    if tolerance:
        inside = np.flatnonzero(Region.of(boundary.buffer(tolerance, 1)).contains(xy))
    places = np.round(xy[inside] / tolerance) @ [1, 1j]
    _, first, place = np.unique(places, return_index=True, return_inverse=True)
    if len(first) < 3:
        raise CrownwiseError(
            tr(
                "Clustering needs at least three distinct points within the boundary, and there "
                "are {count} (of {total} points). Check the layers and their CRS."
            ).format(count=len(first), total=len(xy))
        )
    for count, message in (
        (len(xy) - len(inside), tr("Points outside the boundary were left out: {count}.")),
        (len(inside) - len(first), tr("Points on top of another count only once: {count}.")),
    ):
        if count:
            progress.warn(message.format(count=count))
    distinct = xy[inside[first]]
    # Seeded by the points' order, so that like plots do not all share one lucky or unlucky draw.
    salt = zlib.crc32(np.argsort(distinct[:, 1], kind="stable").astype("<i8").tobytes())
    pattern = Pattern(distinct, boundary.wkb, Noise(Region.of(boundary), len(distinct), salt=salt))
    (clustering,) = cluster_patterns([pattern], rules, engine, progress)
    labels = np.zeros(len(xy), int)
    labels[inside] = clustering.labels[place]
    return replace(clustering, labels=labels)


def estimate_boundary(xy: np.ndarray) -> Polygon:
    """Return the convex hull, enlarged by what it falls short (Ripley and Rasson 1977)."""
    distinct = np.unique(xy, axis=0)
    try:
        hull = Polygon(distinct[ConvexHull(distinct - distinct[0]).vertices])
    except QhullError:
        hull = Polygon()
    if hull.area <= _SAME_PLACE * hull.length**2:
        raise CrownwiseError(
            tr(
                "The points ({count} distinct) are fewer than three or lie on one line, so they "
                "enclose no area. Give more points, or a boundary."
            ).format(count=len(distinct))
        )
    corners = len(hull.exterior.coords) - 1
    factor = max(1 - corners / len(distinct), 0.25) ** -0.5
    return scale(hull, factor, factor, origin="centroid")
