"""The results in a project: layers of ISOLs, and the table that belongs to each."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import PurePath
from typing import Any

from qgis.core import (
    QgsFeatureRequest,
    QgsProject,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
    QgsWkbTypes,
)

from ...algorithms.crowns.merge_outputs import ISOL_FIELDS
from ...algorithms.io.isols.hierarchy_reader import is_hierarchy, result_of


class Snapshot:
    """A layer as it is now, which another thread can read even after the layer is removed."""

    def __init__(self, layer: QgsVectorLayer) -> None:
        self._source = QgsVectorLayerFeatureSource(layer)
        self._name, self._fields = layer.name(), layer.fields()
        self._crs, self._extent = layer.crs(), layer.extent()

    def getFeatures(self, request: QgsFeatureRequest) -> Any:
        return self._source.getFeatures(request)

    def sourceName(self) -> str:
        return self._name

    def fields(self) -> Any:
        return self._fields

    def sourceCrs(self) -> Any:
        return self._crs

    def sourceExtent(self) -> Any:
        return self._extent


def is_isols(layer: Any) -> bool:
    return has_polygons_with(layer, ISOL_FIELDS)


def has_polygons_with(layer: Any, fields: Iterable[str]) -> bool:
    return (
        _is_readable(layer)
        and layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry
        and all(layer.fields().lookupField(name) >= 0 for name in fields)
    )


def isol_layers(project: QgsProject) -> list[QgsVectorLayer]:
    return [layer for layer in project.mapLayers().values() if is_isols(layer)]


def table_of(isols: QgsVectorLayer, project: QgsProject) -> QgsVectorLayer | None:
    """Return the table with the layer's `result_id`; of several, one from the same folder."""
    result, folder = result_of(isols), PurePath(isols.source()).parent
    tables = [
        layer
        for layer in project.mapLayers().values()
        if _is_readable(layer) and is_hierarchy(layer) and result and result_of(layer) == result
    ]
    return min(tables, key=lambda table: PurePath(table.source()).parent != folder, default=None)


def _is_readable(layer: Any) -> bool:
    return isinstance(layer, QgsVectorLayer) and layer.isValid()
