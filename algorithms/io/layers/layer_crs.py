"""Whether to believe a layer's CRS: GeoJSON with none reads as WGS 84, whatever it holds."""

from __future__ import annotations

from itertools import islice

import numpy as np
from qgis.core import QgsFeatureRequest, QgsFeatureSource
from scipy.spatial import cKDTree

from ..crs import crs_text
from ..frame import Frame
from .geometries import unchecked_features

# About 20 km: no crown is this wide, and no stand has its trees this far apart.
_ABSURD_DEGREES = 0.18
_SAMPLE = 500


def believable_crs(source: QgsFeatureSource) -> str:
    """Return WKT, or nothing if there is no CRS or the layer cannot lie in it."""
    extent = source.sourceExtent()
    latitude = max(abs(extent.yMinimum()), abs(extent.yMaximum()))
    longitude = max(abs(extent.xMinimum()), abs(extent.xMaximum()))
    off_earth = not extent.isNull() and (latitude > 90 or longitude > 360)
    if source.sourceCrs().isGeographic() and off_earth:
        return ""
    return crs_text(source.sourceCrs())


def metric_frame(source: QgsFeatureSource) -> Frame:
    """Return a frame in metres, centred on a layer of trees or of their parts."""
    extent, crs = source.sourceExtent(), believable_crs(source)
    if crs and source.sourceCrs().isGeographic() and _tree_size(source) > _ABSURD_DEGREES:
        crs = ""
    x, y = (0.0, 0.0) if extent.isNull() else (extent.center().x(), extent.center().y())
    return Frame.metric(crs, *np.nan_to_num([x, y]).tolist())


def _tree_size(source: QgsFeatureSource) -> float:
    """Return the width of the smaller polygons, or the spacing of the closer points."""
    request = QgsFeatureRequest().setLimit(_SAMPLE).setNoAttributes()
    features = unchecked_features(source, request)
    shapes = [feature.geometry() for feature in features if feature.hasGeometry()]
    sizes = [shape.area() ** 0.5 for shape in shapes if shape.area() > 0]
    if not sizes:
        vertices = (vertex for shape in shapes for vertex in shape.vertices())
        xy = np.array(list({(v.x(), v.y()) for v in islice(vertices, _SAMPLE)}))
        sizes = cKDTree(xy).query(xy, 2)[0][:, 1].tolist() if len(xy) > 1 else [0]
    return float(np.percentile(sizes, 25))
