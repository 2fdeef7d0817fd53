"""Work on single geometries that QGIS does faster than shapely 1.8, or that shapely lacks."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingFeatureSource,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QTransform

_POLYGONS = QgsWkbTypes.GeometryType.PolygonGeometry


def from_wkb(blob: bytes) -> QgsGeometry:
    geometry = QgsGeometry()
    geometry.fromWkb(blob)
    return geometry


def unchecked_features(source: Any, request: QgsFeatureRequest) -> Iterator[QgsFeature]:
    """Processing's own check would stop at an invalid geometry, which we repair."""
    if isinstance(source, QgsProcessingFeatureSource):
        return source.getFeatures(request, source.Flag.FlagSkipGeometryValidityChecks)
    return source.getFeatures(request)


def qt_transform(matrix: np.ndarray) -> QTransform:
    return QTransform(*matrix[:2].T.ravel().tolist())


def flat(geometry: QgsGeometry) -> QgsGeometry:
    """Return a copy with straight edges, and with no Z or M."""
    if geometry.isEmpty():
        return geometry
    shape = geometry.constGet().segmentize()
    shape.dropZValue()
    shape.dropMValue()
    return QgsGeometry(shape)


def holds_polygons(geometry: QgsGeometry) -> bool:
    """Tell a collection with polygons in it, as clipping leaves among stray lines and points."""
    is_collection = geometry.wkbType() == QgsWkbTypes.Type.GeometryCollection
    return is_collection and any(p.type() == _POLYGONS for p in geometry.asGeometryCollection())


def made_valid(geometry: QgsGeometry) -> QgsGeometry:
    """Return the valid polygons in a geometry, or nothing if it has none."""
    # Repaired as a whole, parts that overlap would leave a hole where they do.
    repaired = (part.makeValid() for part in geometry.asGeometryCollection())
    pieces = [piece for part in repaired for piece in part.asGeometryCollection()]
    polygons = [piece for piece in pieces if piece.type() == _POLYGONS]
    return QgsGeometry.unaryUnion(polygons) if polygons else QgsGeometry()


def multipolygon(geometry: QgsGeometry) -> QgsGeometry:
    if geometry.type() != _POLYGONS or not geometry.isGeosValid():
        geometry = made_valid(geometry)
    geometry.convertToMultiType()
    return geometry
