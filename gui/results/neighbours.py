"""Which ISOLs lie round a group, from the shapes in their layer."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsFeatureRequest, QgsGeometry, QgsVectorLayer

from .result import Result

# In widths of the group: how far off a neighbour can be, and how far one that touches it.
_REACH, _TOUCHING = 2, 1e-3


def group_shape(layer: QgsVectorLayer, result: Result, node: int) -> QgsGeometry:
    request = QgsFeatureRequest().setFilterFids(result.fids[result.rows(node)].tolist())
    shapes = [feature.geometry() for feature in layer.getFeatures(request.setNoAttributes())]
    union = QgsGeometry.unaryUnion(shapes)
    return QgsGeometry.collectGeometry(shapes) if union.isEmpty() else union


def neighbours(layer: QgsVectorLayer, result: Result, node: int) -> list[int]:
    """Return the leaves that touch a group, longest contact first, or else the nearest ones."""
    shape, own = group_shape(layer, result, node), set(result.fids[result.rows(node)].tolist())
    if shape.isEmpty():
        return []
    box = shape.boundingBox()
    width = max(box.width(), box.height())
    rim = shape.buffer(_TOUCHING * width, 2)
    near = sorted(
        (-other.intersection(rim).area(), other.distance(shape), feature.id())
        for feature in layer.getFeatures(QgsFeatureRequest(box.buffered(_REACH * width)))
        if feature.id() not in own and not (other := feature.geometry()).isEmpty()
    )
    fids = [fid for contact, _, fid in near if contact < 0] or [fid for *_, fid in near]
    return result.leaves[result.rows_of(np.array(fids, np.int64))].tolist()
